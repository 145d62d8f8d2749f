"""One solve by one component, from its tree to its last allocation.

A session lasts while the component's nodes, links and plans stay the same. After any change the
nodes start another, from what they remember of this one.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.model.arrays import marked
from node_daemon.model.forwarding import Forwarding
from node_daemon.model.plan import Link, Plan
from node_daemon.model.reports import RecoveryEnd, Report, Stage, Verdict
from node_daemon.routing.next_hops import shortest_hops
from node_daemon.solve.allocation import Allocation
from node_daemon.solve.certificate import Certificate
from node_daemon.solve.discovery import discover
from node_daemon.solve.guarantees import Infeasibility, meet_guarantees
from node_daemon.solve.incumbent import Appraiser, Candidate, Incumbent
from node_daemon.solve.installation import Installer
from node_daemon.solve.memory import LastSearch, Memory, Traffic, prices_of
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem, pose
from node_daemon.solve.recovery import tuning
from node_daemon.solve.recovery.repair import Repair
from node_daemon.solve.recovery.rounding import Rounding
from node_daemon.solve.recovery.search import Search
from node_daemon.solve.recovery.shortening import drop_slivers, return_to_shortest_paths, shorten
from node_daemon.solve.relaxation import Relaxation
from node_daemon.solve.reporter import Reporter, named_rates, named_splits
from node_daemon.solve.rounds import OutOfRounds, Rounds


class Session:
    def __init__(
        self,
        plan: Plan,
        links: Sequence[Link],
        memory: Memory,
        rounds: Rounds,
        installer: Installer,
    ) -> None:
        """`links` are those of the plan's that have not been written off."""
        self.stage: Stage = "setup"
        self.rounds = rounds
        self._plan, self._links, self._memory, self._installer = plan, links, memory, installer
        self._relaxation: Relaxation | None = None
        self._repair: Repair | None = None
        self._last_search: LastSearch | None = None

    def memory(self) -> Memory:
        if self._relaxation is None:
            return self._memory
        routes, sources = self._relaxation.problem.routes, self._relaxation.problem.sources
        latest = self._relaxation.latest
        return replace(
            self._memory,
            sources=sources,
            relaxed=Traffic.of(routes, sources, latest.rates, latest.arc_rates),
            link_prices=prices_of(routes.topology, latest.link_prices),
        )

    def run(self, name: str, digest: str, send: Callable[[Report], None]) -> Program[None]:
        """`name` is one that no other session has, and `digest` is the plan's."""
        self._installer.lower({flow.name: flow.max_rate for flow in self._plan.flows})
        relaxation = yield from self._prepare(name, digest, send)
        incumbent, rounds = self._incumbent, self.rounds
        verdict: Verdict = "converged"
        end, at_fault = None, None
        try:
            self.stage = "relaxation"
            root = yield from self._relax(relaxation)
            if isinstance(root, Infeasibility):
                verdict, at_fault = "infeasible", root.flows
                incumbent.link_prices = root.link_prices
            else:
                self.stage = "recovery"
                end = yield from rounds.count(self._recover(relaxation.problem, root))
        except OutOfRounds:
            verdict = "round_limit"
            yield from self._salvage(relaxation)
        if incumbent.best:
            yield from self._bring_into_force(incumbent.best.allocation)
            self._remember(incumbent.best.allocation)
        self.stage = "finished"
        self._reporter.share(incumbent, verdict, end, at_fault)

    def _prepare(
        self, name: str, digest: str, send: Callable[[Report], None]
    ) -> Program[Relaxation]:
        plan, memory, settings = self._plan, self._memory, self._plan.settings
        found = self._discovery = yield from discover(plan, self._links, name, memory, self.rounds)
        routes = found.routes
        flows = [plan.flows[flow] for flow in marked(routes.arcs.routed)]
        problem = yield from pose(routes, flows, settings.tol, memory.sources)
        sources = problem.sources
        start = yield from memory.recall_iterate(routes, sources)
        self._appraiser = Appraiser(sources)
        if found.after_change:
            yield from self._prepare_repair(problem, start)
        self._reporter = Reporter(plan, digest, routes, self.rounds, send)
        self._incumbent = Incumbent(routes.arcs.pools, self._publish)
        self._relaxation = Relaxation(
            problem,
            start,
            settings.method,
            self._appraiser,
            self._incumbent,
            self._reporter,
            self.rounds,
        )
        return self._relaxation

    def _prepare_repair(self, problem: Problem, start: Iterate) -> Program[None]:
        found, sources = self._discovery, problem.sources
        routes, earlier = found.routes_in_force, self._memory.in_force or Traffic()
        rates, arc_rates = yield from earlier.recall(routes, sources)
        price = self._plan.settings.disturbance_price
        self._appraiser = yield from Appraiser.charging(routes.tree, sources, rates, price)
        path_prices = start.class_prices[problem.routes.arcs.flow_row]
        hop_prices = start.link_prices[routes.arcs.out.pool]
        rounding = Rounding(routes, self._appraiser, start.link_prices, path_prices, hop_prices)
        new = np.array([flow.name not in (earlier.rates or ()) for flow in sources.flows], bool)
        self._repair = Repair(rounding, arc_rates, new, found.last_search)

    def _publish(self) -> None:
        if self.rounds.until_first_allocation is None:
            self.rounds.until_first_allocation = self.rounds.spent
        self._reporter.share(self._incumbent)

    def _relax(self, relaxation: Relaxation) -> Program[Certificate | Infeasibility]:
        incumbent, count = self._incumbent, self.rounds.count
        if self._repair:
            safe = yield from count(self._repair.make_safe())
            # Only a failure takes wires away early: a planned change keeps the old ones until the
            # final allocation is in force. Cutting for it now would hurt flows that need only move.
            if self._discovery.link_failed:
                yield from self._bring_into_force(safe.allocation)
            incumbent.offer(safe)
        if relaxation.problem.has_guarantees and incumbent.best is None:
            answer = yield from count(meet_guarantees(relaxation.problem, self._appraiser))
            if isinstance(answer, Infeasibility):
                return answer
            incumbent.offer(answer)
            if answer.allocation.routes is not relaxation.problem.routes:
                yield from count(relaxation.move_to(answer.allocation.routes, relaxation.latest))
        yield from relaxation.begin()
        settings, solving = self._plan.settings, relaxation.run()
        if self._repair and settings.disturbance_price:
            budget = settings.recovery_rounds
            solving = self._repair.improve(relaxation, incumbent, self.rounds, budget)
        return (yield from count(solving, relaxation.exchanges_per_round))

    def _recover(self, problem: Problem, root: Certificate) -> Program[RecoveryEnd]:
        settings, incumbent, repair = self._plan.settings, self._incumbent, self._repair
        if not settings.disturbance_price:
            repair = None  # only its first safe allocation was wanted
        last_search, deadline = None, math.inf
        if repair and repair.suffices(problem, incumbent):
            end = repair.end(incumbent, root, problem.tol)
            last_search = repair.earlier_search
            if settings.recovery_rounds is None:
                deadline = tuning.scaled(tuning.CHANGE_DEADLINE, problem.routes.longest)
        else:
            hurried = repair and problem.scale.flows > tuning.HANDFUL
            usual = tuning.CHANGE_ROUNDS if hurried else tuning.RECOVERY_ROUNDS
            budget = settings.recovery_rounds
            budget = tuning.scaled(usual, problem.routes.longest) if budget is None else budget
            search = Search(problem, root, self._appraiser, incumbent, self.rounds, budget)
            end = yield from search.run()
        self._last_search = last_search or LastSearch(incumbent.upper_bound, incumbent.utility)
        if incumbent.best:
            incumbent.best = yield from self._shorten_routes(incumbent.best, root, end, deadline)
        return end

    def _shorten_routes(
        self, best: Candidate, root: Certificate, end: RecoveryEnd, deadline: float
    ) -> Program[Candidate]:
        def affords(rounds: int) -> bool:
            """Shortening never makes a result late, but one that is late already gets all of it."""
            return not self.rounds.spent <= deadline < self.rounds.spent + rounds

        allocation, found = best.allocation, self._discovery
        chosen_routes = allocation.routes.labels is not found.distances
        if chosen_routes and (end == "gap_closed" or found.link_returned):
            allocation = yield from return_to_shortest_paths(allocation, found.distances)
        best = replace(best, allocation=(yield from shorten(allocation, affords)))
        allowance = self._plan.settings.tol * root.magnitude / 10
        return (yield from drop_slivers(best, self._appraiser, allowance, affords))

    def _salvage(self, relaxation: Relaxation) -> Program[None]:
        """Out of rounds: iterate no more, but make an allocation of the point reached."""
        if self.rounds.until_relaxed is None:
            yield from relaxation.measure()
        problem, point = relaxation.problem, relaxation.latest
        rounding = yield from Rounding.at_prices(problem.routes, self._appraiser, point.link_prices)
        self._incumbent.offer((yield from rounding.round_off(problem, point)))

    def _bring_into_force(self, allocation: Allocation) -> Program[None]:
        if self._plan.settings.packets:
            topology, flows = allocation.routes.topology, self._appraiser.sources.flows
            rates = dict.fromkeys((flow.name for flow in self._plan.flows), 0.0)
            rates |= named_rates(allocation, [flow.name for flow in flows])
            shortest = yield from shortest_hops(topology, self._discovery.distances)
            goal = Forwarding(rates, named_splits(allocation), shortest)
            yield from self._installer.roll_out(topology, goal)

    def _remember(self, allocation: Allocation) -> None:
        routes, sources = allocation.routes, self._appraiser.sources
        in_force = Traffic.of(routes, sources, allocation.rates, allocation.arc_rates)
        self._memory = replace(self._memory, in_force=in_force, last_search=self._last_search)
