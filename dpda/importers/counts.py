"""Demands that are counts of bytes or bits, and are rates only over some interval."""

import re

_LONG_PREFIX = "kilo|mega|giga|tera"
_UNIT = re.compile(rf"({_LONG_PREFIX}|[kmgt]i?|)(bits?|bytes?|octets?|b)", re.IGNORECASE)
_IN_HEADING = re.compile(
    rf"(?i:({_LONG_PREFIX}|(?<![a-z])[kmgt]i?)?(byte|octet)s?|(?<![a-z])[io]byt\b)"
    rf"|(?i:({_LONG_PREFIX}|(?<![a-z]))bits?(?![a-z]|[ _]rate))"
    r"|((?<![A-Z])[KMGT]|(?<![A-Za-z])k)i?B(ytes?|its)?(?![A-Za-z])|(?<=[a-z])Bits(?![a-z])"
)
_LOOSE_RATE = re.compile(rf"(?i:{_LONG_PREFIX}|[kmgt])(?:b|(?i:bits?))")
_PACKETS = re.compile(r"packet|pkt|(?<![a-z])pps", re.IGNORECASE)
_SPAN = re.compile(r"(?:/|(?<![a-z])per)[ _]?(\d{0,6})[ _-]?([a-z]+)", re.IGNORECASE)
_SECONDS = {"s": 1, "sec": 1, "second": 1, "min": 60, "minute": 60, "h": 3600, "hr": 3600}
_SECONDS |= {"hour": 3600, "d": 86_400, "day": 86_400, "week": 604_800}


def bits_in(unit: str) -> int | None:
    """The size of a unit that names no time, such as `bytes`, `GiB` or `Mbit`."""
    if not (found := _UNIT.fullmatch(unit.strip())):
        return None
    prefix, word = found[1].lower(), found[2]
    base = 1024 if prefix.endswith("i") else 1000
    size: int = base ** ("kmgt".index(prefix[0]) + 1) if prefix else 1
    return size if word == "b" or word.lower().startswith("bit") else 8 * size


def is_count(unit: str) -> bool:
    """Whether it is surely no rate. People do write `Mbit` and `Gb` for rates."""
    return bits_in(unit) is not None and not _LOOSE_RATE.fullmatch(unit)


def unit_in(heading: str) -> str | None:
    """What a heading such as `in_bytes`, `dOctets`, `Bytes (M)` or `Volume (GB)` counts."""
    if not (found := [unit[0] for unit in _IN_HEADING.finditer(heading[:200])]):
        return None
    unit = "bytes" if found[-1].lower().endswith("byt") else found[-1]  # nfdump's `ibyt`
    prefix = re.search(r"[(\[]([kKMGT])[)\]]", heading)
    return prefix[1] + unit if prefix and bits_in(prefix[1] + unit) else unit


def seconds_in(heading: str) -> int | None:
    """The time that a heading such as `Bytes/5min` or `GB per day` says its counts cover."""
    for number, word in _SPAN.findall(heading[:200].lower()):
        if seconds := _SECONDS.get(word) or _SECONDS.get(word.removesuffix("s")):
            return int(number or 1) * seconds
    return None


def are_packets(heading: str) -> bool:
    return bool(_PACKETS.search(heading))
