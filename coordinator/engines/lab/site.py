"""The lab, as a place for the launcher to start nodes in."""

from coordinator.collecting.collector import Collector
from coordinator.engines.lab.hosts import Hosts, requests_in
from coordinator.engines.lab.namespaces import Namespaces
from coordinator.engines.lab.wiring import Wiring
from coordinator.engines.site import Place, listening
from coordinator.storage.folder import RunFolder, write_atomically
from coordinator.storage.network import Capacity
from node_daemon.process.config import as_json
from node_daemon.process.kernel.addressing import CONTROL_PORT, control_address

COLLECTOR_PORT = CONTROL_PORT + 1  # on each namespace's loopback, so that no cut reaches it


class Lab:
    def __init__(self, folder: RunFolder) -> None:
        self._folder = folder
        self._namespaces = Namespaces()
        self._wiring = Wiring()
        self._hosts = Hosts(requests_in(folder), self._namespaces)
        self._numbers: dict[str, int] = {}
        self._capacities: tuple[Capacity, ...] | None = None  # that the wires were widened for
        self._narrowed = False  # since then

    def follow(self, collector: Collector) -> None:
        network = collector.network
        assert network.book
        self._namespaces.check_held()
        if (self._capacities, self._numbers) != (network.capacities, network.book.numbers):
            self._capacities, self._numbers = network.capacities, network.book.numbers
            self._narrowed = False
            entrances = self._namespaces.provide(network.plans)
            self._wiring.widen(network, entrances)
            write_atomically(self._folder.entrances, as_json(entrances))
        elif not self._narrowed and collector.nodes_have_moved:
            self._narrowed = True
            self._wiring.narrow()
        if self._hosts.follow(network):
            write_atomically(self._folder.entrances, as_json(self._namespaces.entrances))

    def place(self, node: str) -> Place:
        for_neighbours, for_collector = self._namespaces.sockets[node]
        return Place(
            listening(for_neighbours, "0.0.0.0", CONTROL_PORT),
            f"{control_address(self._numbers[node])}:{CONTROL_PORT}",
            self._namespaces.entrances.command(node),
            listening(for_collector, "127.0.0.1", COLLECTOR_PORT),
        )

    def close(self) -> None:
        self._namespaces.close()
        self._folder.entrances.unlink(missing_ok=True)
