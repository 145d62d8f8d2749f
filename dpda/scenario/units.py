"""Numbers, rates, durations and shares as people write them."""

import re
from decimal import Decimal

from dpda.errors import InputError
from dpda.scenario.faults import quote
from node_daemon.model.rules.values import bounded_rate, malformed
from node_daemon.model.rules.values import parse_number as parse_number

DEFAULT_UNIT = "Mbit/s"
BITS_PER_SECOND = {"bit/s": 1, "kbit/s": 10**3, "Mbit/s": 10**6, "Gbit/s": 10**9, "Tbit/s": 10**12}
SECONDS = {"us": "1e-6", "µs": "1e-6", "ms": "1e-3", "s": "1", "": "1", "min": "60", "h": "3600"}

_QUANTITY = re.compile(r"([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d{1,3})?)\s*(\D*)", re.ASCII)
_RATE_UNIT = re.compile(r"([kmgt]?)(?:(bits?|bytes?|b)(?:ps|/s|/sec)?)?", re.IGNORECASE)
_PREFIXES = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9, "t": 10**12}


def bits_per_second(unit: str) -> int:
    """The size of a unit in any usual spelling: `Mbit/s`, `Mbps`, `Mb/s`, `M`, `MB/s`."""
    match = _RATE_UNIT.fullmatch("".join(unit.split()))
    if not match or not match[0]:
        raise InputError(f"unknown unit {quote(unit)}; use one of {', '.join(BITS_PER_SECOND)}")
    prefix, word = match[1].lower(), match[2] or "bit"
    if word == "B" and not unit.endswith(("/s", "ps", "/sec")):
        raise InputError(
            f"{quote(unit)} could be bits or bytes; write {match[1]}bit/s or {match[1]}byte/s"
        )
    in_bytes = word == "B" or word.lower().startswith("byte")
    return _PREFIXES[prefix] * (8 if in_bytes else 1)


def parse_unit(unit: object) -> str:
    """The usual spelling of a scenario's unit."""
    size = bits_per_second(str(unit))
    for name, bits in BITS_PER_SECOND.items():
        if bits == size:
            return name
    raise InputError(f"{quote(unit)} counts bytes; use one of {', '.join(BITS_PER_SECOND)}")


def convert(rate: float | str, unit: str, into: str) -> float:
    """A rate in another unit. Decimal arithmetic keeps 0.3 Gbit/s at exactly 300 Mbit/s."""
    return float(Decimal(str(rate)) * bits_per_second(unit) / bits_per_second(into))


def parse_rate(value: object, unit: str | None) -> float:
    """A rate in `unit`, from a bare number or from text such as `10 Gbps` or `2.5G`."""
    amount, stated = split_quantity(value, "a rate such as 10 or 2.5 Gbit/s")
    if stated and unit is None:
        raise InputError(f"{quote(value)} has a unit, which only a whole scenario can convert")
    return bounded_rate(convert(amount, stated, unit) if stated and unit else amount)


def parse_duration(value: object) -> float:
    """Seconds, from a bare number or from text such as `20ms` or `2 min`."""
    expected = "a duration such as 0.5, 20ms or 2 min"
    amount, unit = split_quantity(value, expected)
    if amount < 0 or unit.lower() not in SECONDS:
        raise malformed(value, expected)
    return float(Decimal(str(amount)) * Decimal(SECONDS[unit.lower()]))


def parse_share(value: object) -> float:
    """A fraction, from a bare number or a percentage."""
    expected = "a share such as 0.05 or 5%"
    amount, unit = split_quantity(value, expected)
    if unit not in ("", "%"):
        raise malformed(value, expected)
    return float(Decimal(str(amount)) / 100) if unit else amount


def split_quantity(value: object, expected: str) -> tuple[float, str]:
    """A number, and the unit written after it if there is one."""
    if not isinstance(value, str):
        return parse_number(value), ""
    try:
        float(value)
    except ValueError:
        match = _QUANTITY.fullmatch(" ".join(value.split()))
        if not match:
            raise malformed(value, expected) from None
        return parse_number(match[1]), match[2]
    return parse_number(value), ""
