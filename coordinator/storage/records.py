"""The records of `status.json`, `logs.jsonl` and `metrics.jsonl`. See `docs/run-folder.md`."""

from typing import Literal

from msgspec import Struct

from coordinator.storage.result import RunStatus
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
    address: str | None = None  # where the nodes carry packets
    socket: str | None = None  # at which applications open flows


class Count(Struct, frozen=True):
    """Packets that have passed one point."""

    bytes: int = 0
    rate: float = 0.0  # between the last two readings, in the scenario's unit


class FlowState(Struct, frozen=True):
    source: str
    destination: str
    port: int | None  # None with a `match`
    offered: Count
    delivered: Count


class OpenedState(Struct, frozen=True):
    """A flow that an application has opened, once it has had an answer."""

    source: str
    destination: str
    state: Literal["allocated", "refused"]
    rate: float


class LinkState(Struct, frozen=True, rename={"tail": "from", "head": "to"}):
    """The flows' packets on one capacity: a direction of a duplex link, or all of another."""

    tail: str
    head: str
    offered: Count
    carried: Count


RunPhase = RunStatus | Literal["starting", "running", "idle", "failed", "away"]


class RunState(Struct, frozen=True):
    state: RunPhase
    ended: bool
    url: str | None
    updated: float
    revision: int
    progress: ProgressRecord | None
    nodes: dict[str, NodeState]
    # Where the nodes carry packets.
    flows: dict[str, FlowState] = {}
    links: list[LinkState] = []
    opened: dict[str, OpenedState] = {}
    churning: bool = False  # flows come and go at the nodes, which may therefore never be idle
    version: Literal[1] = 1
