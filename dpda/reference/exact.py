"""The true, non-concave problem as a mixed-integer model, solved by HiGHS.

Each flow chooses one concave chain of its outline, a ladder's rung for instance, and then a rate
along that chain. Outlines never lie under their utilities, so HiGHS's bound holds for the true
problem, and the allocation is valued by the true utilities.
"""

import math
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
from dpda.scenario import Scenario
from node_daemon.model.arrays import Floats
from node_daemon.model.utility import Ladder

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
    sampled = any(outline.sampled for outline in outlines)

    best, utility, bound, rounds = None, -math.inf, math.inf, 0
    tolerance = FIRST_TOLERANCE if sampled else TOLERANCE / 2
    status = program.check_guarantees(routes, clock)
    while status == "converged" and routes.flows:
        status, value_unit, proved, found = _search(routes, outlines, tolerance, clock)
        rounds, bound = rounds + 1, min(bound, proved)
        if found is None:
            break
        if best is None or found.allocation.utilities.sum() > utility:
            best, utility = found.allocation, float(found.allocation.utilities.sum())
        allowed = TOLERANCE * max(abs(bound), 1e-3 * value_unit)
        if bound - utility <= allowed < math.inf:
            status = "converged"
            break
        if status == "converged" and rounds == (MOST_ROUNDS if sampled else 1):
            status = "round_limit"
        tolerance = max(tolerance / 10, TOLERANCE / 2)
        for index in np.flatnonzero(found.overstated > allowed / (2 * len(outlines))):
            outlines[index] = outlines[index].refined([found.allocation.rates[index]])

    if not routes.flows:
        best, bound = NOTHING, 0.0
    solution = Solution(
        name=scenario.name,
        unit=scenario.unit,
        method="exact",
        routing=scenario.routing,
        solver="HiGHS",
        status=status,
        sampled=sampled,
        rounds=rounds,
        seconds=clock.elapsed,
    )
    return completed(solution, routes, best, bound)


def _search(routes: Routes, outlines: list[Outline], tolerance: float, clock: Clock) -> _Search:
    choices = [outline.concave_chains() for outline in outlines]
    flows = len(choices)
    owner = np.repeat(np.arange(flows), [len(chains) for chains in choices])
    value_unit = program.typical([np.ptp(np.hstack([c.values for c in own])) for own in choices])
    traffic, pieces = Traffic(routes), Pieces([chain for chains in choices for chain in chains])

    chosen = cp.Variable(len(owner), boolean=True)
    rates = program.summing(owner, pieces.first_rates / routes.reach[owner], flows) @ chosen
    value = pieces.first_values @ chosen
    constraints = [program.summing(owner, np.ones(len(owner)), flows) @ chosen == 1]
    if pieces.filled.size:
        flow = owner[pieces.chain]
        rates += program.summing(flow, pieces.widths / routes.reach[flow], flows) @ pieces.filled
        value += pieces.rises @ pieces.filled
        constraints.append(pieces.filled <= chosen[pieces.chain])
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
    wanted = (pieces.first_rates + pieces.along(pieces.widths))[taken]
    promised = (pieces.first_values + pieces.along(pieces.rises))[taken]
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
