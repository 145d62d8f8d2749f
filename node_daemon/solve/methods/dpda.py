"""The paper's method, as its Appendix B states it:

    x⁺ = Π( x − τ (Bᵀθ + Aᵀλ) + τ p )
    λ⁺ = max(0, λ + κ (A (2x⁺ − x) − c))
    θ⁺ = θ + γ B (2x⁺ − x)

A round is two exchanges: θ goes back to the senders, then the new rates go forward.
`docs/method.md` maps the symbols to the names used here.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NoReturn

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.model.arrays import Floats, Indices
from node_daemon.model.reports import Quality
from node_daemon.model.utility import Polynomial
from node_daemon.routing.routes import Routes
from node_daemon.solve.methods.iterate import Iterate, StepError
from node_daemon.solve.problem import Problem
from node_daemon.solve.sources import Sources

if TYPE_CHECKING:
    from node_daemon.solve.methods.moment_set import MomentSet

BALANCE_STEP = 0.3  # γ
PRICE_STEP = 0.3  # κ
# Those two suit flows of about this rate and utility. Other scenarios are restated to match.
USUAL_RATE, USUAL_UTILITY = 4.0, 2.0
TRACE_DETAIL = 40  # rounds that are all traced; later samples grow sparser


@dataclass
class Source:
    """One flow's part of x at its source, besides the first hops."""

    name: str
    hops: Indices  # among the leaving arcs
    reward: Floats  # p
    step: float  # τ
    feasible_set: "MomentSet"
    moments: Floats
    moment_sum: Floats


