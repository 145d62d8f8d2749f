"""`dpda fit`: put a utility, or every utility of a scenario, in the paper's polynomial form."""

import json
import os
import sys
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any, NamedTuple

import click
import yaml

from dpda.cli.files import output_file, write_whole
from dpda.errors import InputError
from dpda.fit import DEFAULT_ORDER, Fit, fit_scenario, fit_utility
from dpda.scenario import Flow, Scenario, dump, limits, parse, units
from dpda.scenario.document import Document
from dpda.scenario.examples import example_names
from dpda.scenario.faults import count, printable, quote, suggest
from dpda.scenario.presets import PRESETS, preset
from dpda.scenario.reading import find_text
from dpda.scenario.utilities import LadderSpec, Spec, TableSpec
from dpda.scenario.validation import validate

INLINE = "the utility"  # stands in messages where a file's name would
ABOUT_LADDERS = "A polynomial has no steps, so just under a rung it overstates a ladder."


class Fitted(NamedTuple):
    text: str  # the YAML to print or write
    notes: list[str]  # the errors, in words
    record: dict[str, Any]  # for --json


@click.command("fit")
@click.argument("source")
@click.option(
    "--order",
    type=click.IntRange(1, limits.POLYNOMIAL_ORDER),
    default=DEFAULT_ORDER,
    show_default=True,
    help="Of the polynomial.",
)
@click.option("--min-rate", metavar="RATE", help="The least rate to fit.  [default: 0]")
@click.option("--max-rate", metavar="RATE", help="The greatest.  [default: a table's last rate]")
@click.option(
    "--unit",
    type=units.parse_unit,
    metavar="UNIT",
    help=f"Of bare rates, and of the polynomial's.  [default: {units.DEFAULT_UNIT}]",
)
@click.option("-o", "--output", metavar="FILE", help="The file to write.  [default: print it]")
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
@click.option("--json", "as_json", is_flag=True, help="Print coefficients and errors as JSON.")
def command(
    source: str,
    order: int,
    min_rate: str | None,
    max_rate: str | None,
    unit: str | None,
    output: str | None,
    force: bool,
    as_json: bool,
) -> None:
    """Fit the paper's polynomial form to a utility, or to all of a scenario's.

    SOURCE is a preset's name, a mapping such as '{type: log}', a file that holds one, or a
    scenario.
    """
    target = output_file(output, force)
    given = _read(source, unit or units.DEFAULT_UNIT)
    if isinstance(given, Scenario):
        if min_rate or max_rate or unit:
            raise click.UsageError("a scenario states its own --min-rate, --max-rate and --unit")
        fitted = _fit_all(given, order, printable(source, 400))
    else:
        fitted = _fit_one(given, order, min_rate, max_rate, unit or units.DEFAULT_UNIT)

    document = "".join(f"# {note}\n" for note in fitted.notes) + fitted.text
    if target:
        write_whole(target, document)
    if as_json:
        click.echo(json.dumps({"version": 1} | fitted.record, indent=2, allow_nan=False))
    elif target:
        click.echo("\n".join([*fitted.notes, f"Wrote {printable(str(target), 400)}."]))
    else:
        click.echo(document.encode(), nl=False)


def _read(source: str, unit: str) -> Spec | Scenario:
    if source in PRESETS and not os.path.isfile(source):
        return preset(source, unit)
    if os.path.lexists(source) or source in example_names():
        text, origin = find_text(source).content, printable(source, 400)
    elif source.lstrip().startswith("{") or "type:" in source:
        text, origin = source, INLINE
    else:
        hint = suggest(source, [*PRESETS, *example_names()]) or "; see `dpda fit --help`"
        raise InputError(f"{printable(source, 400)}: no such preset, example or file{hint}")
    document = Document(text, origin)
    if not isinstance(document.data, dict):
        raise InputError(f"{origin}:1: expected a mapping: a utility with a `type`, or a scenario")
    if {"links", "flows"} & document.data.keys():
        return parse(text, origin)
    return _utility(document, origin, unit)


