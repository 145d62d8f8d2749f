"""The convex relaxation that the nodes solve, solved in one place.

A polynomial utility enters through its moments, as in the paper, and the problem is then an SDP
for SCS. Any other enters through its concave envelope, which leaves an LP for HiGHS.
"""

from msgspec.structs import replace

from dpda.reference import program
from dpda.reference.allocation import NOTHING, completed
from dpda.reference.moments import Moments
from dpda.reference.outline import Outline
from dpda.reference.program import Clock
from dpda.reference.routes import Routes
from dpda.reference.solution import Solution
from dpda.reference.tiers import Relaxed, relax
from dpda.scenario import Scenario
from node_daemon.model.utility import Polynomial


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

    relaxed = Relaxed(program.check_guarantees(routes, clock), rounds=0)
    if not routes.flows:
        relaxed = relaxed._replace(point=NOTHING, bound=0.0)
    elif relaxed.status == "converged":
        relaxed = relax(routes, outlines, clock, moments)
    solution = Solution(
        name=scenario.name,
        unit=scenario.unit,
        method="relaxation",
        routing=scenario.routing,
        solver="SCS" if moments else "HiGHS",
        status=relaxed.status,
        sampled=any(outline.sampled for outline in outlines.values()),
        rounds=relaxed.rounds,
        seconds=clock.elapsed,
        unproved_flows=list(relaxed.unproved),
    )
    solution = completed(solution, routes, relaxed.point, relaxed.bound)
    # A solver's own value may fall short of the optimum, which the prices' bound cannot.
    return replace(solution, utility=solution.upper_bound, gap=solution.gap and 0.0)
