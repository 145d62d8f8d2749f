"""What passes between a node's core and its applications."""

from pathlib import Path

from node_daemon.core.node import Node
from node_daemon.model.reports import Report, Share
from node_daemon.model.rules.faults import quote
from node_daemon.process.applications.leases import Leases
from node_daemon.process.applications.server import Server
from node_daemon.process.applications.socket_file import listen_at, short_path
from node_daemon.process.asking import Asking
from node_daemon.process.kernel.addressing import Addressing


class Applications:
    def __init__(self, node: Node, asking: Asking, path: Path) -> None:
        """Raises an OSError if there can be no socket at `path`."""
        self._node, self.leases = node, Leases(node.plan, asking)
        self._server = Server(listen_at(path), self.leases)
        self.descriptor = self._server.descriptor
        self.path = str(short_path(path))
        self.addressing: Addressing | None = None  # where the node carries packets
        self._learnt: object = None

    @property
    def deadline(self) -> float:
        return min(self._server.deadline, self.leases.deadline)

    def serve(self, now: float) -> None:
        """Call this when `descriptor` is readable, and at `deadline`."""
        self._learn()
        for name in self.leases.expire(now):
            self._node.log("info", f"the lease of flow {quote(name)} has run out")
        self._server.serve(now)

    def hear(self, report: Report) -> None:
        self.leases.hear(report)
        if isinstance(report, Share):
            self._learn()

    def _learn(self) -> None:
        prefixes = self._node.prefixes
        if self._learnt != (prefixes, self.addressing):
            self._learnt = prefixes, self.addressing
            if self.addressing:
                prefixes = prefixes | self.addressing.with_nodes(prefixes, prefixes)
            self.leases.learn(prefixes)
