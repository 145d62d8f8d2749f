"""The data behind the page, in parts that change at different times.

`report.html` holds them all, and the live page fetches each when its files have changed.
"""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from coordinator.storage.folder import RunFolder
from dpda.report.log_tail import log_tail
from dpda.report.run import Run


class Part(NamedTuple):
    read: Callable[[Run], object]
    sources: Callable[[RunFolder], list[Path]]


PARTS = {
    "allocation": Part(lambda run: run.allocation, lambda folder: [folder.scenario, folder.result]),
    "trace": Part(lambda run: run.trace, lambda folder: [folder.metrics]),
    "state": Part(lambda run: run.state, lambda folder: [folder.status]),
    "log": Part(lambda run: log_tail(run.folder), lambda folder: [folder.logs]),
    "traffic": Part(lambda run: run.traffic, lambda folder: [folder.traffic, folder.result]),
}
