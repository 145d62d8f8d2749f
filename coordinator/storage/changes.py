"""How a changed network gets from `dpda apply` to the collector: as a file in the run folder."""

import contextlib
import fcntl
import os
from collections.abc import Callable, Iterator
from pathlib import Path

import msgspec

from coordinator.storage.folder import RunFolder, write_atomically
from coordinator.storage.network import Network
from node_daemon.process.config import ConfigError, read_record

# Given the running network and its successor, raises a ValueError if the engine cannot run that.
Check = Callable[[Network, Network], None]


def newest(folder: RunFolder) -> Network:
    """The network that is waiting to be taken, or else the one that is running."""
    with _locked(folder):
        waiting = folder.next_network.exists()
        return read_record(folder.next_network if waiting else folder.network, Network)


def request(folder: RunFolder, network: Network) -> None:
    """It replaces any request that is still waiting, which is how changes are merged."""
    data = msgspec.json.encode(network)
    with _locked(folder):
        _refusal_file(folder).unlink(missing_ok=True)
        write_atomically(folder.next_network, data)


def take(folder: RunFolder, running: Network, check: Check | None) -> Network | None:
    """The network that has been requested, if any. A ValueError says why it is refused."""
    if not folder.next_network.exists():
        return None
    with _locked(folder):
        return _take(folder, running, check)


def _take(folder: RunFolder, running: Network, check: Check | None) -> Network:
    try:
        network = read_record(folder.next_network, Network)
        if left_out := running.plans.keys() - network.plans.keys():
            raise ConfigError(f"{folder.next_network}: plans: nothing for {min(left_out)!r}")
        if check:
            check(running, network)
    except ValueError as error:
        write_atomically(_refusal_file(folder), str(error).encode())
        folder.next_network.unlink()
        raise
    folder.next_network.replace(folder.network)
    return network


def refusal(folder: RunFolder) -> str:
    """Why the collector did not take the last request."""
    try:
        return _refusal_file(folder).read_text("utf-8")
    except FileNotFoundError:  # as from a collector of an earlier release
        return f"the collector refused the change; see `dpda logs {folder.path}`"


@contextlib.contextmanager
def _locked(folder: RunFolder) -> Iterator[None]:
    # The folder itself is locked, since several users may steer, and each owns the files it makes.
    descriptor = os.open(folder.control, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def _refusal_file(folder: RunFolder) -> Path:
    return folder.control / "refusal"
