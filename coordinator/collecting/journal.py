"""The logs and metrics that wait to be written to the run folder."""

import math
import time
from collections.abc import Callable

from coordinator.storage.folder import RunFolder
from coordinator.storage.records import (
    COLLECTOR,
    EventRecord,
    LogRecord,
    Metric,
    ProgressRecord,
    RatesRecord,
)
from node_daemon.model.reports import Event, Level, Progress, Rates, Stamped, as_log


class Journal:
    def __init__(self, on_log: Callable[[LogRecord], None] | None) -> None:
        self.progress: ProgressRecord | None = None  # the latest
        self._on_log = on_log
        self._logs: list[LogRecord] = []
        self._metrics: list[Metric] = []

    def add(self, node: str, stamped: Stamped) -> None:
        when, round_, report = stamped.time, stamped.round, stamped.report
        if log := as_log(report):
            self._add_log(LogRecord(when, node, log.level, round_, log.message))
        match report:
            case Progress():
                figures = report.upper_bound, report.relaxed_utility, report.utility
                bound, relaxed, utility = (x if math.isfinite(x) else None for x in figures)
                self.progress = ProgressRecord(
                    when, round_, node, report.stage, bound, relaxed, utility, report.iterates
                )
                self._metrics.append(self.progress)
            case Rates(last, average):
                self._metrics.append(RatesRecord(when, round_, node, last, average))
            case Event(event, neighbour) if log:
                self._metrics.append(
                    EventRecord(when, round_, event, neighbour, f"{node}: {log.message}")
                )

    def log(self, level: Level, round_: int, message: str) -> None:
        """Add a record of the collector's own."""
        self._add_log(LogRecord(time.time(), COLLECTOR, level, round_, message))

    def note_change(self, round_: int, message: str) -> None:
        self.log("info", round_, message)
        self._metrics.append(EventRecord(time.time(), round_, "change", None, message))

    def write(self, folder: RunFolder) -> None:
        """What cannot be written is lost, so that a full disk does not fill the memory too."""
        logs, metrics = self._logs, self._metrics
        self._logs, self._metrics = [], []
        folder.append_logs(logs)
        folder.append_metrics(metrics)

    def _add_log(self, record: LogRecord) -> None:
        self._logs.append(record)
        if self._on_log:
            self._on_log(record)
