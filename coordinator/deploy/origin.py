"""Which deployment wrote a run folder: a restarted collector picks up its own run, and no other."""

from pathlib import Path
from typing import Any, Literal

from coordinator.storage.folder import RunFolder, write_atomically
from coordinator.storage.network import Network
from node_daemon.model.plan import Record, digest
from node_daemon.process.config import ConfigError, Keyring, as_json, read_record


class Origin(Record, frozen=True):
    network: str  # a digest of it as deployed, before any `dpda apply`
    collector: str  # its public key
    version: Literal[1] = 1

    @classmethod
    def of(cls, config: Path, keyring: Keyring) -> "Origin":
        """The network is digested as it is stored, since a later release may add fields."""
        return cls(digest(read_record(config, dict[str, Any])["network"]), keyring.collector)


def remember(folder: RunFolder, origin: Origin) -> None:
    write_atomically(folder.origin, as_json(origin))


def forget(folder: RunFolder) -> None:
    """Have the next collector start a new run, even if this one has not ended."""
    folder.origin.unlink(missing_ok=True)


def unfinished_network(folder: RunFolder, origin: Origin) -> Network | None:
    """The network as it last stood, if the folder holds an unfinished run of this origin."""
    try:
        ended = folder.status.exists() and folder.read_state().ended
        if ended or read_record(folder.origin, Origin) != origin:
            return None
        return read_record(folder.network, Network)
    except ConfigError:
        return None
