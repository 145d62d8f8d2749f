"""The convex relaxation that the nodes solve, solved in one place.

A polynomial utility enters through its moments, as in the paper, and the problem is then an SDP
for SCS. Any other enters through its concave envelope, which leaves an LP for HiGHS.
"""

import math
from typing import NamedTuple

import cvxpy as cp
import numpy as np

from dpda.errors import RunError
from dpda.reference import program
from dpda.reference.allocation import NOTHING, ModelPoint, completed
from dpda.reference.loops import loop_free_splits
from dpda.reference.moments import Moments
from dpda.reference.outline import Chain, Outline
from dpda.reference.program import Clock, Pieces, Solver, Traffic
from dpda.reference.routes import Routes
from dpda.reference.solution import Solution, Status
from dpda.scenario import Scenario
from node_daemon.model.arrays import Floats
from node_daemon.model.utility import Polynomial

TOLERANCE = {"HiGHS": 1e-8, "SCS": 1e-6}  # of the utility: how far outlines may overstate it
MOST_ROUNDS = 40


class _Optimum(NamedTuple):
    rates: Floats
    values: Floats
    hop_rates: Floats
    prices: Floats
    value_unit: float


def solve_relaxation(
    scenario: Scenario, time_limit: float | None = None, *, routing: str | None = None
) -> Solution:
    """The relaxation's value, which no allocation can beat, with its rates and prices.

    `routing` replaces the scenario's.
    """
    scenario = scenario.with_routing(routing)
    clock, routes = Clock(time_limit), Routes(scenario)
    moments: dict[int, Moments] = {}
    outlines: dict[int, Outline] = {}
    for index, flow in enumerate(routes.flows):
        shape, high = scenario.shape(flow), routes.max_rates[index]
        if routes.reach[index] == flow.min_rate:
            high = flow.min_rate  # the same set, without the room that SCS could never enter
        if isinstance(shape, Polynomial):
            moments[index] = Moments(shape, flow.weight, flow.min_rate, high)
        else:
            outlines[index] = Outline.of(flow, shape, routes.reach[index], high)
    solver: Solver = "SCS" if moments else "HiGHS"

    status, optimum, rounds = program.check_guarantees(routes, clock), None, 0
    while status == "converged" and routes.flows:
        status, found = _solve_once(routes, moments, outlines, solver, clock)
        if found is None:
            break
        optimum, rounds = found, rounds + 1
        if not (finer := _refined(outlines, optimum, TOLERANCE[solver])):
            break
        outlines |= finer
        if rounds == MOST_ROUNDS:
            status = "round_limit"

    allocation = None if routes.flows else NOTHING
    if optimum:
        splits = loop_free_splits(routes, optimum.hop_rates)
        allocation = ModelPoint(optimum.rates, optimum.values, splits, optimum.prices)
    solution = Solution(
        name=scenario.name,
        unit=scenario.unit,
        method="relaxation",
        routing=scenario.routing,
        solver=solver,
        status=status,
        sampled=any(outline.sampled for outline in outlines.values()),
        rounds=rounds,
        seconds=clock.elapsed,
    )
    bound = float(allocation.utilities.sum()) if allocation else math.inf
    return completed(solution, routes, allocation, bound)


def _solve_once(
    routes: Routes,
    moments: dict[int, Moments],
    outlines: dict[int, Outline],
    solver: Solver,
    clock: Clock,
) -> tuple[Status, _Optimum | None]:
    traffic = Traffic(routes)
    constraints = list(traffic.constraints)
    utilities, spans = [], []
    for index, flow in moments.items():
        constraints += flow.constraints
        constraints.append(flow.mean_rate / routes.reach[index] <= traffic.rates[index])
        utilities.append(flow.utility)
        spans.append(flow.span)
    if outlined := list(outlines):
        reach = routes.reach[outlined]
        chains = [_up_to(routes.reach[n], outline.envelope()) for n, outline in outlines.items()]
        pieces = Pieces(chains)
        widths = program.summing(pieces.chain, pieces.widths / reach[pieces.chain], len(chains))
        if pieces.filled.size:
            rates = pieces.first_rates / reach + widths @ pieces.filled
            constraints.append(rates == traffic.rates[outlined])
            utilities.append(pieces.rises @ pieces.filled)
        spans += [np.ptp(chain.values) for chain in chains]

    value_unit = program.typical(spans)
    problem = cp.Problem(cp.Maximize(cp.sum(cp.hstack([0, *utilities])) / value_unit), constraints)
    # Over all the routes of a large network, the simplex method takes several times as long.
    options = {"highs_options": {"solver": "ipm"}} if solver == "HiGHS" else {}
    status = program.solve(problem, solver, clock, **options)
    if status == "infeasible":
        raise RunError(f"{solver} found no solution, though the guarantees fit")
    if status != "converged":
        return status, None  # an unfinished solve bounds nothing

    rates, values = np.zeros((2, len(routes.reach)))
    for index, flow in moments.items():
        # Where the utility falls, a flow sends less than it may.
        rates[index], values[index] = flow.mean_rate.value, flow.utility.value
    if outlined:
        rates[outlined] = pieces.first_rates + pieces.along(pieces.widths)
        values[outlined] = pieces.first_values + pieces.along(pieces.rises)
    rates = rates.clip(routes.min_rates, routes.reach)
    prices = value_unit * traffic.prices()
    return status, _Optimum(rates, values, traffic.hop_rates(), prices, value_unit)


def _up_to(reach: float, chain: Chain) -> Chain:
    """The part of a chain that the network could carry. The rest would only spoil the scaling."""
    rates = np.unique(chain.rates.clip(max=reach))
    return Chain(rates, np.interp(rates, *chain))


def _refined(
    outlines: dict[int, Outline], optimum: _Optimum, tolerance: float
) -> dict[int, Outline]:
    """Finer outlines for the flows whose value may be overstated; none once the sum is right."""
    excess, around = {}, {}
    for index, outline in outlines.items():
        if not outline.sampled:
            continue
        rate, corners = optimum.rates[index], outline.envelope().rates
        after = corners.searchsorted(rate)
        ends = corners[max(after - 1, 0) : after + 1]
        # The true envelope is no lower than the utility, nor than any chord of it.
        least = np.fmax(outline.true_value(rate), np.interp(rate, ends, outline.true_value(ends)))
        excess[index], around[index] = optimum.values[index] - least, np.r_[ends, rate]
    allowed = tolerance * max(abs(optimum.values).sum(), 1e-3 * optimum.value_unit)
    if sum(excess.values()) <= allowed:
        return {}
    return {
        index: outlines[index].refined(around[index])
        for index in excess
        if excess[index] > allowed / len(excess)
    }
