"""How large the `fast` method takes each rate and price to be, and the steps that follow."""

from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.model.arrays import Floats, ratio
from node_daemon.routing.arcs import Arcs
from node_daemon.solve.problem import Problem

SOURCE_STEP = 3.0  # a source's rate may move this much faster than an arc's
SHRINK = 30.0  # an elastic flow's size falls by at most this factor at a time
UNUSED = 0.3  # of its likely size: what an idle arc or an unpriced link is still allowed


@dataclass(frozen=True)
class Scaling:
    arc_rates: Floats
    rates: Floats  # of the own flows
    flow_prices: Floats
    link_prices: Floats
    tolls: Floats  # for each arc, the sum of its three prices: at its two ends and on its link

    @classmethod
    def uniform(cls, problem: Problem) -> "Scaling":
        """Each flow as large as its peak or its link allows, and all prices alike."""
        arcs, price = problem.routes.arcs, problem.scale.price
        return cls(
            np.minimum(problem.sizes, arcs.capacity[arcs.all.pool]),
            problem.sources.peak,
            np.full(arcs.rows, price),
            np.full(len(arcs.pools), price),
            np.full(len(arcs.names), 3 * price),
        )

    def refitted(
        self,
        problem: Problem,
        arc_rates: Floats,
        rates: Floats,
        flow_prices: Floats,
        link_prices: Floats,
    ) -> Program["Scaling"]:
        """Fit the sizes to where the iteration has got to.

        An elastic flow has no size of its own, and between a small link and a large one its rate
        and price can differ a thousandfold.
        """
        arcs, sources, usual = problem.routes.arcs, problem.sources, problem.scale.price
        present = sources.within(np.maximum(rates, self.rates / SHRINK))
        slopes = sources.slopes(present)
        sizes = np.where(sources.elastic, present, self.rates)
        prices = np.where(sources.elastic & (slopes > 0), slopes, usual)
        size, price = (yield from problem.routes.announce(np.column_stack([sizes, prices]))).T
        size = np.minimum(size, arcs.capacity[arcs.all.pool])

        at_links = np.maximum(
            UNUSED * ratio(arcs.loads(size * price), arcs.loads(size)), link_prices
        )
        at_rows = abs(flow_prices)
        np.maximum.at(at_rows, arcs.all.row, price)
        near = at_rows[arcs.all.row]
        tolls = near + (yield from arcs.swap(near)) + at_links[arcs.all.pool]
        # A flow will send little where the way is much dearer than it is worth.
        likely = UNUSED * size * ratio(3 * price, tolls).clip(max=1)
        return Scaling(np.maximum(likely, arc_rates), sizes, at_rows, at_links, tolls)

    def steps(self, arcs: Arcs) -> Floats:
        """τ and then σ: diagonal steps after Pock and Chambolle, which converge for any sizes."""
        at_row = arcs.all.per_row(self.arc_rates)
        source = SOURCE_STEP * np.minimum(self.rates, at_row[: arcs.own])
        return np.concatenate(
            [
                ratio(self.arc_rates, self.tolls),
                ratio(source, self.flow_prices[: arcs.own]),
                ratio(self.flow_prices * arcs.forwards, at_row + arcs.at_rows(source)),
                ratio(self.link_prices, arcs.loads(self.arc_rates)),
            ]
        )
