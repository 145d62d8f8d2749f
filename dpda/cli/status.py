"""`dpda status`."""

import click
from rich.console import Console

from coordinator.folder import RunFolder
from dpda.cli.folders import Folder
from dpda.cli.terminal import plain, progress_line, table
from node_daemon.process.config import as_json


@click.command("status")
@click.argument("folder", metavar="DIR", type=Folder())
@click.option("--json", "json_output", is_flag=True, help="Print one JSON object.")
def command(folder: RunFolder, json_output: bool) -> None:
    """Show the state of a run and of each of its nodes."""
    state = folder.current_state()
    if json_output:
        click.echo(as_json(state), nl=False)
        return
    rows = [
        (name, node.state, ", ".join(node.waiting_for), str(node.round), str(node.pid or "-"))
        for name, node in state.nodes.items()
    ]
    console = Console(highlight=False)
    console.print(table(["node", "state", "waiting for"], ["round", "pid"], rows))
    console.print()
    console.print(plain(progress_line(state), "bold"), soft_wrap=True)
    if state.url:
        console.print(plain(f"live page: {state.url}"), soft_wrap=True)
