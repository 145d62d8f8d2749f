"""The collector: it takes what the nodes report, and keeps the run folder up to date.

It has no socket, and is told the time; only its journal reads a clock, to stamp its lines. It
judges nothing: a result is written when the nodes of every component say that they have finished
or, while flows keep coming and going, now and then from what they have in force.
"""

import math
import sys
from collections.abc import Callable, Iterable

import msgspec

from coordinator.collecting.assembly import assemble, without_effort
from coordinator.collecting.churn import Churn
from coordinator.collecting.journal import Journal
from coordinator.collecting.meter import Meter
from coordinator.collecting.opened import opened_states
from coordinator.collecting.player import Player
from coordinator.collecting.roster import Roster
from coordinator.collecting.shares import Group, Shares
from coordinator.storage import changes
from coordinator.storage.folder import RunFolder, write_atomically
from coordinator.storage.network import Network
from coordinator.storage.records import LogRecord, RunPhase, RunState
from coordinator.storage.result import Result, RunStatus
from node_daemon.model.plan import Plan
from node_daemon.model.reports import Failure, Level, Share, Stamped, Status
from node_daemon.process.config import as_json

_Name = tuple[int, set[tuple[str, int]]]  # an answer's revision, and its outcomes


class Collector:
    def __init__(
        self,
        network: Network,
        folder: RunFolder,
        now: float,
        *,
        keep_running: bool = False,
        url: str | None = None,
        on_log: Callable[[LogRecord], None] | None = None,
    ) -> None:
        self.network, self.folder = network, folder
        self.result: Result | None = None
        self.is_routine = False  # `result` differs from the one before only by churn
        self.failure: str | None = None
        self.ended = False
        self.check_change: changes.Check | None = None  # set by an engine that has limits
        # Set by an engine whose clock is simulated: the real seconds of the work in hand.
        self.stopwatch: Callable[[], float] | None = None
        self.player: Player | None = None  # set by a timed replay
        self._keep_running, self._url = keep_running, url
        self._roster = Roster(network, now)
        self._journal = Journal(on_log)
        self._shares = Shares()
        self._meter = Meter()
        self._churn = Churn()
        self._answered: _Name | None = None  # of `result`
        self._round_of_result = 0
        self._working_since: float | None = None
        self._changed_at: float | None = None  # while a change has no result
        self._disk_full = False
        folder.begin(network)

    def receive(self, node: str, status: Status, reports: Iterable[Stamped], now: float) -> None:
        self._roster.hear(node, status, now)
        self._churn.hear(node, status.asks, now)
        self._meter.read(node, status.counters)
        if self._working_since is None and status.round > self._round_of_result:
            self._working_since = now
        for stamped in reports:
            self._journal.add(node, stamped)
            if self.player:
                self.player.hear(node, stamped, now)
            match stamped.report:
                case Share() as share:
                    self._shares.add(node, share)
                case Failure(message):
                    self.failure = f"node {node}: {message}"

    def log(self, level: Level, message: str) -> None:
        self._journal.log(level, self._roster.round, message)

    # Changes.

    def plan_owed(self, node: str) -> Plan | None:
        """The node's current plan, if it last reported holding another."""
        return self.network.plans[node] if self._roster.has_old_plan(node) else None

    def plan_digest(self, node: str) -> str:
        return self._roster.digest_of(node)

    def change(self, network: Network, noted: bool = True) -> None:
        """The engine starts the nodes that are new, and gives the others their plans.

        A change that is `noted` appears in the log, and as a mark on the report's charts.
        """
        self.network, concerned = network, self._roster.expect(network)
        self._changed_at = self._roster.now
        self._churn.end()  # a quiet network answers a change only when it has settled
        if noted:
            message = f"revision {network.revision} changes the configs of {concerned} nodes"
            self._journal.note_change(self._roster.round, message)

    @property
    def next_step_at(self) -> float:
        """When a timed timeline needs the next `tick`. Infinite if none is being played."""
        return self.player.due if self.player and self.result else math.inf

    def take_requested_change(self) -> bool:
        if self._is_solving_a_change():
            return False  # or a steady stream of changes would never leave time for a result
        try:
            network = changes.take(self.folder, self.network, self.check_change)
        except ValueError as error:
            self.log("error", f"refused a change: {error}")
            return False
        if network:
            self.change(network)
        return network is not None

    def _is_solving_a_change(self) -> bool:
        """A network that has stalled is not: the next change may be what it needs."""
        if self._changed_at is None:
            return False
        still_since = max(self._changed_at, self._roster.advanced_at)
        return self._roster.now - still_since <= self.network.settings.write_off

    # Results.

    def tick(self, now: float) -> None:
        """Play a timed timeline, or else store the nodes' answer if they have a new one."""
        self._roster.now = now
        if self.player and self.next_step_at < math.inf:
            self.player.play(now)
            return
        answer, settled = self._latest_answer()
        if answer and not self.ended and self._churn.allows(settled, now):
            self._store(answer, settled)

    def _latest_answer(self) -> tuple[list[Group] | None, bool]:
        """And whether the nodes have settled on it. Only under churn is any other an answer."""
        if answer := self._roster.answer(self._shares.groups):
            return answer, True
        churning = self._keep_running and self._churn.is_on
        return self._roster.in_force(self._shares.groups) if churning else None, False

    def _store(self, answer: list[Group], settled: bool) -> None:
        if self._name(answer) == self._answered:
            return
        result = assemble(self.network, answer, self._roster.outside(answer), self.result)
        result = self._in_real_time(result)
        if self._answered and self._answered[1] == self._name(answer)[1]:  # no plan has changed
            result = without_effort(result)
        try:
            self._publish(result, routine=self._churn.is_on and _same_network(result, self.result))
        except OSError as error:
            if not self._keep_running:
                raise
            self._note_disk(error)
            return
        self._answered, self._changed_at = self._name(answer), None
        self.ended = not self._keep_running
        self._churn.note_result(len(result.flows), self._roster.now)
        if settled:
            self._churn.end()

    @property
    def nodes_have_moved(self) -> bool:
        """What is in force was found for the links of this revision."""
        if self.player and self.next_step_at < math.inf:
            return self.player.nodes_have_moved
        return self.result is not None and self.result.revision == self.network.revision

    @property
    def nodes_are_quiet(self) -> bool:
        """They have settled on an answer, which need not have been stored."""
        return self._roster.answer(self._shares.groups) is not None

    @property
    def idle(self) -> bool:
        """The stored result is the nodes' current answer."""
        answer = self._roster.answer(self._shares.groups)
        return answer is not None and self._name(answer) == self._answered

    def cut_short(self, status: RunStatus) -> None:
        """Store the best allocation that the nodes have reported, unless they had finished."""
        if self.player:
            self.player.stop()
        if self.idle:
            return
        answer, settled = self._latest_answer()
        if answer and self._churn.is_on:  # it was only waiting for its turn
            self._store(answer, settled)
            return
        roster = self._roster
        groups = roster.current(self._shares.groups)
        if not groups and self.result is None and self.folder.result.exists():
            self.result = Result.load(self.folder.result)  # an earlier collector knew more
            return
        written_off = any(share.lost for group in groups for share in group.values())
        lost = list(filter(roster.is_silent, roster.outside(groups))) if written_off else []
        result = assemble(self.network, groups, lost, self.result, status)
        # The shares are as old as the last allocation found, and the work went on after that.
        rounds = max(result.rounds, roster.round - self._round_of_result)
        began = roster.now if self._working_since is None else self._working_since
        times = dict.fromkeys(
            ["seconds", "network_seconds"], max(result.seconds, roster.now - began)
        )
        self._publish(self._in_real_time(msgspec.structs.replace(result, rounds=rounds, **times)))

    def _in_real_time(self, result: Result) -> Result:
        if self.stopwatch is None:
            return result
        return msgspec.structs.replace(result, seconds=self.stopwatch())

    def _publish(self, result: Result, routine: bool = False) -> None:
        if routine and self.is_routine:  # or churn would crowd all else out of the history
            self.folder.update(result)
        else:
            self.folder.store(result, self.network.scenario)
        self.result, self._round_of_result, self._working_since = result, self._roster.round, None
        self.is_routine = routine
        level: Level = "debug" if routine else "info"
        self.log(level, f"stored the result of revision {result.revision}: {result.status}")

    def _name(self, groups: list[Group]) -> _Name:
        outcomes = (next(iter(group.values())).outcome for group in groups)
        return self.network.revision, {(outcome.session, outcome.serial) for outcome in outcomes}

    # Status.

    def state(self, date: float = 0.0) -> RunState:
        """`date` is the time by the wall clock, for whoever reads the status."""
        nodes = {node: self._roster.state_of(node) for node in self.network.plans}
        phase: RunPhase
        if self.failure:
            phase = "failed"
        elif self.ended and self.result:
            phase = self.result.status
        elif self.idle:
            phase = "idle"
        else:
            phase = "running" if self._roster.round else "starting"
        url, progress = None if self.ended else self._url, self._journal.progress
        heard = {n: s for n, s in self._shares.latest.items() if not self._roster.is_silent(n)}
        state = RunState(
            phase,
            self.ended,
            url,
            date,
            self.network.revision,
            progress,
            nodes,
            opened={} if self.ended else opened_states(self.network, heard),
            churning=self._churn.is_on and not self.ended,
        )
        return self._meter.added_to(state, self.network)

    def flush(self, date: float = 0.0) -> RunState:
        """Write logs, metrics and status. A full disk loses these, and does not stop the run."""
        state = self.state(date)
        try:
            self._journal.write(self.folder)
            write_atomically(self.folder.status, as_json(state))
        except OSError as error:
            self._note_disk(error)
        return state

    def _note_disk(self, error: OSError) -> None:
        if not self._disk_full:
            print(f"warning: cannot write the run folder: {error}", file=sys.stderr)
        self._disk_full = True


def _same_network(result: Result, earlier: Result | None) -> bool:
    fields = "revision", "lost_nodes", "lost_links"
    return earlier is not None and all(getattr(result, f) == getattr(earlier, f) for f in fields)
