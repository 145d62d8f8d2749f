"""The collector's books: what each node has reported, and what goes into the run folder.

It has no socket, and is told the time. It judges nothing: a result is written when the nodes of
every component say that they have finished.
"""

import math
import sys
import time
from collections.abc import Callable, Iterable

import msgspec

from coordinator.assembly import assemble
from coordinator.folder import RunFolder, write_atomically
from coordinator.network import Network
from coordinator.records import (
    COLLECTOR,
    EventRecord,
    LogRecord,
    Metric,
    NodeState,
    ProgressRecord,
    RatesRecord,
    RunPhase,
    RunState,
)
from coordinator.result import Result, RunStatus
from coordinator.shares import Group, Shares
from node_daemon.model.plan import Plan, digest
from node_daemon.model.reports import (
    Event,
    Failure,
    Level,
    Progress,
    Rates,
    Share,
    Stamped,
    Status,
    as_log,
)
from node_daemon.process.config import ConfigError, as_json, read_record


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
        self.folder = folder
        self.result: Result | None = None
        self.failure: str | None = None
        self.ended = False
        self._keep_running, self._url, self._on_log = keep_running, url, on_log
        self._began = self._now = now
        self._statuses: dict[str, Status] = {}
        self._heard: dict[str, float] = {}
        self._shares = Shares()
        self._answered: tuple[int, set[str]] | None = None  # the revision and sessions of `result`
        self._progress: ProgressRecord | None = None
        self._logs: list[LogRecord] = []
        self._metrics: list[Metric] = []
        self._round_of_result = 0
        self._working_since: float | None = None
        self._disk_full = False
        self._adopt(network)
        folder.begin(network)

    def receive(self, node: str, status: Status, reports: Iterable[Stamped], now: float) -> None:
        self._statuses[node], self._heard[node] = status, now
        if self._working_since is None and status.round > self._round_of_result:
            self._working_since = time.monotonic()
        for stamped in reports:
            self._file(node, stamped)

    def _file(self, node: str, stamped: Stamped) -> None:
        when, round_, report = stamped.time, stamped.round, stamped.report
        if log := as_log(report):
            self._record(LogRecord(when, node, log.level, round_, log.message))
        match report:
            case Share():
                self._shares.add(node, report)
            case Failure(message):
                self.failure = f"node {node}: {message}"
            case Progress():
                figures = report.upper_bound, report.relaxed_utility, report.utility
                bound, relaxed, utility = (x if math.isfinite(x) else None for x in figures)
                self._progress = ProgressRecord(
                    when, round_, node, report.stage, bound, relaxed, utility, report.iterates
                )
                self._metrics.append(self._progress)
            case Rates(last, average):
                self._metrics.append(RatesRecord(when, round_, node, last, average))
            case Event(event, neighbour) if log:
                self._metrics.append(
                    EventRecord(when, round_, event, neighbour, f"{node}: {log.message}")
                )

    def log(self, level: Level, message: str) -> None:
        self._record(LogRecord(time.time(), COLLECTOR, level, self._round, message))

    def _record(self, record: LogRecord) -> None:
        self._logs.append(record)
        if self._on_log:
            self._on_log(record)

    @property
    def _round(self) -> int:
        return max((status.round for status in self._statuses.values()), default=0)

    # Changes.

    def plan_owed(self, node: str) -> Plan | None:
        """The node's current plan, if it last reported holding another."""
        status = self._statuses.get(node)
        return self.network.plans[node] if status and status.plan != self._digests[node] else None

    def change(self, network: Network) -> None:
        before = self._digests
        self._adopt(network)
        concerned = sum(before[node] != self._digests[node] for node in before)
        message = f"revision {network.revision} changes the configs of {concerned} nodes"
        self.log("info", message)
        self._metrics.append(EventRecord(time.time(), self._round, "change", None, message))

    def _adopt(self, network: Network) -> None:
        self.network = network
        self._digests = {node: digest(plan) for node, plan in network.plans.items()}

    def take_requested_change(self) -> bool:
        request = self.folder.next_network
        if not request.exists():
            return False
        try:
            network = read_record(request, Network)
            if network.plans.keys() != self.network.plans.keys():
                raise ConfigError(f"{request}: plans: these are not the running nodes")
        except ConfigError as error:
            self.log("error", f"refused a change: {error}")
            request.unlink()
            return False
        request.replace(self.folder.network)
        self.change(network)
        return True

    # Results.

    def tick(self, now: float) -> None:
        """Store the nodes' answer, if they have a new one."""
        self._now = now
        answer = self._answer()
        if self.ended or answer is None or self._name(answer) == self._answered:
            return
        try:
            self._publish(assemble(self.network, answer, self._outside(answer), self.result))
        except OSError as error:
            if not self._keep_running:
                raise
            self._note_disk(error)
            return
        self._answered = self._name(answer)
        self.ended = not self._keep_running

    @property
    def idle(self) -> bool:
        """The stored result is the nodes' current answer."""
        answer = self._answer()
        return answer is not None and self._name(answer) == self._answered

    def cut_short(self, status: RunStatus) -> None:
        """Store the best allocation that the nodes have reported, unless they had finished."""
        if self.idle:
            return
        groups = self._current_groups()
        if not groups and self.result is None and self.folder.result.exists():
            self.result = Result.load(self.folder.result)  # an earlier collector knew more
            return
        lost = self._outside(groups) if any(s.lost for g in groups for s in g.values()) else []
        result = assemble(
            self.network, groups, list(filter(self._silent, lost)), self.result, status
        )
        # The shares are as old as the last allocation found, and the work went on after that.
        rounds = max(result.rounds, self._round - self._round_of_result)
        seconds = max(result.seconds, time.monotonic() - (self._working_since or math.inf))
        result = msgspec.structs.replace(result, rounds=rounds, seconds=seconds)
        self._publish(result)

    def _publish(self, result: Result) -> None:
        self.folder.store(result, self.network.scenario)
        self.result, self._round_of_result, self._working_since = result, self._round, None
        self.log("info", f"stored the result of revision {result.revision}: {result.status}")

    def _current_groups(self) -> list[Group]:
        return [
            group
            for group in self._shares.groups
            if all(share.plan == self._digests[node] for node, share in group.items())
        ]

    def _answer(self) -> list[Group] | None:
        """The finished components, if every node outside them has fallen silent."""
        finished = [
            group
            for group in self._current_groups()
            if not all(map(self._silent, group))
            and all(
                share.outcome.verdict and self._statuses[node].finished == share.outcome.session
                for node, share in group.items()
            )
        ]
        outside = self._outside(finished)
        if not finished or not all(map(self._silent, outside)):
            return None
        # A component that nobody has written off and nobody has heard from is yet to start.
        written_off = any(share.lost for group in finished for share in group.values())
        early = self._now - self._began < self.network.settings.start_wait
        if early and not written_off and any(node not in self._heard for node in outside):
            return None
        return finished

    def _outside(self, groups: list[Group]) -> list[str]:
        return [node for node in self.network.plans if not any(node in group for group in groups)]

    def _silent(self, node: str) -> bool:
        return self._now - self._heard.get(node, self._began) > self.network.settings.write_off

    def _name(self, groups: list[Group]) -> tuple[int, set[str]]:
        sessions = {next(iter(group.values())).outcome.session for group in groups}
        return self.network.revision, sessions

    # The folder.

    def state(self) -> RunState:
        nodes = {node: self._node_state(node) for node in self.network.plans}
        state: RunPhase
        if self.failure:
            state = "failed"
        elif self.ended and self.result:
            state = self.result.status
        elif self.idle:
            state = "idle"
        else:
            state = "running" if self._round else "starting"
        url = None if self.ended else self._url
        return RunState(
            state, self.ended, url, time.time(), self.network.revision, self._progress, nodes
        )

    def _node_state(self, node: str) -> NodeState:
        status = self._statuses.get(node)
        if status is None:
            return NodeState("absent")
        return NodeState(
            "silent" if self._silent(node) else status.stage,
            status.round,
            status.pid,
            tuple(status.waiting_for),
            status.bytes_sent,
            status.dropped,
        )

    def flush(self) -> RunState:
        """Write logs, metrics and status. A full disk loses these, and does not stop the run."""
        logs, metrics, state = self._logs, self._metrics, self.state()
        self._logs, self._metrics = [], []
        try:
            self.folder.append_logs(logs)
            self.folder.append_metrics(metrics)
            write_atomically(self.folder.status, as_json(state))
        except OSError as error:
            self._note_disk(error)
        return state

    def _note_disk(self, error: OSError) -> None:
        if not self._disk_full:
            print(f"warning: cannot write the run folder: {error}", file=sys.stderr)
        self._disk_full = True
