"""Where a launcher's nodes run: on loopback, or in a lab."""

import socket
from typing import NamedTuple, Protocol

from coordinator.collecting.collector import Collector


class Place(NamedTuple):
    """One node's. The launcher binds its port and keeps it, so no restart can lose it."""

    listener: socket.socket
    address: str  # at which its neighbours reach that
    entrance: list[str]  # what to put before its command
    # Where the node cannot reach the launcher's loopback, a socket that it can reach.
    collector: socket.socket | None = None


class Site(Protocol):
    def follow(self, collector: Collector) -> None:
        """Keep up with the run's network. The nodes have not heard of a change before this."""

    def place(self, node: str) -> Place:
        """Asked once for each node."""

    def close(self) -> None: ...


class Loopback:
    def follow(self, collector: Collector) -> None:
        pass

    def place(self, node: str) -> Place:
        listener = listening(socket.socket(), "127.0.0.1", 0)
        return Place(listener, address_of(listener), [])

    def close(self) -> None:
        pass


def listening(unbound: socket.socket, host: str, port: int) -> socket.socket:
    unbound.bind((host, port))
    unbound.listen(1024)
    unbound.setblocking(False)
    return unbound


def address_of(listener: socket.socket) -> str:
    return "{}:{}".format(*listener.getsockname())
