"""The `fast` method: preconditioned primal-dual steps on the envelopes, with Halpern restarts.

The point z holds rates x (of arcs, then of own flows) and prices y (of rows, then of links).
With K x ≤ b for conservation and capacity, one step is

    T(z):  x⁺ = prox(x − τ Kᵀy),   y⁺ = y + σ (K (2x⁺ − x) − b), and link prices at least 0
    z  ←  j/(j+1) · (2 T(z) − z)  +  z₀/(j+1),   j rounds after the restart at z₀.

Both ends of a link keep its rates and its price, and compute the same bits for them. So only
class prices cross it, and a round is one exchange.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar, NoReturn

import numpy as np

from node_daemon.agreement.lockstep import Program, during, idle
from node_daemon.agreement.tree import Sum
from node_daemon.model.arrays import Floats, Indices, ratio
from node_daemon.routing.arcs import Arcs
from node_daemon.solve.methods.iterate import Iterate, Trace
from node_daemon.solve.methods.scaling import Scaling
from node_daemon.solve.problem import Problem

WEIGHT_PULL = 0.7  # how far a restart moves the primal weight to its estimate, in logarithms
WEIGHT_LEAP = 100.0  # and by what factor at most
CHECK_EVERY = 10  # rounds, unless the tree needs longer
FIRST_REFIT, REFIT_GROWTH = 100, 1.5  # the scaling is fitted anew at ever longer intervals
SUFFICIENT, NECESSARY, OVERDUE = 0.2, 0.8, 0.36  # the restart rules of PDLP


@dataclass(frozen=True)
class _Constraints:
    """K and b, as far as one node sees them."""

    row: Indices  # with `column` and `sign`, the entries of K
    column: Indices
    sign: Floats
    limit: Floats  # b
    least_price: Floats
    # For each rate, where to find the three terms of Kᵀy: the class's price ahead of it and behind
    # it, and its link's price.
    gradient_terms: Indices

    @classmethod
    def of(cls, arcs: Arcs) -> "_Constraints":
        count, own, leaves = arcs.count, np.arange(arcs.flows), arcs.leaves
        arc, link = np.arange(count), arcs.rows + arcs.all.pool
        prices = count + arcs.flows  # where y begins
        near, far = prices + arcs.all.row, prices + arcs.rows + arcs.pools + arc
        zero = np.full(arcs.flows, prices + arcs.rows + arcs.pools + count)
        of_arcs = [np.where(leaves, far, near), np.where(leaves, near, far), prices + link]
        return cls(
            row=np.concatenate([arcs.all.row, link, arcs.flow_row]),
            column=np.concatenate([arc, arc, count + own]),
            sign=np.concatenate([-arcs.direction, np.ones(count + arcs.flows)]),
            limit=np.concatenate([np.zeros(arcs.rows), arcs.capacity]),
            least_price=np.concatenate([np.full(arcs.rows, -np.inf), np.zeros(arcs.pools)]),
            gradient_terms=np.hstack([of_arcs, [prices + arcs.flow_row, zero, zero]]),
        )


class Fast:
    exchanges_per_round: ClassVar[int] = 1

    def __init__(self, problem: Problem, start: Iterate, trace: Trace | None = None) -> None:
        self._problem, self._trace = problem, trace
        arcs = self._arcs = problem.routes.arcs
        parts = start.arc_rates, start.rates, start.class_prices, start.link_prices
        self._ends = np.cumsum([len(part) for part in parts]).tolist()
        self._primal = self._ends[1]

        self._rescale(start.scaling or Scaling.uniform(problem))
        self._weight = start.primal_weight
        # What cannot move must start at zero: the remains of a flow whose source is lost, say.
        self._image: Floats = np.concatenate(parts) * (self._steps > 0)  # T(z)
        # After z come the far ends' class prices, and a zero.
        self._known = np.zeros(len(self._image) + arcs.count + 1)
        self._point, self._move = self._known[: len(self._image)], np.zeros(len(self._image))
        self._restart()

    @classmethod
    def begin(cls, problem: Problem, start: Iterate, trace: Trace) -> Program["Fast"]:
        yield from ()
        return cls(problem, start, trace)

    def report(self) -> Program[None]:
        yield from ()
        if self._trace:
            self._trace(self._image[self._ends[0] : self._primal], None)

    def _rescale(self, scaling: Scaling) -> None:
        arcs = self._arcs
        self._scaling, self._steps, self._weight = scaling, scaling.steps(arcs), 1.0
        counted = [arcs.leaves, np.ones(arcs.flows), np.ones(arcs.rows), arcs.topology.owns]
        self._metric = ratio(np.concatenate(counted), self._steps)

    def _restart(self) -> None:
        self._point[:] = self._anchor = self._image.copy()
        self._age, self._restart_due = 0, False
        self._rate_steps = self._steps[: self._primal] / self._weight  # τ
        self._price_steps = self._steps[self._primal :] * self._weight  # σ
        self._proximal = self._proximal_map(self._rate_steps[self._ends[0] :])

    def _proximal_map(self, steps: Floats) -> Callable[[Floats], Floats]:
        return self._problem.sources.envelopes.proximal(steps)

    def _parts(self) -> list[Floats]:
        return [self._image[start:stop].copy() for start, stop in pairwise([0, *self._ends])]

    def current(self) -> Iterate:
        arc_rates, rates, class_prices, link_prices = self._parts()
        return Iterate(rates, arc_rates, link_prices, class_prices, self._weight, self._scaling)

    def run(self) -> Program[NoReturn]:
        return during(self._restarts(), self._iterate())

    def _iterate(self) -> Program[NoReturn]:
        # The hot loop. Its arrays are small, so the number of numpy calls is what it costs.
        arcs, every, known = self._arcs, self._arcs.all, self._known
        point, image, move = self._point, self._image, self._move
        count, primal, k = arcs.count, self._primal, _Constraints.of(self._arcs)
        rates, prices, far_prices = point[:primal], point[primal:], known[len(point) : -1]
        new_rates, new_prices = image[:primal], image[primal:]
        new_arc_rates, new_own_rates = new_rates[:count], new_rates[count:]
        terms = np.empty(k.gradient_terms.shape)
        ahead, behind, link = terms
        while True:
            far_prices[:] = every.unpack((yield every.tell(prices[every.row], every)))

            known.take(k.gradient_terms, out=terms, mode="clip")
            np.subtract(rates, self._rate_steps * (ahead - behind + link), out=new_rates)
            np.maximum(new_arc_rates, 0.0, out=new_arc_rates)
            if arcs.flows:
                new_own_rates[:] = self._proximal(new_own_rates)

            reflected = new_rates + new_rates - rates
            excess = np.bincount(k.row, k.sign * reflected[k.column], len(prices)) - k.limit
            np.maximum(prices + self._price_steps * excess, k.least_price, out=new_prices)

            self._age += 1
            np.subtract(image, point, out=move)
            np.add(image, move, out=point)
            point += (self._anchor - point) * (1 / (self._age + 1))
            if self._restart_due:  # only here: once z's prices are sent, z must stay as it is
                self._restart()

    def _restarts(self) -> Program[NoReturn]:
        """Watch the fixed-point residual over the tree, and restart all nodes in one round."""
        tree = self._problem.routes.tree
        pause = max(CHECK_EVERY - 2 * tree.height, 2)
        rounds, refit_at, first, last = 0, float(FIRST_REFIT), math.nan, math.nan
        while True:
            yield from idle(pause)
            primal_move, dual_move = self._squares(self._move)
            primal_distance, dual_distance = self._squares(self._image - self._anchor)
            squared = yield from tree.agree(
                residual=Sum(self._weight * primal_move + dual_move / self._weight),
                primal_distance=Sum(primal_distance),
                dual_distance=Sum(dual_distance),
            )
            rounds += pause + 2 * tree.height
            residual = math.sqrt(squared.residual)
            if math.isnan(first):
                first = residual
            elif (
                residual <= SUFFICIENT * first
                or last < residual <= NECESSARY * first
                or self._age >= OVERDUE * rounds
            ):
                if self._problem.has_elastic_flows and rounds >= refit_at:
                    refit_at = REFIT_GROWTH * rounds
                    scaling = yield from self._scaling.refitted(self._problem, *self._parts())
                    self._rescale(scaling)
                else:
                    self._reweigh(
                        math.sqrt(squared.primal_distance), math.sqrt(squared.dual_distance)
                    )
                self._restart_due = True
                first = math.nan
            last = residual

    def _reweigh(self, primal_distance: float, dual_distance: float) -> None:
        if primal_distance > 0 and dual_distance > 0:
            factor = (dual_distance / primal_distance / self._weight) ** WEIGHT_PULL
            self._weight *= min(max(factor, 1 / WEIGHT_LEAP), WEIGHT_LEAP)

    def _squares(self, change: Floats) -> tuple[float, float]:
        """The squared length of the primal part and of the dual, in the steps' own norm."""
        squares = change * change * self._metric
        return squares[: self._primal].sum(), squares[self._primal :].sum()
