"""Rocketfuel's `weights.intra` and `latencies.intra`: `from to value` for each direction."""

import re

from dpda.importers.attributes import Graph
from dpda.importers.source import Source, occurrences
from dpda.scenario.faults import quote

_ROW = re.compile(r"(\S+) (\S+) ([\d.]+)")
_PLACE = re.compile(r"[^\W\d],\+?[^\W\d]|[a-z]\+[A-Z]")  # as in `San+Jose,+CA4062`


def recognises(source: Source) -> bool:
    """Only the nodes' names, or the file's, tell this from a list of capacities."""
    if not _ROW.fullmatch(source.opening[0]) or source.topology is not None:
        return False
    return ".intra" in source.file_name or any(map(_PLACE.search, source.opening))


def read(source: Source) -> None:
    source.expect(links=occurrences(r"(?m)^[^#\n]", source.text))
    # The two files have one shape.
    value = "latency" if "latenc" in source.file_name.lower() else "weight"
    graph = Graph(source)
    for line, text in source.lines():
        match text.split():
            case [tail, head, number]:
                for key in (tail, head):
                    if key not in source.sites:
                        source.add_site(line, key, key.replace("+", " "))
                graph.add_edge(line, (tail, head), {value: number}, directed=True)
            case _:
                source.fault(line, "", f"expected `from to {value}`, not {quote(text)}")
