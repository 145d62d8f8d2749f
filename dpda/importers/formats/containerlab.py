"""containerlab's topology files. They have no capacities, unless a link's `vars` give one."""

import re
from typing import Any

from dpda.importers.attributes import Graph, flattened
from dpda.importers.formats.documents import entries, read_document, size, unknown_kind
from dpda.importers.source import Source, occurrences, tidy
from dpda.scenario.faults import Place, quote

_TOPOLOGY = re.compile(r"""\n *["']?topology["']? *:\s*(?:[{#&]|["']?[\w-]+["']? *:)""")
_OUTSIDE = frozenset(["host", "mgmt-net", "macvlan"])  # endpoints that are no node of the lab


def recognises(source: Source) -> bool:
    return bool(_TOPOLOGY.search("\n" + source.text[: 2**16]))


def read(source: Source) -> None:
    source.expect(links=occurrences(r"\n[ -]*endpoints *:", source.text))
    data = read_document(source)
    topology = data.pop("topology", None)
    if not isinstance(topology, dict) or not isinstance(topology.get("nodes"), dict):
        raise unknown_kind(source)
    nodes, links = topology.pop("nodes"), topology.pop("links", None) or []
    source.expect(nodes=size(nodes), links=size(links))
    graph = Graph(source, data | topology)
    for name, node in nodes.items():
        attributes = flattened(node if isinstance(node, dict) else {}, "labels")
        for key in attributes.keys() & {"name", "label"}:  # a node is named by its key
            source.fields.skip("node attribute", key)
            del attributes[key]
        graph.add_node(("topology", "nodes", name), name, attributes)
    for place, link in entries(source, links, ("topology", "links")):
        if ends := _ends(source, place, link):
            graph.add_edge(place, ends, flattened(link, "vars", "labels"))


def _ends(source: Source, place: Place, link: dict[str, Any]) -> tuple[str, str] | None:
    """Removes them from `link`. A link that leaves the lab has none."""
    match link.pop("endpoints", None), link.pop("endpoint", None):
        case [one, other], None:
            first, second = _node(one), _node(other)
            if all(end in source.sites or end not in _OUTSIDE for end in (first, second)):
                return first, second
            example = f"{first} - {second}"
        case None, endpoint if endpoint:
            example = f"{_node(endpoint)} - {tidy(link.get('type'))}"
        case endpoints, _:
            found = len(endpoints) if isinstance(endpoints, list) else quote(endpoints)
            source.fault(place, "endpoints", f"expected two, not {found}")
            return None
    source.notes.tally("left out", "link", "with an end outside the lab", example)
    return None


def _node(endpoint: object) -> str:
    """From `node:interface`, or from a mapping."""
    if isinstance(endpoint, dict):
        return tidy(endpoint.get("node"))
    return tidy(tidy(endpoint).partition(":")[0])
