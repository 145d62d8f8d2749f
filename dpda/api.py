"""`dpda.solve`."""

import contextlib
import tempfile
from os import PathLike
from pathlib import Path

from coordinator.storage.result import Result
from dpda.running.local import EngineName, RunOptions, run_network
from dpda.running.plans import settings_for, split
from dpda.scenario import Scenario, load
from node_daemon.model.plan import Method, RoutingRule


def solve(
    scenario: Scenario | str | PathLike[str],
    method: Method | None = None,
    engine: EngineName = "processes",
    *,
    routing: RoutingRule | None = None,
    tol: float | None = None,
    max_rounds: int | None = None,
    recovery_rounds: int | None = None,
    hops: bool = True,
    timeout: float | None = None,
    out: str | PathLike[str] | None = None,
) -> Result:
    """Run the nodes until they finish, and return their allocation.

    Args:
        scenario: A scenario, a file, or a bundled example's name.
        method: "fast" or "dpda". By default the scenario's.
        engine: "processes" starts a process for each node. "memory" runs the same nodes in this
            process, gives the same allocation, and starts sooner.
        routing: "downhill", "ecmp" or "adaptive". By default the scenario's.
        tol: The certified relative gap at which the relaxation counts as solved.
        max_rounds: Rounds after which the run ends with the status "round_limit".
        recovery_rounds: Rounds to spend on improving the allocation after the relaxation.
        hops: Whether the result lists each flow's hops, which `forwarding` implies.
        timeout: Seconds after which the run ends with the status "time_limit".
        out: A new folder for the run's logs, metrics and report. By default none is kept.

    Raises:
        InputError: The scenario or an argument is wrong.
        RunError: A node failed. A run that is infeasible or cut short is a result, not an error.
    """
    if not isinstance(scenario, Scenario):
        scenario = load(scenario)
    settings = settings_for(
        scenario,
        method=method,
        routing=routing,
        tol=tol,
        max_rounds=max_rounds,
        recovery_rounds=recovery_rounds,
    )
    network = split(scenario, settings, hops)
    with contextlib.ExitStack() as stack:
        folder = out or stack.enter_context(tempfile.TemporaryDirectory(prefix="dpda-"))
        options = RunOptions(engine, timeout=timeout, web=None, report=out is not None)
        return run_network(network, Path(folder), options)
