"""`dpda flow`."""

from pathlib import Path
from typing import Any, get_args

import click
import msgspec

from coordinator.engines.run_loop import signals_caught
from coordinator.storage.folder import RunFolder
from dpda.errors import RunError
from dpda.flows.opening import DEFAULT_UTILITY, open_flow
from dpda.scenario.document import Document
from dpda.scenario.faults import refusal
from node_daemon.model.plan import Demand
from node_daemon.model.reports import printable
from node_daemon.process.applications.messages import DEFAULT_LEASE, Answer

LOOK_EVERY = 0.1  # seconds between looks for a signal


@click.command("flow")
@click.argument("run", metavar="DIR", type=click.Path(path_type=Path))
@click.argument("source")
@click.argument("destination", required=False)
@click.option(
    "--utility",
    default=DEFAULT_UTILITY,
    show_default=True,
    help="A preset, one of the scenario's utilities, or a mapping such as '{type: log}'.",
)
@click.option("--name", help="[default: a new one]")
@click.option("--min-rate", metavar="RATE", help="A guarantee, e.g. 2Mbit/s.")
@click.option("--max-rate", metavar="RATE", help="The most to ask for.")
@click.option("--weight", metavar="NUMBER", help="Multiplies the utility.")
@click.option("--headroom", metavar="FACTOR", help="Need this many times a rate to earn its worth.")
@click.option("--match", metavar="MAPPING", help="Its packets, e.g. '{destination_port: 443}'.")
@click.option("--demand", type=click.Choice(get_args(Demand)), help="[default: declared]")
@click.option(
    "--lease",
    metavar="TIME",
    default=f"{DEFAULT_LEASE:g}s",
    show_default=True,
    help="How long the flow outlives this command, if that is killed.",
)
@click.option("--json", "as_json", is_flag=True, help="Print each answer as a JSON object.")
def command(run: Path, utility: str, match: str | None, as_json: bool, **keys: Any) -> None:
    """Hold a flow open from SOURCE to DESTINATION, and print each new rate, until Ctrl-C.

    DIR is a run folder, or SOURCE's socket. DESTINATION may follow from --match.
    """
    given = _mapping(utility, "--utility") if utility.lstrip().startswith("{") else utility
    keys["match"] = match and _mapping(match, "--match")
    with signals_caught() as signalled, open_flow(run, utility=given, **keys) as flow:
        while not signalled.is_set():
            if flow.wait(LOOK_EVERY):
                answer = flow.answer
                click.echo(msgspec.json.encode(answer) if as_json else _line(answer, flow.unit))
            elif flow.state == "pending" and run.is_dir() and RunFolder(run).is_over():
                raise RunError(f"{run}: the run has ended")


def _mapping(text: str, option: str) -> Any:
    document = Document(text, option)
    if document.faults:
        raise refusal([fault.message(option) for fault in document.faults])
    return document.data


def _line(answer: Answer, unit: str) -> str:
    reason = f": {printable(answer.reason)}" if answer.reason else ""
    return f"{answer.rate:.6g} {unit} {answer.state}{reason}"
