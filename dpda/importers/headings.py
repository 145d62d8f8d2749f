"""What a column's heading or an attribute's name means, and which unit it states."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

# The likeliest first, for files that have several.
CAPACITY = ("linkspeedraw", "capacity", "bandwidth", "bw", "cap", "speed", "rate", "throughput")
DEMAND = ("demand", "maxrate", "rate", "traffic", "volume", "load", "bandwidth", "bw", "value")
WEIGHT = ("weight", "metric", "igpmetric", "igpweight", "igpcost", "ospfcost")
BLANKS = frozenset(["", "-", "–", "—", "?", "na", "n/a", "null", "none", "unknown"])

_UNIT = re.compile(
    r"(?:^|[\W_]|(?<=[a-z])(?=[KMGT]))(?i:(?:in[ _])?"
    r"([kmgt]?(?:bits?|bytes?|b)(?:ps|/s|/sec|_s|_per_s)|[kmgt]bits?))[\W_]*$"
)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]\s*$")


class Heading(NamedTuple):
    word: str
    """In lower case, without spaces, punctuation or the unit."""
    unit: str | None
    """As written, and not yet known to be one."""


@lru_cache(maxsize=1024)
def heading(text: str) -> Heading:
    """`Capacity (Gbit/s)`, `capacity_gbps` and `CapacityGbps` all give a capacity in Gbit/s."""
    text, unit = text[:200], None
    if stated := _UNIT.search(text) or _BRACKETED.search(text):
        text, unit = text[: stated.start()], re.sub("(?i)_(per_)?s", "/s", stated[1].strip())
    return Heading(re.sub(r"[\W_]+", "", text).casefold(), unit)


def stated_unit(text: str) -> str | None:
    """The unit that ends a heading or a title, if it is certainly that of a rate."""
    return heading(text).unit if _UNIT.search(text[:200]) else None


def find(words: Iterable[str], headings: Iterable[str]) -> list[str]:
    """The headings that mean one of the words, the likeliest first."""
    meanings = [(heading(text).word, text) for text in headings]
    return [
        text for word in words for meaning, text in meanings if meaning in (word, f"link{word}")
    ]


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and value.strip().lower() in BLANKS)
