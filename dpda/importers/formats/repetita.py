"""REPETITA's graph and demand files: counted sections, a row per direction, rates in kbit/s."""

import re
from collections.abc import Iterator

from dpda.importers.attributes import Graph
from dpda.importers.source import Demand, Source, occurrences
from dpda.scenario.faults import quote

_SECTION = re.compile(r"(NODES|EDGES|DEMANDS)(?: (\d{1,9}))?", re.ASCII)
UNIT = "kbit/s"
_COLUMNS = {
    "NODES": "label x y",
    "EDGES": "label src dest weight bw delay",
    "DEMANDS": "label src dest bw",
}


def recognises(source: Source) -> bool:
    """A bare title may also stand over a table that has headings of its own."""
    title, *rest = source.opening
    section = _SECTION.fullmatch(title)
    return section is not None and bool(section[2] or (rest and rest[0].startswith("label ")))


def read(source: Source) -> None:
    graph = Graph(source, usual_unit=UNIT)
    for line, section, row in _rows(source):
        match section, row:
            case "NODES", [*label, x, y] if label:
                position = source.position(x, y)
                if position == (0, 0):
                    source.notes.tally("left out", "position", "at 0, 0, which stands for unknown")
                    position = None
                source.add_site(line, str(len(source.sites)), " ".join(label), position)
            case "EDGES", [name, tail, head, weight, bandwidth, delay]:
                fields = {"label": name, "weight": weight, "bw": bandwidth, "delay": delay}
                graph.add_edge(line, (tail, head), fields, directed=True)
            case "DEMANDS", [_, origin, destination, bandwidth]:
                rate = source.demand_rate(line, "bw", bandwidth, usual=UNIT)
                source.add_demand(Demand(line, origin, destination, rate))
            case _:
                cause = f"expected `{_COLUMNS[section]}`, not {quote(' '.join(row))}"
                source.fault(line, section, cause)


def _expect(source: Source, section: str, rows: int) -> None:
    if section == "NODES":
        source.expect(nodes=rows)
    elif section == "EDGES":
        source.expect(links=rows)
    else:
        above_zero = r"(?m)^\S+ \d+ \d+ [0.]*[1-9]\S*$"
        source.expect(demands=min(rows, occurrences(above_zero, source.text)))


def _rows(source: Source) -> Iterator[tuple[int, str, list[str]]]:
    sections: list[tuple[int, str, str | None, list[tuple[int, list[str]]]]] = []
    for line, text in source.lines():
        if start := _SECTION.fullmatch(text):
            _expect(source, start[1], int(start[2] or 0))
            sections.append((line, start[1], start[2], []))
        elif sections:
            _, section, _, rows = sections[-1]
            if rows or text.lower() != _COLUMNS[section]:
                rows.append((line, text.split()))
    for line, section, promised, rows in sections:
        if promised and len(rows) != int(promised):
            source.fault(line, section, f"promises {promised} rows, but {len(rows):,} follow")
        yield from ((line, section, row) for line, row in rows)
