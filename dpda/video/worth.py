"""What the rungs of a ladder are worth."""

import math
from collections.abc import Sequence
from itertools import pairwise

from dpda.errors import InputError
from dpda.scenario.faults import count

RULE = "10 ln(1 + its rate in Mbit/s)"


def rung_values(rates: Sequence[float], given: Sequence[float] = ()) -> tuple[float, ...]:
    """The user's values for rates in Mbit/s, or else the rule's, which are near the presets'."""
    if not given:
        return tuple(float(f"{10 * math.log1p(rate):.4g}") for rate in rates)
    if len(given) != len(rates):
        rungs = f"{count(len(rates), 'rung')} ({', '.join(f'{rate:g}' for rate in rates)} Mbit/s)"
        raise InputError(f"--values: gives {count(len(given), 'value')} for {rungs}")
    if given[0] < 0 or not given[-1] or any(value < before for before, value in pairwise(given)):
        raise InputError("--values: must start with the lowest rung's, never fall, and end above 0")
    return tuple(given)
