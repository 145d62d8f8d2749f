"""From demands to flows, each with a utility that tops out at its demand."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from dpda.importers.names import unique
from dpda.scenario.presets import PRESETS

UTILITIES = (*PRESETS, "log", "sigmoid")

Traffic = tuple[str, str, float]
"""A source, a destination and a rate in Mbit/s."""


def flows_for(traffic: Iterable[Traffic], utility: str) -> list[dict[str, Any]]:
    taken: Counter[str] = Counter()
    flows = []
    for source, destination, rate in traffic:
        demand = _rounded(rate, 15)  # sheds the noise of a product, such as 3 × 0.1
        flows.append(
            {
                "name": unique(f"{source}>{destination}", taken),
                "source": source,
                "destination": destination,
                "utility": _scaled(utility, demand),
                "max_rate": demand,
            }
        )
    return flows


def _scaled(utility: str, demand: float) -> dict[str, Any]:
    if utility == "log":
        return {"type": "log", "scale": _rounded(demand / 10)}
    if utility == "sigmoid":
        midpoint, steepness = _rounded(demand / 2), _rounded(12 / demand)
        return {"type": "sigmoid", "midpoint": midpoint, "steepness": steepness}
    table = PRESETS[utility]
    *lower, top = table.rates
    rates = [*(_rounded(demand * rate / top) for rate in lower), demand]
    return {"type": table.type, "rates": rates, "values": table.values}


def _rounded(number: float, digits: int = 6) -> float:
    return float(f"{number:.{digits}g}")
