"""The `fast` method: preconditioned primal-dual steps on the envelopes, with Halpern restarts.

Both ends of a link keep its rates and its price, and compute the same bits for them. So only
flow prices cross it, and a round is one exchange.
"""

import math
from typing import NoReturn

import numpy as np

from node_daemon.arrays import Floats, ratio
from node_daemon.lockstep import Program, during, idle
from node_daemon.methods.iterate import Iterate
from node_daemon.problem import Problem

SOURCE_STEP = 3.0  # a source's rate may move this much faster than an arc's
FIRST_WEIGHT = 2.0  # of the mean utility per rate
WEIGHT_PULL = 0.7  # how far a restart moves the primal weight to its estimate, in logarithms
WEIGHT_LEAP = 100.0  # and by what factor at most
CHECK_EVERY = 10  # rounds, unless the tree needs longer
SUFFICIENT, NECESSARY, OVERDUE = 0.2, 0.8, 0.36  # the restart rules of PDLP


class Fast:
    exchanges_per_round = 1

    def __init__(self, problem: Problem, start: Iterate) -> None:
        self._tree, self._sources = problem.routes.tree, problem.sources
        arcs = self._arcs = problem.routes.arcs
        parts = start.arc_rates, start.rates, start.flow_prices, start.link_prices
        ends = np.cumsum([len(part) for part in parts]).tolist()
        self._parts = [slice(begin, end) for begin, end in zip([0, *ends], ends, strict=False)]
        self._primal = ends[1]

        # Diagonal steps after Pock and Chambolle, with each variable measured by its size.
        # An arc appears in at most three constraints: at its tail, its head and its link.
        width = np.minimum(problem.sizes, arcs.capacity[arcs.all.pool])
        at_row = arcs.all.per_row(width)
        source = SOURCE_STEP * np.minimum(self._sources.peak, at_row[: arcs.own])
        row_steps = ratio(arcs.forwards.astype(float), at_row + arcs.at_rows(source))
        self._steps = np.concatenate([width / 3, source, row_steps, ratio(1, arcs.loads(width))])
        counted = [arcs.direction > 0, np.ones(arcs.own), np.ones(arcs.rows), arcs.owns]
        self._metric = ratio(np.concatenate(counted), self._steps)

        self._weight = FIRST_WEIGHT * problem.scale.utility / problem.scale.rate
        # What cannot move must start at zero: the remains of a flow whose source is lost, say.
        self._image = np.concatenate(parts) * (self._steps > 0)
        self._restart()

    def _restart(self) -> None:
        self._anchor, self._point = self._image, self._image.copy()
        self._point_parts = [self._point[part] for part in self._parts]
        self._move = np.zeros(len(self._image))
        self._age = 0
        arc_step, source_step, row_step, link_step = (self._steps[part] for part in self._parts)
        self._arc_step, self._source_step = arc_step / self._weight, source_step / self._weight
        self._row_step, self._link_step = row_step * self._weight, link_step * self._weight
        self._proximal = self._sources.proximal(self._source_step)

    def current(self) -> Iterate:
        arc_rates, rates, flow_prices, link_prices = (self._image[part] for part in self._parts)
        return Iterate(rates, arc_rates, link_prices, flow_prices)

    def run(self) -> Program[NoReturn]:
        return during(self._restarts(), self._iterate())

    def _iterate(self) -> Program[NoReturn]:
        everywhere = self._arcs.all
        while True:
            near = self._point_parts[2][everywhere.row]
            far = everywhere.unpack((yield everywhere.pack(near)))
            self._step(far - near)

    def _step(self, price_rise: Floats) -> None:
        """One primal-dual step T from the point z, then z ← j/(j+1) (2 T(z) − z) + z₀/(j+1)."""
        arcs, point, own = self._arcs, self._point, self._arcs.own
        arc_rates, rates, flow_prices, link_prices = self._point_parts

        toll = link_prices[arcs.all.pool] + arcs.direction * price_rise
        new_arc_rates = np.maximum(arc_rates - self._arc_step * toll, 0.0)
        new_rates = self._proximal(rates - self._source_step * flow_prices[:own]) if own else rates

        ahead = new_arc_rates + new_arc_rates - arc_rates
        drain = arcs.all.per_row(arcs.direction * ahead)
        drain[:own] -= new_rates + new_rates - rates
        new_flow_prices = flow_prices - self._row_step * drain
        overload = arcs.loads(ahead) - arcs.capacity
        new_link_prices = np.maximum(link_prices + self._link_step * overload, 0.0)

        self._image = np.concatenate((new_arc_rates, new_rates, new_flow_prices, new_link_prices))
        self._move = self._image - point
        self._age += 1
        np.add(self._image, self._move, out=point)
        point += (self._anchor - point) * (1 / (self._age + 1))

    def _restarts(self) -> Program[NoReturn]:
        """Watch the fixed-point residual over the tree, and restart all nodes in one round."""
        tree = self._tree
        pause = max(CHECK_EVERY - 2 * tree.height, 1)
        rounds, first, last = 0, math.nan, math.nan
        while True:
            yield from idle(pause, tree.neighbours)
            figures = [*self._squares(self._move), *self._squares(self._image - self._anchor)]
            primal_move, dual_move, primal_way, dual_way = yield from tree.agree(figures)
            rounds += pause + 2 * tree.height
            residual = math.sqrt(self._weight * primal_move + dual_move / self._weight)
            if math.isnan(first):
                first = residual
            elif (
                residual <= SUFFICIENT * first
                or last < residual <= NECESSARY * first
                or self._age >= OVERDUE * rounds
            ):
                self._reweigh(math.sqrt(primal_way), math.sqrt(dual_way))
                self._restart()
                first = math.nan
            last = residual

    def _reweigh(self, primal_way: float, dual_way: float) -> None:
        if primal_way > 0 and dual_way > 0:
            factor = (dual_way / primal_way / self._weight) ** WEIGHT_PULL
            self._weight *= min(max(factor, 1 / WEIGHT_LEAP), WEIGHT_LEAP)

    def _squares(self, change: Floats) -> tuple[float, float]:
        """The squared length of the primal part and of the dual, in the steps' own norm."""
        squares = change * change * self._metric
        return squares[: self._primal].sum(), squares[self._primal :].sum()
