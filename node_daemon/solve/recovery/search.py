"""The search for a good allocation, once the relaxation is solved. It decides what to try next."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import replace

from node_daemon.agreement.lockstep import Program, both, during, idle
from node_daemon.solve.certificate import Certificate, certify
from node_daemon.solve.incumbent import Appraiser, Candidate, Incumbent
from node_daemon.solve.methods.fast import Fast
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem
from node_daemon.solve.recovery import tuning
from node_daemon.solve.recovery.branching import Branches, envelope_gaps
from node_daemon.solve.recovery.dive import dive, largest_rise, stage_rounds
from node_daemon.solve.recovery.rounding import Rounding
from node_daemon.solve.recovery.trades import keep_trading
from node_daemon.solve.rounds import Rounds


class Search:
    def __init__(
        self,
        problem: Problem,
        appraiser: Appraiser,
        incumbent: Incumbent,
        rounds: Rounds,
        budget: int | None,
        magnitude: float,
    ) -> None:
        self._problem, self._appraiser = problem, appraiser
        self._incumbent, self._rounds = incumbent, rounds
        usual = int(tuning.RECOVERY_ROUNDS * max(problem.routes.longest / tuning.SHORT_ROUTE, 1))
        self._began, self._budget = rounds.spent, usual if budget is None else budget
        self._rounding_cost = self._last_gain = 0
        self._magnitude, self._tol = magnitude, problem.tol * magnitude  # in utility

    def run(self, start: Certificate | Iterate) -> Program[bool]:
        """Says whether it has left nothing worth trying."""
        problem = self._problem
        if isinstance(start, Iterate):
            start = yield from self._solve(problem, start, math.inf)
        root = self._root = start
        began = self._rounds.spent
        first = yield from self._round_off(problem, root.iterate)
        self._rounding_cost = self._rounds.spent - began
        if self._gap(root.upper_bound) <= tuning.CLOSED * self._tol:
            return self._budget > 0
        yield from self._trade(*first)
        open_bound = root.upper_bound
        if self._budget and self._worth_trying(root.upper_bound):
            tight, point = yield from self._tighten()
            largest = (yield from largest_rise(tight, point.iterate.rates)) / self._magnitude
            if largest > tuning.LARGE:
                yield from self._dive(tight, point, attempts=range(1))
                open_bound = yield from self._branch(tight, point)
            else:
                yield from self._dive(tight, point, attempts=itertools.count())
                open_bound = point.upper_bound
        return self._budget > 0 and not self._worth_trying(open_bound)

    def _gap(self, bound: float) -> float:
        """What an allocation under `bound` might still gain."""
        return bound - self._incumbent.score

    def _affords(self, rounds: int, budgets: int = 1) -> bool:
        """There is time for `rounds`, and for making an allocation of what they reach."""
        spent = self._rounds.spent - self._began
        patience = self._budget / 3 + 2 * self._last_gain
        return spent + rounds + self._rounding_cost <= min(budgets * self._budget, patience)

    def _offer(self, found: Candidate | None) -> None:
        if found and found.score > self._incumbent.score + tuning.LEAST_PROGRESS * self._tol:
            self._last_gain = self._rounds.spent - self._began
        self._incumbent.offer(found)

    def _tighten(self) -> Program[tuple[Problem, Certificate]]:
        """A rung that a flow could not reach even alone should not shape its envelope."""
        routes, sources, root = self._problem.routes, self._problem.sources, self._root
        ceilings, cheapest = yield from both(
            routes.rate_ceilings(), routes.cheapest(root.iterate.link_prices)
        )
        tight = self._problem.held(sources.low, ceilings.clip(sources.low, sources.high))
        start = replace(root.iterate, class_prices=cheapest.rows, primal_weight=1.0)
        return tight, (yield from self._solve(tight, start, root.upper_bound, certificates=3))

    def _worth_trying(self, bound: float) -> bool:
        return self._gap(bound) > tuning.CLOSE * self._tol

    def _round_off(
        self, held: Problem, iterate: Iterate
    ) -> Program[tuple[Rounding, Candidate | None]]:
        rounding = Rounding.at(held, self._appraiser, iterate)
        found = yield from rounding.round_off(held, iterate)
        self._offer(found)
        return rounding, found

    def _trade(self, rounding: Rounding, start: Candidate | None) -> Program[None]:
        def affords(rounds: int) -> bool:
            wanted = self._worth_trying(self._root.upper_bound)
            return wanted and self._affords(rounds - self._rounding_cost)

        if start:
            yield from keep_trading(rounding, start, self._tol, affords, self._offer)

    def _dive(self, problem: Problem, point: Certificate, attempts: Iterable[int]) -> Program[None]:
        def affords(rounds: int) -> bool:
            return self._affords(rounds + self._rounding_cost)  # leave time to trade, too

        for attempt in attempts:
            if not (self._worth_trying(point.upper_bound) and affords(stage_rounds(problem))):
                return
            end = yield from dive(problem, point.iterate, attempt, self._tol, affords)
            yield from self._trade(*(yield from self._round_off(*end)))

    def _branch(self, problem: Problem, point: Certificate) -> Program[float]:
        """Follow the nearer side down to an allocation, then take up a side that is left.

        Returns the highest bound of a branch that is still open.
        """
        branches, polished, dive_at = Branches(), False, 0
        while True:
            if self._promising(point.upper_bound):
                gaps = yield from envelope_gaps(problem, point)
                if gaps.total > self._tol:
                    problem = yield from branches.split(problem, point, gaps.largest)
                    point = yield from self._solve(problem, point.iterate, point.upper_bound)
                    polished = False
                    continue
                yield from self._round_off(problem, point.iterate)
                if self._promising(point.upper_bound) and not polished:
                    # What looked settled did not fit, so look closer.
                    finer = replace(problem, tol=problem.tol / 30)
                    point = yield from self._solve(finer, point.iterate, point.upper_bound, rough=0)
                    polished = True
                    continue
            elif self._worth_trying(point.upper_bound):
                yield from self._round_off(problem, point.iterate)  # no time to go deeper
            bound = branches.best_bound
            if not self._promising(bound):
                return bound if self._affords(0) else max(bound, point.upper_bound)
            bound, problem, start = branches.take_next(self._incumbent.score)
            if self._rounds.spent >= dive_at:
                dive_at = self._rounds.spent + tuning.DIVE_EVERY
                end = yield from dive(problem, start, dive_at, self._tol, lambda _: True)
                yield from self._round_off(*end)
            point, polished = (yield from self._solve(problem, start, bound)), False

    def _promising(self, bound: float) -> bool:
        if self._gap(bound) > tuning.LARGE * self._magnitude:
            return self._affords(0, tuning.MOST_BUDGETS)
        return self._affords(0) and self._gap(bound) > tuning.CLOSED * self._tol

    def _solve(
        self,
        problem: Problem,
        start: Iterate,
        ceiling: float,
        certificates: int = tuning.CERTIFICATES_PER_BRANCH,
        rough: float = tuning.ROUGH,
    ) -> Program[Certificate]:
        """Solve until the gap is small enough, or the bound shows that there is nothing to gain.

        `ceiling` is a bound that is known already: that of the problem with fewer holds.
        """
        method, routes = Fast(problem, start), problem.routes

        def watch() -> Program[Certificate]:
            yield from idle(2 * routes.longest)
            for _ in range(certificates):
                found = yield from certify(problem, method.current())
                found = replace(found, upper_bound=min(found.upper_bound, ceiling))
                to_gain = self._gap(found.upper_bound)
                enough = max(problem.tol, rough * min(to_gain / found.magnitude, 0.1))
                if found.gap <= enough or to_gain <= tuning.CLOSED * self._tol:
                    break
            return found

        return during(watch(), method.run())
