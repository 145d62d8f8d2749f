"""`dpda ladder`."""

import json
from typing import Any

import click
import yaml

from dpda.cli.video_options import values_option
from dpda.importers import Options
from dpda.importers.ladders import read_ladder
from dpda.importers.notes import Notes
from dpda.scenario import units
from dpda.scenario.faults import printable


@click.command("ladder")
@click.argument("file")
@values_option
@click.option(
    "--unit",
    type=units.parse_unit,
    default=units.DEFAULT_UNIT,
    show_default=True,
    metavar="UNIT",
    help="Of the printed rates.",
)
@click.option(
    "--input-unit", type=units.parse_unit, metavar="UNIT", help="Of a table's bare rates."
)
@click.option("--encoding", metavar="NAME", help="Of a file that is not Unicode.")
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="A table's decimal mark.")
@click.option(
    "--json", "as_json", is_flag=True, help="Print it as JSON, as a node's socket takes it."
)
def command(
    file: str, values: tuple[float, ...] | None, unit: str, as_json: bool, **reading: Any
) -> None:
    """Print the utility of a video's ladder, for a scenario or a flow.

    FILE is an HLS master playlist, a DASH manifest, or a table of rates and quality scores
    such as VMAF.
    """
    notes = Notes()
    ladder = read_ladder(file, Options(**reading), notes, values or ())
    rates = [units.convert(rate, units.DEFAULT_UNIT, unit) for rate in ladder.rates]
    utility = {"type": "ladder", "rates": rates, "values": list(ladder.values)}
    for line in notes.lines():
        click.echo(printable(line, 10_000), err=True)
    if as_json:
        click.echo(json.dumps(utility))
    else:
        line = yaml.safe_dump(utility, default_flow_style=True, sort_keys=False, width=2**20)
        click.echo(f"{line.strip()}  # rates in {unit}")
