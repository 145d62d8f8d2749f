"""The kinds of value in a flow. Each function gives its value back, or raises a ValueError."""

import math
import re

from node_daemon.model.rules.faults import InputError, quote

NAME_LENGTH = 200
MAGNITUDE = 1e30  # of any number, so that products stay finite
LEAST_RATE = 1e-30  # other than 0
HEADROOM = 100

CONTROL_CHARACTER = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff\ufffe\uffff]"
)


def parse_name(value: object) -> str:
    if type(value) is str and value.isalnum() and len(value) <= NAME_LENGTH:
        return value  # the commonest kind, of which a large file has a million
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        hint = "; put it in quotes if that is the name" if value is None else ""
        raise ValueError(f"expected a name, not {quote(value)}{hint}")
    name = str(value)
    if not name.strip():
        raise ValueError("a name cannot be empty")
    if len(name) > NAME_LENGTH:
        raise ValueError(f"{quote(name)} is past the limit of {NAME_LENGTH} characters")
    if CONTROL_CHARACTER.search(name):
        raise ValueError(f"{quote(name)} holds a control character")
    return name


def parse_number(value: object) -> float:
    """A finite number, from a number or its text."""
    try:
        if isinstance(value, bool):
            raise TypeError
        number = float(value)  # type: ignore[arg-type]
    except OverflowError:
        number = math.inf
    except (TypeError, ValueError):
        raise malformed(value, "a number") from None
    if not math.isfinite(number):
        raise InputError(f"must be a finite number, not {quote(value)}")
    if abs(number) > MAGNITUDE:
        raise InputError(f"{quote(value)} is past the limit of {MAGNITUDE:g}")
    return number


def parse_headroom(value: object) -> float:
    if not 1 <= (factor := parse_number(value)) <= HEADROOM:
        raise ValueError(f"expected a factor from 1 to {HEADROOM}, not {factor:g}")
    return factor


def bounded_rate(rate: float) -> float:
    if rate and not LEAST_RATE <= abs(rate) <= MAGNITUDE:
        span = f"{LEAST_RATE:g} to {MAGNITUDE:g}"
        raise InputError(f"{rate:g} is outside the limits on a rate, {span}")
    return rate


def positive(number: float) -> float:
    if number <= 0:
        raise InputError(f"must be above 0, not {number:.12g}")
    return number


def non_negative(number: float) -> float:
    if number < 0:
        raise InputError(f"cannot be negative, but is {number:.12g}")
    return number


def malformed(value: object, expected: str) -> InputError:
    hint = ""
    if isinstance(value, str) and re.search(r"\d,\d", value):
        hint = "; write a decimal point, and no separator between thousands"
    return InputError(f"expected {expected}, not {quote(value)}{hint}")
