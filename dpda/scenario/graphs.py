"""A scenario's data from a networkx graph."""

from collections.abc import Iterable, Mapping
from typing import Any

import networkx as nx

from dpda.errors import InputError
from dpda.scenario import units
from dpda.scenario.faults import quote, refusal
from dpda.scenario.parts import Arc, Flow

ORIGIN = "from_networkx"


def scenario_data(
    graph: nx.Graph, flows: Iterable[Flow | Mapping[str, Any]], settings: Mapping[str, Any]
) -> dict[str, Any]:
    if len({str(node) for node in graph}) < len(graph):
        raise InputError(f"{ORIGIN}: two nodes have the same name once written as text")
    data = {
        "name": graph.name or "scenario",
        "nodes": {
            str(node): details
            for node, attributes in graph.nodes(data=True)
            if graph.degree(node) and (details := _node_details(attributes))
        },
        "links": _links(graph, settings.get("unit", units.DEFAULT_UNIT)),
        "flows": [_flow(flow, number) for number, flow in enumerate(flows, 1)],
    }
    return data | dict(settings)


def _node_details(attributes: Mapping[str, Any]) -> dict[str, Any]:
    position = attributes.get("position", attributes.get("pos"))
    details = {"position": position, "host": attributes.get("host")}
    return {key: value for key, value in details.items() if value is not None}


def _links(graph: nx.Graph, unit: str) -> list[dict[str, Any]]:
    links: dict[Arc, dict[str, Any]] = {}
    faults = []
    for tail, head, attributes in graph.edges(data=True):
        if tail == head:
            continue
        arc = str(tail), str(head)
        try:
            capacity = units.parse_rate(attributes.get("capacity"), unit)
            if capacity < 0:
                raise InputError(f"cannot be negative, but is {capacity:g}")
        except InputError as error:
            faults.append(f"{ORIGIN}: edge {quote(arc[0])} to {quote(arc[1])}: capacity: {error}")
            continue
        mode = "oneway" if graph.is_directed() else "duplex"
        link = {"from": arc[0], "to": arc[1], "capacity": 0.0, "mode": mode}
        link |= {key: attributes[key] for key in ("mode", "weight") if key in attributes}
        links.setdefault(arc, link)["capacity"] += capacity
    if faults:
        raise refusal(faults)
    return list(links.values())


def _flow(flow: Flow | Mapping[str, Any], number: int) -> object:
    """A flow that names its nodes as the graph does, with those names as text."""
    if not isinstance(flow, Mapping):
        return flow
    fields = {"name": f"f{number}", **flow}
    fields |= {end: str(flow[end]) for end in ("source", "destination") if end in flow}
    if isinstance(next_hops := flow.get("next_hops"), Mapping):
        fields["next_hops"] = {
            str(node): [str(hop) for hop in hops] if isinstance(hops, list | tuple) else hops
            for node, hops in next_hops.items()
        }
    return fields
