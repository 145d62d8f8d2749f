"""How large the `fast` method takes each rate and price to be, and the steps that follow."""

from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.model.arrays import Floats, ratio
from node_daemon.routing.arcs import Arcs
from node_daemon.solve.problem import Problem, arc_sizes

SOURCE_STEP = 3.0  # a source's rate may move this much faster than an arc's
SHRINK = 30.0  # an elastic flow's size falls by at most this factor at a time
UNUSED = 0.3  # of its likely size: what an idle arc or an unpriced link is still allowed


@dataclass(frozen=True)
class Scaling:
    arc_rates: Floats
    rates: Floats  # of the own flows
    class_prices: Floats
    link_prices: Floats
    arc_prices: Floats  # for each arc, the sum of its three prices: at its two ends, and its link's

    @classmethod
    def of(
        cls, arcs: Arcs, arc_rates: Floats, rates: Floats, at_rows: Floats, at_links: Floats
    ) -> Program["Scaling"]:
        near = (at_rows * arcs.forwards)[arcs.all.row]
        at_arcs = near + (yield from arcs.swap(near)) + at_links[arcs.all.pool]
        return cls(arc_rates, rates, at_rows, at_links, at_arcs)

    @classmethod
    def uniform(cls, problem: Problem) -> "Scaling":
        """Each flow as large as it can be, and a link's price half a path's."""
        arcs, price = problem.routes.arcs, problem.scale.price
        return cls(
            problem.sizes,
            problem.reach,
            np.full(arcs.rows, price),
            np.full(arcs.pools, price / 2),
            np.full(arcs.count, 2.5 * price),
        )

    def refitted(
        self,
        problem: Problem,
        arc_rates: Floats,
        rates: Floats,
        class_prices: Floats,
        link_prices: Floats,
    ) -> Program["Scaling"]:
        """Fit the sizes to where the iteration has got to.

        An elastic flow has no size of its own, and between a small link and a large one its rate
        and price can differ a thousandfold.
        """
        routes, sources, usual = problem.routes, problem.sources, problem.scale.price
        arcs = routes.arcs
        present = sources.envelopes.within(np.maximum(rates, self.rates / SHRINK))
        slopes = sources.envelopes.slopes(present)
        sizes = np.where(sources.elastic, present, self.rates)
        prices = np.where(sources.elastic & (slopes > 0), slopes, usual)
        own, even = np.column_stack([sizes, sizes * prices]), routes.splits(np.ones(arcs.count))
        size, upstream = yield from both(arc_sizes(routes, sizes), routes.push(own, even))
        price = ratio(upstream[:, 1], upstream[:, 0], usual)  # the mean of the flows upstream

        mean_at_links = ratio(arcs.loads(size * price), arcs.loads(size))
        at_links = np.maximum(UNUSED * mean_at_links, link_prices)
        at_rows = arcs.all.most_per_row(price, abs(class_prices))
        near = at_rows[arcs.all.row]
        at_arcs = near + (yield from arcs.swap(near)) + at_links[arcs.all.pool]
        # A class will send little where the way is much dearer than it is worth.
        likely = UNUSED * size * ratio(3 * price, at_arcs).clip(max=1)
        return Scaling(np.maximum(likely, arc_rates), sizes, at_rows, at_links, at_arcs)

    def steps(self, arcs: Arcs) -> Floats:
        """τ and then σ: diagonal steps after Pock and Chambolle, which converge for any sizes."""
        at_row = arcs.all.per_row(self.arc_rates)
        wanted = arcs.at_rows(self.rates)
        source = SOURCE_STEP * self.rates * ratio(at_row, wanted).clip(max=1)[arcs.flow_row]
        return np.concatenate(
            [
                ratio(self.arc_rates, self.arc_prices),
                ratio(source, self.class_prices[arcs.flow_row]),
                ratio(self.class_prices * arcs.forwards, at_row + arcs.at_rows(source)),
                ratio(self.link_prices, arcs.loads(self.arc_rates)),
            ]
        )
