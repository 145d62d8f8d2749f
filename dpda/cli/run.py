"""`dpda run`."""

import sys
from pathlib import Path
from typing import Any

import click

from dpda.cli.display import Watcher, exit_status
from dpda.cli.files import load_start
from dpda.cli.options import network_for
from dpda.cli.run_options import engine_options, live_options, take_run_options
from dpda.running.local import run_network


@click.command("run")
@click.argument("scenario")
@engine_options(default="processes")
@live_options
@click.option("--json", "as_json", is_flag=True, help="Print the result record.")
def command(scenario: str, out: Path | None, as_json: bool, **options: Any) -> None:
    """Allocate the traffic of SCENARIO, a file or a bundled example."""
    run_options = take_run_options(options)
    network = network_for(load_start(scenario), **options)
    with Watcher(as_json) as watcher:
        result = run_network(network, out, run_options, watcher)
    sys.exit(exit_status(result))
