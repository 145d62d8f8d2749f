"""Solving the relaxation: iterate, certify, and under `adaptive` choose the next hops."""

from collections.abc import Callable

from node_daemon.agreement.lockstep import Program, both, during, idle
from node_daemon.model.plan import Method
from node_daemon.routing.routes import Routes
from node_daemon.solve.certificate import Certificate, certify
from node_daemon.solve.incumbent import Appraiser, Incumbent
from node_daemon.solve.methods import METHODS
from node_daemon.solve.methods.iterate import Iterate, Iteration
from node_daemon.solve.problem import Problem
from node_daemon.solve.reporter import Reporter
from node_daemon.solve.rerouting import better_routes, moved_to
from node_daemon.solve.rounds import Rounds

FAR = 8  # times `tol`: a gap that the next certificate is unlikely to find closed
WORTH_PUBLISHING = 0.01  # the gain for which a rough allocation replaces the one before


class Relaxation:
    """`problem`, `latest` and `certificate` are where it stands, for others to read as it runs."""

    def __init__(
        self,
        problem: Problem,
        start: Iterate,
        method: Method,
        appraiser: Appraiser,
        incumbent: Incumbent,
        reporter: Reporter,
        rounds: Rounds,
    ) -> None:
        self.problem, self.latest = problem, start
        self.certificate: Certificate | None = None  # of a point on the present routes
        self._kind = METHODS[method]
        self.exchanges_per_round = self._kind.exchanges_per_round
        self._appraiser, self._incumbent = appraiser, incumbent
        self._reporter, self._rounds = reporter, rounds
        self._method: Iteration | None = None

    def begin(self) -> Program[None]:
        self._method = yield from self._kind.begin(self.problem, self.latest, self._reporter.rates)

    def move_to(self, routes: Routes, point: Iterate) -> Program[None]:
        self._method = self.certificate = None
        self.problem, self.latest = yield from moved_to(routes, self.problem, point)

    def run(self, stop_early: Callable[[], bool] = lambda: False) -> Program[Certificate]:
        """After `begin`: until the gap is within `tol`, or the caller says to `stop_early`."""
        while True:
            method = self._method
            assert method
            found = yield from during(self._watch(method, stop_early), method.run())
            if isinstance(found, Certificate):
                self._method = None
                return found
            yield from self.move_to(found, method.current())
            yield from self.begin()

    def is_within(self, tols: float) -> bool:
        """Whether the certified gap is at most this many times `tol`."""
        if self.certificate is None:
            return False
        gap = self._incumbent.upper_bound - self.certificate.relaxed_utility
        return gap <= tols * self.problem.tol * self.certificate.magnitude

    def measure(self) -> Program[Certificate]:
        """Certify the present iterate."""
        all_links = self.problem.routes.topology.rule == "adaptive"
        if method := self._method:
            self.latest = method.current()
            measuring = both(certify(self.problem, self.latest, all_links), method.report())
            found, self._reporter.iterates = yield from measuring
        else:
            found = yield from certify(self.problem, self.latest, all_links)
        self.certificate = found
        self._incumbent.record(found)
        return found

    def _watch(
        self, method: Iteration, stop_early: Callable[[], bool]
    ) -> Program[Certificate | Routes]:
        """Certify one iterate after another, until one is good enough or needs other routes."""
        incumbent, routes = self._incumbent, self.problem.routes
        while True:
            found = yield from self.measure()
            self._reporter.progress(incumbent)
            if self.is_within(1):
                self._rounds.until_relaxed = self._rounds.spent
                return found
            if stop_early():
                return found
            if found.bound_anywhere - found.upper_bound > found.gap * found.magnitude:
                point = method.current()
                return (yield from better_routes(routes, point.arc_rates, point.link_prices))
            gain = found.utility - incumbent.utility
            if gain > WORTH_PUBLISHING * found.magnitude and not self._appraiser.after_change:
                rough = yield from self._appraiser.candidate(routes, found.rates, found.splits)
                incumbent.offer(rough)
            elif not self.is_within(FAR) and method.exchanges_per_round == 1:
                # A certificate costs as much as the steps that it rides with.
                yield from idle(2 * routes.longest)
