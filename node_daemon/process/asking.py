"""What a node asks rates for beside its plan's flows, or in their place."""

from collections.abc import Iterable

from node_daemon.core.node import Node
from node_daemon.model.plan import Flow, draw
from node_daemon.process.kernel.addressing import OPENED_PORTS


class Asking:
    """The only caller of `Node.ask`. Changes gather here, and `ask` hands them over together."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self.opened: dict[str, Flow] = {}  # as their applications declared them, by NODE/NAME
        self.pending: set[str] = set()  # those of them that have had no answer as they now are
        self.ports: dict[str, int] = {}  # of those with no match, where nodes carry packets
        self.count = 0  # of the calls to `Node.ask`
        self._measured: dict[str, Flow] = {}
        self._asked: dict[str, Flow] = {}
        self._closed: set[str] = set()  # since the last `ask`
        self._stale = False

    @property
    def declared(self) -> dict[str, Flow]:
        return {flow.name: flow for flow in self._node.plan.flows} | self.opened

    def open(self, flow: Flow) -> None:
        self.opened[flow.name], self._stale = flow, True
        self._measured.pop(flow.name, None)
        if flow.match or not self._node.plan.settings.packets:
            self.ports.pop(flow.name, None)
        elif flow.name not in self.ports:
            self.ports[flow.name] = self._free_port(flow.name)

    def _free_port(self, name: str) -> int:
        """It follows from the name, so that a node that restarts will mostly give the same."""
        first, taken = int(draw(name) * len(OPENED_PORTS)), set(self.ports.values())
        in_turn = (OPENED_PORTS[first - back] for back in range(len(OPENED_PORTS)))
        return next(port for port in in_turn if port not in taken)

    def close(self, name: str) -> None:
        del self.opened[name]
        self._closed.add(name)
        self.pending.discard(name)
        self.ports.pop(name, None)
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
        if self._closed & flows.keys():  # so that a flow which is opened again is new to the node
            self._hand_over({n: f for n, f in flows.items() if n not in self._closed}, now)
        self._closed.clear()
        self._hand_over(flows, now)

    def _hand_over(self, flows: dict[str, Flow], now: float) -> None:
        if flows != self._asked:
            self._asked, self.count = flows, self.count + 1
            self._node.ask(flows.values(), now)
