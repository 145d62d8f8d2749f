"""Solving the relaxation: iterate, certify, and under `adaptive` choose the next hops."""

import math
from collections.abc import Callable

from node_daemon.agreement.lockstep import Program, both, during, idle
from node_daemon.model.plan import Method
from node_daemon.model.reports import Iterates
from node_daemon.routing.routes import Routes
from node_daemon.solve.certificate import Certificate, certify
from node_daemon.solve.methods import METHODS
from node_daemon.solve.methods.concave import Concave
from node_daemon.solve.methods.iterate import Iterate, Iteration, Trace
from node_daemon.solve.problem import Problem
from node_daemon.solve.rerouting import better_routes, moved_to
from node_daemon.solve.rounds import Rounds

FAR = 8  # times `tol`: a gap that the next certificate is unlikely to find closed


class Relaxation:
    """Its attributes say where it stands, for programs in the same messages to read as it runs."""

    def __init__(
        self,
        problem: Problem,
        start: Iterate,
        rounds: Rounds,
        method: Method = "fast",
        on_certificate: Callable[["Relaxation"], None] = lambda _: None,
        trace: Trace = lambda *_: None,
    ) -> None:
        self.problem, self._point = problem, start
        self.certificate: Certificate | None = None  # the latest
        self.iterates: Iterates | None = None
        self.solved = self.wants_routes = False
        self._kind = Concave if method == "fast" and problem.is_concave else METHODS[method]
        self._rounds = rounds
        self._on_certificate, self._trace = on_certificate, trace
        self._method: Iteration | None = None
        self._best_bound = self._gap = math.inf

    @property
    def point(self) -> Iterate:
        return self._method.current() if self._method else self._point

    def run(self) -> Program[Certificate]:
        """Until the gap is within `tol`."""
        while True:
            method = self._method = yield from self._kind.begin(
                self.problem, self._point, self._trace
            )
            self._rounds.exchanges_each = method.exchanges_per_round
            found = yield from during(self._watch(method), method.run())
            self._rounds.exchanges_each = 1
            self._point, self._method = method.current(), None
            if isinstance(found, Certificate):
                self._point = found.iterate
                return found
            self.problem, self._point = yield from moved_to(found, self.problem, self._point)
            self.wants_routes = False

    def measure(self) -> Program[Certificate]:
        """Certify the present point."""
        measuring = certify(
            self.problem, self.point, self.problem.routes.topology.rule == "adaptive"
        )
        if self._method:
            found, self.iterates = yield from both(measuring, self._method.report())
        else:
            found = yield from measuring
        self.certificate = found
        self._best_bound = min(self._best_bound, found.bound_anywhere)
        self._gap = (self._best_bound - found.relaxed_utility) / found.magnitude
        self.solved = self._gap <= self.problem.tol
        self._on_certificate(self)
        return found

    def _watch(self, method: Iteration) -> Program[Certificate | Routes]:
        """Certify one iterate after another, until one is good enough or needs other routes."""
        routes = self.problem.routes
        while not self.wants_routes:
            found = yield from self.measure()
            if self.solved:
                return found
            if found.wants_routes:
                self.wants_routes = True
            elif self._gap > FAR * self.problem.tol and method.exchanges_per_round == 1:
                # A certificate costs as much as the iterations that it rides with.
                yield from idle(2 * routes.longest)
        point = method.current()
        return (yield from better_routes(routes, point.arc_rates, point.link_prices))
