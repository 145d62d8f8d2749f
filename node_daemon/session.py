"""One solve by one component, from its tree to its last allocation.

A session lasts while the component's nodes, links and plans stay the same. After any change the
nodes start another, from the rates and prices that this one reached.
"""

import math
from collections.abc import Callable, Sequence

from node_daemon.allocation import install
from node_daemon.certificate import Certificate, certify
from node_daemon.ledger import Ledger, OutOfRounds
from node_daemon.lockstep import Program, both, during
from node_daemon.methods.dpda import Dpda, step_sizes
from node_daemon.methods.fast import Fast
from node_daemon.methods.iterate import Iterate, Iteration, Scale
from node_daemon.plan import Link, Plan
from node_daemon.recovery.guarantees import Infeasibility, meet_guarantees
from node_daemon.recovery.rounding import Candidate, round_off
from node_daemon.recovery.search import Search
from node_daemon.reports import Iterates, Report, Stage, Verdict
from node_daemon.sources import Sources
from node_daemon.survey import Memory, resume, survey

RECOVERY_ROUNDS = 2000  # by default, where no route is longer than
SHORT_ROUTE = 12  # hops; and in proportion where one is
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
        self.ledger = Ledger(plan, links, report, earlier.ledger if earlier else None)
        self._plan, self._links, self._name = plan, links, name
        self._memory: Memory = earlier.memory() if earlier else Memory()
        self._latest: Iterate | None = None

    def memory(self) -> Memory:
        return Memory.of(self._routes.arcs, self._latest) if self._latest else self._memory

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
        routes, routed = yield from survey(self._plan, self._links, self._name)
        has_route = set(routed)
        flows = [flow for flow in self._plan.flows if flow.name in has_route]
        # An error in the envelope's slope costs only its square in utility.
        slope_error = min(max(0.1 * math.sqrt(self._plan.settings.tol), 1e-6), 3e-3)
        sources = Sources(flows, slope_error)
        stakes = sources.relaxed(sources.peak) - sources.relaxed(sources.peak / 100)
        count, size, stake, guaranteed = yield from routes.tree.agree(
            [len(flows), sources.peak.sum(), stakes.sum(), sources.low.sum()]
        )
        count = max(count, 1)
        self._routes, self._sources, self._has_guarantees = routes, sources, guaranteed > 0
        self._scale = Scale(size / count or 1.0, stake / count or 1.0, int(count))
        yield from self.ledger.open(routes, routed)
        self._sizes, start = yield from both(
            routes.announce(sources.peak), resume(routes, self._memory)
        )
        return start

    def _solve(self, start: Iterate) -> Program[Verdict]:
        routes, sources, ledger, settings = (
            self._routes,
            self._sources,
            self.ledger,
            self._plan.settings,
        )
        self.stage = "relaxation"
        self._method: Iteration | None = None
        if self._has_guarantees:
            answer = yield from self._guarantee(start)
            if isinstance(answer, Infeasibility):
                ledger.refute(answer)
                return "infeasible"
            ledger.offer(answer)

        if settings.method == "dpda":
            steps = yield from step_sizes(routes)
            self._method = Dpda(routes, sources, self._scale, start, steps)
        else:
            self._method = Fast(routes, sources, self._sizes, self._scale, start)
        relaxed = yield from ledger.count(
            during(self._watch(self._method), self._method.run()), self._method.exchanges_per_round
        )
        ledger.relaxation_rounds = ledger.rounds

        self.stage = "recovery"
        self._method = None
        budget = settings.recovery_rounds
        if budget is None:
            budget = RECOVERY_ROUNDS * max(routes.longest, SHORT_ROUTE) // SHORT_ROUTE
        search = Search(
            routes, sources, self._sizes, self._scale, settings.tol, ledger, ledger.rounds + budget
        )
        yield from ledger.count(search.run(relaxed))
        return "converged"

    def _guarantee(self, start: Iterate) -> Program[Candidate | Infeasibility]:
        routes, low = self._routes, self._sources.low
        guaranteed = self._sources.held(low, low)
        sizes = yield from routes.announce(low)
        cold = Iterate(low, 0 * start.arc_rates, 0 * start.link_prices, 0 * start.flow_prices)
        method = Fast(routes, guaranteed, sizes, self._scale, cold)
        watch = meet_guarantees(routes, guaranteed, method)
        return (yield from self.ledger.count(during(watch, method.run())))

    def _watch(self, method: Iteration) -> Program[Certificate]:
        """Certify one iterate after another, until one is good enough."""
        ledger = self.ledger
        while True:
            found = yield from self._measure(method)
            ledger.report_progress("relaxation")
            if (
                ledger.upper_bound - found.relaxed_utility
                <= self._plan.settings.tol * found.magnitude
            ):
                return found
            if found.utility > ledger.best_utility + WORTH_PUBLISHING * found.magnitude:
                allocation = yield from install(self._routes, found.fitted)
                ledger.offer(Candidate(allocation, found.utility, keeps_guarantees=True))

    def _measure(self, method: Iteration) -> Program[Certificate]:
        self._latest = method.current()
        measuring = certify(
            self._routes, self._sources, self._scale, self._latest, self._plan.settings.tol
        )
        if isinstance(method, Dpda):
            self.ledger.report_rates(self._latest.rates, method.average_rates())
            found, qualities = yield from both(measuring, method.qualities())
            self.ledger.iterates = Iterates(*qualities)
        else:
            self.ledger.report_rates(self._latest.rates)
            found = yield from measuring
        self.ledger.record(found)
        return found

    def _salvage(self) -> Program[None]:
        """Out of rounds: iterate no more, but make the most of the point reached."""
        if self._method:
            found = yield from self._measure(self._method)
            self.ledger.offer((yield from round_off(self._routes, self._sources, found.iterate)))
        elif self._latest:
            self.ledger.offer((yield from round_off(self._routes, self._sources, self._latest)))
