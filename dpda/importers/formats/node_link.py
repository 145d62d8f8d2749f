"""Node-link JSON, as networkx, D3 and TopoHub write it."""

from collections.abc import Iterator, Mapping
from typing import Any

from dpda.importers import attributes
from dpda.importers.source import Demand, Site, Source, tidy
from dpda.scenario.document import Document
from dpda.scenario.faults import Place, quote


def read(source: Source) -> None:
    document = Document(source.text, source.origin)
    source.locate = document.locate
    source.faults += [(fault.place, fault) for fault in document.faults]
    data = document.data if isinstance(document.data, dict) else {}
    if "flows" in data:
        raise source.fatal(1, "this is a scenario already; give it to `dpda check` or `dpda run`")
    if ("links" in data) == ("edges" in data):
        raise source.fatal(1, "expected node-link JSON, with either `links` or `edges`")
    directed = str(data.get("directed")).lower() in ("true", "1")
    for place, node in _entries(source, data, "nodes"):
        attributes.add_node(source, place, node.get("id", place[-1]), node)  # D3 counts them
    for place, edge in _entries(source, data, "links" if "links" in data else "edges"):
        ends = edge.get("source", edge.get("from")), edge.get("target", edge.get("to"))
        attributes.add_edge(source, place, ends, edge, directed)
        if "nodes" not in data:
            source.sites.update({end: Site(end) for end in map(tidy, ends) if end})
    match data:
        case {"graph": {"demands": demands}}:
            _read_demands(source, demands)


def _entries(source: Source, data: Mapping[str, Any], key: str) -> Iterator[tuple[Place, Any]]:
    entries = data.get(key, [])
    if not isinstance(entries, list):
        source.fault((key,), key, f"expected a list, not {quote(entries)}")
        return
    for index, entry in enumerate(entries):
        if isinstance(entry, dict):
            yield (key, index), entry
        else:
            source.fault((key, index), key, f"expected a mapping, not {quote(entry)}")


def _read_demands(source: Source, demands: object) -> None:
    place = ("graph", "demands")
    if not isinstance(demands, dict) or not all(isinstance(row, dict) for row in demands.values()):
        source.fault(place, "demands", "expected {source: {destination: rate}}")
        return
    for origin, row in demands.items():
        for destination, value in row.items():
            where = (*place, origin, destination)
            rate = source.rate(where, "demands", value)
            source.add_demand(Demand(where, tidy(origin), tidy(destination), rate))
