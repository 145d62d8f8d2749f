"""`dpda run`."""

import sys
from pathlib import Path
from typing import Any

import click

from dpda.cli.display import Watcher, exit_status
from dpda.cli.files import load_aloud
from dpda.cli.options import keep_running_option, network_for, network_options, timeout_option
from dpda.running import EngineName, RunOptions, run_network


@click.command("run")
@click.argument("scenario")
@click.option(
    "--engine",
    type=click.Choice(["processes", "memory"]),
    default="processes",
    show_default=True,
    help="A process for each node, or all nodes in this one.",
)
@click.option("--out", type=click.Path(path_type=Path), help="[default: a new folder in runs/]")
@network_options
@timeout_option
@keep_running_option
@click.option("--restart/--no-restart", default=True, help="Start a node again if it is killed.")
@click.option(
    "--web",
    default="127.0.0.1:0",
    metavar="HOST:PORT",
    help="Where the live page listens, or `off`.  [default: a free port on loopback]",
)
@click.option("--json", "as_json", is_flag=True, help="Print the result record.")
def command(
    scenario: str,
    engine: EngineName,
    out: Path | None,
    timeout: float | None,
    keep_running: bool,
    restart: bool,
    web: str,
    as_json: bool,
    **settings: Any,
) -> None:
    """Allocate the traffic of SCENARIO, a file or a bundled example."""
    network = network_for(load_aloud(scenario), **settings)
    options = RunOptions(engine, keep_running, timeout, restart, None if web == "off" else web)
    with Watcher(as_json) as watcher:
        result = run_network(network, out, options, watcher)
    sys.exit(exit_status(result))
