"""Messages between a node and the collector, which travel in parts and so may be of any size.

A plan or a share grows with a source's flows, and can pass the limit on one ZeroMQ frame. The
first frame holds the protocol's version and the body's size, and those after it hold the body.
"""

from collections.abc import Sequence
from typing import Generic, TypeVar

import msgspec

from node_daemon.agreement.lockstep import PeerError
from node_daemon.core import wire

T = TypeVar("T")

PART = 2**20  # bytes
SLOW_LINK = 1e6  # bytes a second

_read_size = wire.Reader(int).read


def pack(body: object) -> list[bytes]:
    data = msgspec.msgpack.encode(body)
    return [wire.encode(len(data)), *(data[at : at + PART] for at in range(0, len(data), PART))]


def travel_time(parts: Sequence[bytes]) -> float:
    """Seconds to allow before sending a message again, so that copies do not clog a slow link."""
    return sum(map(len, parts)) / SLOW_LINK


class Unpacker(Generic[T]):
    def __init__(self, kind: type[T]) -> None:
        self._decode = msgspec.msgpack.Decoder(kind).decode

    def unpack(self, parts: Sequence[bytes]) -> T:
        size, data = _read_size(parts[0]), b"".join(parts[1:])
        if len(data) != size:
            raise PeerError("malformed message: its parts do not add up to its size")
        try:
            return self._decode(data)
        except (ValueError, TypeError, RecursionError, msgspec.DecodeError) as error:
            raise PeerError(f"malformed message: {error}") from None
