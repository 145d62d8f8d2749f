"""An allocation as CSV files, at full precision."""

import csv
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from coordinator.collecting.forwarding import ClassPaths
from coordinator.storage.result import Hop, Result
from dpda.scenario import Scenario

Cell = str | float | None
Rows = Iterator[Iterable[Cell]]

FORMULA_STARTS = ("=", "+", "-", "@", "'")  # the apostrophe too, so that the guard can be undone


def write_spreadsheets(scenario: Scenario, result: Result, out: Path) -> list[Path]:
    tables = {
        out / "flows.csv": _flows(scenario, result),
        out / "links.csv": _links(result),
        out / "splits.csv": _splits(scenario, result),
    }
    if has_hops(result):
        tables[out / "forwarding.csv"] = _forwarding(result)
    for path, rows in tables.items():
        write_csv(path, rows)
    return list(tables)


def write_csv(path: Path, rows: Rows) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(map(_as_text, row) for row in rows)


def has_hops(result: Result) -> bool:
    return all(flow.hops is not None for flow in result.flows.values())


def _as_text(cell: Cell) -> Cell:
    """A spreadsheet would run a name such as `=1+1`, and leaves one after an apostrophe alone."""
    return (
        f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(FORMULA_STARTS) else cell
    )


def _flows(scenario: Scenario, result: Result) -> Rows:
    headings = "flow", "source", "destination", "rate", "utility", "min_rate", "max_rate", "unit"
    yield *headings, "class", "path_length", "shortest_length"
    for flow in scenario.flows:
        if given := result.flows.get(flow.name):
            ends, limits = (flow.source, flow.destination), (flow.min_rate, scenario.max_rate(flow))
            route = given.traffic_class, given.path_length, given.shortest_length
            yield flow.name, *ends, given.rate, given.utility, *limits, result.unit, *route


def _links(result: Result) -> Rows:
    yield "from", "to", "shared", "capacity", "load", "utilisation", "price", "unit"
    for link in result.links:
        figures = link.capacity, link.load, link.load / link.capacity, link.price
        yield link.tail, link.head, str(link.shared).lower(), *figures, result.unit


def _splits(scenario: Scenario, result: Result) -> Rows:
    """Each node's table: of a class's traffic at the node, the share for each next hop."""
    yield "node", "class", "destination", "next_hop", "share", "rate", "unit"
    sent: defaultdict[str, defaultdict[str, float]] = defaultdict(lambda: defaultdict(float))
    for flow in scenario.flows:
        if given := result.flows.get(flow.name):
            sent[given.traffic_class][flow.source] += given.rate
    rows = []
    for name, table in result.forwarding.items():
        rates = ClassPaths(table.splits).push(sent[name])
        rows += [
            (node, name, table.destination, hop, share, rates.get((node, hop), 0.0), result.unit)
            for node, shares in table.splits.items()
            for hop, share in shares.items()
        ]
    yield from sorted(rows)


def _forwarding(result: Result) -> Rows:
    """The same tables, with a row for each flow that crosses the node."""
    yield "node", "flow", "next_hop", "share", "rate", "unit"
    onward: defaultdict[tuple[str, str], list[Hop]] = defaultdict(list)
    for name, flow in result.flows.items():
        for hop in flow.hops or ():
            if hop.rate > 0:
                onward[hop.tail, name].append(hop)
    for (node, name), hops in sorted(onward.items()):
        total = math.fsum(hop.rate for hop in hops)
        for hop in hops:
            yield node, name, hop.head, hop.rate / total, hop.rate, result.unit
