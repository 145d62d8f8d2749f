"""Turning the nodes' counters into what each flow and link carries."""

from collections.abc import Callable, Mapping

import msgspec

from coordinator.storage.network import Network
from coordinator.storage.records import Count, FlowState, LinkState, RunState
from node_daemon.model.reports import Counters
from node_daemon.process.kernel.addressing import interface

Table = Callable[[Counters], Mapping[str, int]]


class Meter:
    def __init__(self) -> None:
        self._readings: dict[str, tuple[Counters, Counters]] = {}  # each node's last two

    def read(self, node: str, counters: Counters | None) -> None:
        if counters:
            before, last = self._readings.get(node, (counters, counters))
            self._readings[node] = (before if counters.time == last.time else last), counters

    def added_to(self, state: RunState, network: Network) -> RunState:
        """`state` with addresses, ports and counts, if the nodes carry packets."""
        if not network.book:
            return state
        nodes = {
            name: msgspec.structs.replace(node, address=network.book.address(name))
            for name, node in state.nodes.items()
        }
        flows, links = self.flows(network), self.links(network)
        return msgspec.structs.replace(state, nodes=nodes, flows=flows, links=links)

    def flows(self, network: Network) -> dict[str, FlowState]:
        assert network.book
        states = {}
        for source, plan in network.plans.items():
            for flow in plan.flows:
                port, destination = network.book.ports[flow.name], flow.destination or source
                offered = self._count(network, lambda c: c.offered, [(source, str(port))])
                if flow.match:  # only its source can tell its packets from others
                    delivered = self._count(network, lambda c: c.passed, [(source, str(port))])
                else:
                    arrivals = [(destination, str(port))]
                    delivered = self._count(network, lambda c: c.delivered, arrivals)
                shown = None if flow.match else port
                states[flow.name] = FlowState(source, destination, shown, offered, delivered)
        return {name: states[name] for name in network.flows}

    def links(self, network: Network) -> list[LinkState]:
        assert network.book
        numbers, states = network.book.numbers, []
        for link in network.capacities:
            tails = [(tail, interface(numbers[head])) for tail, head in link.directions]
            heads = [(head, interface(numbers[tail])) for tail, head in link.directions]
            offered = self._count(network, lambda c: c.sent, tails)
            carried = self._count(network, lambda c: c.received, heads)
            states.append(LinkState(link.tail, link.head, offered, carried))
        return states

    def _count(self, network: Network, table: Table, places: list[tuple[str, str]]) -> Count:
        """The sum over `places`, each a node and a key of its table."""
        assert network.book
        total, rate = 0, 0.0
        for node, key in places:
            if node in self._readings:
                before, last = self._readings[node]
                total += table(last).get(key, 0)
                # A container that starts again counts from 0.
                gained = max(table(last).get(key, 0) - table(before).get(key, 0), 0)
                rate += gained / (last.time - before.time) if last.time > before.time else 0.0
        return Count(total, rate * 8 / network.book.bits_per_unit)
