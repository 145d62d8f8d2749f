"""The search for a better allocation, once the relaxation is solved. It decides what to try."""

import itertools
import math
from dataclasses import replace

from node_daemon.agreement.lockstep import Program, during, idle
from node_daemon.solve.certificate import Certificate, certify
from node_daemon.solve.incumbent import Appraiser, Candidate, Incumbent
from node_daemon.solve.methods.fast import Fast
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem
from node_daemon.solve.recovery import tuning
from node_daemon.solve.recovery.branching import Branches, envelope_gap
from node_daemon.solve.recovery.dive import dive, largest_rise, stage_rounds
from node_daemon.solve.recovery.rounding import Rounding
from node_daemon.solve.recovery.trades import trade
from node_daemon.solve.rounds import Rounds

SWEEPS = 17  # in rounding a point off, or in a trade


class Search:
    def __init__(
        self,
        appraiser: Appraiser,
        incumbent: Incumbent,
        rounds: Rounds,
        budget: int,
        magnitude: float,
    ) -> None:
        """`magnitude` is the utility that shares, such as `tol`, are of."""
        self._appraiser, self._incumbent, self._magnitude = appraiser, incumbent, magnitude
        self._rounds, self._began, self._budget = rounds, rounds.spent, budget

    def run(self, problem: Problem, start: Certificate | Iterate) -> Program[bool]:
        """Says whether it has left nothing worth trying."""
        self._tol, self._sweep = problem.tol * self._magnitude, problem.routes.longest
        if isinstance(start, Iterate):
            start = yield from self._solve(problem, start, math.inf)
        bound, point = start.upper_bound, start.iterate
        if not self._budget or self._gap(bound) <= tuning.CLOSED * self._tol:
            yield from self._round_off(problem, point)
            return self._budget > 0
        if self._appraiser.protects and (best := self._incumbent.best):
            # The gentlest way in, for a newcomer that the passes found no room for.
            rounding = Rounding.at(problem, self._appraiser, point)
            self._incumbent.offer((yield from trade(rounding, best.allocation)))
        large = tuning.LARGE * self._magnitude
        if (rise := (yield from largest_rise(problem, point.rates))) > large:
            problem, start = yield from self._tighten(problem, start)
            bound, point = start.upper_bound, start.iterate
            rise = yield from largest_rise(problem, point.rates)
        for attempt in itertools.count():
            yield from self._dive(problem, point, bound, attempt)
            if rise > large or not self._worth(bound, stage_rounds(problem), reserve=2):
                break
            if not rise:  # nothing is undecided, so it is the iterate's error that costs a rung
                method = Fast(problem, point)
                yield from during(idle(stage_rounds(problem)), method.run())
                point = method.current()
        if rise > large:
            bound = yield from self._branch(problem, start)
        return self._gap(bound) <= tuning.CLOSE * self._tol

    def _gap(self, bound: float) -> float:
        """What an allocation under `bound` might still gain."""
        return bound - self._incumbent.score

    def _affords(self, rounds: int, reserve: int, budgets: int = 1) -> bool:
        """There is time for `rounds`, and then to round off or trade `reserve` times."""
        spent = self._rounds.spent - self._began
        return spent + rounds + reserve * SWEEPS * self._sweep <= budgets * self._budget

    def _worth(self, bound: float, rounds: int, reserve: int) -> bool:
        return self._gap(bound) > tuning.CLOSE * self._tol and self._affords(rounds, reserve)

    def _tighten(self, problem: Problem, root: Certificate) -> Program[tuple[Problem, Certificate]]:
        """A rung that a flow could not reach even alone should not shape its envelope."""
        ceilings, sources = (yield from problem.routes.rate_ceilings()), problem.sources
        tight = problem.held(sources.low, ceilings.clip(sources.low, sources.high))
        start = replace(root.iterate, primal_weight=1.0)
        return tight, (yield from self._solve(tight, start, root.upper_bound))

    def _round_off(self, held: Problem, point: Iterate) -> Program[Candidate | None]:
        found = yield from Rounding.at(held, self._appraiser, point).round_off(held, point)
        self._incumbent.offer(found)
        return found

    def _dive(self, problem: Problem, point: Iterate, bound: float, attempt: int) -> Program[None]:
        """Then round its end off, and trade for as long as that gains."""
        held, end = yield from dive(problem, point, attempt, lambda n: self._worth(bound, n, 2))
        best, rounding = (
            (yield from self._round_off(held, end)),
            Rounding.at(held, self._appraiser, end),
        )
        while best and self._worth(bound, 0, reserve=1):
            found = yield from trade(rounding, best.allocation)
            self._incumbent.offer(found)
            best = found if found and found.score > best.score + self._tol / 100 else None

    def _branch(self, problem: Problem, point: Certificate) -> Program[float]:
        """Follow the nearer side down to an allocation, then take up a side that is left.

        Returns the highest bound of a branch that is still open.
        """
        branches, dive_at = Branches(), 0
        while True:
            if self._promising(point.upper_bound) and (
                (yield from envelope_gap(problem, point)) > self._tol
            ):
                problem = yield from branches.split(problem, point)
                point = yield from self._solve(problem, point.iterate, point.upper_bound)
                continue
            if self._gap(point.upper_bound) > tuning.CLOSED * self._tol:
                yield from self._round_off(problem, point.iterate)
                branches.keep(problem, point)  # the iterate's error may have cost a rung
            if not self._promising(branches.best_bound):
                return branches.best_bound
            bound, problem, start = branches.take_next(self._incumbent.score)
            if self._rounds.spent >= dive_at:  # a dive reaches an allocation much sooner
                dive_at = self._rounds.spent + self._budget // 2
                yield from self._round_off(
                    *(yield from dive(problem, start, dive_at, lambda _: True))
                )
            point = yield from self._solve(problem, start, bound)

    def _promising(self, bound: float) -> bool:
        if self._gap(bound) > tuning.LARGE / 2 * self._magnitude:
            return self._affords(0, 1, tuning.MOST_BUDGETS)
        return self._gap(bound) > tuning.CLOSED * self._tol and self._affords(0, 1)

    def _solve(self, problem: Problem, start: Iterate, ceiling: float) -> Program[Certificate]:
        """Solve until the gap is under half of what there is to gain, or nothing is.

        `ceiling` is a bound that is known already: that of the problem with fewer holds.
        """
        method = Fast(problem, start)

        def watch() -> Program[Certificate]:
            yield from idle(2 * self._sweep)
            for _ in range(tuning.CERTIFICATES_PER_BRANCH):
                found = yield from certify(problem, method.current())
                found = replace(found, upper_bound=min(found.upper_bound, ceiling))
                to_gain = self._gap(found.upper_bound)
                enough = max(problem.tol, min(to_gain / found.magnitude, 0.1) / 2)
                if found.gap <= enough or to_gain <= tuning.CLOSED * self._tol:
                    break
            return found

        return during(watch(), method.run())
