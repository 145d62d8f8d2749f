"""Made-up demands: a gravity model, scaled until the network is congested.

A demand is proportional to the masses of its two ends. A node's mass grows with the capacity at
it, times a random factor. The common scale is the least that meets two conditions: half the flows
meet an overloaded link on their shortest path, and provably no routing can carry all the demands.
"""

import math
import random
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array

from dpda.importers.flows import Traffic
from dpda.scenario.parts import Capacity

FLOWS_PER_NODE = 3
MEDIAN_OVERLOAD = 1.5
PROVEN_OVERLOAD = 1.2
_ROUNDS = 12
_SOURCES_AT_ONCE = 256  # bounds the memory of the shortest-path trees

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


def gravity(
    graph: nx.DiGraph, capacities: Sequence[Capacity], number: int | None, seed: int
) -> list[Traffic]:
    """`number` demands between nodes that a path joins; by default a few for each node."""
    chance = random.Random(seed)
    mass = {
        node: math.sqrt(attached) * chance.lognormvariate(0, 0.5)
        for node, attached in graph.degree(weight="capacity")
    }
    pairs = _pairs(graph, number, chance)
    demands = np.array([mass[source] * mass[destination] for source, destination in pairs])
    demands *= _congesting_scale(_Router(graph, capacities, pairs), demands)
    return [(*pair, float(f"{rate:.3g}")) for pair, rate in zip(pairs, demands, strict=True)]


def _pairs(graph: nx.DiGraph, number: int | None, chance: random.Random) -> list[tuple[str, str]]:
    """Drawn evenly. No pair is drawn again until every pair has been."""
    reach: dict[str, list[str]] = {}
    for component in nx.strongly_connected_components(graph):
        member = min(component)
        reach |= dict.fromkeys(component, sorted({member, *nx.descendants(graph, member)}))
    sources = list(graph)
    starts = [0, *accumulate(len(reach[source]) - 1 for source in sources)]
    total = starts[-1]
    repeats, rest = divmod(number or min(total, FLOWS_PER_NODE * len(sources)), total)
    drawn = [pair for _ in range(repeats) for pair in range(total)]
    pairs = []
    for pair in sorted(drawn + chance.sample(range(total), rest)):
        index = bisect_right(starts, pair) - 1
        source, offset = sources[index], pair - starts[index]
        others = reach[source]
        pairs.append((source, others[offset + (others[offset] >= source)]))  # skips the source
    return pairs


class _Router:
    """Sends every demand along one shortest path, for any lengths of the capacity constraints."""

    def __init__(
        self, graph: nx.DiGraph, capacities: Sequence[Capacity], pairs: Sequence[tuple[str, str]]
    ) -> None:
        index = {node: number for number, node in enumerate(graph)}
        arcs = [
            (index[tail], index[head], constraint)
            for constraint, (one, other, _, shared) in enumerate(capacities)
            for tail, head in [(one, other), (other, one)][: 1 + shared]
        ]
        self._tails, self._heads, self._constraints = np.array(sorted(arcs), np.intp).T
        self._size = len(index)
        self._sources, self._goals = np.array([[index[end] for end in pair] for pair in pairs]).T
        self.capacities = np.array([constraint.capacity for constraint in capacities])

    def hops(self, lengths: Floats) -> Iterator[tuple[Indices, Indices]]:
        """Batches of flows, and the constraint that each meets on one more hop of its path."""
        ends = self._tails.astype(np.int32), self._heads.astype(np.int32)
        matrix = csr_array((lengths[self._constraints], ends), shape=(self._size, self._size))
        keys = self._tails * self._size + self._heads
        sources = np.unique(self._sources)
        for batch in np.array_split(sources, math.ceil(len(sources) / _SOURCES_AT_ONCE)):
            _, previous = csgraph.dijkstra(matrix, indices=batch, return_predecessors=True)
            flows = np.flatnonzero(np.isin(self._sources, batch))
            trees, at = np.searchsorted(batch, self._sources[flows]), self._goals[flows]
            while len(flows):
                before = previous[trees, at].astype(np.intp)
                yield flows, self._constraints[np.searchsorted(keys, before * self._size + at)]
                onward = before != self._sources[flows]
                flows, trees, at = flows[onward], trees[onward], before[onward]

    def utilisation(self, lengths: Floats, demands: Floats) -> Floats:
        load = np.zeros(len(lengths))
        for flows, constraints in self.hops(lengths):
            np.add.at(load, constraints, demands[flows])
        load /= self.capacities
        return load


def _congesting_scale(router: _Router, demands: Floats) -> float:
    lengths = 1 / router.capacities
    utilisation = router.utilisation(lengths, demands)
    worst_met = np.zeros(len(demands))
    for flows, constraints in router.hops(lengths):
        worst_met[flows] = np.maximum(worst_met[flows], utilisation[constraints])

    # Whatever the lengths, no routing has less load × length than shortest paths do. So their mean
    # utilisation, weighted by capacity × length, is a floor under every routing's highest.
    # Lengthening the busy links raises that floor (Garg and Könemann, 2007).
    floor = 0.0
    for _ in range(_ROUNDS):
        floor = max(floor, np.average(utilisation, weights=lengths * router.capacities))
        lengths = lengths * np.exp(utilisation / utilisation.max())
        utilisation = router.utilisation(lengths, demands)
    return float(max(MEDIAN_OVERLOAD / np.median(worst_met), PROVEN_OVERLOAD / floor))
