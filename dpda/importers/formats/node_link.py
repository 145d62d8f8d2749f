"""Node-link JSON, as networkx, D3, NetJSON and TopoHub write it."""

from typing import Any

from dpda.importers.attributes import Graph, flattened
from dpda.importers.formats.documents import A_SCENARIO, entries, read_document, size, unknown_kind
from dpda.importers.headings import DEMAND
from dpda.importers.source import Demand, Source, tidy


def recognises(source: Source) -> bool:
    return source.opening[0].startswith(("{", "[{")) or source.opening[0] == "["


def read(source: Source) -> None:
    data = read_document(source)
    if "flows" in data and "links" in data:
        raise source.fatal(1, A_SCENARIO)
    lists_nodes, key = "nodes" in data, "links" if "links" in data else "edges"
    if not _are_edges(data.get(key)):
        raise unknown_kind(source)
    if "links" in data and "edges" in data:
        raise source.fatal(1, "expected node-link JSON, with either `links` or `edges`")
    nodes, edges = data.pop("nodes", []), data.pop(key)
    source.expect(nodes=size(nodes), links=size(edges))
    directed = str(data.pop("directed", None)).lower() in ("true", "1")
    data.pop("multigraph", None)
    attributes = _graph_attributes(data)
    demands = attributes.pop("demands", None)
    graph = Graph(source, data | attributes, ("graph",))
    if demands is not None:
        _read_demands(source, demands, graph.unit_of("demands", DEMAND))
    for place, node in entries(source, nodes, ("nodes",)):
        graph.add_node(
            place, node.pop("id", place[-1]), flattened(node, "properties")
        )  # D3 counts them
    for place, edge in entries(source, edges, (key,)):
        ends = _take(edge, "source", "from"), _take(edge, "target", "to")
        graph.add_edge(place, ends, flattened(edge, "properties"), directed)
        if not lists_nodes:
            for end in ends:
                source.mention(place, tidy(end))


def _are_edges(found: object) -> bool:
    if not isinstance(found, list):
        return False
    keys = (edge.keys() for edge in found if isinstance(edge, dict))
    return not found or any(own >= {"source", "target"} or own >= {"from", "to"} for own in keys)


def _take(edge: dict[str, Any], key: str, other: str) -> Any:
    return edge.pop(key if key in edge else other, None)


def _graph_attributes(data: dict[str, Any]) -> dict[str, Any]:
    """Removes them from `data`. networkx once wrote them as a list of pairs."""
    match data.get("graph"):
        case dict():
            return dict(data.pop("graph"))
        case list(pairs) if all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
            return {tidy(name): value for name, value in data.pop("graph")}
    return {}


def _read_demands(source: Source, demands: object, unit: str | None) -> None:
    place = ("graph", "demands")
    if not isinstance(demands, dict) or not all(isinstance(row, dict) for row in demands.values()):
        source.fault(place, "demands", "expected {source: {destination: rate}}")
        return
    rates = (str(value) for row in demands.values() for value in row.values())
    source.expect(demands=sum(1 for rate in rates if rate.strip("0.")))
    for origin, row in demands.items():
        for destination, value in row.items():
            where = (*place, origin, destination)
            rate = source.demand_rate(where, "demands", value, unit)
            source.add_demand(Demand(where, tidy(origin), tidy(destination), rate))
