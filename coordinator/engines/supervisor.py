"""Keeping processes up, by the same rules for a local run and for a machine's bundle.

- One that exits with status 0 has finished.
- One that a signal ends is started again, however often.
- One that fails is started again, unless its input is bad or it keeps failing.
"""

import contextlib
import signal
import subprocess
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

FAILURES_ALLOWED = 3  # in a row
STEADY = 60.0  # seconds after which a process's earlier failures are forgotten
BAD_INPUT = 2  # an exit status that trying again will not change


@dataclass(frozen=True)
class Service:
    name: str
    start: Callable[[], subprocess.Popen[bytes]]
    grace: float = 1.0  # seconds between asking it to exit and killing it
    last_words: Callable[[], str] = str  # what it wrote, if nobody has seen that


class CannotRun(Exception):
    def __init__(self, service: Service, status: int) -> None:
        super().__init__(f"{service.name} cannot run")
        self.service, self.status = service, status


@dataclass
class _Running:
    service: Service
    process: subprocess.Popen[bytes]
    since: float
    failures: int


class Supervisor:
    def __init__(
        self, log: Callable[[Literal["warning", "error"], str], None], restart: bool = True
    ) -> None:
        self._log, self._restart = log, restart
        self._running: dict[str, _Running] = {}

    @property
    def running(self) -> list[str]:
        return list(self._running)

    def start(self, service: Service, failures: int = 0) -> None:
        self._running[service.name] = _Running(service, service.start(), time.monotonic(), failures)

    def check(self) -> None:
        """See to the processes that have ended. Raises `CannotRun` on giving one up."""
        for name, each in list(self._running.items()):
            if (status := each.process.poll()) is not None:
                del self._running[name]
                if status:
                    self._recover(each, status)

    def _recover(self, ended: _Running, status: int) -> None:
        service = ended.service
        failures = ended.failures if time.monotonic() - ended.since <= STEADY else 0
        if status < 0 or status > 128:  # the second is how a signal's handler says so
            self._log("warning", f"{service.name} was ended by signal {abs(status) % 128}")
        else:
            said = service.last_words()
            self._log("error", f"{service.name} exited with status {status}{said and ': '}{said}")
            failures += 1
            if status == BAD_INPUT or failures >= FAILURES_ALLOWED:
                raise CannotRun(service, status)
        if self._restart:
            self.start(service, failures)

    def end(self, names: Iterable[str] | None = None) -> None:
        """End these together, or all, and wait until they have gone."""
        chosen = self.running if names is None else names
        ending = [self._running.pop(name) for name in chosen if name in self._running]
        asked = time.monotonic()
        for each in ending:
            each.process.terminate()
            each.process.send_signal(signal.SIGCONT)  # one that an experiment has paused
        for each in ending:
            with contextlib.suppress(subprocess.TimeoutExpired):
                each.process.wait(max(asked + each.service.grace - time.monotonic(), 0))
            each.process.kill()
            each.process.wait()
