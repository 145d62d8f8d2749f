"""`dpda.replay` and `dpda.whatif`."""

import contextlib
import tempfile
from collections.abc import Callable, Iterator
from os import PathLike
from pathlib import Path
from typing import TypedDict, Unpack

from coordinator.storage.network import Network
from coordinator.storage.result import Result
from dpda.errors import InputError
from dpda.running.local import EngineName, RunOptions
from dpda.running.plans import settings_for, split
from dpda.scenario import Scenario, load
from dpda.studies.records import FailureResult, Replay, StepResult, WhatIf
from dpda.studies.replay import run_replay
from dpda.studies.timed.replay import refuse_pause, run_timed_replay
from dpda.studies.whatif import run_whatif, what_fails
from node_daemon.model.plan import Method, RoutingRule


class Options(TypedDict, total=False):
    """As `dpda.solve` takes them. `timeout` is for the whole study."""

    routing: RoutingRule | None
    tol: float | None
    max_rounds: int | None
    recovery_rounds: int | None
    disturbance_price: float | None
    hops: bool
    timeout: float | None
    out: str | PathLike[str] | None


def replay(
    scenario: Scenario | str | PathLike[str],
    method: Method | None = None,
    engine: EngineName = "processes",
    *,
    pause: float = 0.0,
    on_step: Callable[[StepResult, Result], None] | None = None,
    **options: Unpack[Options],
) -> Replay:
    """Solve a scenario and then each step of its timeline, on one running network.

    Interrupting it returns the steps that were finished. If the steps have times, each is made
    at its time, and the record is a `TimedReplay`: it adds `mean_utility`, `wait` and `rates`.

    Args:
        scenario: A scenario, a file, or a bundled example's name.
        method: "fast" or "dpda". By default the scenario's.
        engine: As for `solve`.
        pause: Seconds for which each step's allocation stays in force. Not for timed steps.
        on_step: Called after each step, with its outcome and its whole allocation. With timed
            steps, only for the start and for the settled result at the end.
        options: The other keywords of `solve`. `out` keeps the folder, with its table and page.

    Raises:
        InputError: The scenario, any step of it or an argument is wrong. Nothing was started.
        RunError: A node failed.
    """
    scenario = scenario if isinstance(scenario, Scenario) else load(scenario)

    def tell(so_far: Replay, result: Result) -> None:
        if on_step:
            on_step(so_far.steps[-1], result)

    with _prepared(scenario, method, engine, options) as (network, path, run_options):
        if scenario.is_timed:
            refuse_pause(pause)
            return run_timed_replay(scenario, network, path, run_options, tell)
        return run_replay(scenario, network, path, run_options, pause, tell)


def whatif(
    scenario: Scenario | str | PathLike[str],
    method: Method | None = None,
    engine: EngineName = "memory",
    *,
    nodes: bool = False,
    groups: bool = False,
    on_failure: Callable[[FailureResult, Result], None] | None = None,
    **options: Unpack[Options],
) -> WhatIf:
    """Fail each link in turn, always from the intact allocation, and rank them by utility lost.

    Interrupting it returns the failures that were tried. A timeline is left out.

    Args:
        scenario: A scenario, a file, or a bundled example's name.
        method: "fast" or "dpda". By default the scenario's.
        engine: As for `solve`. Any but "memory" starts a new network for each failure.
        nodes: Fail each node instead.
        groups: Fail the links of each of their `groups` together instead.
        on_failure: Called after each failure, with its outcome and its whole allocation.
        options: The other keywords of `solve`. `out` keeps the folder, with its table and map.

    Raises:
        InputError: The scenario or an argument is wrong.
        RunError: A node failed of itself.
    """
    scenario = (scenario if isinstance(scenario, Scenario) else load(scenario)).at_start()
    failing = what_fails(nodes, groups)
    with _prepared(scenario, method, engine, options) as (network, path, run_options):
        return run_whatif(scenario, network, path, run_options, failing, on_failure)


@contextlib.contextmanager
def _prepared(
    scenario: Scenario, method: Method | None, engine: EngineName, options: Options
) -> Iterator[tuple[Network, Path, RunOptions]]:
    if unknown := options.keys() - Options.__annotations__.keys():
        raise InputError(f"unknown option {min(unknown)!r}")
    out, timeout = options.pop("out", None), options.pop("timeout", None)
    hops = options.pop("hops", True)
    network = split(scenario, settings_for(scenario, method=method, **options), hops)
    run_options = RunOptions(engine, timeout=timeout, web=None, report=out is not None)
    with contextlib.ExitStack() as stack:
        folder = out or stack.enter_context(tempfile.TemporaryDirectory(prefix="dpda-"))
        yield network, Path(folder), run_options
