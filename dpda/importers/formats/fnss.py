"""The XML of the Fast Network Simulation Setup: a topology, and one traffic matrix or a series."""

from xml.etree.ElementTree import Element

from dpda.importers.attributes import Graph
from dpda.importers.formats import xml_tree
from dpda.importers.formats.xml_tree import line_of
from dpda.importers.headings import DEMAND
from dpda.importers.source import Demand, Source, tidy


def is_topology(source: Source) -> bool:
    return xml_tree.root_tag(source) == "topology" and "linkdefault" in source.text[:2000]


def is_matrix(source: Source) -> bool:
    return xml_tree.root_tag(source) == "traffic-matrix"


def read_topology(source: Source) -> None:
    root = xml_tree.parse(source, nodes=r"<node\s", links=r"<link>")
    xml_tree.skip_others(source, root, "property node link from to")
    graph = Graph(source, _properties(root), line_of(root))
    for node in root.iterfind("node"):
        graph.add_node(line_of(node), node.get("id"), _properties(node))
    directed = root.get("linkdefault") == "directed"
    for link in root.iterfind("link"):
        ends = link.findtext("from"), link.findtext("to")
        graph.add_edge(line_of(link), ends, _properties(link), directed)


def read_matrix(source: Source) -> None:
    root = xml_tree.parse(source)
    xml_tree.skip_others(source, root, "property time origin destination")
    matrices = root.findall("time")
    periods = [f"matrix {number}" for number, _ in enumerate(matrices, 1)]
    source.periods = dict.fromkeys(periods or [""])
    for period, matrix in zip(periods, matrices, strict=True):
        graph = Graph(source, _properties(root) | _properties(matrix), line_of(matrix))
        unit = graph.unit_of("volume", DEMAND)
        for origin in matrix.iterfind("origin"):
            for destination in origin.iterfind("destination"):
                line, ends = line_of(destination), (origin.get("id"), destination.get("id"))
                rate = source.demand_rate(line, "destination", destination.text, unit)
                source.add_demand(Demand(line, tidy(ends[0]), tidy(ends[1]), rate, period))


def _properties(element: Element) -> dict[str, str | None]:
    return {tidy(entry.get("name")): entry.text for entry in element.iterfind("property")}
