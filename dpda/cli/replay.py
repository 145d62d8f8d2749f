"""`dpda replay`."""

import sys
from pathlib import Path
from typing import Any

import click

from coordinator.storage.network import Network
from coordinator.storage.result import Result
from dpda.cli.files import load_aloud
from dpda.cli.options import Duration, network_for
from dpda.cli.progress import StudyProgress
from dpda.cli.run_options import engine_options, live_options, take_run_options
from dpda.cli.study_display import exit_status, show_study
from dpda.studies.records import Replay
from dpda.studies.replay import run_replay
from dpda.studies.timed.replay import refuse_pause, run_timed_replay


@click.command("replay")
@click.argument("path", metavar="SCENARIO")
@engine_options(default="processes")
@live_options
@click.option("--pause", type=Duration(), help="Leave each step's allocation in force this long.")
@click.option("--json", "as_json", is_flag=True, help="Print the replay's record.")
def command(
    path: str, out: Path | None, pause: float | None, as_json: bool, **options: Any
) -> None:
    """Solve SCENARIO and then each step of its timeline, on one running network.

    Steps with `at` are made at their times, without waiting for answers. The record then says
    what utility was in force, and how long new flows waited.
    """
    run_options = take_run_options(options)
    scenario = load_aloud(path)
    network = network_for(scenario, **options)
    if not scenario.timeline:
        click.echo("note: the scenario has no `timeline`, so its start is the only step", err=True)
    if scenario.is_timed:
        refuse_pause(pause)
        if run_options.engine == "memory" and not _has_delay(network):
            click.echo("note: without --delay, this engine answers each step at once", err=True)

    def on_step(replay: Replay, result: Result) -> None:
        progress.advance(replay.steps[-1].name, result)
        if replay.status == "finished":  # at once, since the network may be kept running
            progress.stop()
            show_study(replay, progress.folder, as_json)

    with StudyProgress(1 + len(scenario.timeline), "solving the start") as progress:
        run = scenario, network, out, run_options
        if scenario.is_timed:
            replay: Replay = run_timed_replay(*run, on_step, progress, progress.play)
        else:
            replay = run_replay(*run, pause or 0.0, on_step, progress)
    if replay.status != "finished":
        show_study(replay, progress.folder, as_json)
    sys.exit(exit_status(replay))


def _has_delay(network: Network) -> bool:
    impairments = (link.impairment for plan in network.plans.values() for link in plan.links)
    return any(one and (one.delay or one.jitter) for one in impairments)