def _utility(document: Document, origin: str, unit: str) -> Spec:
    """Read as the one utility of a least scenario, so that it gets a scenario's checks."""
    around = {
        "unit": unit,
        "links": [{"from": "a", "to": "b", "capacity": 1}],
        "utilities": {"given": document.data},
        "flows": [{"name": "f", "source": "a", "destination": "b", "utility": "given"}],
    }
    try:
        scenario = validate(around, origin, known=document.faults)
    except InputError as error:
        message = str(error).replace("utilities.given.", "").replace("utilities.given: ", "")
        raise InputError(message) from None
    return scenario.utilities["given"]


def _fit_one(
    utility: Spec, order: int, min_rate: str | None, max_rate: str | None, unit: str
) -> Fitted:
    low = _rate("--min-rate", min_rate or "0", unit)
    if max_rate is not None:
        high = _rate("--max-rate", max_rate, unit)
    elif isinstance(utility, TableSpec):
        high = utility.rates[-1]
    else:
        raise InputError(f"a utility of type {utility.type} has no last rate; give --max-rate")
    if high <= low:
        raise InputError(f"--max-rate, {high:g}, must be above --min-rate, {low:g}")
    fit = fit_utility(utility.shape(), low, high, order)
    polynomial = {"type": "polynomial", "coefficients": list(fit.coefficients)}
    notes = [
        f"Order {order}, for flows with min_rate {low:.12g} and max_rate {high:.12g} {unit}.",
        f"Worst error {_error(fit, fit.worst_error)}, at {fit.worst_rate:.4g} {unit}.",
        f"Worst error of the concave envelope {_error(fit, fit.envelope_error)}.",
    ]
    if isinstance(utility, LadderSpec):
        notes.append(ABOUT_LADDERS)
    text = yaml.safe_dump(polynomial, default_flow_style=None, sort_keys=False, width=100)
    return Fitted(text, notes, {"type": "polynomial", "order": order, "unit": unit} | asdict(fit))


def _fit_all(scenario: Scenario, order: int, origin: str) -> Fitted:
    try:
        fitted, fits = fit_scenario(scenario, order, _with_progress)
    except InputError as error:
        raise InputError(f"{origin}: {error}") from None
    notes = ["Every utility is a polynomial already."]
    if fits:
        name, worst = max(fits.items(), key=lambda entry: entry[1].share(entry[1].worst_error))
        drift = sum(
            f.weight * fits[f.name].envelope_error for f in scenario.flows if f.name in fits
        )
        notes = [
            f"Fitted the utilities of {count(len(fits), 'flow')} at order {order}.",
            f"Worst error {_error(worst, worst.worst_error)}, "
            f"for flow {quote(name)} at {worst.worst_rate:.4g} {scenario.unit}.",
            f"The relaxation's value moves by at most {drift:.3g}.",
        ]
    if any(isinstance(scenario.utility(flow), LadderSpec) for flow in scenario.flows):
        notes.append(ABOUT_LADDERS)
    if scenario.timeline:
        notes.append("The timeline is left out: only the start is fitted.")
    flows = {name: asdict(fit) for name, fit in fits.items()}
    return Fitted(dump(fitted), notes, {"order": order, "unit": scenario.unit, "flows": flows})


def _with_progress(flows: list[Flow]) -> Iterator[Flow]:
    hidden = not sys.stderr.isatty()
    with click.progressbar(flows, label="fitting", file=sys.stderr, hidden=hidden) as bar:
        yield from bar


def _rate(option: str, text: str, unit: str) -> float:
    try:
        rate = units.parse_rate(text, unit)
    except InputError as error:
        raise InputError(f"{option}: {error}") from None
    if rate < 0:
        raise InputError(f"{option}: cannot be negative, but is {rate:g}")
    return rate


def _error(fit: Fit, error: float) -> str:
    return f"{error:.3g} ({fit.share(error):.1%} of the utility's span)"
