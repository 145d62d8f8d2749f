"""What the nodes can learn and do along their classes' next hops."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.model.arrays import Floats, Mask, ratio
from node_daemon.model.plan import Flow
from node_daemon.routing.arcs import Arcs
from node_daemon.routing.distance_vector import Labels
from node_daemon.routing.sweeps import Relay, Sweep


@dataclass(frozen=True)
class Onward:
    """A figure of the ways to the destination."""

    rows: Floats  # the best from each row
    hops: Floats  # by each leaving arc


class Routes:
    """One loop-free choice of next hops for every class, as far as some source can reach."""

    def __init__(
        self,
        arcs: Arcs,
        labels: Labels,
        heights: Floats,
        far_heights: Floats,
        longest: int,
        lengths: Floats,
    ) -> None:
        """`heights` are those of each arc's row at this end, and `far_heights` at the other."""
        self.arcs, self.topology, self.tree = arcs, arcs.topology, arcs.topology.tree
        self.labels = labels  # that the destinations' next hops lead down
        self.longest = longest  # hops, on any route of the component
        self.lengths = lengths  # of the shortest way on by each leaving arc, in link weights
        out, into = arcs.out, arcs.into
        self.shortest_hops: Mask = out.first_least(lengths, -arcs.capacity[out.pool])
        self._up = Sweep(into, heights[into.index], out, far_heights[out.index], longest)
        self._down = Sweep(
            out, longest - heights[out.index], into, longest - far_heights[into.index], longest
        )

    def carrying(self, flows: Sequence[Flow]) -> "Routes":
        """The same routes, with other own flows."""
        routes = copy.copy(self)
        routes.topology = self.topology.carrying(flows)
        routes.arcs = self.arcs.carrying(routes.topology)
        return routes

    def downstream(self, relay: Relay, *columns: int) -> Program[Floats]:
        """`relay` maps the entering arcs' figures to the leaving arcs'. Returns every arc's."""
        return self.arcs.merge(*(yield from self._down.run(relay, *columns)))

    def upstream(self, relay: Relay, *columns: int) -> Program[Floats]:
        """`relay` maps the leaving arcs' figures to the entering arcs'. Returns the former."""
        _, ahead = yield from self._up.run(relay, *columns)
        return ahead

    def upstream_by_row(self, at_rows: Callable[[Floats], Floats]) -> Program[Floats]:
        """As `upstream`, where a row says the same on all its entering arcs."""
        rows = self.arcs.into.row
        return self.upstream(lambda ahead: at_rows(ahead)[rows])

    def cheapest(self, link_prices: Floats) -> Program[Onward]:
        """The price of the cheapest way to the destination."""
        out = self.arcs.out
        prices, start = link_prices[out.pool], np.where(self.arcs.forwards, np.inf, 0.0)
        ahead = yield from self.upstream_by_row(lambda on: out.least_per_row(prices + on, start))
        return Onward(out.least_per_row(prices + ahead, start), prices + ahead)

    def widest(self, spare: Floats) -> Program[Onward]:
        """The most that one path can take of the links' `spare` capacity."""
        out = self.arcs.out
        room, start = spare[out.pool], np.where(self.arcs.forwards, 0.0, np.inf)

        def width(ahead: Floats) -> Floats:
            return out.most_per_row(np.minimum(room, ahead), start)

        ahead = yield from self.upstream_by_row(width)
        return Onward(width(ahead), np.minimum(room, ahead))

    def rate_ceilings(self) -> Program[Floats]:
        """For each own flow, a rate that it could not exceed even with the network to itself."""
        out = self.arcs.out
        capacity, start = self.arcs.capacity[out.pool], np.where(self.arcs.forwards, 0.0, np.inf)

        def most(ahead: Floats) -> Floats:
            return start + out.per_row(np.minimum(capacity, ahead))

        return most((yield from self.upstream_by_row(most)))[self.arcs.flow_row]

    def push(self, rates: Floats, splits: Floats) -> Program[Floats]:
        """Send the own flows' `rates`, or columns of them, along `splits`. Nothing is lost."""
        out, into, own = self.arcs.out, self.arcs.into, self.arcs.at_rows(rates)
        shares = splits if rates.ndim == 1 else splits[:, None]
        return self.downstream(
            lambda inflow: (own + into.per_row(inflow))[out.row] * shares, *rates.shape[1:]
        )

    def splits(self, arc_rates: Floats, least_share: float = 0.0) -> Floats:
        """Each leaving arc's share of its row. A row with no traffic takes its shortest hop."""
        out = self.arcs.out
        rates = arc_rates[out.index]
        rates = np.where(rates > least_share * out.per_row(rates)[out.row], rates, 0.0)
        totals = out.per_row(rates)[out.row]
        return np.where(totals > 0, ratio(rates, totals), self.shortest_hops)
