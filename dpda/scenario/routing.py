"""Where traffic may go: reachability, and the next hops of flows that do not list their own."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Literal

import networkx as nx

from dpda.scenario.parts import Link

Routing = Literal["downhill", "ecmp"]
NextHops = dict[str, tuple[str, ...]]


class Network:
    """The directed graph that a scenario's links make."""

    def __init__(self, links: Iterable[Link], routing: Routing) -> None:
        self.graph = nx.DiGraph()
        self._routing = routing
        self._towards: dict[str, NextHops] = {}
        for link in links:
            self.graph.add_edges_from(link.arcs(), weight=link.weight, capacity=link.capacity)

    def reaches(self, source: str, destination: str) -> bool:
        component, downstream = self._reach
        return bool(downstream[component[source]] >> component[destination] & 1)

    def towards(self, destination: str) -> NextHops:
        """The default next hops of every node that can reach the destination."""
        if destination not in self._towards:
            far = nx.single_source_dijkstra_path_length(self.graph.reverse(copy=False), destination)
            self._towards[destination] = {
                node: tuple(self._default_hops(node, far)) for node in far if node != destination
            }
        return self._towards[destination]

    def _default_hops(self, node: str, far: dict[str, float]) -> Iterable[str]:
        for hop, arc in self.graph.succ[node].items():
            # Both rules go downhill, so that rounding in long distances cannot close a loop.
            if hop in far and (far[hop], hop) < (far[node], node):
                detour = far[hop] + arc["weight"] - far[node]
                if self._routing == "downhill" or detour <= 1e-8 + 1e-5 * far[node]:
                    yield hop

    @cached_property
    def _reach(self) -> tuple[dict[str, int], dict[int, int]]:
        """Each node's strong component, and as a bit set the components that each one reaches."""
        components = nx.condensation(self.graph)
        downstream: dict[int, int] = {}
        for component in reversed(list(nx.topological_sort(components))):
            downstream[component] = 1 << component
            for successor in components.succ[component]:
                downstream[component] |= downstream[successor]
        return components.graph["mapping"], downstream


def reachable(source: str, destination: str, hops_of: Callable[[str], tuple[str, ...]]) -> NextHops:
    """The next hops of the nodes that a flow can visit before its destination, source first."""
    found: NextHops = {}
    queue = [source]
    for node in queue:
        if node != destination and node not in found:
            found[node] = hops_of(node)
            queue.extend(found[node])
    return found