class Dpda:
    exchanges_per_round = 2

    def __init__(
        self,
        problem: Problem,
        start: Iterate,
        steps: Floats,
        trace: Callable[[Floats, Floats], None],
    ) -> None:
        """`steps` comes from `step_sizes`. `trace` is shown the last rates and their average."""
        self._trace = trace
        routes, sources, scale = problem.routes, problem.sources, problem.scale
        arcs = self._arcs = routes.arcs
        self._tree = routes.tree
        self._rate_unit = _power_of_two(scale.rate / USUAL_RATE)
        self._utility_unit = _power_of_two(scale.utility / USUAL_UTILITY)
        self._price_unit = self._utility_unit / self._rate_unit
        self._capacity = arcs.capacity / self._rate_unit
        self._steps = steps
        self._conserves = _conserves(routes)

        self._rates = start.rates / self._rate_unit
        self._arc_rates = start.arc_rates / self._rate_unit
        self._link_prices = start.link_prices / self._price_unit
        self._imbalance_prices = -start.flow_prices * self._conserves / self._price_unit
        self._sources = [self._source(sources, row) for row in range(arcs.own)]
        self._rounds = 0
        self._rate_sum, self._arc_rate_sum = np.zeros(arcs.own), np.zeros(len(arcs.names))

    def _source(self, sources: Sources, row: int) -> Source:
        # Only a source loads the solver, which would add half to a forwarder's memory.
        from node_daemon.solve.methods.moment_set import MomentSet

        flow, unit = sources.flows[row], self._rate_unit
        assert isinstance(flow.shape, Polynomial)
        powers = np.arange(flow.shape.order + 1) / flow.shape.order
        hops = np.flatnonzero(self._arcs.out.row == row)
        capacities = self._capacity[self._arcs.out.pool[hops]]
        return Source(
            flow.name,
            hops,
            flow.weight * np.array(flow.shape.coefficients) * unit**powers / self._utility_unit,
            self._steps[hops].min(),
            MomentSet(flow.shape.order, flow.min_rate / unit, flow.max_rate / unit, capacities),
            moments=self._rates[row] ** powers,
            moment_sum=np.zeros(len(powers)),
        )

    def run(self) -> Program[NoReturn]:
        arcs, out, into = self._arcs, self._arcs.out, self._arcs.into
        while True:
            next_hop_prices = out.unpack((yield into.pack(self._imbalance_prices[into.row])))
            gradient = self._imbalance_prices[out.row] - next_hop_prices
            gradient += self._link_prices[out.pool]
            leaving = self._project(self._arc_rates[out.index], gradient)

            arc_rates = arcs.merge(leaving, into.unpack((yield out.pack(leaving))))
            ahead = 2 * arc_rates - self._arc_rates
            overload = arcs.loads(ahead) - self._capacity
            self._link_prices = np.maximum(self._link_prices + PRICE_STEP * overload, 0.0)
            self._imbalance_prices += BALANCE_STEP * self._imbalance(ahead)
            self._arc_rates = arc_rates
            self._accumulate()

    def _project(self, leaving: Floats, gradient: Floats) -> Floats:
        projected: Floats = np.maximum(leaving - self._steps * gradient, 0.0)
        for row, source in enumerate(self._sources):
            hops = source.hops
            first_hops = leaving[hops] - source.step * gradient[hops]
            moments = source.moments + source.step * source.reward
            try:
                point = source.feasible_set.project(np.r_[first_hops, moments, self._rates[row]])
            except ArithmeticError as error:
                raise StepError(f"flow {source.name}: {error}") from error
            projected[hops], source.moments = point[: len(hops)], point[len(hops) : -1]
            self._rates[row] = point[-1]
        return projected

    def _imbalance(self, arc_rates: Floats) -> Floats:
        """B x: what leaves a forwarder less what enters it."""
        return self._arcs.all.per_row(self._arcs.direction * arc_rates) * self._conserves

    def _accumulate(self) -> None:
        self._rounds += 1
        self._rate_sum += self._rates
        self._arc_rate_sum += self._arc_rates
        for source in self._sources:
            source.moment_sum += source.moments
        if self._rounds % (1 + self._rounds // TRACE_DETAIL) == 0:
            unit = self._rate_unit
            self._trace(self._rates * unit, self._rate_sum * unit / self._rounds)

    def current(self) -> Iterate:
        return Iterate(
            self._rates * self._rate_unit,
            self._arc_rates.clip(0) * self._rate_unit,
            self._link_prices * self._price_unit,
            -self._imbalance_prices * self._price_unit,
        )

    def qualities(self) -> Program[tuple[Quality, Quality]]:
        """The objective and worst violation of the last iterate, and of the running average."""
        rounds = max(self._rounds, 1)
        objectives = [
            sum(source.reward @ source.moments for source in self._sources),
            sum(source.reward @ source.moment_sum for source in self._sources) / rounds,
        ]
        violations = [
            self._violation(self._arc_rates),
            self._violation(self._arc_rate_sum / rounds),
        ]
        last, average, last_violation, average_violation = yield from self._tree.agree(
            [objective * self._utility_unit for objective in objectives], violations
        )
        return Quality(last, last_violation), Quality(average, average_violation)

    def _violation(self, arc_rates: Floats) -> float:
        excess = np.r_[
            abs(self._imbalance(arc_rates)), self._arcs.loads(arc_rates) - self._capacity
        ]
        return float(excess.max(initial=0.0)) * self._rate_unit


def step_sizes(routes: Routes) -> Program[Floats]:
    """τ for each leaving arc: the largest with 1/τ ≥ γ (4 + d) + κ (m + 1), as the theorem asks.

    d counts the other arcs that share a conservation constraint with this one, and m the arcs on
    its link.
    """
    arcs = routes.arcs
    ones = np.ones(len(arcs.names))
    others = ((arcs.all.per_row(ones) - 1) * _conserves(routes))[arcs.all.row]
    coupled = others + (yield from arcs.swap(others))
    on_link = arcs.loads(ones)[arcs.all.pool]
    steps: Floats = 1 / (BALANCE_STEP * (4 + coupled) + PRICE_STEP * (on_link + 1))
    return steps[arcs.out.index]


def _conserves(routes: Routes) -> Floats:
    """1 for the rows of B: the flows that neither start nor end here."""
    conserves = routes.arcs.forwards.astype(float)
    conserves[: routes.arcs.own] = 0.0
    return conserves


def _power_of_two(value: float) -> float:
    return float(2.0 ** np.round(np.log2(value)))
