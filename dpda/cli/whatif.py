"""`dpda whatif`."""

import sys
from pathlib import Path
from typing import Any

import click

from coordinator.storage.result import Result
from dpda.cli.files import load_start
from dpda.cli.options import network_for
from dpda.cli.progress import StudyProgress
from dpda.cli.run_options import engine_options, take_run_options
from dpda.cli.study_display import exit_status, show_study
from dpda.studies.records import FailureResult
from dpda.studies.whatif import failures_of, run_whatif, what_fails


@click.command("whatif")
@click.argument("path", metavar="SCENARIO")
@click.option("--nodes", is_flag=True, help="Fail each node, instead of each link.")
@click.option("--groups", is_flag=True, help="Fail together the links of each of their `groups`.")
@engine_options(default="memory")
@click.option("--json", "as_json", is_flag=True, help="Print the study's record.")
def command(
    path: str, nodes: bool, groups: bool, out: Path | None, as_json: bool, **options: Any
) -> None:
    """Fail each link of SCENARIO in turn, and rank them by the utility that is lost.

    The table is also written as CSV, and as a page with a map, in the run's folder.
    """
    run_options, failing = take_run_options(options), what_fails(nodes, groups)
    scenario = load_start(path)
    network = network_for(scenario, **options)

    def on_failure(failure: FailureResult, result: Result) -> None:
        progress.advance(f"without {failure.label}", result)

    planned = len(failures_of(scenario, failing))
    with StudyProgress(planned, "solving the intact network") as progress:
        study = run_whatif(scenario, network, out, run_options, failing, on_failure, progress)
    show_study(study, progress.folder, as_json)
    sys.exit(exit_status(study))
