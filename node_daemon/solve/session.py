"""The one loop that a component's nodes run, for a cold start, a change and a failure alike.

    find routes ─► take flows ─► pass ─► settle ─► quiet
                       ▲         ↺ │        │        │
                       └───────────┴────────┴────────┘  some node has other flows

Passes follow each other until the relaxation is solved. New flows cut no pass short, but they end
the settling at once. Every better allocation goes into force beside whatever comes next.

A session lasts while the component's nodes and links stay the same. After that the nodes start
another, from what they remember of this one.
"""

import math
from collections.abc import Callable, Sequence
from enum import IntEnum

from msgspec.structs import replace

from node_daemon.agreement.lockstep import (
    QUIET,
    Program,
    both,
    during,
    either,
    idle,
    then_idle,
    with_everyone,
)
from node_daemon.model.plan import Link, Plan
from node_daemon.model.reports import RecoveryEnd, Report, Stage, Verdict
from node_daemon.solve.discovery import discover
from node_daemon.solve.flow_set import FlowSet
from node_daemon.solve.installation import Installer
from node_daemon.solve.memory import Memory, Position
from node_daemon.solve.passes import Passes
from node_daemon.solve.publisher import Publisher
from node_daemon.solve.refusals import Refusals
from node_daemon.solve.rounds import OutOfRounds, Rounds
from node_daemon.solve.settling import settle
from node_daemon.solve.tiers import Imprecise


class News(IntEnum):
    """Why the flows must be taken again. The nodes act on the greatest that any of them has."""

    NONE = 0
    REFUSALS = 1  # the same flows, less some whose guarantees cannot be met
    FLOWS = 2
    ROUTES = 3  # and one of them has no routes yet


