"""Keeping a run's `report.html` up to date, without ever putting the run at risk."""

import contextlib
import sys
import threading
from collections.abc import Callable, Iterator

from coordinator.collecting.collector import Collector
from coordinator.storage.folder import RunFolder
from coordinator.storage.records import RunState
from coordinator.storage.result import Result
from node_daemon.model.reports import printable

SETTLE = 1.0  # seconds: results that follow each other faster share one report
ROUTINE = 10.0  # seconds between reports while only the opened flows change

Watch = Callable[[Collector, RunState], None]

_drawing = threading.Lock()


def try_report(folder: RunFolder) -> None:
    """Write the report. The result is safe by now, so any failure is only a warning."""
    try:
        from dpda.report.page import write_report
        from dpda.report.run import Run

        with _drawing:
            write_report(Run(folder))
    except Exception as error:
        cause = printable(f"{type(error).__name__}: {error}")
        print(f"warning: cannot write {folder.report}: {cause}", file=sys.stderr)


@contextlib.contextmanager
def refreshing_report(watch: Watch | None) -> Iterator[Watch]:
    """`watch`, which now also has the report rewritten for each result of a network that stays up.

    That is done on another thread, so that the collector keeps listening to its nodes.
    """
    timer: threading.Timer | None = None
    drawn: Result | None = None

    def watch_and_refresh(collector: Collector, state: RunState) -> None:
        nonlocal timer, drawn
        waits = collector.is_routine and timer is not None and timer.is_alive()
        is_whole = state.state == "idle" or state.churning
        if is_whole and collector.result is not drawn and not waits:
            if timer:
                timer.cancel()
            pause = ROUTINE if collector.is_routine else SETTLE
            timer, drawn = threading.Timer(pause, try_report, [collector.folder]), collector.result
            timer.start()
        if watch:
            watch(collector, state)

    try:
        yield watch_and_refresh
    finally:
        if timer:
            timer.cancel()
            timer.join()
