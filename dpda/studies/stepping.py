"""Leading a running network through one scenario after another, on any engine."""

import dataclasses
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Literal

from coordinator import changes
from coordinator.collector import Collector
from coordinator.network import Network
from coordinator.records import RunState
from coordinator.result import Result
from dpda.report.upkeep import Watch
from dpda.running import RunOptions, run_network
from dpda.scenario import Scenario
from dpda.steering import successor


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
    awaited: int | None = network.revision  # None from an answer until the next change
    due = 0.0

    def lead(collector: Collector, state: RunState) -> None:
        nonlocal awaited, due
        if watch:
            watch(collector, state)
        request = collector.folder.next_network
        if state.ended:
            request.unlink(missing_ok=True)
        if state.state != "idle" or collector.result is None:
            return
        if awaited is not None and collector.result.revision >= awaited:
            on_result(collector, collector.result)
            awaited, due = None, time.monotonic() + pause
        elif awaited and collector.network.revision < awaited and not request.exists():
            collector.failure = f"a step was refused: {changes.refusal(collector.folder)}"
        if awaited is None and time.monotonic() >= due:
            if (scenario := next(later, None)) is not None:
                changed = revised(collector.network, scenario)
                changes.request(collector.folder, changed)
                awaited = changed.revision
            elif not options.keep_running:
                collector.ended = True

    return run_network(network, path, dataclasses.replace(options, keep_running=True), lead)


def revised(running: Network, scenario: Scenario) -> Network:
    """The next revision. It keeps the run's routing and impairment, which options may have set."""
    kept = {"routing": running.settings.routing, "impairment": None}
    return successor(running, scenario.model_copy(update=kept))
