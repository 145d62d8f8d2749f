"""A study's progress on standard error: a bar in a terminal, and elsewhere a line a solve."""

import time
from types import TracebackType

from rich.console import Console
from rich.progress import (
    BarColumn,
    MofNCompleteColumn,
    Progress,
    TextColumn,
    TimeElapsedColumn,
    TimeRemainingColumn,
)
from rich.table import Column

from coordinator.collecting.collector import Collector
from coordinator.storage.folder import RunFolder
from coordinator.storage.records import RunState
from coordinator.storage.result import Result
from dpda.cli.display import LINE_EVERY
from dpda.cli.terminal import figure, plain
from node_daemon.model.reports import printable


class StudyProgress:
    """Call it as a run's watcher, and call `advance` after each of `total` solves."""

    def __init__(self, total: int, first: str) -> None:
        self.folder: RunFolder | None = None
        self._total, self._done = total, 0
        self._line_at = time.monotonic()
        self._errors = Console(stderr=True, highlight=False, soft_wrap=True)
        latest = Column(no_wrap=True, overflow="ellipsis", ratio=1)
        self._bar = Progress(
            BarColumn(24),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            TimeRemainingColumn(),
            TextColumn("{task.description}", markup=False, table_column=latest),
            console=self._errors,
            transient=True,
            expand=True,
            redirect_stdout=False,
            speed_estimate_period=3600,  # seconds: one solve may take minutes
        )
        self._task = self._bar.add_task(first, total=total)

    def __enter__(self) -> "StudyProgress":
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.stop()

    def stop(self) -> None:
        if self._bar.live.is_started:
            self._bar.stop()

    def __call__(self, collector: Collector, state: RunState) -> None:
        if self.folder is None:
            self.folder = collector.folder
            self._errors.print(plain(f"run folder: {self.folder.path}"))
            if state.url:
                self._errors.print(plain(f"live page: {state.url}"))
            if self._errors.is_terminal:
                self._bar.start()

    def advance(self, name: str, result: Result) -> None:
        outcome = printable(f"{name}: {result.status}, utility {figure(result.utility)}")
        self._show(self._done + 1, outcome, as_line=True)

    def play(self, steps: int, seconds: float) -> None:
        """For a timed replay, whose steps come too fast for a line each. Its start is one solve,
        and its last step is done when the nodes have settled."""
        doing = f"playing, at {seconds:,.1f} s" if steps < self._total - 1 else "settling"
        due = time.monotonic() - self._line_at >= LINE_EVERY
        self._show(min(1 + steps, self._total - 1), doing, as_line=due)

    def _show(self, done: int, text: str, as_line: bool) -> None:
        self._done = done
        self._bar.update(self._task, completed=done, description=text)
        if as_line and not self._errors.is_terminal:
            self._line_at = time.monotonic()
            self._errors.print(plain(f"{done}/{self._total} {text}"))
