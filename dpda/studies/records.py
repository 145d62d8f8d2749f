"""What a study found, as `replay.json` and `whatif.json` hold it. See `docs/studies.md`."""

from os import PathLike
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

import msgspec

from coordinator.storage.folder import read_lines
from coordinator.storage.result import Changed, Result, RunStatus
from node_daemon.model.plan import Method, RoutingRule
from node_daemon.model.reports import Verdict
from node_daemon.process.config import as_json, read_record

RATES_FILE = "rates.jsonl"

# "unfinished" is stored while the study goes on, and stays if it fails or is killed.
StudyStatus = Literal["unfinished", "finished", "interrupted", "time_limit", "no_allocation"]
Failing = Literal["link", "node", "group"]


class Study(msgspec.Struct, frozen=True, kw_only=True):
    stem: ClassVar[str]  # of its files' names

    version: Literal[1] = 1
    name: str
    status: StudyStatus = "unfinished"
    method: Method
    routing: RoutingRule
    unit: str
    planned: int  # how many steps or failures a finished study has

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Read the record in a file, or in a study's folder."""
        path = Path(path)
        return read_record(path / f"{cls.stem}.json" if path.is_dir() else path, cls)

    def to_json(self) -> str:
        return as_json(self).decode()

    def to_dict(self) -> dict[str, Any]:
        """The record as plain data."""
        record: dict[str, Any] = msgspec.json.decode(self.to_json())
        return record


class StepResult(msgspec.Struct, frozen=True, kw_only=True):
    name: str
    status: RunStatus
    utility: float | None
    upper_bound: float | None
    rounds: int
    changed: Changed | None  # from the step before
    stranded_flows: list[str]
    flows: int
    first_allocation_rounds: int | None
    seconds: float

    @classmethod
    def of(cls, name: str, flows: int, result: Result) -> Self:
        copied = (field for field in cls.__struct_fields__ if field not in ("name", "flows"))
        return cls(name=name, flows=flows, **{field: getattr(result, field) for field in copied})


class Replay(Study, frozen=True, kw_only=True):
    """The outcome of each step that was finished, the first being the start."""

    stem = "replay"

    steps: tuple[StepResult, ...]

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Replay":
        """Read the record in a file or a folder. A timed one gets the rates that lie beside it."""
        path = Path(path)
        path = path / f"{cls.stem}.json" if path.is_dir() else path
        if "duration" not in read_record(path, dict[str, msgspec.Raw]):
            return read_record(path, Replay)
        rates = tuple(read_lines(path.with_name(RATES_FILE), RateInForce))
        return msgspec.structs.replace(read_record(path, TimedReplay), rates=rates)


class RateInForce(msgspec.Struct, frozen=True, gc=False):
    """A line of `rates.jsonl`, whose version is that of the `replay.json` beside it."""

    at: float
    flow: str
    rate: float


class Sample(msgspec.Struct, frozen=True):
    """How things stand from `at` until the next sample."""

    at: float
    flows: float
    utility: float  # of the rates in force
    upper_bound: float | None  # the latest that the nodes have reported


class Wait(msgspec.Struct, frozen=True):
    """Seconds from a flow's arrival to its first answer, which may be a rate of 0."""

    median: float | None = None
    p95: float | None = None
    answered: int = 0
    unanswered: int = 0  # arrivals that left, or were still waiting at the end


class Setback(msgspec.Struct, frozen=True):
    """The nodes settled on something other than `converged`."""

    at: float
    status: Verdict


class TimedReplay(Replay, frozen=True, kw_only=True):
    """Its `steps` are the start, and the settled result after the last step."""

    made: int = 0  # of the `planned` steps
    duration: float = 0.0  # seconds from the start's result to the last step; the means cover it
    mean_utility: float | None = None
    mean_bound: float | None = None
    mean_flows: float | None = None
    wait: Wait = Wait()
    lowerings: int = 0
    unscored_flows: tuple[str, ...] = ()  # counted as 0 while their utility was minus infinity
    setbacks: tuple[Setback, ...] = ()
    samples: tuple[Sample, ...] = ()
    rates: tuple[RateInForce, ...] = ()  # stored in a file of their own

    def to_json(self) -> str:
        fields = msgspec.structs.asdict(self)
        del fields["rates"]
        return as_json(fields).decode()

    def __repr__(self) -> str:
        return (
            f"TimedReplay({self.name!r}, {self.status}, mean_utility={self.mean_utility}, "
            f"mean_bound={self.mean_bound}, {self.wait})"
        )


class FailureResult(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The network without one link, one node, or one group of links."""

    link: tuple[str, str] | None = None
    node: str | None = None
    group: str | None = None
    status: RunStatus
    utility: float | None
    upper_bound: float | None
    # None where no number does: there is no allocation, or a flow's utility fell to minus infinity.
    loss: float | None
    stranded_flows: list[str]
    changed: Changed | None  # from the intact allocation
    rounds: int

    @property
    def label(self) -> str:
        return " - ".join(self.link) if self.link else str(self.node or self.group)


class WhatIf(Study, frozen=True, kw_only=True):
    """The intact network's outcome, and that of each failure that was tried, worst first."""

    stem = "whatif"

    failing: Failing
    intact_status: RunStatus
    utility: float | None
    upper_bound: float | None
    failures: tuple[FailureResult, ...]

    def share_lost(self, failure: FailureResult) -> float | None:
        """A failure's loss as a share of the intact utility."""
        return (
            None if failure.loss is None or not self.utility else failure.loss / abs(self.utility)
        )
