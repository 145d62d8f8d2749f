"""`dpda apply`."""

import sys

import click

from coordinator.storage.folder import RunFolder
from dpda.cli.display import exit_status, show_result
from dpda.cli.files import load_start
from dpda.cli.folders import Folder
from dpda.cli.options import Duration
from dpda.running.steering import apply


@click.command("apply")
@click.argument("scenario")
@click.option("--run", "folder", type=Folder(), required=True, help="The run's folder.")
@click.option("--timeout", type=Duration(), help="Stop waiting after this long.")
@click.option("--json", "as_json", is_flag=True, help="Print the result record.")
def command(scenario: str, folder: RunFolder, timeout: float | None, as_json: bool) -> None:
    """Change a running network to SCENARIO, and wait for its new allocation."""
    result = apply(load_start(scenario), folder, timeout)
    show_result(result, as_json)
    sys.exit(exit_status(result))
