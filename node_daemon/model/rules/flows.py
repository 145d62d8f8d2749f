"""What can be wrong between the values of a flow, or of its utility."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from node_daemon.model.rules.faults import Fault, printable, quote

POLYNOMIAL_ORDER = 16
TABLE_ENTRIES = 1_000  # of one `ladder` or `points` utility
NODES_NAMED = 3  # in a class's name; its fingerprint stands for the rest


def flow_faults(
    source: str, destination: str, min_rate: float, max_rate: float | None
) -> Iterator[Fault]:
    if source == destination:
        yield Fault(("destination",), f"{quote(source)} is also the source")
    if max_rate is not None and min_rate > max_rate:
        yield Fault(("min_rate",), f"{min_rate:.12g} is above max_rate, {max_rate:.12g}")


def table_faults(rates: Sequence[float], values: Sequence[float]) -> Iterator[Fault]:
    if not any(rates):
        yield Fault(("rates",), "needs at least one rate above 0")
    if len(values) != len(rates):
        yield Fault(("values",), f"needs one value for each rate: {len(rates)}, not {len(values)}")
    for index, (before, rate) in enumerate(pairwise(rates), 1):
        if rate <= before:
            cause = f"rates must be sorted and increasing, but {rate:g} follows {before:g}"
            yield Fault(("rates", index), cause)


def ladder_faults(rates: Sequence[float], values: Sequence[float]) -> Iterator[Fault]:
    yield from table_faults(rates, values)
    for index, (before, value) in enumerate(pairwise(values), 1):
        if value < before:
            cause = f"a ladder's values cannot fall, but {value:g} follows {before:g}"
            yield Fault(("values", index), f"{cause}; `type: points` allows that")


def polynomial_faults(coefficients: Sequence[float]) -> Iterator[Fault]:
    order = len(coefficients) - 1
    if order < 1:
        yield Fault(("coefficients",), "needs at least two coefficients")
    if order > POLYNOMIAL_ORDER:
        yield Fault(("coefficients",), f"order {order} is past the limit of {POLYNOMIAL_ORDER}")


def given_class(destination: str, next_hops: Mapping[str, Sequence[str]]) -> str:
    """The name of the class with these next hops, such as `d via b, c #52f1c09e7ab3`."""
    table = {node: sorted(hops) for node, hops in next_hops.items() if hops and node != destination}
    route = json.dumps([destination, table], sort_keys=True)
    fingerprint = hashlib.blake2b(route.encode(), digest_size=6).hexdigest()
    transit = sorted({hop for hops in table.values() for hop in hops} - {destination})
    shown = [printable(node, 20) for node in transit[:NODES_NAMED]]
    via = ", ".join(shown + ["..."] * (len(transit) > NODES_NAMED))
    return f"{destination} {f'via {via}' if via else 'direct'} #{fingerprint}"
