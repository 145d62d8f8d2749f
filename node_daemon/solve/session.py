"""One solve by one component, from its tree to its last allocation.

A session lasts while the component's nodes, links and plans stay the same. After any change the
nodes start another, from the rates and prices that this one reached.
"""

from collections.abc import Callable, Sequence

from node_daemon.agreement.lockstep import Program, both, during, idle
from node_daemon.model.plan import Link, Plan
from node_daemon.model.reports import Iterates, Report, Stage, Verdict
from node_daemon.solve.allocation import Candidate, Routing, install
from node_daemon.solve.certificate import Certificate, certify
from node_daemon.solve.ledger import Ledger, OutOfRounds
from node_daemon.solve.methods.dpda import Dpda, step_sizes
from node_daemon.solve.methods.fast import Fast
from node_daemon.solve.methods.iterate import Iterate, Iteration
from node_daemon.solve.problem import pose
from node_daemon.solve.recovery.guarantees import Infeasibility, meet_guarantees
from node_daemon.solve.recovery.rounding import round_off
from node_daemon.solve.recovery.search import Search
from node_daemon.solve.survey import Memory, resume, survey

RECOVERY_ROUNDS = 2200  # by default, where no route is longer than
SHORT_ROUTE = 12  # hops; and in proportion where one is
FAR = 8  # times `tol`: a gap that the next certificate is unlikely to find closed
WORTH_PUBLISHING = 0.01  # the gain for which a rough allocation replaces the one before


class Session:
    def __init__(
        self,
        plan: Plan,
        links: Sequence[Link],
        name: str,
        report: Callable[[Report], None],
        earlier: "Session | None",
    ) -> None:
        """`links` are those of the plan's that have not been written off."""
        self.stage: Stage = "setup"
        self.ledger: Ledger = Ledger(plan, links, report, earlier.ledger if earlier else None)
        self._plan, self._links, self._name = plan, links, name
        self._memory: Memory = earlier.memory() if earlier else Memory()
        self._latest: Iterate | None = None
        self._method: Iteration | None = None  # while it is relaxing

    def memory(self) -> Memory:
        return Memory.of(self._problem.routes.arcs, self._latest) if self._latest else self._memory

    def run(self) -> Program[None]:
        start = yield from self._prepare()
        try:
            verdict = yield from self._solve(start)
        except OutOfRounds:
            verdict = "round_limit"
            yield from self._salvage()
        self.stage = "finished"
        self.ledger.publish(verdict)

    def _prepare(self) -> Program[Iterate]:
        routes, flows = yield from survey(self._plan, self._links, self._name)
        yield from self.ledger.open(routes, [flow.name for flow in flows])
        self._problem, start = yield from both(
            pose(routes, flows, self._plan.settings.tol), resume(routes, self._memory)
        )
        return start

    def _solve(self, start: Iterate) -> Program[Verdict]:
        problem, ledger = self._problem, self.ledger
        self.stage = "relaxation"
        if problem.has_guarantees:
            answer = yield from ledger.count(meet_guarantees(problem))
            if isinstance(answer, Infeasibility):
                ledger.refute(answer)
                return "infeasible"
            ledger.offer(answer)

        method: Iteration
        if self._plan.settings.method == "dpda":
            steps = yield from step_sizes(problem.routes)
            method = Dpda(problem, start, steps, trace=ledger.report_rates)
        else:
            method = Fast(problem, start)
        self._method = method
        relaxing = during(self._watch(method), method.run())
        relaxed = yield from ledger.count(relaxing, method.exchanges_per_round)
        ledger.relaxation_rounds, self._method = ledger.rounds, None

        self.stage = "recovery"
        budget = self._plan.settings.recovery_rounds
        if budget is None:
            budget = RECOVERY_ROUNDS * max(problem.routes.longest, SHORT_ROUTE) // SHORT_ROUTE
        yield from ledger.count(Search(problem, ledger, relaxed, budget).run())
        return "converged"

    def _watch(self, method: Iteration) -> Program[Certificate]:
        """Certify one iterate after another, until one is good enough."""
        ledger, problem = self.ledger, self._problem
        while True:
            found = yield from self._measure(method)
            ledger.report_progress("relaxation")
            if ledger.upper_bound - found.relaxed_utility <= problem.tol * found.magnitude:
                return found
            if found.utility > ledger.best_utility + WORTH_PUBLISHING * found.magnitude:
                rates = problem.sources.tidy(found.fitted.rates)
                allocation = yield from install(problem.routes, Routing(rates, found.fitted.splits))
                ledger.offer(Candidate(allocation, found.utility))
            if found.gap > FAR * problem.tol and isinstance(method, Fast):
                # A certificate costs as much as the steps that it rides with.
                yield from idle(3 * problem.routes.longest, problem.routes.tree.neighbours)

    def _measure(self, method: Iteration) -> Program[Certificate]:
        self._latest = iterate = method.current()
        measuring = certify(self._problem, iterate)
        if isinstance(method, Dpda):
            found, qualities = yield from both(measuring, method.qualities())
            self.ledger.iterates = Iterates(*qualities)
        else:
            self.ledger.report_rates(iterate.rates)
            found = yield from measuring
        self.ledger.record(found)
        return found

    def _salvage(self) -> Program[None]:
        """Out of rounds: iterate no more, but make an allocation of the point reached."""
        if self._method:
            yield from self._measure(self._method)
        if self._latest:
            routes, sources = self._problem.routes, self._problem.sources
            self.ledger.offer((yield from round_off(routes, sources, self._latest)))
