"""A run folder, read a file at a time and only when asked."""

from functools import cached_property

import msgspec

from coordinator.storage.folder import RunFolder, read_lines
from coordinator.storage.records import Metric, RunState
from coordinator.storage.result import OpenedFlow, Result
from dpda.report.allocation import AllocationView, allocation_of
from dpda.report.trace import Trace, trace_of
from dpda.scenario import Flow, Scenario, load
from dpda.scenario.utilities import SPECS
from dpda.traffic.measurement import Measurement
from node_daemon.process.config import read_record


class Run:
    """Only `scenario.yaml` must exist, so an entry of a run's `history/` can be read too."""

    def __init__(self, folder: RunFolder) -> None:
        self.folder = folder

    @cached_property
    def scenario(self) -> Scenario:
        """With the flows that applications had open when the result was stored."""
        scenario = load(self.folder.scenario)
        if not (self.result and self.result.opened):
            return scenario
        nodes, planned = scenario.network.graph, {flow.name for flow in scenario.flows}
        opened = [
            _as_written(name, flow)
            for name, flow in self.result.opened.items()
            if flow.source in nodes and flow.destination in nodes and name not in planned
        ]
        return scenario.model_copy(update={"flows": (*scenario.flows, *opened)})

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


def _as_written(name: str, flow: OpenedFlow) -> Flow:
    """Not validated again: its name, and a utility stretched by headroom, may pass the limits."""
    utility = msgspec.to_builtins(flow.utility)
    spec = SPECS[utility["type"]].model_construct(**utility)
    keys = msgspec.structs.asdict(flow)
    keys.update(name=name, utility=spec)
    return Flow.model_construct(**keys)
