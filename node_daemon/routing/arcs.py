"""A node's flows and links as arrays, and the passing of such arrays to its neighbours.

An *arc* is one flow on one link in one direction. A *row* is one flow at this node; the node's
own flows come first. A *pool* is one capacity: a shared link has one, a duplex link two.
Both ends of a link list its arcs in the same order, so messages hold numbers and no names.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from node_daemon.agreement.lockstep import Payloads, PeerError, Program
from node_daemon.model.arrays import Floats, Indices, Mask
from node_daemon.model.plan import Link

WIRE_FLOAT = np.dtype("<f8")

ArcName = tuple[str, str, str]  # tail, head, flow


@dataclass(frozen=True)
class Pool:
    tail: str
    head: str
    capacity: float


@dataclass(frozen=True)
class Side:
    """Some of a node's arcs, grouped by neighbour."""

    index: Indices  # among all the node's arcs
    row: Indices
    pool: Indices
    spans: list[tuple[int, int]]  # for each neighbour
    rows: int

    def per_row(self, values: Floats) -> Floats:
        return np.bincount(self.row, values, self.rows).astype(float, copy=False)

    def least_per_row(self, values: Floats, start: Floats) -> Floats:
        least = start.copy()
        np.minimum.at(least, self.row, values)
        return least

    def first_least(self, *keys: Floats | Mask) -> Mask:
        """For each row, marks the one arc with the least key. Later keys break ties."""
        order = np.lexsort((*reversed(keys), self.row))
        marked = np.zeros(len(order), bool)
        marked[order[self._row_starts]] = True
        return marked

    @cached_property
    def _row_starts(self) -> Indices:
        """Where each row's arcs begin, once they are sorted by row."""
        return np.flatnonzero(np.diff(np.sort(self.row), prepend=-1))

    def pack(self, values: Floats) -> Payloads:
        data = values.astype(WIRE_FLOAT, copy=False).tobytes()
        size = len(data) // len(values) if data else 0
        return [data[start * size : stop * size] for start, stop in self.spans]

    def unpack(self, payloads: Payloads, columns: tuple[int, ...] = ()) -> Floats:
        try:
            data = b"".join(payloads)
        except TypeError:
            raise PeerError("malformed message: not an array") from None
        if len(data) != WIRE_FLOAT.itemsize * len(self.row) * math.prod(columns):
            raise PeerError("malformed message: an array of the wrong length")
        return np.ndarray((len(self.row), *columns), WIRE_FLOAT, data)


class Arcs:
    def __init__(self, name: str, links: Sequence[Link], own_flows: Sequence[str]) -> None:
        self.name = name
        self.neighbours = len(links)
        self.names: list[ArcName] = []
        self.pools: list[Pool] = []
        rows = {flow: row for row, flow in enumerate(own_flows)}
        table = []
        for neighbour, link in enumerate(links):
            directions = [
                (name, link.neighbour, link.capacity_out, link.classes_out),
                (link.neighbour, name, link.capacity_in, link.classes_in),
            ]
            for second, (tail, head, capacity, flows) in enumerate(sorted(directions)):
                if capacity is None:
                    continue
                if not (second and link.shared):
                    self.pools.append(Pool(tail, head, capacity))
                for flow in flows:
                    self.names.append((tail, head, flow))
                    row = rows.setdefault(flow, len(rows))
                    table.append((neighbour, row, len(self.pools) - 1, tail == name))
        across, row_of, pool_of, leaving = np.array(table, np.intp).reshape(-1, 4).T

        def side(chosen: Mask) -> Side:
            edges = across[chosen].searchsorted(np.arange(len(links) + 1)).tolist()
            index = np.flatnonzero(chosen)
            return Side(index, row_of[index], pool_of[index], list(pairwise(edges)), len(rows))

        self.rows, self.own = len(rows), len(own_flows)
        self.all, self.out, self.into = side(leaving >= 0), side(leaving == 1), side(leaving == 0)
        self.direction: Floats = np.where(leaving, 1.0, -1.0)
        self.forwards: Mask = np.bincount(self.out.row, minlength=self.rows) > 0
        self.capacity: Floats = np.array([pool.capacity for pool in self.pools], float)
        # Both ends keep a pool's load and price; one of them speaks for it in sums and reports.
        self.owns: Mask = np.array([pool.tail == name for pool in self.pools], bool)

    def loads(self, rates: Floats) -> Floats:
        return np.bincount(self.all.pool, rates, len(self.pools)).astype(float, copy=False)

    def merge(self, leaving: Floats, entering: Floats) -> Floats:
        """One array over all arcs, from one over the leaving arcs and one over the entering."""
        merged = np.empty((len(self.names), *leaving.shape[1:]))
        merged[self.out.index], merged[self.into.index] = leaving, entering
        return merged

    def at_rows(self, own: Floats) -> Floats:
        """Values for the node's own flows, padded with zeros for the flows that pass through."""
        padded = np.zeros((self.rows, *own.shape[1:]))
        padded[: self.own] = own
        return padded

    def swap(self, values: Floats) -> Program[Floats]:
        """Give each arc's value to its far end, and get the far end's."""
        return self.all.unpack((yield self.all.pack(values)))

    def downstream(
        self, start: Floats, relay: Callable[[Floats], Floats], hops: int
    ) -> Program[Floats]:
        """Pass values along the flows. `relay` maps entering arcs' values to leaving arcs'.

        Routes have no loops, so after as many `hops` as the longest route nothing changes.
        Returns the settled value of every arc.
        """
        leaving, entering = yield from _sweep(self.out, self.into, start, relay, hops)
        return self.merge(leaving, entering)

    def upstream(
        self, start: Floats, relay: Callable[[Floats], Floats], hops: int
    ) -> Program[Floats]:
        """Pass values against the flows. `relay` maps next hops' values to this node's rows.

        Returns each leaving arc's next hop's settled value.
        """
        rows = self.into.row
        _, ahead = yield from _sweep(
            self.into, self.out, start[rows], lambda ahead: relay(ahead)[rows], hops
        )
        return ahead


def _sweep(
    sender: Side, receiver: Side, values: Floats, relay: Callable[[Floats], Floats], hops: int
) -> Program[tuple[Floats, Floats]]:
    """Send only what has changed, and compute only when something has come."""
    silence: Payloads = [None] * len(sender.spans)
    sending = packed = sender.pack(values)
    latest, heard = silence, np.zeros((len(receiver.row), *values.shape[1:]))
    for _ in range(hops):
        news = yield sending
        sending = silence
        if news != silence:
            latest = [old if new is None else new for old, new in zip(latest, news, strict=True)]
            heard = receiver.unpack(latest, values.shape[1:])
            values = relay(heard)
            before, packed = packed, sender.pack(values)
            sending = [None if old == new else new for old, new in zip(before, packed, strict=True)]
    return values, heard
