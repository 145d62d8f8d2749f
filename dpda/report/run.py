"""A run folder, read a file at a time and only when asked."""

from functools import cached_property

from coordinator.storage.folder import RunFolder, read_lines
from coordinator.storage.records import Metric, RunState
from coordinator.storage.result import Result
from dpda.report.allocation import AllocationView, allocation_of
from dpda.report.trace import Trace, trace_of
from dpda.scenario import Scenario, load
from dpda.traffic.measurement import Measurement
from node_daemon.process.config import read_record


class Run:
    """Only `scenario.yaml` must exist, so an entry of a run's `history/` can be read too."""

    def __init__(self, folder: RunFolder) -> None:
        self.folder = folder

    @cached_property
    def scenario(self) -> Scenario:
        return load(self.folder.scenario)

    @cached_property
    def result(self) -> Result | None:
        return Result.load(self.folder.result) if self.folder.result.exists() else None

    @cached_property
    def state(self) -> RunState | None:
        return self.folder.current_state() if self.folder.status.exists() else None

    @cached_property
    def traffic(self) -> Measurement | None:
        """What `dpda traffic` last found, if that was with the present allocation."""
        if not (self.folder.traffic.exists() and self.result):
            return None
        found = read_record(self.folder.traffic, Measurement)
        return found if found.is_of(self.result) else None

    @cached_property
    def allocation(self) -> AllocationView:
        return allocation_of(self.scenario, self.result)

    @cached_property
    def trace(self) -> Trace:
        return trace_of(read_lines(self.folder.metrics, Metric))  # type: ignore[arg-type]
