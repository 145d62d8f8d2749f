"""pyNTM's model files: titled tables of interfaces, nodes, demands and LSPs.

As in pyNTM, a column is known by its place, and any white space separates the cells. Older files
have commas instead. An interface is one direction of a link.
"""

import csv
import re
from collections.abc import Iterator

from dpda.importers.attributes import Graph
from dpda.importers.headings import heading, looks_numeric
from dpda.importers.source import Demand, Source, occurrences, tidy
from dpda.scenario.faults import count, quote

_TITLE = re.compile(r'"?([A-Z_]+_TABLE)"?[\s,;"]*')
_NUMERIC = frozenset(["cost", "capacity", "lon", "lat", "traffic"])
_COLUMNS = {
    "INTERFACES_TABLE": ["node_object_name", "remote_node_object_name", "name", "cost", "capacity"],
    "NODES_TABLE": ["name", "lon", "lat"],
    "DEMANDS_TABLE": ["source", "dest", "traffic"],
}

_Rows = list[tuple[int, list[str]]]


def recognises(source: Source) -> bool:
    """With other headings, or their own order, the same titles stand over ordinary tables."""
    headings = r"node_object_name\W+remote_node_object_name\W+name\W+cost\W+capacity(?!\s*[(\[])\b"
    rows = [row for row in source.opening if row.strip(",; ")]
    return bool(rows and _TITLE.fullmatch(rows[0]) and re.search(headings, " ".join(rows)))


def read(source: Source) -> None:
    interfaces = re.search(r"(?s)INTERFACES_TABLE.*?(?=_TABLE|\Z)", source.text)
    source.expect(links=occurrences(r"\n\w+[^\w\n]", interfaces[0] if interfaces else "") - 1)
    tables = _tables(source)
    source.expect(demands=len(tables.get("DEMANDS_TABLE", [])) - 1)
    graph = Graph(source)
    for line, node in _entries(source, tables, "NODES_TABLE"):
        graph.add_node(line, node.pop("name"), node)
    for line, interface in _entries(source, tables, "INTERFACES_TABLE"):
        ends = interface.pop("node_object_name"), interface.pop("remote_node_object_name")
        for end in ends:
            source.mention(line, end)
        graph.add_edge(line, ends, interface, directed=True)
    for line, demand in _entries(source, tables, "DEMANDS_TABLE"):
        rate = source.demand_rate(line, "traffic", demand.pop("traffic"))
        source.add_demand(Demand(line, demand.pop("source"), demand.pop("dest"), rate))
        for name in filter(demand.get, demand):
            source.fields.skip("demand column", name)
    for title, rows in tables.items():
        source.note("left out", f"{title}, of {count(max(0, len(rows) - 1), 'row')}")


def _tables(source: Source) -> dict[str, _Rows]:
    marks = re.search(r'node_object_name"? *([,;])', source.text)
    delimiter = marks[1] if marks else "\t"
    tables: dict[str, _Rows] = {}
    rows: _Rows = []
    for line, text in enumerate(source.text.split("\n"), 1):
        if title := _TITLE.fullmatch(text.strip()):
            if title[1] in tables:
                raise source.fatal(line, f"a second {title[1]}")
            rows = tables[title[1]] = []
        elif not text.startswith("#") and any(cells := _cells(text, delimiter)):
            rows.append((line, cells))
    return tables


def _cells(text: str, delimiter: str) -> list[str]:
    if '"' in text:
        cells = next(csv.reader([text[:10_000]], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = text.split(delimiter)
    return [tidy(cell) for cell in cells]


def _entries(
    source: Source, tables: dict[str, _Rows], title: str
) -> Iterator[tuple[int, dict[str, str]]]:
    """Removes a table, and gives its rows by heading."""
    if len(rows := tables.pop(title, [])) < 2:
        return
    known = _COLUMNS[title]
    least = 1 if title == "NODES_TABLE" else len(known)
    header = " ".join(rows[0][1]).split()
    if [heading(name).word for name in header[:least]] != [heading(n).word for n in known[:least]]:
        cause = f"expected the headings `{' '.join(known)}`, not {quote(' '.join(header))}"
        raise source.fatal(rows[0][0], f"{title}: {cause}")
    header[:least] = known[:least]
    for line, cells in rows[1:]:
        words = " ".join(cells).split()
        if _count_numbers(words, known) > _count_numbers(cells, known):
            cells = words  # spaces stand for some of the tabs
        if len(cells) < least:
            cause = f"expected `{' '.join(known)}`, not {quote(' '.join(cells))}"
            source.fault(line, title, cause)
            continue
        names = [*header, *(f"column {n + 1}" for n in range(len(header), len(cells)))]
        yield line, dict(zip(names, cells, strict=False))


def _count_numbers(cells: list[str], names: list[str]) -> int:
    """How many stand where they should."""
    numeric = (cell for name, cell in zip(names, cells, strict=False) if name in _NUMERIC)
    return sum(" " not in cell and looks_numeric(cell) for cell in numeric)
