"""What the nodes can learn and do along their flows' routes, hop by hop."""

from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.agreement.tree import Tree
from node_daemon.model.arrays import Floats, ratio
from node_daemon.routing.arcs import Arcs


@dataclass(frozen=True)
class Routes:
    """One node's view of its component."""

    arcs: Arcs
    tree: Tree
    longest: int  # hops on the longest route of any flow

    def cheapest(self, link_prices: Floats) -> Program[tuple[Floats, Floats]]:
        """The price of the cheapest way to the destination: from each row, by each leaving arc."""
        return self.cheapest_by(link_prices[self.arcs.out.pool])

    def cheapest_by(self, tolls: Floats) -> Program[tuple[Floats, Floats]]:
        """As `cheapest`, with a price of its own for each leaving arc."""
        out, unknown = self.arcs.out, np.where(self.arcs.forwards, np.inf, 0.0)
        ahead = yield from self.arcs.upstream(
            unknown, lambda ahead: out.least_per_row(tolls + ahead, unknown), self.longest
        )
        return out.least_per_row(tolls + ahead, unknown), tolls + ahead

    def widest(self, spare: Floats) -> Program[tuple[Floats, Floats]]:
        """The most that one path can take of `spare`: from each row, by each leaving arc."""
        out = self.arcs.out
        gaps, unknown = spare[out.pool], np.where(self.arcs.forwards, 0.0, np.inf)

        def width(ahead: Floats) -> Floats:
            return -out.least_per_row(-np.minimum(gaps, ahead), -unknown)

        ahead = yield from self.arcs.upstream(unknown, width, self.longest)
        return width(ahead), np.minimum(gaps, ahead)

    def reach(self) -> Program[Floats]:
        """For each own flow, a rate that it could not exceed even with the network to itself."""
        out = self.arcs.out
        capacity, unknown = self.arcs.capacity[out.pool], np.where(self.arcs.forwards, 0.0, np.inf)

        def most(ahead: Floats) -> Floats:
            return unknown + out.per_row(np.minimum(capacity, ahead))

        ahead = yield from self.arcs.upstream(unknown, most, self.longest)
        return most(ahead)[: self.arcs.own]

    def announce(self, labels: Floats) -> Program[Floats]:
        """Make a non-negative figure (or row of them) of each own flow known on all its arcs."""
        out, into, own = self.arcs.out, self.arcs.into, self.arcs.at_rows(labels)

        def relay(heard: Floats) -> Floats:
            known = own.copy()
            np.maximum.at(known, into.row, heard)
            return known[out.row]

        return (yield from self.arcs.downstream(own[out.row], relay, self.longest))

    def push(self, rates: Floats, splits: Floats) -> Program[Floats]:
        """Send `rates` from the sources along `splits`. Traffic is conserved exactly."""
        out, into, own = self.arcs.out, self.arcs.into, self.arcs.at_rows(rates)
        return (
            yield from self.arcs.downstream(
                own[out.row] * splits,
                lambda inflow: (own + into.per_row(inflow))[out.row] * splits,
                self.longest,
            )
        )

    def splits(self, weights: Floats, dust: float = 0.0) -> Floats:
        """Each leaving arc's share of its row, in proportion to `weights`.

        Shares under `dust` are dropped. A row with no weight at all takes its largest link.
        """
        out = self.arcs.out
        weights = np.where(weights > dust * out.per_row(weights)[out.row], weights, 0.0)
        totals = out.per_row(weights)[out.row]
        largest = out.first_least(-self.arcs.capacity[out.pool])
        return np.where(totals > 0, ratio(weights, totals), largest)
