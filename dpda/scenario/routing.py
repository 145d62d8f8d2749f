"""Where traffic may go: reachability, and the next hops of flows that do not list their own."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property

import networkx as nx

from dpda.scenario.parts import Link
from node_daemon.model.plan import RoutingRule

NextHops = dict[str, tuple[str, ...]]


class Network:
    """The directed graph that a scenario's links make.

    A link that is down gives its nodes and no edge, unless `with_down_links` is set.
    """

    def __init__(
        self, links: Iterable[Link], routing: RoutingRule, *, with_down_links: bool = False
    ) -> None:
        self.graph = nx.DiGraph()
        self._routing = routing
        self._distances: dict[str, dict[str, float]] = {}
        self._hops: dict[tuple[str, str], tuple[str, ...]] = {}
        for link in links:
            self.graph.add_nodes_from((link.tail, link.head))
            if link.is_up or with_down_links:
                self.graph.add_edges_from(link.arcs(), weight=link.weight, capacity=link.capacity)

    def reaches(self, source: str, destination: str) -> bool:
        component, downstream = self._reach
        return bool(downstream[component[source]] >> component[destination] & 1)

    def distances(self, destination: str) -> Mapping[str, float]:
        """The shortest distance, by link weight, from every node that reaches the destination."""
        if destination not in self._distances:
            found = nx.single_source_dijkstra_path_length(self._reversed, destination)
            self._distances[destination] = found
        return self._distances[destination]

    def hops(self, node: str, destination: str) -> tuple[str, ...]:
        """The default next hops of one node. There are none if it is cut off."""
        if (node, destination) not in self._hops:
            self._hops[node, destination] = tuple(self._default_hops(node, destination))
        return self._hops[node, destination]

    def usable(self, next_hops: NextHops, destination: str) -> NextHops:
        """Given next hops, without those that are down or lead only to links that are."""
        arcs = [(node, hop) for node, hops in next_hops.items() for hop in hops]
        working = nx.DiGraph([arc for arc in arcs if self.graph.has_edge(*arc)])
        working.add_node(destination)
        arriving = nx.ancestors(working, destination) | {destination}
        return {
            node: tuple(hop for hop in hops if hop in arriving and working.has_edge(node, hop))
            for node, hops in next_hops.items()
        }

    def _default_hops(self, node: str, destination: str) -> Iterator[str]:
        if self._routing == "adaptive":
            yield from (hop for hop in self.graph.succ[node] if self.reaches(hop, destination))
            return
        far = self.distances(destination)
        for hop, arc in self.graph.succ[node].items():
            # Both rules go downhill, so that rounding in long distances cannot close a loop.
            if hop in far and (far[hop], hop) < (far[node], node):
                detour = far[hop] + arc["weight"] - far[node]
                if self._routing == "downhill" or detour <= 1e-8 + 1e-5 * far[node]:
                    yield hop

    @cached_property
    def _reversed(self) -> nx.DiGraph:
        return self.graph.reverse()  # a copy is quicker to search than a view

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
