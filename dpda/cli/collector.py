"""`dpda collector`."""

import sys
from pathlib import Path

import click

from coordinator.records import COLLECTOR, LogRecord
from dpda.cli.display import Watcher, exit_status
from dpda.collecting import run_collector


@click.command("collector")
@click.argument("config", type=click.Path(path_type=Path))
@click.option(
    "--service",
    is_flag=True,
    help="Exit 0 whenever a result is stored, so that a supervisor restarts only failures.",
)
def command(config: Path, service: bool) -> None:
    """Collect a deployment's logs, metrics and result. `dpda deploy` writes CONFIG."""
    with Watcher(animate=False) as watcher:

        def echo(record: LogRecord) -> None:
            if record.node == COLLECTOR or record.level in ("warning", "error"):
                watcher.say(record.line())

        result = run_collector(config, echo, watcher, watcher.say)
    sys.exit(0 if service else exit_status(result))
