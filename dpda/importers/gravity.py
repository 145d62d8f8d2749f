"""Made-up demands: a gravity model, scaled until the network is congested.

A demand is proportional to the masses of its two ends. A node's mass grows with the capacity at
it, times a random factor. The common scale is the least that meets two conditions: half the flows
meet an overloaded link on their shortest path, and provably no routing can carry all the demands.

That takes a shortest-path tree for every source, a cost that grows with the square of the nodes.
On large networks the loads are estimated from a fixed number of trees instead.
"""

import math
import random
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array

from dpda.importers.flows import Traffic
from dpda.scenario.parts import Capacity

FLOWS_PER_NODE = 3
MEDIAN_OVERLOAD = 1.5
PROVEN_OVERLOAD = 1.2
_ROUNDS = 11
EXACT_UP_TO = 1_000_000  # sources × nodes
_LANDMARKS = 64
_HALF = 0.5 + 1e-6  # so that the hop at the very middle of a path is counted once
_ROOTS_AT_ONCE = 256  # bounds the memory of the shortest-path trees

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Hops = Iterator[tuple[Indices, Indices]]
"""Batches of flows, and the constraint that each meets on one more hop of its path."""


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
    demands *= _congesting_scale(_Router(graph, capacities, pairs, chance), demands)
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


class _Trees:
    """Shortest paths in a directed graph whose arcs have the lengths of their constraints."""

    def __init__(self, arcs: Indices, size: int) -> None:
        """`arcs` has a row of tail, head and constraint for each arc."""
        self._tails, self._heads, self._constraints = arcs[np.lexsort(arcs.T[:2])].T
        self._size = size

    def whole(self, lengths: Floats, roots: Indices, goals: Indices) -> Hops:
        """The path from each flow's root to its goal."""
        return self._walk(self._matrix(lengths), roots, goals, share=1.0)

    def ends(
        self, lengths: Floats, roots: Indices, goals: Indices, landmarks: Indices, share: float
    ) -> Hops:
        """The last `share` of each path, as it runs from the landmark nearest to its root.

        Near its goal, a path hardly depends on just where it began.
        """
        matrix = self._matrix(lengths)
        *_, nearest = csgraph.dijkstra(
            matrix, indices=landmarks, return_predecessors=True, min_only=True
        )
        stand_ins = nearest[roots]
        stand_ins = np.where((stand_ins < 0) | (stand_ins == goals), roots, stand_ins)
        return self._walk(matrix, stand_ins, goals, share)

    def _matrix(self, lengths: Floats) -> csr_array:
        ends = self._tails.astype(np.int32), self._heads.astype(np.int32)
        return csr_array((lengths[self._constraints], ends), shape=(self._size, self._size))

    def _walk(self, matrix: csr_array, roots: Indices, goals: Indices, share: float) -> Hops:
        """Back from the goals, over the hops whose middle is in the last `share` of the way."""
        keys = self._heads * self._size + self._tails
        distinct = np.unique(roots)
        for batch in np.array_split(distinct, math.ceil(len(distinct) / _ROOTS_AT_ONCE)):
            far, previous = csgraph.dijkstra(matrix, indices=batch, return_predecessors=True)
            # The trees lie end to end, with the parent and the way in of each of their nodes.
            parents = (previous + self._size * np.arange(len(batch))[:, None]).ravel()
            arcs = np.searchsorted(keys, np.arange(self._size) * self._size + previous).ravel()
            far, is_root = far.ravel(), (previous < 0).ravel()
            flows = np.flatnonzero(np.isin(roots, batch))
            at = np.searchsorted(batch, roots[flows]) * self._size + goals[flows]
            limits = np.zeros(len(roots))
            limits[flows] = (1 - share) * far[at]
            while len(flows):
                if share < 1:
                    taken = (far[parents[at]] + far[at]) / 2 >= limits[flows]
                    flows, at = flows[taken], at[taken]
                yield flows, self._constraints[arcs[at]]
                at = parents[at]
                onward = ~is_root[at]
                flows, at = flows[onward], at[onward]


class _Router:
    """Sends every demand along one shortest path, for any lengths of the capacity constraints."""

    def __init__(
        self,
        graph: nx.DiGraph,
        capacities: Sequence[Capacity],
        pairs: Sequence[tuple[str, str]],
        chance: random.Random,
    ) -> None:
        index = {node: number for number, node in enumerate(graph)}
        arcs = np.array(
            [
                (index[tail], index[head], constraint)
                for constraint, (one, other, _, shared) in enumerate(capacities)
                for tail, head in [(one, other), (other, one)][: 1 + shared]
            ],
            np.intp,
        )
        self._size, self._chance = len(index), chance
        self._forward, self._back = _Trees(arcs, len(index)), _Trees(arcs[:, [1, 0, 2]], len(index))
        self._sources, self._goals = np.array([[index[end] for end in pair] for pair in pairs]).T
        trees = len(np.unique(self._sources))
        self._is_exact = trees * self._size <= EXACT_UP_TO or trees <= 2 * _LANDMARKS
        self.capacities = np.array([constraint.capacity for constraint in capacities])

    def hops(self, lengths: Floats) -> Hops:
        if self._is_exact:
            return self._forward.whole(lengths, self._sources, self._goals)
        # New landmarks every time, so that the lengths cannot adapt to one estimate's errors.
        landmarks = np.array(self._chance.sample(range(self._size), _LANDMARKS))
        return chain(
            self._forward.ends(lengths, self._sources, self._goals, landmarks, _HALF),
            self._back.ends(lengths, self._goals, self._sources, landmarks, 1 - _HALF),
        )

    def utilisation(self, hops: Hops, demands: Floats) -> Floats:
        load = np.zeros(len(self.capacities))
        for flows, constraints in hops:
            np.add.at(load, constraints, demands[flows])
        load /= self.capacities
        return load


def _congesting_scale(router: _Router, demands: Floats) -> float:
    lengths = 1 / router.capacities
    utilisation = router.utilisation(router.hops(lengths), demands)
    worst_met = np.zeros(len(demands))
    for flows, constraints in router.hops(lengths):
        worst_met[flows] = np.maximum(worst_met[flows], utilisation[constraints])
    scale = float(MEDIAN_OVERLOAD / np.median(worst_met))

    # Whatever the lengths, no routing has less load × length than shortest paths do. So their mean
    # utilisation, weighted by capacity × length, is a floor under every routing's highest.
    # Lengthening the busy links raises that floor (Garg and Könemann, 2007).
    floor = np.average(utilisation, weights=lengths * router.capacities)
    for _ in range(_ROUNDS):
        if floor * scale >= PROVEN_OVERLOAD:
            break
        lengths = lengths * np.exp(utilisation / utilisation.max())
        utilisation = router.utilisation(router.hops(lengths), demands)
        floor = max(floor, np.average(utilisation, weights=lengths * router.capacities))
    return max(scale, float(PROVEN_OVERLOAD / floor))
