"""Leading a running network through one scenario after another, on any engine."""

import contextlib
import dataclasses
import fcntl
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Literal

from coordinator.collecting.collector import Collector
from coordinator.storage import changes
from coordinator.storage.folder import RunFolder
from coordinator.storage.network import Network
from coordinator.storage.records import RunState
from coordinator.storage.result import Result
from dpda.report.upkeep import Watch
from dpda.running.local import RunOptions, run_network
from dpda.running.steering import successor
from dpda.scenario import Scenario


class Deadline:
    """One time limit for all of a study's solves."""

    def __init__(self, timeout: float | None) -> None:
        self._end = None if timeout is None else time.monotonic() + timeout

    @property
    def passed(self) -> bool:
        return self._end is not None and time.monotonic() >= self._end

    def timeout(self) -> float | None:
        """What is left for the next solve, which takes no limit of 0."""
        return None if self._end is None else max(self._end - time.monotonic(), 1e-9)

    def why_ended(self) -> Literal["time_limit", "interrupted"]:
        return "time_limit" if self.passed else "interrupted"


def run_steps(
    network: Network,
    later: Iterator[Scenario],
    path: Path | None,
    options: RunOptions,
    on_result: Callable[[Collector, Result], None],
    watch: Watch | None = None,
    pause: float = 0.0,
) -> Result:
    """Solve `network`, then change it to each of the `later` scenarios, as `dpda apply` would.

    `on_result` gets the answer to each, and nothing for one that the run's end cuts short.
    Each answer stays in force for `pause` seconds.
    """
    with contextlib.ExitStack() as steering:
        leader = _Leader(later, on_result, pause, options.keep_running, steering)

        def watch_and_lead(collector: Collector, state: RunState) -> None:
            if watch:
                watch(collector, state)
            leader.attend(collector, state)

        options = dataclasses.replace(options, keep_running=True)
        return run_network(network, path, options, watch_and_lead)


@dataclasses.dataclass
class _Leader:
    later: Iterator[Scenario]
    on_result: Callable[[Collector, Result], None]
    pause: float
    keep_running: bool
    steering: contextlib.ExitStack  # holds the lock that makes `dpda apply` wait its turn
    revision: int | None = None  # of the latest scenario
    due: float | None = None  # when the next may follow, once the latest has its answer

    def attend(self, collector: Collector, state: RunState) -> None:
        folder, result = collector.folder, collector.result
        if self.revision is None:
            self.revision = collector.network.revision
            hold_off_changes(folder, self.steering)
        if state.ended:
            folder.next_network.unlink(missing_ok=True)
        if state.state != "idle" or result is None:
            return
        if collector.network.revision < self.revision and not folder.next_network.exists():
            collector.failure = f"a step was refused: {changes.refusal(folder)}"
        elif self.due is None and result.revision >= self.revision:
            self.on_result(collector, result)
            self.due = time.monotonic() + self.pause
        if self.due is not None and time.monotonic() >= self.due:
            self._go_on(collector)

    def _go_on(self, collector: Collector) -> None:
        if (scenario := next(self.later, None)) is not None:
            changed = revised(collector.network, scenario)
            changes.request(collector.folder, changed)
            self.revision, self.due = changed.revision, None
        elif self.keep_running:
            self.steering.close()
        else:
            collector.ended = True


def hold_off_changes(folder: RunFolder, until: contextlib.ExitStack) -> None:
    """Make `dpda apply` wait its turn."""
    lock = until.enter_context((folder.control / "apply.lock").open("a"))
    with contextlib.suppress(BlockingIOError):  # its holder would be waiting for us
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)


def revised(running: Network, scenario: Scenario) -> Network:
    """The next revision. It keeps the run's routing and impairment, which options may have set."""
    kept = {"routing": running.settings.routing, "impairment": None}
    return successor(running, scenario.model_copy(update=kept))
