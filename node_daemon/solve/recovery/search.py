"""The search for a good allocation, once the relaxation is solved. It decides what to try next."""

import itertools
from collections.abc import Iterable
from dataclasses import replace

from node_daemon.agreement.lockstep import Program, during, idle
from node_daemon.solve.allocation import Candidate
from node_daemon.solve.certificate import Certificate, certify
from node_daemon.solve.ledger import Ledger
from node_daemon.solve.methods.fast import Fast
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem
from node_daemon.solve.recovery.branching import Branches, overrated
from node_daemon.solve.recovery.dive import dive
from node_daemon.solve.recovery.rounding import Rounding, round_off
from node_daemon.solve.recovery.trades import trade

# In multiples of `tol`: the gap that is as good as none, and the gap that a backbone may keep.
CLOSED, CLOSE = 2, 5
# Of the utility. Where one flow is overrated by this much, branching does better than diving.
LUMPY = 0.01
# With few flows rounds are cheap. Branching may then take several budgets, for as long as it
# could gain this share of the utility.
FEW_FLOWS, OVERTIME, WORTH_OVERTIME = 64, 4, 0.015
DARING = (0.0, 0.25, 0.5)  # of the tries at trading; a success is not counted
PATIENCE = 20  # certificates for one branch
DIVE_EVERY = 600  # rounds of branching: a dive reaches an allocation much sooner
ROUGH = 0.5  # of what a branch might gain: the gap that is good enough for choosing the next


class Search:
    def __init__(self, problem: Problem, ledger: Ledger, root: Certificate, budget: int) -> None:
        self._problem, self._ledger, self._root = problem, ledger, root
        self._began, self._budget = ledger.rounds, budget
        self._rounding_cost = 0
        self._tol = problem.tol * root.magnitude  # in utility

    def run(self) -> Program[None]:
        routes, sources, root = self._problem.routes, self._problem.sources, self._root
        first = yield from self._round_off(self._problem, root.iterate)
        self._rounding_cost = self._ledger.rounds - self._began
        if self._hope(root.upper_bound) <= CLOSED * self._tol or not self._affords(0):
            return
        rounding = yield from Rounding.at_prices(routes, sources, root.iterate.link_prices)
        # A rung that a flow could not reach even alone should not shape its envelope.
        reach = yield from routes.reach()
        tight = self._problem.held(sources.low, reach.clip(sources.low, sources.high))
        flow_prices, _ = yield from routes.cheapest(root.iterate.link_prices)
        start = replace(root.iterate, flow_prices=flow_prices)
        point = yield from self._solve(tight, start, root.upper_bound, patience=3)

        _, worst = yield from overrated(tight, point)
        if worst > LUMPY * root.magnitude or self._problem.scale.flows <= FEW_FLOWS:
            yield from self._trade(rounding, first)
            yield from self._dive(rounding, tight, point, attempts=range(1))
            yield from self._branch(tight, point)
        else:
            yield from self._dive(rounding, tight, point, attempts=itertools.count())

    def _hope(self, bound: float) -> float:
        return bound - self._ledger.best_utility

    def _affords(self, rounds: int, budgets: int = 1) -> bool:
        """There is time for `rounds`, and for making an allocation of what they reach."""
        spent = self._ledger.rounds - self._began
        return spent + rounds + self._rounding_cost <= budgets * self._budget

    def _worth_trying(self, bound: float) -> bool:
        return self._hope(bound) > CLOSE * self._tol and self._affords(0)

    def _round_off(self, held: Problem, iterate: Iterate) -> Program[Candidate | None]:
        found = yield from round_off(held.routes, self._problem.sources, iterate, held.sources)
        self._ledger.offer(found)
        return found

    def _dive(
        self, rounding: Rounding, problem: Problem, point: Certificate, attempts: Iterable[int]
    ) -> Program[None]:
        for attempt in attempts:
            if not self._worth_trying(point.upper_bound):
                return
            end = yield from dive(
                problem, point.iterate, attempt, CLOSED * self._tol, self._affords
            )
            yield from self._trade(rounding, (yield from self._round_off(*end)))

    def _trade(self, rounding: Rounding, current: Candidate | None) -> Program[None]:
        attempts = itertools.count()
        for daring in DARING:
            while current and self._worth_trying(self._root.upper_bound):
                found = yield from trade(rounding, current.allocation, next(attempts), daring)
                if found is None or found.utility <= current.utility + self._tol / 100:
                    break
                self._ledger.offer(current := found)

    def _branch(self, problem: Problem, point: Certificate) -> Program[None]:
        """Follow the nearer side down to an allocation, then take up the best side left."""
        branches, polished, dive_at = Branches(), False, 0
        while True:
            if self._promising(point.upper_bound):
                total, worst = yield from overrated(problem, point)
                if total > self._tol:
                    problem = yield from branches.split(problem, point, worst)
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
            elif self._hope(point.upper_bound) > WORTH_OVERTIME * self._root.magnitude:  # no time
                yield from self._round_off(problem, point.iterate)
            if not self._promising(branches.best_bound):
                return
            bound = branches.best_bound
            problem, start = branches.take_best()
            if self._ledger.rounds >= dive_at:
                dive_at = self._ledger.rounds + DIVE_EVERY
                end = yield from dive(problem, start, dive_at, CLOSED * self._tol, lambda _: True)
                yield from self._round_off(*end)
            point, polished = (yield from self._solve(problem, start, bound)), False

    def _promising(self, bound: float) -> bool:
        if self._affords(0):
            return self._hope(bound) > CLOSED * self._tol
        overtime = self._problem.scale.flows <= FEW_FLOWS and self._affords(0, OVERTIME)
        return overtime and self._hope(bound) > WORTH_OVERTIME * self._root.magnitude

    def _solve(
        self,
        problem: Problem,
        start: Iterate,
        ceiling: float,
        patience: int = PATIENCE,
        rough: float = ROUGH,
    ) -> Program[Certificate]:
        """Solve until the gap is small enough, or the bound shows that there is nothing to gain.

        `ceiling` is a bound that is known already: that of the problem with fewer holds.
        """
        method, routes = Fast(problem, start), problem.routes

        def watch() -> Program[Certificate]:
            yield from idle(2 * routes.longest, routes.tree.neighbours)
            for _ in range(patience):
                found = yield from certify(problem, method.current())
                found = replace(found, upper_bound=min(found.upper_bound, ceiling))
                hope = self._hope(found.upper_bound)
                enough = max(problem.tol, rough * min(hope / found.magnitude, 0.1))
                if found.gap <= enough or hope <= CLOSED * self._tol:
                    break
            return found

        return during(watch(), method.run())
