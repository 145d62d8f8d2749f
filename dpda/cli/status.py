"""`dpda status`."""

import click
from rich.console import Console
from rich.table import Table

from coordinator.storage.folder import RunFolder
from coordinator.storage.records import RunState
from dpda.cli.folders import Folder
from dpda.cli.terminal import plain, progress_line, table
from node_daemon.process.config import as_json

FLOW_ROWS = 12


@click.command("status")
@click.argument("folder", metavar="DIR", type=Folder())
@click.option("--json", "json_output", is_flag=True, help="Print one JSON object.")
def command(folder: RunFolder, json_output: bool) -> None:
    """Show the state of a run and of each of its nodes."""
    state = folder.current_state()
    if json_output:
        click.echo(as_json(state), nl=False)
        return
    places = ["address"] if state.flows else []
    rows = [
        (
            name,
            *filter(None, [node.address]),
            node.state,
            ", ".join(node.waiting_for),
            str(node.round),
            str(node.pid or "-"),
        )
        for name, node in state.nodes.items()
    ]
    console = Console(highlight=False)
    if state.flows:
        console.print(_flow_table(state))
        if len(state.flows) > FLOW_ROWS:
            console.print(f"and {len(state.flows) - FLOW_ROWS} more flows, with --json")
        console.print()
    if state.opened:
        console.print(_opened_table(state))
        if len(state.opened) > FLOW_ROWS:
            console.print(f"and {len(state.opened) - FLOW_ROWS} more opened flows, with --json")
        console.print()
    console.print(table(["node", *places, "state", "waiting for"], ["round", "pid"], rows))
    console.print()
    console.print(plain(progress_line(state), "bold"), soft_wrap=True)
    if state.url:
        console.print(plain(f"live page: {state.url}"), soft_wrap=True)


def _flow_table(state: RunState) -> Table:
    rows = [
        (name, flow.source, flow.destination, str(flow.port or "-"), f"{flow.delivered.rate:.4g}")
        for name, flow in list(state.flows.items())[:FLOW_ROWS]
    ]
    return table(["flow", "from", "to"], ["port", "arriving"], rows)


def _opened_table(state: RunState) -> Table:
    rows = [
        (name, flow.destination, flow.state, f"{flow.rate:.4g}")
        for name, flow in list(state.opened.items())[:FLOW_ROWS]
    ]
    return table(["opened flow", "to", "state"], ["rate"], rows)
