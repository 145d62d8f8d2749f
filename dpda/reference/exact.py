"""The true, non-concave problem as a mixed-integer model, solved by HiGHS.

Each flow chooses one concave chain of its outline, a ladder's rung for instance, and then a rate
along that chain. Outlines never lie under their utilities, so HiGHS's bound holds for the true
problem, and the allocation is valued by the true utilities. Strictly concave flows need no
choice, and get their rates from the relaxation.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import cvxpy as cp
import highspy
import numpy as np

from dpda.errors import RunError
from dpda.reference import program
from dpda.reference.allocation import NOTHING, ModelPoint, completed
from dpda.reference.loops import loop_free_splits
from dpda.reference.outline import Outline
from dpda.reference.program import Clock, Pieces, Traffic
from dpda.reference.routes import ROUNDING, Routes
from dpda.reference.solution import Solution, Status
from dpda.reference.tiers import relax
from dpda.scenario import Scenario
from node_daemon.model.arrays import Floats
from node_daemon.model.utility import AlphaFair, Ladder

TIME_LIMIT = 60.0
TOLERANCE = 1e-5  # of the utility: an allocation this near the bound is called optimal
FIRST_TOLERANCE = 1e-2  # while outlines are coarse, an exact search of them is wasted
MOST_ROUNDS = 40


class _Candidate(NamedTuple):
    allocation: ModelPoint
    overstated: Floats  # by how much each flow's outline passes its true utility


class _Search(NamedTuple):
    status: Status
    value_unit: float
    bound: float = math.inf
    candidate: _Candidate | None = None


@dataclass
class _Progress:
    status: Status
    rounds: int = 0
    bound: float = math.inf
    best: ModelPoint | None = None
    unproved: tuple[str, ...] = ()

    @property
    def utility(self) -> float:
        return float(self.best.utilities.sum()) if self.best else -math.inf


def solve_exact(
    scenario: Scenario, time_limit: float | None = TIME_LIMIT, *, routing: str | None = None
) -> Solution:
    """The best allocation found in `time_limit` seconds, and a bound that none can beat.

    `routing` replaces the scenario's.
    """
    scenario = scenario.with_routing(routing)
    clock, routes = Clock(time_limit), Routes(scenario)
    tops = np.minimum(routes.reach * (1 + ROUNDING), routes.max_rates)
    outlines = [
        Outline.of(flow, scenario.shape(flow), top, top)
        for flow, top in zip(routes.flows, tops, strict=True)
    ]
    status = program.check_guarantees(routes, clock)
    found = _Progress(status)
    if not routes.flows:
        found.best, found.bound = NOTHING, 0.0
    elif status == "converged":
        _solve(routes, outlines, clock, found)
    solution = Solution(
        name=scenario.name,
        unit=scenario.unit,
        method="exact",
        routing=scenario.routing,
        solver="HiGHS",
        status=found.status,
        sampled=any(outline.sampled for outline in outlines),
        rounds=found.rounds,
        unproved_flows=list(found.unproved),
        seconds=clock.elapsed,
    )
    return completed(solution, routes, found.best, found.bound)


def _solve(routes: Routes, outlines: list[Outline], clock: Clock, progress: _Progress) -> None:
    strict = np.array([outline.strictly_concave for outline in outlines])
    if strict.all() or any(isinstance(outline.shape, AlphaFair) for outline in outlines):
        progress.bound = _settle_rates(routes, outlines, clock, progress)
        if strict.all() or progress.status == "time_limit":
            return
    _branch(routes, _above_floors(routes, outlines, progress.utility), clock, progress)
    if strict.any() and progress.best and progress.status == "converged":
        # A total that is nearly the best says little of a rate on a flat curve.
        held = [
            outline if outline.strictly_concave else replace(outline, knots=np.array([rate]))
            for outline, rate in zip(outlines, progress.best.rates, strict=True)
        ]
        _settle_rates(routes, held, clock, progress)


def _settle_rates(
    routes: Routes, outlines: list[Outline], clock: Clock, progress: _Progress
) -> float:
    """Take the relaxation's rates, unless they are clearly worse. Gives its bound."""
    relaxed = relax(routes, dict(enumerate(outlines)), clock)
    progress.status, progress.unproved = relaxed.status, relaxed.unproved
    progress.rounds += relaxed.rounds
    if point := relaxed.point:
        rates = _made_to_fit(routes, outlines, point.rates, point.splits)
        utilities = routes.utilities(rates)
        if utilities.sum() >= progress.utility - TOLERANCE / 100 * abs(utilities).sum():
            progress.best = ModelPoint(rates, utilities, point.splits)
    return relaxed.bound


def _above_floors(routes: Routes, outlines: list[Outline], utility: float) -> list[Outline]:
    """Without the rates at which a flow would lose more than all the others could make up.

    Near 0 a steep curve falls so far that HiGHS would overlook everything else.
    """
    tops = np.array([outline.envelope.values[-1] for outline in outlines])
    slack = 2 * (tops.sum() - utility) + TOLERANCE * abs(tops).sum()
    kept = list(outlines)
    for index, outline in enumerate(outlines):
        if isinstance(outline.shape, AlphaFair):
            top = outline.knots[-1]
            rates = top * 0.9 ** np.arange(400)
            floor = rates[outline.true_value(rates) < tops[index] - slack].max(initial=0.0)
            kept[index] = Outline.of(outline.flow, outline.shape, top, top, floor)
    return kept


