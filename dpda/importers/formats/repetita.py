"""REPETITA's graph and demand files: counted sections, a row per direction, rates in kbit/s."""

import re
from collections.abc import Iterator

from dpda.importers.source import Demand, Edge, Source, tidy
from dpda.scenario.faults import quote

SECTION = re.compile(r"(NODES|EDGES|DEMANDS)(?: (\d{1,9}))?", re.ASCII)
UNIT = "kbit/s"
_COLUMNS = {
    "NODES": "label x y",
    "EDGES": "label src dest weight bw delay",
    "DEMANDS": "label src dest bw",
}


def read(source: Source) -> None:
    for line, section, row in _rows(source):
        match section, row:
            case "NODES", [*label, x, y] if label:
                position = source.position(x, y)
                if position == (0, 0):
                    source.notes.tally("left out", "position", "at 0, 0, which stands for unknown")
                    position = None
                source.add_site(line, str(len(source.sites)), " ".join(label), position)
            case "EDGES", [_, tail, head, weight, bandwidth, _]:
                capacity = source.rate(line, "bw", bandwidth, usual=UNIT)
                length = source.positive(line, "weight", weight)
                source.add_edge(Edge(line, tail, head, capacity, length, "oneway"))
            case "DEMANDS", [_, origin, destination, bandwidth]:
                rate = source.rate(line, "bw", bandwidth, usual=UNIT)
                source.add_demand(Demand(line, origin, destination, rate))
            case _:
                cause = f"expected `{_COLUMNS[section]}`, not {quote(' '.join(row))}"
                source.fault(line, section, cause)


def _rows(source: Source) -> Iterator[tuple[int, str, list[str]]]:
    sections: list[tuple[int, str, str | None, list[tuple[int, list[str]]]]] = []
    for line, text in enumerate(map(tidy, source.text.split("\n")), 1):
        if start := SECTION.fullmatch(text):
            sections.append((line, start[1], start[2], []))
        elif sections and text and not text.startswith("#"):
            _, section, _, rows = sections[-1]
            if rows or text.lower() != _COLUMNS[section]:
                rows.append((line, text.split()))
    for line, section, promised, rows in sections:
        if promised and len(rows) != int(promised):
            source.fault(line, section, f"promises {promised} rows, but {len(rows):,} follow")
        yield from ((line, section, row) for line, row in rows)
