"""What a node asks rates for beside its plan's flows, or in their place."""

from collections.abc import Iterable

from node_daemon.core.node import Node
from node_daemon.model.plan import Flow


class Asking:
    """The only caller of `Node.ask`. Changes gather here, and `ask` hands them over together."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self.opened: dict[str, Flow] = {}  # as their applications declared them, by NODE/NAME
        self.pending: set[str] = set()  # those of them that have had no answer as they now are
        self.count = 0  # of the calls to `Node.ask`
        self._measured: dict[str, Flow] = {}
        self._asked: dict[str, Flow] = {}
        self._stale = False

    @property
    def declared(self) -> dict[str, Flow]:
        return {flow.name: flow for flow in self._node.plan.flows} | self.opened

    def open(self, flow: Flow) -> None:
        self.opened[flow.name], self._stale = flow, True
        self._measured.pop(flow.name, None)

    def close(self, name: str) -> None:
        del self.opened[name]
        self.pending.discard(name)
        self._stale = True

    def measure(self, flows: Iterable[Flow]) -> None:
        """These stand in for the declared flows of their names, and the last call's no longer."""
        self._measured = {flow.name: flow for flow in flows if flow.name not in self.pending}
        self._stale = True

    def ask(self, now: float) -> None:
        if not self._stale:
            return
        self._stale, declared = False, self.declared
        flows = self.opened | {name: f for name, f in self._measured.items() if name in declared}
        if flows != self._asked:
            self._asked, self.count = flows, self.count + 1
            self._node.ask(flows.values(), now)
