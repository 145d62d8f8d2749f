"""Recovery after a change: start from the allocation in force, and disturb it little."""

from collections.abc import Callable
from dataclasses import replace

from node_daemon.agreement.lockstep import Program, both, idle
from node_daemon.model.arrays import Floats, Mask
from node_daemon.model.plan import NOTICEABLE_CHANGE
from node_daemon.model.reports import RecoveryEnd
from node_daemon.routing.routes import Routes
from node_daemon.solve.certificate import Certificate
from node_daemon.solve.incumbent import Appraiser, Candidate, Incumbent
from node_daemon.solve.memory import LastSearch
from node_daemon.solve.methods.iterate import Iterate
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
        self,
        routes: Routes,
        start: Iterate,
        appraiser: Appraiser,
        arc_rates: Floats,
        new_flows: Mask,
        last_search: LastSearch | None,
    ) -> None:
        """`arc_rates` are those in force, and `start` has the prices from before the change."""
        sources = appraiser.sources
        self._appraiser, self._new_flows, self._last_search = appraiser, new_flows, last_search
        self._rates = sources.snapped(sources.envelopes.within(appraiser.in_force))
        self._splits = routes.splits(arc_rates)
        hop_prices = start.link_prices[routes.arcs.out.pool]
        path_prices = start.class_prices[routes.arcs.flow_row]
        self._rounding = Rounding(routes, appraiser, start.link_prices, path_prices, hop_prices)
        self.searched = False  # the change was large enough to disturb flows for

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

        def search() -> Program[Candidate | None]:
            while not relaxation.is_within(tuning.NEAR):
                yield from idle(1)
            assert relaxation.certificate
            if self.is_good_enough(incumbent, relaxation.certificate):
                return None
            return (yield from self._search(relaxation, affords))

        root, (_, found) = yield from both(relaxation.run(stop_early), both(refill(), search()))
        # By now the refill, or a better bound, may have shown that no more flows need be lowered.
        self.searched = not self.is_good_enough(incumbent, root)
        if self.searched or (found and incumbent.best and found.lowered <= incumbent.best.lowered):
            incumbent.offer(found)
        return root

    def suffices(self, problem: Problem, incumbent: Incumbent) -> bool:
        """Whether this is the whole answer. With few flows, a search that branches may beat it."""
        enough = tuning.FEW_FLOWS if self.searched else tuning.HANDFUL
        return incumbent.best is not None and problem.scale.flows > enough

    def end(self, incumbent: Incumbent, root: Certificate, tol: float) -> RecoveryEnd:
        if incumbent.upper_bound - incumbent.utility <= tuning.CLOSE * tol * root.magnitude:
            return "gap_closed"
        return "budget_spent" if self.searched else "search_exhausted"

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
            few = max(NOTICEABLE_CHANGE * problem.scale.flows, 1, found.lowered)
            if traded and traded.score > found.score and traded.lowered <= few:
                return traded
        return found

    def is_good_enough(self, incumbent: Incumbent, root: Certificate) -> bool:
        """The network is much the same as at the last search, and the gap is nearly as small."""
        bound, last = incumbent.upper_bound, self._last_search
        if last is None or abs(bound - last.upper_bound) > tuning.SAME_NETWORK * root.magnitude:
            return False
        growth = (bound - incumbent.utility) - (last.upper_bound - last.utility)
        return growth <= tuning.SMALL_LOSS * root.magnitude

    def _search(
        self, relaxation: Relaxation, affords: Callable[[int], bool]
    ) -> Program[Candidate | None]:
        """Search with the charges for lowering flows. If the gap was wide, search without them too.

        Each flow that is spared costs a little, and over a long run that would add up.
        """
        assert relaxation.certificate
        problem, start, last = relaxation.problem, relaxation.latest, self._last_search
        magnitude = relaxation.certificate.magnitude
        sparing = AnchoredSearch(problem, self._appraiser, problem.tol * magnitude, affords)
        if last and last.upper_bound - last.utility <= tuning.WIDE_GAP * magnitude:
            return (yield from sparing.run(start))
        free = replace(sparing, appraiser=Appraiser(problem.sources, self._appraiser.in_force))
        calm, best = yield from both(sparing.run(start), free.run(start))
        if not (calm and best):
            return calm or best
        if best.utility - calm.utility <= tuning.MOST_FOR_CALM * self._appraiser.price * magnitude:
            return calm
        return replace(best, charge=calm.charge)  # in its place, against other candidates
