"""A node's classes and links as arrays.

An *arc* is one class on one link, in the one direction in which the class may cross it. A *row*
is one class at this node, and a *pool* is one capacity. Both ends of a link list its arcs in the
same order.
"""

import copy
from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Exchange, Payloads, Program
from node_daemon.model.arrays import Floats, Indices, Mask, first_least_by, sums_by
from node_daemon.routing.packing import Spans, packed, spans_of, unpacked
from node_daemon.routing.topology import Topology


@dataclass(frozen=True)
class Side:
    """Some of a node's arcs, grouped by link."""

    index: Indices  # among all the node's arcs
    link: Indices
    row: Indices
    pool: Indices
    spans: Spans
    lines: frozenset[int]  # the links that have any
    rows: int

    def per_row(self, values: Floats) -> Floats:
        return sums_by(self.row, values, self.rows)

    def least_per_row(self, values: Floats, start: Floats) -> Floats:
        least = start.copy()
        np.minimum.at(least, self.row, values)
        return least

    def most_per_row(self, values: Floats, start: Floats) -> Floats:
        most = start.copy()
        np.maximum.at(most, self.row, values)
        return most

    def first_least(self, *keys: Floats | Mask) -> Mask:
        """For each row, marks the one arc with the least key. Later keys break ties."""
        chosen = np.zeros(len(self.row), bool)
        chosen[first_least_by(self.row, *keys)] = True
        return chosen

    def tell(self, values: Floats, hearing: "Side") -> Exchange:
        """Send each of these arcs' values to its far end, and hear those of the arcs `hearing`."""
        data, sending = packed(values), {}
        size = len(data) // len(values) if data else 0
        for line, start, stop in self.spans:
            sending[line] = data[start * size : stop * size]
        return Exchange(sending, hearing.lines)

    def unpack(self, payloads: Payloads, *columns: int) -> Floats:
        if len(self.spans) < len(payloads):
            payloads = [payloads[line] for line, _, _ in self.spans]
        return unpacked(payloads, (len(self.row), *columns))


class Arcs:
    def __init__(self, topology: Topology, leaving: Mask, entering: Mask) -> None:
        """`leaving` and `entering` are tables of links and classes."""
        self.capacity, self.pools = topology.capacity, len(topology.pools)
        link, self.column = np.nonzero(leaving | entering)
        self.leaves: Mask = leaving[link, self.column]
        self.direction: Floats = np.where(self.leaves, 1.0, -1.0)
        self.row_columns, row = np.unique(self.column, return_inverse=True)
        self.count, self.rows = len(link), len(self.row_columns)
        pool = np.where(self.leaves, topology.pool_out[link], topology.pool_in[link])

        def side(index: Indices) -> Side:
            edges = link[index].searchsorted(np.arange(len(topology.links) + 1)).tolist()
            spans = spans_of(edges)
            lines = frozenset(line for line, _, _ in spans)
            return Side(index, link[index], row[index], pool[index], spans, lines, self.rows)

        self.all = side(np.arange(self.count))
        self.out, self.into = side(np.flatnonzero(self.leaves)), side(np.flatnonzero(~self.leaves))
        self.forwards: Mask = np.bincount(self.out.row, minlength=self.rows) > 0
        self._has_way_out: Mask = np.asarray(leaving.any(axis=0))
        self._place_flows(topology)

    def carrying(self, topology: Topology) -> "Arcs":
        """The same arcs, with the own flows of `topology`."""
        arcs = copy.copy(self)
        arcs._place_flows(topology)
        return arcs

    def _place_flows(self, topology: Topology) -> None:
        self.topology = topology
        # Which of the own flows have a way out, and the row of each that has.
        self.routed: Mask = self._has_way_out[topology.flow_classes]
        self.flow_row: Indices = self.row_columns.searchsorted(topology.flow_classes[self.routed])
        self.flows = len(self.flow_row)
        # The row of all that feeds one: the entering arcs, and then the own flows.
        self.feeders: Indices = np.concatenate([self.into.row, self.flow_row])

    def loads(self, rates: Floats) -> Floats:
        return sums_by(self.all.pool, rates, self.pools)

    def spare(self, rates: Floats) -> Floats:
        return (self.capacity - self.loads(rates)).clip(0)

    def at_rows(self, own: Floats) -> Floats:
        """The sum over the node's own flows in each row."""
        return sums_by(self.flow_row, own, self.rows)

    def merge(self, leaving: Floats, entering: Floats) -> Floats:
        """One array over all arcs, from one over the leaving arcs and one over the entering."""
        merged = np.empty((self.count, *leaving.shape[1:]))
        merged[self.out.index], merged[self.into.index] = leaving, entering
        return merged

    def swap(self, values: Floats) -> Program[Floats]:
        """Give each arc's value to its far end, and get the far end's."""
        return self.all.unpack((yield self.all.tell(values, self.all)), *values.shape[1:])

    def as_table(self, rates: Floats) -> Floats:
        """Arcs' rates by link and class, which outlast a change of arcs. Entering is negative."""
        table = np.zeros(self.topology.given_out.shape)
        table[self.all.link, self.column] = self.direction * rates
        return table

    def from_table(self, table: Floats) -> Floats:
        rates: Floats = (table[self.all.link, self.column] * self.direction).clip(0)
        return rates
