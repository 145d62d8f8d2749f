"""The two files that configure a node's process: its config, and its private keyring."""

import json
import struct
from pathlib import Path
from typing import Annotated, Literal, TypeVar

import msgspec
from zmq.utils import z85

from node_daemon.model.plan import Plan, Record
from node_daemon.model.utility import Positive
from node_daemon.process.kernel.addressing import Addressing

T = TypeVar("T")

DAY = 86_400.0  # seconds

Address = Annotated[str, msgspec.Meta(pattern=r"^(\[[0-9A-Fa-f:.]+\]|[^\s:\[\]]+):[0-9]{1,5}$")]
Key = Annotated[str, msgspec.Meta(pattern=r"^[0-9a-zA-Z.:+=^!/*?&<>()\[\]{}@%$#-]{40}$")]  # Z85


class ConfigError(ValueError):
    """A stored file cannot be used. The message names it."""


class NodeConfig(Record, frozen=True):
    plan: Plan
    listen: Address  # where this process binds; its neighbours may know it by another address
    peers: dict[str, Address]  # of the neighbours
    collector: Address
    keyring: str  # a path, from the config's folder
    give_up_after: Positive | None = DAY  # seconds cut off, after which the process ends
    addressing: Addressing | None = None  # where the node carries packets
    socket: str | None = None  # for applications: a path, from the config's folder
    advertised_socket: str | None = None  # where they find it, if elsewhere: from the run folder
    version: Literal[1, 2, 3] = 3

    def __post_init__(self) -> None:
        check_ports(self.listen, self.collector, *self.peers.values())
        if self.plan.settings.packets != bool(self.addressing):
            raise ValueError("`addressing` is needed with `packets`, and only then")
        if self.addressing:
            self.addressing.check_covers(self.plan)


class Keyring(Record, frozen=True):
    secret: Key
    public: dict[str, Key]  # of the nodes that may connect
    collector: Key
    version: Literal[1] = 1

    def __post_init__(self) -> None:
        for place, key in [
            ("secret", self.secret),
            ("collector", self.collector),
            *self.public.items(),
        ]:
            try:
                z85.decode(key)
            except struct.error:
                raise ValueError(f"the key for {place!r} is damaged") from None


def check_ports(*addresses: str) -> None:
    """ZeroMQ would wrap a larger port round, and dial another."""
    for address in addresses:
        if int(address.rpartition(":")[2]) > 65535:
            raise ValueError(f"{address}: ports end at 65535")


def read_record(path: Path, kind: type[T]) -> T:
    try:
        data = path.read_bytes()
        # Editors on Windows add byte-order marks, or save as UTF-16.
        return msgspec.json.decode(data.decode(json.detect_encoding(data)), type=kind)
    except OSError as error:
        raise ConfigError(f"{path}: {error.strerror}") from None
    except (msgspec.DecodeError, UnicodeError) as error:
        raise ConfigError(f"{path}: {error}") from None


def as_json(record: object) -> bytes:
    return msgspec.json.format(msgspec.json.encode(record), indent=1) + b"\n"
