"""`dpda collector`."""

import sys
from pathlib import Path

import click

from coordinator.storage.records import COLLECTOR, LogRecord
from dpda.cli.display import Watcher, exit_status
from dpda.errors import RunError
from dpda.running.deployed import run_collector


@click.command("collector")
@click.argument("config", type=click.Path(path_type=Path))
@click.option(
    "--service",
    is_flag=True,
    help="Exit 0 whenever the run has ended, so that a supervisor does not start it again.",
)
def command(config: Path, service: bool) -> None:
    """Collect a deployment's logs, metrics and result. `dpda deploy` writes CONFIG."""
    with Watcher(animate=False) as watcher:

        def echo(record: LogRecord) -> None:
            if record.node == COLLECTOR or record.level in ("warning", "error"):
                watcher.say(record.line())

        try:
            result = run_collector(config, echo, watcher, watcher.say)
        except RunError as error:
            if not service:
                raise
            watcher.say(f"error: {error}")  # a node failed, and the run is over
            return
    sys.exit(0 if service else exit_status(result))
