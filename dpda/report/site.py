"""What the live server answers, and how it keeps the cost of answering small.

Each answer is made on request and kept until its files change. One whose files change all the time
also rests after being made, for so long that no number of viewers can slow the run.
"""

import threading
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import msgspec

from coordinator.storage.folder import RunFolder
from dpda.report import prometheus
from dpda.report.page import live_page
from dpda.report.parts import PARTS, Part
from dpda.report.run import Run
from node_daemon.model.plan import digest

REST = 50  # times the processor time that it took to make
LONGEST_REST = 30.0  # seconds


class Answer(NamedTuple):
    content_type: str
    body: bytes
    version: str | None = None  # for a client that already holds it


class Kept:
    """Bytes that are made from some files, and made again only after those have changed."""

    def __init__(
        self, make: Callable[[], bytes], sources: Sequence[Path] = (), rests: bool = False
    ) -> None:
        self._make, self._sources, self._rests = make, sources, rests
        self._lock = threading.Lock()
        self._body, self._version, self._resting_until = b"", "", 0.0

    def get(self) -> tuple[bytes, str]:
        """The bytes and their version."""
        with self._lock:
            version = digest([_stamp(path) for path in self._sources])
            if version != self._version and time.monotonic() >= self._resting_until:
                began = time.thread_time()
                self._body, self._version = self._make(), version
                if self._rests:
                    rest = min(REST * (time.thread_time() - began), LONGEST_REST)
                    self._resting_until = time.monotonic() + rest
            return self._body, self._version


def _stamp(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except FileNotFoundError:
        return ()
    return status.st_ino, status.st_mtime_ns, status.st_size


class Site:
    def __init__(self, folder: RunFolder) -> None:
        def encoded(part: Part) -> bytes:
            return msgspec.json.encode(part.read(Run(folder)))

        self._page = Kept(live_page)
        self._parts = {
            # The collector paces new allocations, and they are what a viewer waits for.
            f"/data/{name}": Kept(
                partial(encoded, part), part.sources(folder), rests=name != "allocation"
            )
            for name, part in PARTS.items()
        }
        self._metrics = (
            Kept(lambda: prometheus.state_metrics(Run(folder).state), [folder.status]),
            Kept(lambda: prometheus.result_metrics(Run(folder).result), [folder.result]),
        )

    def answer(self, path: str) -> Answer | None:
        if path == "/":
            return Answer("text/html; charset=utf-8", self._page.get()[0])
        if path == "/metrics":
            body = b"".join(kept.get()[0] for kept in self._metrics)
            return Answer(prometheus.CONTENT_TYPE, body)
        if path in self._parts:
            return Answer("application/json", *self._parts[path].get())
        return None
