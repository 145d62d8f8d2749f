"""The search for a good allocation, once the relaxation is solved. It decides what to try next."""

import itertools
from dataclasses import replace

from node_daemon.allocation import Candidate
from node_daemon.certificate import Certificate, certify
from node_daemon.ledger import Ledger
from node_daemon.lockstep import Program, during, idle
from node_daemon.methods.fast import Fast
from node_daemon.methods.iterate import Iterate
from node_daemon.problem import Problem
from node_daemon.recovery.branching import Branches, overrated
from node_daemon.recovery.dive import dive
from node_daemon.recovery.rounding import Rounding, round_off
from node_daemon.recovery.trades import trade

# As multiples of `tol`: the gap at which nothing is tried, and at which diving is content.
CLOSED, CLOSE = 2, 4
FEW_FLOWS = 0.01  # of the utility: where one flow is overrated by this much, branching pays
OVERTIME = 3  # times the budget, for branching that might still gain `FEW_FLOWS`
DARING = (0.0, 0.25, 0.5)  # of the tries at trading; a success is not counted
PATIENCE = 20  # certificates for one branch


class Search:
    def __init__(self, problem: Problem, ledger: Ledger, root: Certificate, budget: int) -> None:
        self._problem, self._ledger, self._root = problem, ledger, root
        self._began, self._budget = ledger.rounds, budget
        self._rounding_cost = 0

    def run(self) -> Program[None]:
        routes, sources, root = self._problem.routes, self._problem.sources, self._root
        first = yield from self._round_off(root.iterate)
        self._rounding_cost = self._ledger.rounds - self._began
        if self._within(CLOSED, root.upper_bound) or not self._affords(0):
            return
        rounding = yield from Rounding.at_prices(routes, sources, root.iterate.link_prices)
        # A rung that a flow could not reach even alone should not shape its envelope.
        reach = yield from routes.reach()
        tight = self._problem.held(sources.low, reach.clip(sources.low, sources.high))
        flow_prices, _ = yield from routes.cheapest(root.iterate.link_prices)
        point = yield from self._solve(tight, replace(root.iterate, flow_prices=flow_prices), 3)
        _, worst = yield from overrated(tight, point)
        few = worst > FEW_FLOWS * root.magnitude

        if few:
            yield from self._trade(rounding, first)
        for attempt in itertools.count():
            if self._within(CLOSED if few else CLOSE, point.upper_bound) or not self._affords(0):
                break
            negligible = self._margin(CLOSE / 2)
            end = yield from dive(tight, point.iterate, attempt, negligible, self._affords)
            found = yield from self._round_off(end)
            yield from self._trade(rounding, found)
            if few:
                break
        if few:
            yield from self._branch(tight, point)

    def _margin(self, tols: float) -> float:
        return tols * self._problem.tol * self._root.magnitude

    def _within(self, tols: float, bound: float) -> bool:
        return bound - self._ledger.best_utility <= self._margin(tols)

    def _affords(self, rounds: int, budgets: int = 1) -> bool:
        """There is time for `rounds`, and for making an allocation of what they reach."""
        spent = self._ledger.rounds - self._began
        return spent + rounds + self._rounding_cost <= budgets * self._budget

    def _round_off(self, iterate: Iterate) -> Program[Candidate | None]:
        found = yield from round_off(self._problem.routes, self._problem.sources, iterate)
        self._ledger.offer(found)
        return found

    def _trade(self, rounding: Rounding, current: Candidate | None) -> Program[None]:
        attempts = itertools.count()
        for daring in DARING:
            while current and self._affords(0) and not self._within(CLOSE, self._root.upper_bound):
                found = yield from trade(rounding, current.allocation, next(attempts), daring)
                if found is None or found.utility <= current.utility + self._margin(0.01):
                    break
                self._ledger.offer(current := found)

    def _solve(self, problem: Problem, start: Iterate, patience: int) -> Program[Certificate]:
        """Solve until the gap closes, or the bound shows that there is nothing to gain."""
        method, routes = Fast(problem, start), problem.routes

        def watch() -> Program[Certificate]:
            yield from idle(2 * routes.longest, routes.tree.neighbours)
            for _ in range(patience):
                found = yield from certify(problem, method.current())
                if found.gap <= problem.tol or self._within(CLOSED, found.upper_bound):
                    break
            return found

        return during(watch(), method.run())

    def _branch(self, problem: Problem, point: Certificate) -> Program[None]:
        """Follow the nearer side down to an allocation, then take up the best side left."""
        branches = Branches()
        while True:
            hope = max(point.upper_bound, branches.best_bound) - self._ledger.best_utility
            in_time = self._affords(0, OVERTIME if hope > FEW_FLOWS * self._root.magnitude else 1)
            start = None
            if not self._within(CLOSED, point.upper_bound):
                total, worst = yield from overrated(problem, point)
                if in_time and total > self._margin(1):
                    problem, start = (
                        (yield from branches.split(problem, point, worst)),
                        point.iterate,
                    )
                else:
                    yield from self._round_off(point.iterate)
            if start is None:
                if not in_time or self._within(CLOSED, branches.best_bound):
                    return
                problem, start = branches.take_best()
            point = yield from self._solve(problem, start, PATIENCE)
