"""While nothing changes: search for a better allocation, and then shorten its routes."""

import math
from dataclasses import replace
from typing import get_args

from node_daemon.agreement.lockstep import Program
from node_daemon.model.arrays import NOISE
from node_daemon.model.reports import RecoveryEnd
from node_daemon.solve.discovery import Discovery
from node_daemon.solve.exact_rates import ExactRates
from node_daemon.solve.incumbent import Appraiser
from node_daemon.solve.passes import Passes
from node_daemon.solve.recovery import tuning
from node_daemon.solve.recovery.anchoring import anchored
from node_daemon.solve.recovery.search import Search
from node_daemon.solve.recovery.shortening import (
    close_small_shares,
    return_to_shortest_paths,
    shorten,
)
from node_daemon.solve.tiers import Imprecise, Tier, patiently, tier_below


def settle(passes: Passes, found: Discovery) -> Program[RecoveryEnd]:
    """The passes' relaxation must be solved."""
    end, incumbent = (yield from _settle_tiers(passes)), passes.incumbent
    if best := incumbent.best:
        allocation = best.allocation
        detours = allocation.routes.labels is not found.distances
        if detours and (end == "gap_closed" or found.link_returned):
            allocation = yield from return_to_shortest_paths(allocation, found.distances)
        best = replace(best, allocation=(yield from shorten(allocation)))
        incumbent.adopt(
            (yield from close_small_shares(best, passes.appraiser, passes.settings.tol))
        )
    return end


def _settle_tiers(passes: Passes) -> Program[RecoveryEnd]:
    """They share one budget. A tier of strictly concave flows needs no search."""
    relaxation, incumbent, rounds = passes.relaxation, passes.incumbent, passes.rounds
    assert relaxation.certificate
    top = tier = Tier(relaxation.problem, relaxation.certificate, passes.position.anchored)
    if (budget := passes.settings.recovery_rounds) is None:
        budget = int(tuning.BUDGET * math.sqrt(top.problem.routes.longest))
    deadline = rounds.spent + budget
    end: RecoveryEnd = "gap_closed"
    while not tier.problem.is_concave:
        ended = yield from _search(passes, tier, max(deadline - rounds.spent, 0))
        end = max(end, ended, key=get_args(RecoveryEnd).index)
        if end == "budget_spent" or not incumbent.best:
            return end
        if not (lesser := (yield from tier_below(tier, incumbent.best.allocation, rounds))):
            return end
        tier = lesser
    # Only the whole problem's prices prove the result's bound.
    exact = ExactRates(tier.problem, tier.root.iterate, incumbent.record if tier is top else None)
    incumbent.best = yield from patiently(tier.problem, exact.run())
    return end


def _search(passes: Passes, tier: Tier, budget: int) -> Program[RecoveryEnd]:
    problem, root, incumbent = tier.problem, tier.root, passes.incumbent
    sources, tol = problem.sources, problem.tol * root.magnitude
    price = passes.settings.disturbance_price * passes.appraiser.protects
    protected = passes.appraiser.in_force * (sources.low < sources.high)
    appraiser = yield from Appraiser.protecting(problem.routes.tree, sources, protected, price)
    if incumbent.best:
        incumbent.best = yield from appraiser.rescored(incumbent.best)
    search = Search(appraiser, incumbent, passes.rounds, budget, root.magnitude)
    start = (yield from tier.anchored_start()) if appraiser.protects else root
    exhausted = yield from search.run(anchored(problem, appraiser), start)
    bound = min(incumbent.upper_bound, root.bound_anywhere)
    if NOISE * abs(bound) >= tol / 2:
        raise Imprecise(problem)
    if bound - incumbent.utility <= tuning.CLOSE * tol:
        return "gap_closed"
    return "search_exhausted" if exhausted else "budget_spent"
