"""The relaxation, solved one tier of prices at a time.

Steep utilities and uneven weights spread prices over far more digits than a solver has. So the
model is scaled to the steepest slope on which any flow could still gain, and its outlines are
refined there. Flows that pay about that much are then held at their rates, with their routes
still free, and the model is scaled to the rest. Most scenarios have a single tier.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from dpda.errors import RunError
from dpda.reference import concave, prices, program
from dpda.reference.allocation import ModelPoint
from dpda.reference.concave import Optimum, Scale
from dpda.reference.loops import loop_free_splits
from dpda.reference.moments import Moments
from dpda.reference.outline import Chain, Outline
from dpda.reference.program import Clock, Solver
from dpda.reference.routes import Routes
from dpda.reference.solution import Status
from node_daemon.model.arrays import Floats, Mask

MOST_ROUNDS = 40  # in one tier
OVERSTATED = {"HiGHS": 1e-8, "SCS": 1e-6}  # of the utility: how far outlines may lie above it
WIDEST_PIECE = {"HiGHS": 1e-5, "SCS": 1e-3}  # at a strictly concave flow's rate, as a share of it
GAP = 1e-5  # of the utility: how far the bound may lie above what the rates earn
# As shares of a tier's steepest slope:
TIER = 1e-3  # the least price that belongs to it
VISIBLE = 1e-6  # the least that a solver still weighs well
NOISE = 1e-8  # differences that it cannot tell


class Relaxed(NamedTuple):
    status: Status
    rounds: int
    point: ModelPoint | None = None
    bound: float = math.inf
    unproved: tuple[str, ...] = ()  # strictly concave flows whose prices do not confirm their rates


def relax(
    routes: Routes,
    outlines: Mapping[int, Outline],
    clock: Clock,
    moments: Mapping[int, Moments] | None = None,
) -> Relaxed:
    """Each flow has an outline or moments. The guarantees are known to fit."""
    return _Tiers(routes, dict(outlines), moments or {}, clock).solve()


class _Tiers:
    def __init__(
        self,
        routes: Routes,
        outlines: dict[int, Outline],
        moments: Mapping[int, Moments],
        clock: Clock,
    ) -> None:
        self._routes, self._outlines, self._moments, self._clock = routes, outlines, moments, clock
        self._solver: Solver = "SCS" if moments else "HiGHS"
        flows = range(len(routes.flows))
        self._chains = [self._chain(n) if n in outlines else None for n in flows]
        self._strict = np.array([n in outlines and outlines[n].strictly_concave for n in flows])
        self._held: dict[int, Chain] = {}
        self._free = np.ones(len(flows), bool)
        self._rates, self._paid = routes.min_rates, np.zeros(len(flows))
        self._optimum: Optimum | None = None
        self._steepest, self._rounds = 1.0, 0

    def solve(self) -> Relaxed:
        routes, bound = self._routes, math.inf
        known, unproved = np.zeros(len(routes.links)), list[int]()
        while True:
            status = self._refine()
            if (optimum := self._optimum) is None:
                return Relaxed(status, self._rounds)
            link_prices = np.where(known > 0, known, optimum.prices)
            bound = min(bound, prices.bound(routes, link_prices, self._chains))
            splits = loop_free_splits(routes, optimum.hop_rates)
            slopes = self._slopes()
            tier = self._free & (np.maximum(slopes, self._paid) >= TIER * self._steepest)
            is_last = status != "converged" or not self._needs_another(tier, slopes)
            for index in np.flatnonzero(self._strict & (self._free if is_last else tier)).tolist():
                if not prices.is_best_rate(routes, index, self._rates[index], self._paid[index]):
                    unproved.append(index)
            if is_last:
                break
            known = np.where(link_prices >= VISIBLE * self._steepest, link_prices, 0.0)
            self._hold(tier, routes.scaled_to_fit(self._rates, splits, routes.min_rates))

        earned = sum(self._earned(index, optimum) for index in range(len(routes.flows)))
        size = max(abs(optimum.values).sum(), abs(link_prices @ routes.capacities))
        if status == "converged" and (unproved or not bound - earned <= GAP * size):
            status = "round_limit"
        point = ModelPoint(optimum.rates, optimum.values, splits, link_prices)
        names = tuple(routes.flows[index].name for index in sorted(unproved))
        return Relaxed(status, self._rounds, point, bound, names)

    def _refine(self) -> Status:
        """Solve with ever finer outlines, until they and the scale suit the solution."""
        for _ in range(MOST_ROUNDS):
            scale = self._scale()
            chains = [self._held.get(index, chain) for index, chain in enumerate(self._chains)]
            status, found = concave.solve(self._routes, chains, self._moments, scale, self._clock)
            if status == "infeasible" and self._optimum is None:
                raise RunError(f"{self._solver} found no solution, though the guarantees fit")
            if found is None:
                return "round_limit" if status == "infeasible" else status
            self._optimum, self._rates, self._rounds = found, found.rates, self._rounds + 1
            self._paid = prices.path_prices(self._routes, found.prices)
            coarse = self._coarse(found, scale)
            for index, rates in coarse.items():
                self._outlines[index] = self._outlines[index].refined(rates)
                self._chains[index] = self._chain(index)
            used, self._steepest = self._steepest, self._steepest_slope() or self._steepest
            if not coarse and 0.01 <= self._steepest / used <= 100:
                return "converged"
        return "round_limit"

    def _scale(self) -> Scale:
        self._steepest = self._steepest_slope() or self._steepest
        slopes = self._slopes()
        worth = (slopes * self._routes.reach)[slopes >= TIER * self._steepest]
        spans = [*worth, *(flow.span for flow in self._moments.values())]
        unit = program.typical(spans or self._steepest * self._routes.reach)
        return Scale(self._steepest / TIER, unit)

    def _steepest_slope(self) -> float:
        # A polynomial's slope shows only in what it pays.
        return float(max([self._slopes().max(), *self._paid[list(self._moments)]]))

    def _slopes(self) -> Floats:
        """What each flow that is not held would gain from a little more rate."""
        slopes = np.zeros(len(self._chains))
        just_above = self._rates + prices.NO_RATE * self._routes.reach
        for index, chain in enumerate(self._chains):
            if chain is not None and self._free[index]:
                slopes[index] = chain.slope(just_above[index])
        return slopes

    def _coarse(self, optimum: Optimum, scale: Scale) -> dict[int, Floats]:
        """For each outline that is too coarse, the rates around which to refine it."""
        curves = [n for n, outline in self._outlines.items() if outline.sampled and self._free[n]]
        excess = {n: optimum.values[n] - self._earned(n, optimum) for n in curves}
        size = max(abs(optimum.values[self._free]).sum(), 1e-3 * scale.value_unit)
        allowed = OVERSTATED[self._solver] * size
        share = allowed / len(curves) if sum(excess.values()) > allowed else math.inf
        coarse = {}
        for index, rate in zip(curves, optimum.rates[curves], strict=True):
            if self._strict[index] and self._is_wide(index):
                low, high = self._outlines[index].knots_around(rate)
                coarse[index] = np.array([np.nextafter(low, high), high])
            elif excess[index] > share:
                coarse[index] = np.r_[self._ends(index), rate]
        return coarse

    def _is_wide(self, index: int) -> bool:
        """Whether a finer outline would tell the flow's rate better."""
        outline, rate = self._outlines[index], self._rates[index]
        if rate >= self._routes.reach[index] * (1 - prices.NO_RATE) and not self._paid[index]:
            return False
        low, high = knots = outline.knots_around(rate)
        if high <= prices.LEAST_PROVED * self._routes.reach[index]:
            return False
        steeper, flatter = outline.true_slope(knots)
        is_felt = steeper - flatter > NOISE * self._steepest
        return bool(is_felt and high - low > WIDEST_PIECE[self._solver] * high)

    def _earned(self, index: int, optimum: Optimum) -> float:
        """The least that the true envelope can be: the utility, or a chord of it."""
        outline, rate = self._outlines.get(index), optimum.rates[index]
        if outline is None or not outline.sampled:
            return float(optimum.values[index])
        ends = self._ends(index)
        chord = np.interp(rate, ends, outline.true_value(ends))
        return float(np.fmax(outline.true_value(rate), chord))

    def _needs_another(self, tier: Mask, slopes: Floats) -> bool:
        """Whether some flow below this tier could gain, and may have been weighed too roughly."""
        if self._moments or not tier.any():
            return False
        for index in np.flatnonzero(~tier & (slopes > 0)):
            chain, left = self._chains[index], self._routes.reach[index] - self._rates[index]
            matters = chain is not None and slopes[index] * left > VISIBLE * np.ptp(chain.values)
            if self._strict[index] or (matters and slopes[index] < VISIBLE * self._steepest):
                return True
        return False

    def _hold(self, tier: Mask, fitted: Floats | None) -> None:
        rates = self._rates if fitted is None else fitted
        for index in np.flatnonzero(tier).tolist():
            rate, chain = rates[[index]], self._chains[index]
            assert chain is not None
            self._held[index] = Chain(rate, np.interp(rate, *chain))
        self._free &= ~tier

    def _ends(self, index: int) -> Floats:
        """Of the envelope's piece that the flow's rate lies on."""
        corners = self._outlines[index].envelope.rates
        after = corners.searchsorted(self._rates[index])
        return corners[max(after - 1, 0) : after + 1]

    def _chain(self, index: int) -> Chain:
        """As much of the envelope as the network could carry. More would spoil the scaling."""
        envelope = self._outlines[index].envelope
        rates = np.unique(envelope.rates.clip(max=self._routes.reach[index]))
        return Chain(rates, np.interp(rates, *envelope))
