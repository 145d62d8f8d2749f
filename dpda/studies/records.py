"""What a study found, as `replay.json` and `whatif.json` hold it. See `docs/studies.md`."""

from os import PathLike
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

import msgspec

from coordinator.storage.result import Changed, RunStatus
from node_daemon.model.plan import Method, RoutingRule
from node_daemon.process.config import as_json, read_record

# "unfinished" is stored while the study goes on, and stays if it fails or is killed.
StudyStatus = Literal["unfinished", "finished", "interrupted", "time_limit", "no_allocation"]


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
        record: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(self))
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


class Replay(Study, frozen=True, kw_only=True):
    """The outcome of each step that was finished, the first being the start."""

    stem = "replay"

    steps: tuple[StepResult, ...]


class FailureResult(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The network without one link, or without one node."""

    link: tuple[str, str] | None = None
    node: str | None = None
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
        return " - ".join(self.link) if self.link else str(self.node)


class WhatIf(Study, frozen=True, kw_only=True):
    """The intact network's outcome, and that of each failure that was tried, worst first."""

    stem = "whatif"

    failing: Literal["link", "node"]
    intact_status: RunStatus
    utility: float | None
    upper_bound: float | None
    failures: tuple[FailureResult, ...]

    def share_lost(self, failure: FailureResult) -> float | None:
        """A failure's loss as a share of the intact utility."""
        return (
            None if failure.loss is None or not self.utility else failure.loss / abs(self.utility)
        )
