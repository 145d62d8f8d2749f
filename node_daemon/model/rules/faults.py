"""What is wrong with an input, and how that is put to the user."""

import difflib
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from node_daemon.model import reports

MOST_SHOWN = 100

Place = tuple[str | int, ...]
"""The keys and indices that lead to a value."""


class InputError(ValueError):
    """Bad input. Each line of the message names a file, a place and a cause. Exit status 2."""


class Fault(NamedTuple):
    place: Place
    cause: str
    mistyped: str | None = None
    choices: Collection[str] = ()

    def message(self, origin: str = "") -> str:
        """The search for the nearest choice is slow, so it waits until the fault is shown."""
        hint = suggest(self.mistyped, self.choices) if self.mistyped else ""
        return ": ".join(filter(None, [origin, spell(self.place), self.cause + hint]))


class Faults(ValueError):
    """Carries several faults out of one validator, each placed relative to the value checked."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)

    def __str__(self) -> str:
        return "\n".join(fault.message() for fault in self.faults[:MOST_SHOWN])


def raise_any(faults: Iterable[Fault]) -> None:
    if found := list(faults):
        raise Faults(found)


def spell(place: Place) -> str:
    """A place as in `flows[2].source`."""
    steps = (f"[{step}]" if isinstance(step, int) else f".{printable(step)}" for step in place)
    return "".join(steps).removeprefix(".")


def printable(text: str, longest: int = 80) -> str:
    """A user's text, cut short and with nothing in it that a terminal would obey."""
    return reports.printable(text if len(text) <= longest else text[:longest] + "...")


def quote(value: object) -> str:
    """A user's value, as a message shows it."""
    match value:
        case None:
            return "an empty value"
        case Mapping():
            return "a mapping"
        case list() | tuple():
            return "a list"
        case _:
            return f"'{printable(str(value))}'"


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    folded = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(word[:200].casefold(), folded, n=1, cutoff=cutoff)
    return folded[close[0]] if close else None


def suggest(word: str, choices: Collection[str]) -> str:
    """The end of a message about an unknown name: the nearest choice, or all of a few."""
    if close := nearest(word, choices):
        if close != word and len({unicodedata.normalize("NFC", w) for w in (close, word)}) == 1:
            return f"; it looks like {close!a} but is encoded as {word!a}"
        return f"; did you mean {quote(close)}?"
    if 0 < len(choices) <= 12:
        return f"; choose from {', '.join(map(printable, choices))}"
    return ""
