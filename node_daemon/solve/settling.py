"""While nothing changes: search for a better allocation, and then shorten its routes.

Flows that dominate the rest are settled first. They then keep their rates, and the rest are solved
again as a *tier* on its own scale. A tier of strictly concave flows needs no search.
"""

from dataclasses import replace

import numpy as np

from node_daemon.agreement.lockstep import Program, either, idle
from node_daemon.model.arrays import NOISE, Floats
from node_daemon.model.reports import RecoveryEnd
from node_daemon.solve.certificate import Certificate
from node_daemon.solve.discovery import Discovery
from node_daemon.solve.exact_rates import ExactRates
from node_daemon.solve.incumbent import Appraiser
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.passes import Passes
from node_daemon.solve.problem import Problem, pose
from node_daemon.solve.recovery import tuning
from node_daemon.solve.recovery.anchoring import anchored
from node_daemon.solve.recovery.search import Search
from node_daemon.solve.recovery.shortening import drop_slivers, return_to_shortest_paths, shorten
from node_daemon.solve.relaxation import Relaxation
from node_daemon.solve.tiers import dominant

PATIENCE = 1000  # rounds for each hop of the longest route: a tier that takes longer has stalled


class Imprecise(Exception):
    """The numbers cannot carry a tier. Raised at every node in the same exchange."""

    def __init__(self, tier: Problem) -> None:
        sources = tier.sources
        free = zip(sources.flows, sources.low < sources.high, strict=True)
        self.flows = [flow.name for flow, is_free in free if is_free]


def settle(passes: Passes, found: Discovery) -> Program[RecoveryEnd]:
    """The passes' relaxation must be solved."""
    tier, root, appraiser = (
        passes.relaxation.problem,
        passes.relaxation.certificate,
        passes.appraiser,
    )
    incumbent, rounds, tol = passes.incumbent, passes.rounds, passes.settings.tol
    assert root
    scored, point = yield from passes.scored()
    budget, ends = passes.settings.recovery_rounds, []
    while not tier.is_concave:
        began = rounds.spent
        search = Search(scored, appraiser, incumbent, rounds, budget, root.magnitude)
        exhausted = yield from search.run(point if appraiser.protects else root)
        bound = min(incumbent.upper_bound, root.bound_anywhere)
        if NOISE * abs(bound) >= tol * root.magnitude / 2:
            raise Imprecise(tier)
        closed = bound - incumbent.utility <= tuning.CLOSE * tol * root.magnitude
        ends.append("gap_closed" if closed else "search_exhausted" if exhausted else "budget_spent")
        best, budget = incumbent.best, budget and max(budget - (rounds.spent - began), 0)
        if not best or ends[-1] == "budget_spent":
            break
        routes, rates, sources = best.allocation.routes, best.allocation.rates, tier.sources
        if (kept := (yield from dominant(tier, rates))) is None:
            break
        limits = np.where(kept, rates, sources.low), np.where(kept, rates, sources.high)
        tier = yield from pose(routes, sources.held(*limits), tol)
        zeros = np.zeros(routes.arcs.pools), np.zeros(routes.arcs.rows)
        relaxation = Relaxation(tier, Iterate(rates, best.allocation.arc_rates, *zeros), rounds)
        root = yield from _patiently(tier, relaxation.run())
        tier, point = relaxation.problem, root.iterate
        price = passes.settings.disturbance_price * appraiser.protects
        protected = appraiser.in_force * (limits[0] < limits[1])
        appraiser = yield from Appraiser.protecting(routes.tree, tier.sources, protected, price)
        scored = anchored(tier, appraiser).held(*limits)
        incumbent.best = yield from appraiser.candidate(routes, rates, best.allocation.splits)
    if tier.is_concave:
        record = (lambda _: None) if ends else incumbent.record
        incumbent.best = yield from _patiently(tier, ExactRates(tier, root.iterate, record).run())
    end = min(
        ends, key=["budget_spent", "search_exhausted", "gap_closed"].index, default="gap_closed"
    )
    if best := incumbent.best:
        allocation = best.allocation
        detours = allocation.routes.labels is not found.distances
        if detours and (end == "gap_closed" or found.link_returned):
            allocation = yield from return_to_shortest_paths(allocation, found.distances)
        best = replace(best, allocation=(yield from shorten(allocation)))
        if not tier.is_concave:
            best = yield from drop_slivers(best, appraiser, tol * root.magnitude / 10)
        incumbent.adopt(best)
    return end


def _patiently(tier: Problem, program):
    found = yield from either(program, idle(PATIENCE * (tier.routes.longest + 2)))
    if found is None:
        raise Imprecise(tier)
    return found
