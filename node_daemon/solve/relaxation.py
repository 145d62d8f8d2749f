"""Solving the relaxation: iterate, certify, and under `adaptive` choose the next hops."""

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

FAR = 8  # times `tol`: a gap that the next certificate is unlikely to find closed
WORTH_PUBLISHING = 0.01  # the gain for which a rough allocation replaces the one before


class Relaxation:
    """`problem` and `latest` are where it stands, whenever it is stopped."""

    def __init__(
        self,
        problem: Problem,
        start: Iterate,
        method: Method,
        appraiser: Appraiser,
        incumbent: Incumbent,
        reporter: Reporter,
    ) -> None:
        self.problem, self.latest = problem, start
        self._kind = METHODS[method]
        self.exchanges_per_round = self._kind.exchanges_per_round
        self._appraiser, self._incumbent, self._reporter = appraiser, incumbent, reporter
        self._method: Iteration | None = None
        self._certified: Certificate | None = None

    def prepare(self) -> Program[None]:
        self._method = yield from self._kind.begin(self.problem, self.latest, self._reporter.rates)

    def run(self, tol: float) -> Program[Certificate]:
        """Until the gap is within `tol`. A later call may ask for less, and carries on."""
        while not (self._certified and self._is_within(self._certified, tol)):
            if self._method is None:
                yield from self.prepare()
            assert self._method
            routes = yield from during(self._watch(self._method, tol), self._method.run())
            reached, self._method = self._method.current(), None
            if routes:
                self.problem, self.latest = yield from moved_to(routes, self.problem, reached)
                self._certified = None
            else:
                self.latest = reached
        return self._certified

    def _is_within(self, found: Certificate, tol: float) -> bool:
        return self._incumbent.upper_bound - found.relaxed_utility <= tol * found.magnitude

    def measure(self) -> Program[Certificate]:
        """Certify the present iterate."""
        problem, method = self.problem, self._method
        if method:
            self.latest = method.current()
        measuring = certify(
            problem, self.latest, all_links=problem.routes.topology.rule == "adaptive"
        )
        if method:
            found, self._reporter.iterates = yield from both(measuring, method.report())
        else:
            found = yield from measuring
        self._incumbent.record(found)
        return found

    def _watch(self, method: Iteration, tol: float) -> Program[Routes | None]:
        """Certify one iterate after another, until one is good enough or needs other routes."""
        incumbent, routes = self._incumbent, self.problem.routes
        while True:
            found = self._certified = yield from self.measure()
            self._reporter.progress(incumbent)
            if self._is_within(found, tol):
                return None
            if found.bound_anywhere - found.upper_bound > found.gap * found.magnitude:
                point = method.current()
                return (yield from better_routes(routes, point.arc_rates, point.link_prices))
            gain = found.utility - incumbent.utility
            if gain > WORTH_PUBLISHING * found.magnitude and not self._appraiser.in_force_anywhere:
                rough = yield from self._appraiser.candidate(routes, found.rates, found.splits)
                incumbent.offer(rough)
            elif found.gap > FAR * tol and method.exchanges_per_round == 1:
                # A certificate costs as much as the steps that it rides with.
                yield from idle(2 * routes.longest, routes.tree.neighbours)
