"""Recovery after a change: start from the allocation in force, and disturb it little."""

from collections.abc import Callable
from dataclasses import replace

from node_daemon.agreement.lockstep import Program, both, idle
from node_daemon.model.arrays import Floats, Mask
from node_daemon.model.reports import RecoveryEnd
from node_daemon.solve.certificate import Certificate
from node_daemon.solve.incumbent import Appraiser, Candidate, Incumbent
from node_daemon.solve.memory import LastSearch
from node_daemon.solve.problem import Problem
from node_daemon.solve.recovery import tuning
from node_daemon.solve.recovery.anchoring import AnchoredSearch
from node_daemon.solve.recovery.eviction import evict
from node_daemon.solve.recovery.rounding import Rounding
from node_daemon.solve.recovery.trades import SWEEPS, trade
from node_daemon.solve.relaxation import Relaxation
from node_daemon.solve.rounds import Rounds


class Repair:
    def __init__(
        self, rounding: Rounding, arc_rates: Floats, new_flows: Mask, last_search: LastSearch | None
    ) -> None:
        """`arc_rates` are those in force. `rounding` has their routes, and the last prices."""
        self._rounding, self._appraiser = rounding, rounding.appraiser
        self._new_flows, self._last_search = new_flows, last_search
        sources = self._appraiser.sources
        self._rates = sources.snapped(sources.envelopes.within(self._appraiser.in_force))
        self._splits = rounding.routes.splits(arc_rates)
        self._needed_search = False  # the change was large enough to disturb flows for
        self.earlier_search: LastSearch | None = None  # set if it stays the next change's yardstick

    def make_safe(self) -> Program[Candidate]:
        """Cut only what no longer fits. That may be a guarantee."""
        routes = self._rounding.routes
        fitted = yield from evict(routes, self._rounding.offers(self._rates), self._splits)
        return (yield from self._appraiser.candidate(routes, *fitted))

    def improve(
        self, relaxation: Relaxation, incumbent: Incumbent, rounds: Rounds, budget: int | None
    ) -> Program[Certificate]:
        """Solve the relaxation for its bound, and meanwhile look for a better allocation.

        By default both end in time for a result by round `CHANGE_ROUNDS`, if the bound is near.
        """
        began, flows = rounds.spent, relaxation.problem.scale.flows

        def affords(more: int) -> bool:
            if budget is not None:
                return rounds.spent + more <= began + budget
            longest = relaxation.problem.routes.longest
            shortening = 2 * longest * tuning.SHORTENING_TRIALS
            return rounds.spent + more + shortening <= tuning.scaled(tuning.CHANGE_ROUNDS, longest)

        def stop_early() -> bool:
            hurried = budget is None and flows > tuning.FEW_FLOWS
            certificate = 4 * relaxation.problem.routes.longest
            return hurried and not affords(certificate) and relaxation.is_within(tuning.NEAR)

        def refill() -> Program[None]:
            incumbent.offer((yield from self._refill(relaxation.problem, affords)))

        search = self._search(relaxation, incumbent, affords)
        root, (_, found) = yield from both(relaxation.run(stop_early), both(refill(), search))
        self._choose(relaxation.problem, incumbent, root, *found)
        return root

    def suffices(self, problem: Problem, incumbent: Incumbent) -> bool:
        """Whether this is the whole answer. With few flows, a search that branches may beat it."""
        enough = tuning.FEW_FLOWS if self._needed_search else tuning.HANDFUL
        return incumbent.best is not None and problem.scale.flows > enough

    def end(self, incumbent: Incumbent, root: Certificate, tol: float) -> RecoveryEnd:
        if incumbent.gap <= tuning.CLOSE * tol * root.magnitude:
            return "gap_closed"
        return "budget_spent" if self._needed_search else "search_exhausted"

    def _refill(
        self, problem: Problem, affords: Callable[[int], bool]
    ) -> Program[Candidate | None]:
        """Mend what was cut, hand out what has come free, and let new flows trade their way in."""
        routes, prices = self._rounding.routes, self._rounding.link_prices
        rounding, any_new = yield from both(
            Rounding.at_prices(routes, self._appraiser, prices),
            routes.tree.anyone(self._new_flows.any()),
        )
        rounding = replace(rounding, affords=affords)
        found = yield from rounding.settle(self._rates, self._splits, tuning.SALES)
        if found and any_new and affords(SWEEPS * routes.longest):
            traded = yield from trade(rounding, found.allocation, True, self._new_flows)
            if traded and traded.score > found.score and _lowers_few(traded, found, problem):
                return traded
        return found

    def _is_good_enough(self, incumbent: Incumbent, root: Certificate) -> bool:
        """The network is much the same as at the last search, and the gap is nearly as small."""
        bound, last = incumbent.upper_bound, self._last_search
        if last is None or abs(bound - last.upper_bound) > tuning.SAME_NETWORK * root.magnitude:
            return False
        return incumbent.gap - last.gap <= tuning.SMALL_LOSS * root.magnitude

    def _is_overdue(self, incumbent: Incumbent, root: Certificate) -> bool:
        """A gap that stays wide may hide a gain: changes can make the rungs fit better."""
        waited = self._last_search and self._last_search.changes_since >= tuning.SEARCH_EVERY
        return bool(waited) and incumbent.gap > tuning.WIDE_GAP * root.magnitude

    def _search(
        self, relaxation: Relaxation, incumbent: Incumbent, affords: Callable[[int], bool]
    ) -> Program[tuple[Candidate | None, Candidate | None]]:
        """The best found with the charges for lowering flows, and after a wide gap without them."""
        while not relaxation.is_within(tuning.NEAR):
            yield from idle(1)
        root, last = relaxation.certificate, self._last_search
        assert root
        overdue = self._is_overdue(incumbent, root)
        if self._is_good_enough(incumbent, root) and not overdue:
            return None, None
        problem, start = relaxation.problem, relaxation.latest
        sparing = AnchoredSearch(problem, self._appraiser, problem.tol * root.magnitude, affords)
        if last and last.gap <= tuning.WIDE_GAP * root.magnitude and not overdue:
            return (yield from sparing.run(start)), None
        free = replace(sparing, appraiser=Appraiser(problem.sources, self._appraiser.in_force))
        return (yield from both(sparing.run(start), free.run(start)))

    def _choose(
        self,
        problem: Problem,
        incumbent: Incumbent,
        root: Certificate,
        calm: Candidate | None,
        free: Candidate | None,
    ) -> None:
        """`calm` was found with the charges, and `free` without them."""
        # By now the refill, or a better bound, may have shown that no more flows need be lowered.
        self._needed_search = not self._is_good_enough(incumbent, root)
        if self._needed_search or (calm and _lowers_few(calm, incumbent.best, problem)):
            incumbent.offer(calm)
        if free:
            # Each flow that is spared costs a little, and over a long run that would add up.
            found = [calm, free] if calm else [free]
            allowance = tuning.MOST_FOR_CALM * self._appraiser.price * root.magnitude
            least = max(one.utility for one in found) - allowance
            if incumbent.utility < least:
                incumbent.adopt(next(one for one in found if one.utility >= least))
        elif not self._needed_search and (last := self._last_search):
            self.earlier_search = replace(last, changes_since=last.changes_since + 1)


def _lowers_few(found: Candidate, rival: Candidate | None, problem: Problem) -> bool:
    """No more flows than a small change may lower, or than its `rival` does."""
    few = max(tuning.FEW_LOWERED * problem.scale.flows, 1)
    return found.lowered <= max(few, rival.lowered if rival else 0)
