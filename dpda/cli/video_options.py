"""The option that `dpda ladder` and `dpda stream` share."""

import click

from dpda.scenario.units import parse_number
from dpda.video.worth import RULE


def _values(text: str) -> tuple[float, ...]:
    return tuple(map(parse_number, text.split(",")))


values_option = click.option(
    "--values",
    type=_values,
    metavar="V,...",
    help=f"What the rungs are worth, lowest first. Without scores, a rung is worth {RULE}.",
)
