"""The paper's method, as its Appendix B states it:

    x⁺ = Π( x − τ (Bᵀθ + Aᵀλ) + τ p )
    λ⁺ = max(0, λ + κ (A (2x⁺ − x) − c))
    θ⁺ = θ + γ B (2x⁺ − x)

A round is two exchanges: θ goes back to the senders, then the new rates go forward.
In the paper a source is a node of its own, and projects its first hops with its moments. Where a
flow shares its row with other traffic, it is such a source, joined to this node by one free hop.
`docs/method.md` maps the symbols to the names used here.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, NoReturn

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.agreement.tree import Max, Sum
from node_daemon.model.arrays import Floats, Indices, Mask
from node_daemon.model.reports import Iterates, Quality
from node_daemon.model.utility import Polynomial
from node_daemon.routing.arcs import Arcs
from node_daemon.solve.methods.iterate import Iterate, StepError, Trace
from node_daemon.solve.problem import Problem
from node_daemon.solve.sources import Sources

if TYPE_CHECKING:
    from node_daemon.solve.methods.moment_set import MomentSet

BALANCE_STEP = 0.3  # γ
PRICE_STEP = 0.3  # κ
# Those two suit flows of about this rate and utility. Other scenarios are restated to match.
USUAL_RATE, USUAL_UTILITY = 4.0, 2.0
# Times its capacity: the most that A_s lets a first hop take. A hop held at its capacity by the
# set would never get a price, and without that the certificate cannot close.
FIRST_HOP_ROOM = 2.0
TRACE_DETAIL = 40  # rounds that are all traced; later samples grow sparser


@dataclass
class Source:
    """One flow's part of x at its source, besides the first hops."""

    name: str
    hops: Indices | None  # among the leaving arcs; None if it feeds a row of B
    reward: Floats  # p
    step: float  # τ
    feasible_set: "MomentSet"
    moments: Floats
    moment_sum: Floats


