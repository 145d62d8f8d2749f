"""`dpda traffic`."""

import math

import click
import msgspec
from rich.console import Console
from rich.table import Table

from coordinator.storage.folder import RunFolder, write_atomically
from coordinator.storage.result import Result
from dpda.cli.folders import Folder
from dpda.cli.options import Duration
from dpda.cli.terminal import figure, plain, table
from dpda.report.run import Run
from dpda.report.upkeep import try_report
from dpda.traffic.measurement import ALLOWANCE, Measurement, Regime
from dpda.traffic.scoring import OVERLOAD, measure, settled
from node_daemon.model.reports import printable
from node_daemon.process.config import as_json

ROWS = 12  # of the table; `--json` has all
CAPTIONS: dict[Regime, str] = {
    "allocated": "managed",
    "unmanaged_udp": "unmanaged UDP",
    "unmanaged_tcp": "unmanaged TCP",
}


@click.command("traffic")
@click.argument("folder", metavar="DIR", type=Folder())
@click.option("--seconds", type=Duration(), default="10", help="To measure for.  [default: 10]")
@click.option(
    "--overload",
    type=click.FloatRange(0, 1000, min_open=True),
    default=OVERLOAD,
    metavar="X",
    help=f"Each flow sends UDP at X times its allocation.  [default: {OVERLOAD:g}]",
)
@click.option(
    "--unmanaged",
    is_flag=True,
    help="Go past the shapers, on shortest paths: UDP at each flow's top rate, then greedy TCP.",
)
@click.option("--json", "json_output", is_flag=True, help="Print one JSON object.")
def command(
    folder: RunFolder, seconds: float, overload: float, unmanaged: bool, json_output: bool
) -> None:
    """Send every flow across a network that carries packets, and measure what arrives."""
    if math.isnan(overload):
        raise click.BadParameter("is not a number", param_hint="'--overload'")
    if folder.read_state().state in ("starting", "running") and folder.is_live():
        click.echo("waiting for the nodes' allocation", err=True)
    routers, result = settled(folder)
    regimes: list[Regime] = ["unmanaged_udp", "unmanaged_tcp"] if unmanaged else ["allocated"]
    found = []
    for regime in regimes:
        click.echo(f"measuring for {seconds:g} s, {CAPTIONS[regime]}", err=True)
        found.append(measure(routers, result, seconds, regime, overload))
    for name, reason in found[0].unsent.items():
        click.echo(printable(f"warning: cannot send flow {name!r}: {reason}"), err=True)
    if not all(each.kept_up for each in found):
        click.echo("warning: this machine cannot send so much; lower --rate-scale", err=True)
    if json_output:
        whole = msgspec.structs.replace(found[0], tcp=found[1] if unmanaged else None)
        click.echo(as_json(whole), nl=False)
    else:
        earlier = Run(folder).traffic if unmanaged else None
        show([earlier, *found] if earlier else found)
    if not found[0].is_of(Result.load(folder.result)):
        click.echo("warning: the allocation changed while it was measured", err=True)
    elif not unmanaged:
        write_atomically(folder.traffic, as_json(found[0]))
        try_report(folder)


def show(found: list[Measurement]) -> None:
    console, first = Console(highlight=False), found[0]
    headings = [f"allocated ({first.unit})", *(CAPTIONS[each.regime] for each in found)]
    rows = [
        [name, f"{flow.allocated:.4g}", *(f"{each.flows[name].delivered:.4g}" for each in found)]
        for name, flow in list(first.flows.items())[:ROWS]
    ]
    console.print(table(["flow"], headings, rows))
    if len(first.flows) > ROWS:
        console.print(f"and {len(first.flows) - ROWS} more flows, with --json")
    console.print()
    if first.regime == "allocated":
        served = [flow for flow in first.flows.values() if flow.allocated]
        got = sum(flow.got_allocation for flow in served)
        line = f"{got} of {len(served)} flows with a rate got it, within {ALLOWANCE:.0%}."
        console.print(plain(line, "bold green" if got == len(served) else "bold yellow"))
        console.print()
    console.print(utility_table(found))


def utility_table(found: list[Measurement]) -> Table:
    computed = found[0].computed_utility
    utilities = {"computed": computed} | {
        f"measured, {CAPTIONS[each.regime]}": each.utility for each in found
    }
    rows = [(name, figure(value), _share(value, computed)) for name, value in utilities.items()]
    return table([""], ["utility", "of the computed"], rows)


def _share(part: float | None, whole: float | None) -> str:
    return f"{part / whole:.1%}" if part is not None and whole and whole > 0 else "-"
