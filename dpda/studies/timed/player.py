"""Making each step of a timed timeline at its time, and noting what the nodes put in force."""

import math
import time
from collections.abc import Callable, Sequence

import msgspec
from msgspec.structs import replace

from coordinator.collecting.collector import Collector
from coordinator.collecting.shares import Shares
from coordinator.storage.folder import write_atomically
from coordinator.storage.result import Result
from dpda.running.addressing import carry_over
from dpda.running.plans import Planner
from dpda.scenario import Scenario, Step, dump, parse
from dpda.scenario.timeline import State
from dpda.studies.records import Setback
from dpda.studies.timed.scoring import Answer, Bound, Change, Departure, Happening
from node_daemon.model.plan import Plan
from node_daemon.model.reports import InForce, Share, Stamped


class TimelinePlayer:
    """A step that changes only flows makes new plans for their sources, and touches no other."""

    def __init__(
        self,
        collector: Collector,
        steps: Sequence[Step],
        simulated: bool,
        on_start: Callable[[Result], None],
    ) -> None:
        self.at_start: list[Happening] = []  # up to the first result
        self.later: list[Happening] = []
        self.setbacks: list[Setback] = []
        self.due = -math.inf
        self.made = 0  # steps
        self.elapsed = 0.0  # seconds of the timeline, up to its last step
        self._collector, self._steps = collector, steps
        self._simulated, self._on_start = simulated, on_start
        network = collector.network
        self._start = parse(network.scenario, network.name)  # as the run's options left it
        self._state = State(self._start.links, self._start.flows, self._start.utilities)
        self._planner = Planner(self._start, network.settings)
        self._origin: float | None = None  # of the timeline, on the engine's clock
        self._shares = Shares()
        # Nodes whose links have changed and that have yet to answer, with their plans since then.
        self._unmoved: dict[str, set[str]] = {}
        for flow in self._start.flows:
            self._note(Change(0.0, flow.source, self._planner.planned(flow)))

    @property
    def nodes_have_moved(self) -> bool:
        return not self._unmoved

    def play(self, now: float) -> None:
        if self._origin is None:
            assert self._collector.result
            self._origin = now
            self._on_start(self._collector.result)
        if self.made == len(self._steps):
            self.stop()  # only now, so that the last step did not have to wait for it
            return
        if steps := self._take_due(self._origin, now):
            self._make(steps)
        following = self._time_of(min(self.made, len(self._steps) - 1))
        self.elapsed = min(max(now - self._origin, self._latest), following)
        self.due = self._origin + following

    def stop(self) -> None:
        if self.due == math.inf:
            return
        self.due, collector = math.inf, self._collector
        if self.made:
            collector.network = replace(collector.network, scenario=dump(self._moment()))
            write_atomically(collector.folder.network, msgspec.json.encode(collector.network))

    def hear(self, node: str, stamped: Stamped, now: float) -> None:
        match stamped.report:
            case InForce(rates):
                self._note(Answer(self._time(stamped, now), node, rates))
            case Share() as share:
                if share.plan in self._unmoved.get(node, ()):
                    del self._unmoved[node]
                before = self._shares.groups
                self._shares.add(node, share)
                if self._shares.groups is not before:
                    self._note_outcome(self._time(stamped, now), share)

    # Steps.

    def _time_of(self, index: int) -> float:
        return self._steps[index].at or 0.0

    @property
    def _latest(self) -> float:
        return self._time_of(self.made - 1) if self.made else 0.0

    def _take_due(self, origin: float, now: float) -> Sequence[Step]:
        """They go to the nodes as one change. But a source must hear that a flow has left before
        it hears that the flow is back, or it would have nothing new to answer."""
        first, gone = self.made, set[str]()
        while self.made < len(self._steps) and origin + self._time_of(self.made) <= now:
            changes = self._steps[self.made].flows
            if not gone.isdisjoint(changes):
                break
            gone.update(name for name, new in changes.items() if new is None or "source" in new)
            self.made += 1
        return self._steps[first : self.made]

    def _make(self, steps: Sequence[Step]) -> None:
        running = self._collector.network
        concerned = set[str]().union(*map(self._take, steps))
        plans = {node: self._planner.plan_of(node) for node in concerned}
        changed = replace(
            running,
            plans=running.plans | plans,
            flows=tuple(self._state.flows),
            capacities=self._planner.capacities,
            revision=running.revision + 1,
        )
        self._collector.change(carry_over(running, changed), noted=any(s.links for s in steps))
        self._await_moves(running.plans, plans)

    def _take(self, step: Step) -> set[str]:
        """Returns the nodes whose plans it may change."""
        flows, network = self._state.flows, self._collector.network
        earlier = [flows[name] for name in step.flows if name in flows]
        self._state.take(step)
        if step.links:  # routes and flows' default limits follow from the links
            self._planner, concerned = Planner(self._moment(), network.settings), set(network.plans)
        else:
            concerned = set[str]().union(*map(self._planner.remove, earlier))
            concerned.update(*(self._planner.add(flows[f]) for f in step.flows if f in flows))
        for name in step.flows:
            if flow := flows.get(name):
                self._note(Change(step.at or 0.0, flow.source, self._planner.planned(flow)))
            else:
                self._note(Departure(step.at or 0.0, name))
        return concerned

    def _moment(self) -> Scenario:
        return self._start.in_state(self._state)

    def _await_moves(self, before: dict[str, Plan], plans: dict[str, Plan]) -> None:
        for node, plan in plans.items():
            if plan.links != before[node].links:
                self._unmoved[node] = set()
            if node in self._unmoved:
                self._unmoved[node].add(self._collector.plan_digest(node))

    # Reports.

    def _note(self, happening: Happening) -> None:
        (self.at_start if self._origin is None else self.later).append(happening)

    def _time(self, stamped: Stamped, now: float) -> float:
        """When the node made the report, which a process sends some time later."""
        if self._origin is None:
            return 0.0
        if self._simulated:  # rounding must not put an answer before its step
            return max(round(now - self._origin, 9), self._latest)
        age = time.time() - stamped.time
        return max(round(time.monotonic() - age - self._origin, 6), 0.0)

    def _note_outcome(self, at: float, share: Share) -> None:
        """`share` has completed its component's."""
        if self._origin is not None and share.outcome.verdict not in (None, "converged"):
            self.setbacks.append(Setback(at, share.outcome.verdict))
        groups = self._shares.groups
        bounds = [next(iter(group.values())).outcome.upper_bound for group in groups]
        whole = sum(map(len, groups)) == len(self._collector.network.plans)
        if whole:
            stranded = [flow for group in groups for one in group.values() for flow in one.stranded]
            self._note(Bound(at, math.fsum(bounds), stranded))
