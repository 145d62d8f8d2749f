"""The classes' forwarding tables, as the page holds them.

The page works out a flow's paths from its class's splits, so it needs no `hops`, and its size
does not grow with the flows times the lengths of their paths.
"""

from collections.abc import Mapping
from graphlib import TopologicalSorter

from msgspec import Struct

from coordinator.collecting.forwarding import Splits
from coordinator.storage.result import Result
from dpda.report.formatting import rounded


class Split(Struct, frozen=True, array_like=True, gc=False):
    tail: int
    head: int
    share: float


class TrafficClass(Struct, frozen=True):
    name: str
    destination: int
    splits: list[Split]  # upstream first, so that one pass pushes rates along them


def classes_of(result: Result, index: Mapping[str, int]) -> list[TrafficClass]:
    """`index` numbers the scenario's nodes. Any other node of the result is left out."""
    return [
        TrafficClass(name, index[table.destination], _in_order(table.splits, index))
        for name, table in result.forwarding.items()
        if table.destination in index
    ]


def links_used(splits: list[Split]) -> dict[int, int]:
    """For each node, how many links the traffic that starts there crosses."""
    onward: dict[int, int] = {}  # as bit sets, so that paths that meet again are counted once
    for bit, split in enumerate(reversed(splits)):
        onward[split.tail] = onward.get(split.tail, 0) | onward.get(split.head, 0) | 1 << bit
    return {node: links.bit_count() for node, links in onward.items()}


def _in_order(splits: Splits, index: Mapping[str, int]) -> list[Split]:
    nearest_first = list(TopologicalSorter(splits).static_order())
    return [
        Split(index[node], index[next_hop], rounded(share))
        for node in reversed(nearest_first)
        for next_hop, share in splits.get(node, {}).items()
        if share > 0 and node in index and next_hop in index
    ]
