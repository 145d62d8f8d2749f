"""The records of `status.json`, `logs.jsonl` and `metrics.jsonl`. See `docs/run-folder.md`."""

from typing import Literal

from msgspec import Struct

from coordinator.result import RunStatus
from node_daemon.model.reports import Iterates, Level, Stage, log_line

COLLECTOR = "(collector)"  # the `node` of the collector's own log records


class LogRecord(Struct, frozen=True):
    time: float
    node: str
    level: Level
    round: int
    message: str
    version: Literal[1] = 1

    def line(self) -> str:
        return log_line(self.time, self.node, self.level, self.round, self.message)


class _Metric(Struct, frozen=True, tag_field="kind"):
    time: float
    round: int


class ProgressRecord(_Metric, frozen=True, tag="progress"):
    root: str
    stage: Stage
    upper_bound: float | None
    relaxed_utility: float | None
    utility: float | None
    iterates: Iterates | None
    version: Literal[1] = 1


class RatesRecord(_Metric, frozen=True, tag="rates"):
    node: str
    last: dict[str, float]
    average: dict[str, float]
    version: Literal[1] = 1


class EventRecord(_Metric, frozen=True, tag="event"):
    event: Literal["restarted", "lost", "back", "change"]
    node: str | None
    message: str
    version: Literal[1] = 1


Metric = ProgressRecord | RatesRecord | EventRecord


class NodeState(Struct, frozen=True):
    state: Stage | Literal["absent", "silent"]
    round: int = 0
    pid: int | None = None
    waiting_for: tuple[str, ...] = ()
    bytes_sent: int = 0
    dropped: int = 0


RunPhase = RunStatus | Literal["starting", "running", "idle", "failed", "away"]


class RunState(Struct, frozen=True):
    state: RunPhase
    ended: bool
    url: str | None
    updated: float
    revision: int
    progress: ProgressRecord | None
    nodes: dict[str, NodeState]
    version: Literal[1] = 1
