"""Replaying a scenario's timeline on one running network."""

import itertools
from collections.abc import Callable
from pathlib import Path

from msgspec.structs import replace

from coordinator.collecting.collector import Collector
from coordinator.storage.network import Network
from coordinator.storage.records import RunState
from coordinator.storage.result import Result
from dpda.errors import InputError
from dpda.report.upkeep import Watch
from dpda.running.addressing import with_packets
from dpda.running.local import RunOptions
from dpda.scenario import Scenario
from dpda.scenario.faults import quote
from dpda.studies.files import conclude, store
from dpda.studies.records import Replay, StepResult
from dpda.studies.stepping import Deadline, revised, run_steps
from node_daemon.model.plan import Plan


def run_replay(
    scenario: Scenario,
    network: Network,
    path: Path | None,
    options: RunOptions,
    pause: float = 0.0,
    on_step: Callable[[Replay, Result], None] | None = None,
    watch: Watch | None = None,
) -> Replay:
    """`network` is the scenario's start. `on_step` gets the record so far, and the new result."""
    scenario.check_method(network.settings.method)
    if options.engine == "lab":
        _check_wires(scenario, with_packets(network, options.rate_scale, options.split))
    moments = scenario.over_time()
    names = [next(moments)[0], *(step.label(n) for n, step in enumerate(scenario.timeline))]
    replay = Replay(
        name=network.name,
        method=network.settings.method,
        routing=network.settings.routing,
        unit=network.unit,
        planned=len(names),
        steps=(),
    )
    plans: dict[str, Plan] = {}

    def record(collector: Collector, result: Result) -> None:
        nonlocal replay, plans
        step = StepResult.of(names[len(replay.steps)], len(collector.network.flows), result)
        if collector.network.plans == plans:  # no node heard of it, and their last answer stands
            step = replace(step, rounds=0, first_allocation_rounds=0, seconds=0.0)
        plans = collector.network.plans
        replay = replace(replay, steps=(*replay.steps, step))
        if len(replay.steps) < replay.planned:
            store(replay, collector.folder)
        else:  # now, since the network may be kept running
            replay = replace(replay, status="finished")
            conclude(replay, collector.folder, options.report)
        if on_step:
            on_step(replay, result)

    def notice_early_end(collector: Collector, state: RunState) -> None:
        nonlocal replay
        if state.ended and replay.status == "unfinished":
            if not collector.failure:
                replay = replace(replay, status=deadline.why_ended())
            conclude(replay, collector.folder, options.report)
        if watch:
            watch(collector, state)

    deadline = Deadline(options.timeout)
    later = (moment for _, moment in moments)
    run_steps(network, later, path, options, record, notice_early_end, pause)
    return replay


def _check_wires(scenario: Scenario, network: Network) -> None:
    """The lab has limits of its own, and a late step must not be the first to meet them."""
    for name, moment in itertools.islice(scenario.over_time(), 1, None):
        try:
            network = revised(network, moment)
        except InputError as error:
            raise InputError(f"at step {quote(name)}: {error}") from None
