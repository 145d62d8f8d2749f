"""What is wrong with an input: the faults that a node knows too, and ways to list many."""

from collections.abc import Sequence

from dpda.errors import InputError
from node_daemon.model.rules.faults import (
    MOST_SHOWN,
    Fault,
    Faults,
    Place,
    nearest,
    printable,
    quote,
    raise_any,
    spell,
    suggest,
)

__all__ = [
    "MOST_SHOWN",
    "Fault",
    "Faults",
    "Place",
    "count",
    "nearest",
    "printable",
    "quote",
    "raise_any",
    "refusal",
    "some",
    "spell",
    "suggest",
]


def refusal(messages: Sequence[str], total: int | None = None) -> InputError:
    """One error that lists many, a line each."""
    shown = list(messages[:MOST_SHOWN])
    if hidden := (total or len(messages)) - len(shown):
        shown.append(f"... and {hidden:,} more")
    return InputError("\n".join(shown))


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def some(names: Sequence[str], most: int = 8) -> str:
    """The first few of many names."""
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(printable, names[:most])) + rest
