"""Following rates along the nodes' splits, to list each flow's hops and each link's load."""

from collections import defaultdict
from collections.abc import Mapping
from graphlib import TopologicalSorter

from coordinator.storage.result import Hop

Splits = Mapping[str, Mapping[str, float]]  # node, next hop, share
Ends = tuple[str, str]


class ClassPaths:
    """The paths that one class's splits make."""

    def __init__(self, splits: Splits) -> None:
        self._splits = splits
        nearest_first = TopologicalSorter(splits).static_order()
        self._nodes = [node for node in nearest_first if node in splits]

    def push(self, rates: Mapping[str, float]) -> dict[Ends, float]:
        """The rate on each hop, when each of these nodes sends this much."""
        held, sent = defaultdict(float, rates), {}
        for node in reversed(self._nodes):
            if rate := held.get(node):
                for next_hop, share in self._splits[node].items():
                    sent[node, next_hop] = rate * share
                    held[next_hop] += rate * share
        return sent

    def hops(self, source: str, rate: float) -> list[Hop]:
        sent = sorted(self.push({source: rate}).items())
        return [Hop(tail, head, part) for (tail, head), part in sent if part > 0]

    def mean_lengths(self, weights: Mapping[Ends, float]) -> dict[str, float]:
        """From each node to the destination, over all its paths by their shares."""
        lengths: dict[str, float] = {}
        for node in self._nodes:
            lengths[node] = sum(
                share * (weights[node, next_hop] + lengths.get(next_hop, 0.0))
                for next_hop, share in self._splits[node].items()
            )
        return lengths
