"""The benchmarks' scenarios, and their tables."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import dpda

CASES = Path(__file__).with_name("cases")

# The true utility of the best allocation that HiGHS has found in two minutes.
BEST_KNOWN = {
    "paper": 14.9636399,
    "paper-congested": 6.3617377,
    "abilene": 1427.595,
    "geant": 14240.3281737,
    "uneven": 2388.426,
    "tata": 27533.955,
}


def case(name: str) -> dpda.Scenario:
    path = CASES / f"{name}.yaml"
    return dpda.load(path if path.exists() else name)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, a row at a time, ready for the docs."""
    for row in (header, ["---"] * len(header)):
        print("|", " | ".join(row), "|")
    for cells in rows:
        print(
            "|", " | ".join("–" if cell is None else str(cell) for cell in cells), "|", flush=True
        )
    print()
