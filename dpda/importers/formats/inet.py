"""What the Inet generator writes: two counts, `id x y` for each node, then `from to weight`."""

import re

from dpda.importers.attributes import Graph
from dpda.importers.source import Source, occurrences
from dpda.scenario.faults import quote

_COUNTS = re.compile(r"(\d{1,9}) (\d{1,9})", re.ASCII)


def recognises(source: Source) -> bool:
    """Other edge lists open with two counts too, but do not go on to number their nodes."""
    counts, *rows = source.opening
    if not (stated := _COUNTS.fullmatch(counts)) or not rows:
        return False
    nodes = [row.split() for row in rows[: int(stated[1])]]
    numbered = all(len(row) == 3 and row[0] == str(index) for index, row in enumerate(nodes))
    return numbered and occurrences(r"(?m)^[ \t]*\d", source.text) != 1 + int(stated[2])


def read(source: Source) -> None:
    nodes, links = map(int, source.opening[0].split())
    source.expect(nodes=nodes, links=links)
    (first, _), *rows = source.lines()
    if len(rows) != nodes + links:
        cause = f"promises {nodes:,} nodes and {links:,} links, but {len(rows):,} rows follow"
        raise source.fatal(first, cause)
    graph = Graph(source)
    for index, (line, text) in enumerate(rows):
        match text.split():
            case [key, x, y] if index < nodes:
                graph.add_node(line, key, {"x": x, "y": y})
            case [tail, head, weight]:
                graph.add_edge(line, (tail, head), {"weight": weight})
            case _:
                expected = "id x y" if index < nodes else "from to weight"
                source.fault(line, "", f"expected `{expected}`, not {quote(text)}")
