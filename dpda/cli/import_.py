"""`dpda import`: turn another tool's topology file into a scenario."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, get_args

import click

from dpda.cli.files import output_file, write_whole
from dpda.importers import Options, import_scenario
from dpda.importers.flows import UTILITIES
from dpda.importers.options import DEFAULT_UTILITY, NO_WEIGHTS, DateOrder
from dpda.scenario import limits, units
from dpda.scenario.churn import STAYS
from dpda.scenario.faults import count, printable
from dpda.scenario.parts import Mode
from node_daemon.model.plan import RoutingRule

QUIET_SECONDS = 3.0


def _capacity(text: str) -> float:
    if (rate := units.parse_rate(text, units.DEFAULT_UNIT)) <= 0:
        raise ValueError("must be above 0")
    return rate


def _factor(text: str) -> float:
    if not 1e-15 <= (factor := units.parse_number(text)) <= 1e15:
        raise ValueError("must be above 0, and from 1e-15 to 1e15")
    return factor


def _time(text: str) -> float:
    if not 0 < (seconds := units.parse_duration(text)) <= limits.SECONDS:
        raise ValueError(f"must be above 0, and at most {limits.SECONDS:,} s")
    return seconds


def _encoding(name: str) -> str:
    try:
        b"text".decode(name, errors="replace")
    except LookupError:
        raise ValueError(f"unknown encoding '{printable(name)}'") from None
    return name


def _columns(text: str) -> tuple[str, ...]:
    if len(names := tuple(text.split(","))) not in (2, 3):
        raise ValueError("expected two or three headings, as in 'A end,Z end,Speed'")
    return names


@contextmanager
def _progress() -> Iterator[Callable[[str], None]]:
    """Gives a function that names the task in hand, which is printed every few seconds."""
    tasks, done, start = ["starting"], threading.Event(), time.monotonic()

    def report() -> None:
        while not done.wait(QUIET_SECONDS):
            click.echo(f"working: {tasks[-1]} ({time.monotonic() - start:.0f} s)", err=True)

    reporter = threading.Thread(target=report, daemon=True)
    reporter.start()
    try:
        yield tasks.append
    finally:
        done.set()
        reporter.join()


@click.command("import")
@click.argument("file")
@click.option("-o", "--output", metavar="SCENARIO", help="The file to write [default: print it].")
@click.option("--force", is_flag=True, help="Replace SCENARIO if it exists.")
@click.option(
    "--demands",
    metavar="FILE",
    multiple=True,
    help="Demands to use instead of the topology's own. Several, or a folder, make a timeline.",
)
@click.option(
    "--scale-demands", type=_factor, default="1", metavar="X", help="Multiply every demand by X."
)
@click.option(
    "--capacity-attribute", metavar="NAME", help="The attribute or column that holds capacities."
)
@click.option(
    "--weight-attribute",
    metavar="NAME",
    help=f"The attribute or column that holds link weights, or `{NO_WEIGHTS}`.",
)
@click.option(
    "--default-capacity",
    type=_capacity,
    metavar="RATE",
    help="For links that have none: Mbit/s, or text such as 10Gbit/s.",
)
@click.option("--input-unit", metavar="UNIT", help="Of rates or counts that the files leave bare.")
@click.option(
    "--interval",
    type=_time,
    metavar="TIME",
    help="The time over which demands in bytes or bits were counted.",
)
@click.option(
    "--mode", type=click.Choice(get_args(Mode)), help="How links carry traffic [default: duplex]."
)
@click.option(
    "--routing",
    type=click.Choice(get_args(RoutingRule)),
    help="The scenario's routing; with adaptive the nodes choose it [default: downhill].",
)
@click.option(
    "--utility",
    metavar="PRESET|FILE",
    default=DEFAULT_UTILITY,
    show_default=True,
    help=f"Scaled to each demand: {', '.join(UTILITIES)}, or a file that `dpda ladder` reads.",
)
@click.option(
    "--flows",
    type=click.IntRange(1, limits.FLOWS),
    metavar="N",
    help="Make up N demands [default: 3 for each node, if the file has none].",
)
@click.option(
    "--churn",
    type=_time,
    metavar="TIME",
    help="Make up a timed timeline, in which flows come and go and stay this long on average.",
)
@click.option(
    "--duration", type=_time, metavar="TIME", help=f"Of that timeline [default: {STAYS} stays]."
)
@click.option("--seed", default=0, show_default=True, help="For made-up demands and stays.")
@click.option("--encoding", type=_encoding, metavar="NAME", help="Of files that are not Unicode.")
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="A CSV file's decimal mark.")
@click.option("--dates", type=click.Choice(get_args(DateOrder)), help="How to read 01/02/2026.")
@click.option(
    "--columns",
    type=_columns,
    multiple=True,
    metavar="FROM,TO,RATE",
    help="A CSV file's headings, if they are not recognised. May be repeated.",
)
def command(file: str, output: str | None, force: bool, **choices: Any) -> None:
    """Turn a topology file into a scenario.

    FILE is GraphML, GML, DOT, node-link JSON, a CSV link list, an Excel workbook, a file of
    containerlab, FNSS, Inet, pyNTM, REPETITA, Rocketfuel, SNDlib or TOTEM, or topohub:NAME.
    The format is recognised from the content.
    """
    options = Options(**choices)
    in_folders = [str(entry) for path in options.demand_paths for entry in Path(path).glob("*")]
    target = output_file(
        output, force, keep=[file, options.utility, *options.demand_paths, *in_folders]
    )
    with _progress() as announce:
        imported = import_scenario(file, options, announce)
        announce("writing the scenario")
        text = imported.text()
    for line in imported.read:
        click.echo(line, err=target is None)
    for line in imported.notes:
        click.echo(line, err=True)
    if target is None:
        click.echo(text.encode(), nl=False)
        return
    write_whole(target, text)
    scenario = imported.scenario
    sizes = {"node": scenario.node_names, "link": scenario.links, "flow": scenario.flows}
    counts = ", ".join(count(len(things), noun) for noun, things in sizes.items())
    if scenario.timeline:
        counts += f", {count(len(scenario.timeline), 'step')}"
    click.echo(f"wrote: {printable(str(target), 400)}: {counts}")
