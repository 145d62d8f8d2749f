"""From demands to flows, each with a utility that tops out at its demand."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any

from dpda.importers.names import unique
from dpda.scenario.presets import PRESETS
from dpda.scenario.utilities import TableSpec

UTILITIES = (*PRESETS, "log", "sigmoid")

Traffic = tuple[str, str, float]
"""A source, a destination and a rate in Mbit/s."""

Fields = dict[str, Any]


def flows_over_time(
    periods: Mapping[str, Iterable[Traffic]], utility: str | TableSpec, scale: float
) -> tuple[list[Fields], list[Fields]]:
    """The first period's flows, and a timeline step for each later one."""
    names = _FlowNames()
    flows: list[Fields] = []
    steps: list[Fields] = []
    before: dict[str, Traffic] = {}
    for period, traffic in periods.items():
        now = dict(names.give(traffic))
        changes: dict[str, Fields | None] = {name: None for name in before if name not in now}
        for name, (source, destination, rate) in now.items():
            if before.get(name) != now[name]:
                demand = _rounded(rate * scale, 15)  # sheds the noise of a product, such as 3 × 0.1
                ends = {} if name in before else {"source": source, "destination": destination}
                changes[name] = {**ends, "utility": _scaled(utility, demand), "max_rate": demand}
        if before:
            steps.append({"name": period, "flows": changes})
        else:
            flows = [{"name": name, **fields} for name, fields in changes.items() if fields]
        before = now
    return flows, steps


class _FlowNames:
    """A pair's first demand has the same name in every period, as has its second, and so on."""

    def __init__(self) -> None:
        self._taken: Counter[str] = Counter()
        self._names: dict[tuple[str, str, int], str] = {}

    def give(self, traffic: Iterable[Traffic]) -> Iterator[tuple[str, Traffic]]:
        seen: Counter[tuple[str, str]] = Counter()
        for source, destination, rate in traffic:
            seen[source, destination] += 1
            key = source, destination, seen[source, destination]
            if key not in self._names:
                self._names[key] = unique(f"{source}>{destination}", self._taken)
            yield self._names[key], (source, destination, rate)


@lru_cache(maxsize=4096)
def _scaled(utility: str | TableSpec, demand: float) -> dict[str, Any]:
    if utility == "log":
        return {"type": "log", "scale": _rounded(demand / 10)}
    if utility == "sigmoid":
        midpoint, steepness = _rounded(demand / 2), _rounded(12 / demand)
        return {"type": "sigmoid", "midpoint": midpoint, "steepness": steepness}
    table = PRESETS[utility] if isinstance(utility, str) else utility
    *lower, top = table.rates
    rates = [*(_rounded(demand * rate / top) for rate in lower), demand]
    # Rungs that rounding makes equal become one.
    entries = dict(zip((min(rate, demand) for rate in rates), table.values, strict=True))
    return {"type": table.type, "rates": list(entries), "values": tuple(entries.values())}


def _rounded(number: float, digits: int = 6) -> float:
    return float(f"{number:.{digits}g}")
