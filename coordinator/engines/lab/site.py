"""The lab, as a place for the launcher to start nodes in."""

from coordinator.collecting.collector import Collector
from coordinator.engines.lab.namespaces import Namespaces
from coordinator.engines.lab.wiring import Wiring
from coordinator.engines.site import Place, listening
from coordinator.storage.folder import RunFolder, write_atomically
from node_daemon.process.config import as_json
from node_daemon.process.kernel.addressing import CONTROL_PORT, control_address

COLLECTOR_PORT = CONTROL_PORT + 1  # on each namespace's loopback, so that no cut reaches it


class Lab:
    def __init__(self, folder: RunFolder) -> None:
        self._folder = folder
        self._namespaces = Namespaces()
        self._wiring = Wiring()
        self._numbers: dict[str, int] = {}
        self._widened = self._narrowed = 0  # for which revision

    def follow(self, collector: Collector) -> None:
        network, result = collector.network, collector.result
        assert network.book
        self._namespaces.check_held()
        if self._widened != network.revision:
            self._widened, self._numbers = network.revision, network.book.numbers
            entrances = self._namespaces.provide(network.plans)
            self._wiring.widen(network, entrances)
            write_atomically(self._folder.entrances, as_json(entrances))
        elif result and self._narrowed != result.revision == network.revision:
            self._narrowed = network.revision
            self._wiring.narrow()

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
