"""What a column's heading or an attribute's name means, and which unit it states."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import product
from typing import NamedTuple

_PROTOCOLS = ("igp", "ospf", "isis")

# The likeliest first, for files that have several.
COMMITTED = ("commitrate", "committedrate", "cir")
CAPACITY = (
    *("linkspeedraw", "capacity", "bandwidth", "bw", "cap", *COMMITTED),
    *("speed", "portspeed", "rate", "throughput"),
)
DEMAND = ("demand", "maxrate", "rate", "traffic", "volume", "load", "bandwidth", "bw", "value")
LOADS = ("demand", "traffic", "volume", "load")
WEIGHT = (
    *("weight", "metric", "igpmetric", "igpweight", "igpcost", "ospfcost", "cost"),
    *map("".join, product(_PROTOCOLS, ["weight", "metric", "cost", ""])),
    *map("".join, product(["routing", "admin", "edge", "te"], ["weight", "metric", "cost"])),
)
PERHAPS_WEIGHT = ("cost", *_PROTOCOLS)
BLANKS = frozenset(["", "-", "–", "—", "?", "na", "n/a", "null", "none", "unknown"])

_PER_SECOND = r"(?:[/_]|[_ ]?per[_ ]?)s(?:ec(?:ond)?)?"
_UNIT = re.compile(
    r"(?:^|[\W_]|(?<=[a-z])(?=[KMGT]))(?i:(?:in[ _])?"
    rf"([kmgt]?(?:bits?|bytes?|b)(?:ps|{_PER_SECOND})|[kmgt]bits?))[\W_]*$"
)
_TYPE = re.compile(r":\s*(?:int|integer|long|float|double|str|string)$", re.IGNORECASE)  # Neo4j's
_QUANTITY = re.compile(r"[-+]?[.,]?\d[\d'’ ]*(?:[.,]\d+){0,2}(?:e[-+]?\d+)? ?[a-z/]*", re.I)
_NUMBER_START = re.compile(r"[-+]?[.,]?\d")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]\s*$")


class Heading(NamedTuple):
    word: str
    """In lower case, without spaces, punctuation or the unit."""
    unit: str | None
    """As written, and not yet known to be one."""


@lru_cache(maxsize=2**15)
def heading(text: str) -> Heading:
    """`Capacity (Gbit/s)`, `capacity_gbps` and `CapacityGbps` all give a capacity in Gbit/s."""
    text, unit = _TYPE.sub("", text[:200]), None
    if stated := _UNIT.search(text) or _BRACKETED.search(text):
        text, unit = text[: stated.start()], re.sub(f"(?i){_PER_SECOND}$", "/s", stated[1].strip())
    return Heading(re.sub(r"[\W_]+", "", text).casefold(), unit)


def stated_unit(text: str) -> str | None:
    """The unit that ends a heading or a title, if it is certainly that of a rate."""
    return heading(text).unit if _UNIT.search(_TYPE.sub("", text[:200])) else None


def find(words: Iterable[str], headings: Iterable[str]) -> list[str]:
    """The headings that mean one of the words, the likeliest first."""
    meanings: dict[str, list[str]] = {}
    for text in headings:
        meanings.setdefault(heading(text).word, []).append(text)
    forms = (form for word in words for form in (word, f"link{word}", f"{word}s", f"link{word}s"))
    return list(dict.fromkeys(text for form in forms for text in meanings.get(form, ())))


def named(name: str, headings: Collection[str]) -> list[str]:
    """The headings that a user may mean by a name: the very same, or else any spelling of it."""
    if name in headings:
        return [name]
    return [text for text in headings if heading(text).word == heading(name).word]


def weights(chosen: str | None, headings: Collection[str]) -> list[str]:
    """The headings of link weights. A cost with a unit, as in `Cost (EUR)`, is a price."""
    if chosen:
        return named(chosen, headings)
    found = find(WEIGHT, headings)
    return [text for text in found if not (heading(text).word == "cost" and heading(text).unit)]


def looks_numeric(cell: str) -> bool:
    """Whether a cell starts as a number does, with or without a unit after it."""
    return bool(_NUMBER_START.match(cell))


def is_quantity(value: object) -> bool:
    """Whether the whole of a value is a number, with or without a unit after it."""
    return isinstance(value, str) and bool(_QUANTITY.fullmatch(value.strip()[:100]))


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and value.strip().lower() in BLANKS)
