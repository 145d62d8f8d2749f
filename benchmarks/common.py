"""The benchmarks' scenarios, and their tables."""

import multiprocessing
import statistics
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

import dpda

T = TypeVar("T")

CASES = Path(__file__).with_name("cases")
BACKBONES, ROUTINGS = ("abilene", "uneven", "geant"), ("downhill", "adaptive")

# The true utility of the best allocation that HiGHS has found, in two minutes or less.
BEST_KNOWN = {
    "paper": 14.9636399,
    "paper-congested": 6.3617377,
    "abilene": 1428.379,
    "geant": 14245.0271,
    "uneven": 2390.238,
    "tata": 27561.827,
}
# The same over all routes. HiGHS finds none for tata: that is the true utility of the rates of
# the central relaxation, which fit.
BEST_KNOWN_ADAPTIVE = {
    "abilene": 1430.126,
    "geant": 14780.9669,
    "uneven": 2694.583,
    "tata": 28870.424,
}


def best_known(name: str, routing: str) -> float | None:
    """Shortest paths are among the downhill ones, so ecmp is held against the best of those."""
    return (BEST_KNOWN_ADAPTIVE if routing == "adaptive" else BEST_KNOWN).get(name)


def case_path(name: str) -> str:
    """The file of a benchmark's own case. Any other name is a bundled example's, or a file's."""
    path = CASES / f"{name}.yaml"
    return str(path) if path.exists() else name


def case(name: str) -> dpda.Scenario:
    return dpda.load(case_path(name))


def share(part: float | None, whole: float | None) -> float | None:
    return part / whole if part is not None and whole else None


def shown(value: float | None, style: str) -> str | None:
    return None if value is None else format(value, style)


def median_and_worst(shares: Iterable[float | None]) -> str | None:
    """Of those that are known."""
    known = [one for one in shares if one is not None]
    return f"{statistics.median(known):.2%} / {min(known):.2%}" if known else None


def median_and_most(counts: Iterable[int]) -> str | None:
    known = list(counts)
    return f"{statistics.median(known):g} / {max(known)}" if known else None


def mean_stretch(result: dpda.Result) -> float | None:
    """Path length over the shortest, as a mean of the flows that are carried."""
    ratios = (share(flow.path_length, flow.shortest_length) for flow in result.flows.values())
    carried = [ratio for ratio in ratios if ratio]
    return statistics.fmean(carried) if carried else None


def on_every_core(measure: Callable[..., T], *arguments: Iterable[Any]) -> Iterator[T]:
    """As `map`, in a process for each core. Not for measurements of time."""
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        yield from pool.map(measure, *arguments)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, a row at a time, ready for the docs."""
    for row in (header, ["---"] * len(header)):
        print("|", " | ".join(row), "|")
    for cells in rows:
        print(
            "|", " | ".join("–" if cell is None else str(cell) for cell in cells), "|", flush=True
        )
    print()
