"""While nothing changes: search for a better allocation, and then shorten its routes."""

from dataclasses import replace

from node_daemon.agreement.lockstep import Program
from node_daemon.model.reports import RecoveryEnd
from node_daemon.solve.discovery import Discovery
from node_daemon.solve.passes import Passes
from node_daemon.solve.recovery import tuning
from node_daemon.solve.recovery.search import Search
from node_daemon.solve.recovery.shortening import drop_slivers, return_to_shortest_paths, shorten


def settle(passes: Passes, found: Discovery) -> Program[RecoveryEnd]:
    """The passes' relaxation must be solved."""
    relaxation, incumbent, tol = passes.relaxation, passes.incumbent, passes.settings.tol
    root, budget = relaxation.certificate, passes.settings.recovery_rounds
    assert root
    problem, point = yield from passes.scored()
    search = Search(problem, passes.appraiser, incumbent, passes.rounds, budget, root.magnitude)
    exhausted = yield from search.run(point if passes.appraiser.protects else root)
    closed = incumbent.upper_bound - incumbent.utility <= tuning.CLOSE * tol * root.magnitude
    if best := incumbent.best:
        allocation = best.allocation
        if allocation.routes.labels is not found.distances and (closed or found.link_returned):
            allocation = yield from return_to_shortest_paths(allocation, found.distances)
        best = replace(best, allocation=(yield from shorten(allocation)))
        incumbent.adopt(
            (yield from drop_slivers(best, passes.appraiser, tol * root.magnitude / 10))
        )
    return "gap_closed" if closed else "search_exhausted" if exhausted else "budget_spent"