class Session:
    def __init__(
        self,
        plan: Plan,
        links: Sequence[Link],
        flows: FlowSet,
        memory: Memory,
        rounds: Rounds,
        installer: Installer,
        send: Callable[[Report], None],
    ) -> None:
        """`links` are those of the plan's that have not been written off."""
        self.stage: Stage = "setup"
        self.latest = self._taken = flows  # the node sets the first whenever its flows change
        self.rounds = rounds
        self.prefixes: dict[str, tuple[str, ...]] = {}
        self._plan, self._links, self._memory = plan, links, memory
        self._publisher = Publisher(plan, installer, rounds, send)
        self._refusals, self._failed = Refusals(), False
        self._passes: Passes | None = None

    @property
    def has_new_flows(self) -> bool:
        return self.latest is not self._taken

    def memory(self) -> Memory:
        return self._memory.at(self._passes.position) if self._passes else self._memory

    def run(self, name: str) -> Program[None]:
        """`name` is one that no other session has."""
        self._name, news = name, News.NONE
        yield from self._find_routes(flows_move=False)
        while True:
            self._imprecise: list[str] = []
            verdict, end = yield from during(self._work(news), self._publisher.run())
            yield from self._found.routes.tree.barrier()  # all have it in force
            self.stage = "finished"
            self._publisher.conclude(verdict, end, self._imprecise)
            yield QUIET
            self.rounds.reset()
            self.stage = "setup"
            yield with_everyone([None] * len(self._links))  # which wakes the neighbours
            news = max((yield from self._agree_on_news()), News.FLOWS)

    def _work(self, news: News) -> Program[tuple[Verdict, RecoveryEnd | None]]:
        """Until the flows have stood still for long enough to settle."""
        outcome: News | RecoveryEnd | None = news
        verdict: Verdict = "converged"
        try:
            while isinstance(outcome, News):
                yield from self._follow(outcome)
                outcome = yield from self.rounds.count(self._answer())
        except OutOfRounds:
            assert self._passes
            verdict, outcome = "round_limit", None
            yield from self._passes.salvage()
        except Imprecise as imprecise:
            verdict, outcome, self._imprecise = "imprecise", None, imprecise.flows
        yield from self._publisher.flush()
        return "infeasible" if self._refusals.proof else verdict, outcome

    def _follow(self, news: News) -> Program[None]:
        if news >= News.FLOWS:
            self._memory, self.rounds.began = self._memory.after_start(), self.rounds.spent
        if news == News.ROUTES:
            yield from self._publisher.flush()
            yield from self._find_routes(flows_move=True)
        elif news:
            assert self._passes
            position = self._passes.position if news == News.FLOWS else self._passes.start
            if news == News.FLOWS:
                yield from self._update_flows()
            yield from self.rounds.count(self._take_flows(position), limited=False)

    def _answer(self) -> Program[News | RecoveryEnd | None]:
        passes = self._passes
        assert passes
        self.stage, self._news = "relaxation", News.NONE
        beside = then_idle(both(passes.relaxation.run(), self._await_news()))
        if news := (yield from during(self._make_passes(passes), beside)):
            return news
        if self._refusals.proof:
            return None
        self.stage = "recovery"
        outcome = yield from either(settle(passes, self._found), self._await_news())
        self._memory = self._memory.after_start()
        return outcome

    def _make_passes(self, passes: Passes) -> Program[News]:
        if passes.start.in_force and (self._failed or self.rounds.until_first_allocation is None):
            yield from both(self._make_safe(passes), passes.make())
        else:
            yield from passes.make()
        if passes.incumbent.best is None and (proof := (yield from passes.meet_guarantees())):
            yield from self._refusals.refuse(proof, passes.start, self._taken)
            return News.REFUSALS
        while not (self._news or passes.relaxation.solved):
            yield from passes.make()
        return self._news

    def _make_safe(self, passes: Passes) -> Program[None]:
        safe = yield from passes.cut_to_fit()
        if safe.utility > -math.inf and self.rounds.until_first_allocation is None:
            self.rounds.until_first_allocation = self.rounds.spent
        # Only a failure takes wires away early. After a planned change this would cut flows that
        # the first pass need only move.
        if self._failed:
            self._failed = False
            self._publisher.cut_back(safe.allocation)

    # Routes and flows.

    def _find_routes(self, flows_move: bool) -> Program[None]:
        self.stage, memory, self._passes = "setup", self.memory(), None
        self._memory, self._taken, self._refusals = memory, self.latest, Refusals()
        plan = replace(self._plan, flows=tuple(self._taken.by_name.values()))
        found = yield from discover(plan, self._links, self._name, memory, self.rounds, flows_move)
        self._found, self.prefixes, self._failed = found, found.prefixes, found.link_failed
        self._memory = memory.after_start() if found.started else memory
        self._publisher.use(found)
        position = yield from memory.recall(found.routes, found.routes_in_force, plan)
        yield from self._take_flows(position)

    def _update_flows(self) -> Program[None]:
        """A node whose new flows have no routes yet keeps its last ones for another pass."""
        earlier = self._taken
        self._taken = earlier if self._own_news() == News.ROUTES else self.latest
        yield from self._refusals.reconsider(self._found.routes.tree, earlier, self._taken)

    def _take_flows(self, position: Position) -> Program[None]:
        flows = self._refusals.admitted(self._taken)
        passes = self._passes = yield from Passes.begin(
            flows, position, self._memory.started, self._plan.settings, self.rounds, self._publisher
        )
        self._publisher.answer(self._taken, self._refusals, passes.problem, passes.incumbent)

    def _own_news(self) -> News:
        if not self.has_new_flows:
            return News.NONE
        served = map(self._found.routes.topology.serves, self.latest.by_name.values())
        return News.FLOWS if all(served) else News.ROUTES

    def _agree_on_news(self) -> Program[News]:
        return News(int((yield from self._found.routes.tree.largest(self._own_news()))))

    def _await_news(self) -> Program[News]:
        while not (news := (yield from self._agree_on_news())):
            yield from idle(1)
        self._news = news
        return news