def _branch(routes: Routes, outlines: list[Outline], clock: Clock, progress: _Progress) -> None:
    """Search the mixed-integer model, with finer outlines each time, until the gap closes."""
    sampled = any(outline.sampled for outline in outlines)
    tolerance = FIRST_TOLERANCE if sampled else TOLERANCE / 2
    progress.unproved = ()
    for _ in range(MOST_ROUNDS if sampled else 1):
        progress.status, value_unit, bound, found = _search(routes, outlines, tolerance, clock)
        progress.rounds, progress.bound = progress.rounds + 1, min(progress.bound, bound)
        if found is None:
            return
        if progress.best is None or found.allocation.utilities.sum() > progress.utility:
            progress.best = found.allocation
        allowed = TOLERANCE * max(abs(progress.bound), 1e-3 * value_unit)
        if progress.bound - progress.utility <= allowed < math.inf:
            progress.status = "converged"
            return
        if progress.status != "converged":
            return
        tolerance = max(tolerance / 10, TOLERANCE / 2)
        for index in np.flatnonzero(found.overstated > allowed / (2 * len(outlines))):
            outlines[index] = outlines[index].refined([found.allocation.rates[index]])
    progress.status = "round_limit"


def _search(routes: Routes, outlines: list[Outline], tolerance: float, clock: Clock) -> _Search:
    choices = [outline.concave_chains() for outline in outlines]
    flows = len(choices)
    owner = np.repeat(np.arange(flows), [len(chains) for chains in choices])
    spans = np.array([np.ptp(np.hstack([chain.values for chain in own])) for own in choices])
    value_unit = program.typical(spans)
    if spans.any() and not any(outline.sampled for outline in outlines):
        # A flow of great weight must not hide the others' rungs in the tolerance.
        tolerance = min(tolerance, 1e-2 * spans[spans > 0].min() / spans.sum())
    traffic, pieces = Traffic(routes), Pieces([chain for chains in choices for chain in chains])

    chosen = cp.Variable(len(owner), boolean=True)
    rates = program.summing(owner, pieces.first_rates / routes.reach[owner], flows) @ chosen
    value = pieces.first_values @ chosen
    constraints = [program.summing(owner, np.ones(len(owner)), flows) @ chosen == 1]
    filled = cp.Variable(len(pieces.chain), bounds=[0, 1])
    if filled.size:
        flow = owner[pieces.chain]
        rates += program.summing(flow, pieces.widths / routes.reach[flow], flows) @ filled
        value += pieces.rises @ filled
        constraints.append(filled <= chosen[pieces.chain])
    constraints += [rates == traffic.rates, *traffic.constraints]
    problem = cp.Problem(cp.Maximize(value / value_unit), constraints)

    status = program.solve(
        problem,
        "HiGHS",
        clock,
        mip_rel_gap=tolerance,
        mip_abs_gap=0.0,
        mip_feasibility_tolerance=program.FEASIBILITY,
    )
    if status == "infeasible":
        raise RunError("HiGHS found no allocation, though the guarantees fit")
    if problem.solver_stats is None:
        return _Search(status, value_unit)
    report = problem.solver_stats.extra_stats
    bound = 0.0 - report.mip_dual_bound * value_unit  # HiGHS minimises the negative
    if report.primal_solution_status != highspy.kSolutionStatusFeasible:
        return _Search(status, value_unit, bound)

    # Rates are read off the chosen chains, so that a flow on a rung is exactly on it.
    taken = chosen.value > 0.5
    shares = filled.value.clip(0, 1) if filled.size else np.empty(0)
    wanted, promised = (
        (first + np.bincount(pieces.chain, amounts * shares, len(owner)))[taken]
        for first, amounts in [
            (pieces.first_rates, pieces.widths),
            (pieces.first_values, pieces.rises),
        ]
    )
    splits = loop_free_splits(routes, traffic.hop_rates())
    fitted = _made_to_fit(routes, outlines, wanted, splits)
    utilities = routes.utilities(fitted)
    candidate = _Candidate(ModelPoint(fitted, utilities, splits), promised - utilities)
    return _Search(status, value_unit, bound, candidate)


def _made_to_fit(routes: Routes, outlines: list[Outline], rates: Floats, splits: Floats) -> Floats:
    """Cut the overloads that HiGHS tolerates: if possible not from ladders, which lose a rung."""
    rates = rates.clip(routes.min_rates, routes.max_rates)
    on_rung = [isinstance(outline.shape, Ladder) for outline in outlines]
    for floors in np.where(on_rung, rates, routes.min_rates), routes.min_rates:
        if (fitted := routes.scaled_to_fit(rates, splits, floors)) is not None:
            return fitted
    raise RunError("the guarantees fit only to within HiGHS's tolerance")