class Dpda:
    exchanges_per_round: ClassVar[int] = 2

    @classmethod
    def begin(cls, problem: Problem, start: Iterate, trace: Trace) -> Program["Dpda"]:
        arcs = problem.routes.arcs
        others = _others_in_row(arcs)[arcs.all.row]
        coupled = others + (yield from arcs.swap(others))
        on_link = arcs.loads(np.ones(arcs.count))[arcs.all.pool]
        return cls(problem, start, _step(coupled, on_link)[arcs.out.index], trace)

    def __init__(self, problem: Problem, start: Iterate, steps: Floats, trace: Trace) -> None:
        """`steps` are τ for the leaving arcs."""
        self._trace = trace
        routes, sources, scale = problem.routes, problem.sources, problem.scale
        arcs = self._arcs = routes.arcs
        self._tree = routes.tree
        self._rate_unit = _power_of_two(scale.rate / USUAL_RATE)
        self._utility_unit = _power_of_two(scale.utility / USUAL_UTILITY)
        self._price_unit = self._utility_unit / self._rate_unit
        self._capacity = arcs.capacity / self._rate_unit
        self._steps = steps
        self._conserves = _conserves(arcs)
        self._source_steps = _step(_others_in_row(arcs), np.zeros(arcs.rows))

        self._rates = start.rates / self._rate_unit
        self._arc_rates = start.arc_rates / self._rate_unit
        self._link_prices = start.link_prices / self._price_unit
        self._imbalance_prices = -start.class_prices * self._conserves / self._price_unit
        self._gradient = np.zeros(len(steps))
        self._sources = [self._source(sources, index) for index in range(arcs.flows)]
        self._rounds = 0
        self._rate_sum, self._arc_rate_sum = np.zeros(arcs.flows), np.zeros(arcs.count)

    def _source(self, sources: Sources, index: int) -> Source:
        # Only a source loads the solver, which would add half to a forwarder's memory.
        from node_daemon.solve.methods.moment_set import MomentSet

        flow, unit, row = sources.flows[index], self._rate_unit, self._arcs.flow_row[index]
        assert isinstance(flow.shape, Polynomial)
        powers = np.arange(flow.shape.order + 1) / flow.shape.order
        hops = np.flatnonzero(self._arcs.out.row == row)
        capacities = FIRST_HOP_ROOM * self._capacity[self._arcs.out.pool[hops]]
        limits = flow.min_rate / unit, flow.max_rate / unit
        capacities = np.maximum(capacities, limits[0])  # the set must not be empty
        feeds_row = self._conserves[row]
        return Source(
            flow.name,
            None if feeds_row else hops,
            flow.weight * np.array(flow.shape.coefficients) * unit**powers / self._utility_unit,
            self._source_steps[row] if feeds_row else self._steps[hops].min(),
            MomentSet(
                flow.shape.order,
                *limits,
                capacities.sum(keepdims=True) if feeds_row else capacities,
            ),
            moments=self._rates[index] ** powers,
            moment_sum=np.zeros(len(powers)),
        )

    def run(self) -> Program[NoReturn]:
        arcs, out, into = self._arcs, self._arcs.out, self._arcs.into
        while True:
            next_hop_prices = out.unpack((yield into.tell(self._imbalance_prices[into.row], out)))
            self._gradient = self._imbalance_prices[out.row] - next_hop_prices
            self._gradient += self._link_prices[out.pool]
            leaving, rates = self._project(self._arc_rates[out.index], self._gradient)

            arc_rates = arcs.merge(leaving, into.unpack((yield out.tell(leaving, into))))
            ahead = 2 * arc_rates - self._arc_rates
            overload = arcs.loads(ahead) - self._capacity
            self._link_prices = np.maximum(self._link_prices + PRICE_STEP * overload, 0.0)
            self._imbalance_prices += BALANCE_STEP * self._imbalance(ahead, 2 * rates - self._rates)
            self._arc_rates, self._rates = arc_rates, rates
            self._accumulate()

    def _project(self, leaving: Floats, gradient: Floats) -> tuple[Floats, Floats]:
        projected: Floats = np.maximum(leaving - self._steps * gradient, 0.0)
        rates = self._rates.copy()
        row_prices = self._imbalance_prices[self._arcs.flow_row]
        for index, source in enumerate(self._sources):
            if source.hops is None:
                first_hops = np.array([rates[index] + source.step * row_prices[index]])
            else:
                first_hops = leaving[source.hops] - source.step * gradient[source.hops]
            moments = source.moments + source.step * source.reward
            try:
                point = source.feasible_set.project(np.r_[first_hops, moments, rates[index]])
            except ArithmeticError as error:
                raise StepError(f"flow {source.name}: {error}") from error
            if source.hops is not None:
                projected[source.hops] = point[: len(first_hops)]
            source.moments, rates[index] = point[len(first_hops) : -1], point[-1]
        return projected, rates

    def _imbalance(self, arc_rates: Floats, rates: Floats) -> Floats:
        """B x: what leaves a row less what feeds it."""
        arcs = self._arcs
        return (
            arcs.all.per_row(arcs.direction * arc_rates) - arcs.at_rows(rates)
        ) * self._conserves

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
        # A source's own row has no θ, but its first hops' gradient says what the way on costs.
        onward = self._arcs.out.least_per_row(
            self._gradient, np.where(self._arcs.forwards, np.inf, 0)
        )
        return Iterate(
            self._rates * self._rate_unit,
            self._arc_rates.clip(0) * self._rate_unit,
            self._link_prices * self._price_unit,
            np.where(self._conserves, -self._imbalance_prices, onward) * self._price_unit,
        )

    def report(self) -> Program[Iterates]:
        """The objective and worst violation of the last iterate, and of the running average."""
        rounds, unit = max(self._rounds, 1), self._utility_unit
        agreed = yield from self._tree.agree(
            last=Sum(unit * sum(s.reward @ s.moments for s in self._sources)),
            average=Sum(unit * sum(s.reward @ s.moment_sum for s in self._sources) / rounds),
            last_violation=Max(self._violation(self._arc_rates, self._rates)),
            average_violation=Max(
                self._violation(self._arc_rate_sum / rounds, self._rate_sum / rounds)
            ),
        )
        return Iterates(
            Quality(agreed.last, agreed.last_violation),
            Quality(agreed.average, agreed.average_violation),
        )

    def _violation(self, arc_rates: Floats, rates: Floats) -> float:
        overload = self._arcs.loads(arc_rates) - self._capacity
        excess = np.r_[abs(self._imbalance(arc_rates, rates)), overload]
        return float(excess.max(initial=0.0)) * self._rate_unit


def _step(coupled: Floats, on_link: Floats) -> Floats:
    """The largest τ with 1/τ ≥ γ (4 + d) + κ (m + 1), as the theorem asks.

    d counts the other rates that share a row of B with this one, and m the arcs on its link.
    """
    return 1 / (BALANCE_STEP * (4 + coupled) + PRICE_STEP * (on_link + 1))


def _others_in_row(arcs: Arcs) -> Floats:
    entries = arcs.all.per_row(np.ones(arcs.count)) + arcs.at_rows(np.ones(arcs.flows))
    return (entries - 1) * _conserves(arcs)


def _conserves(arcs: Arcs) -> Mask:
    """The rows of B: all but the destinations', and those that one own flow has to itself."""
    fed = arcs.into.per_row(np.ones(len(arcs.into.row))) > 0
    return arcs.forwards & (fed | (arcs.at_rows(np.ones(arcs.flows)) > 1))


def _power_of_two(value: float) -> float:
    return float(2.0 ** np.round(np.log2(value)))
