"""GraphML, as the Topology Zoo, networkx, Gephi and yEd write it.

networkx decodes the attributes. The elements are walked here, because its graph would forget
their lines, invent undeclared nodes, and keep only one of two parallel edges with the same id.
"""

import re
from typing import Any
from xml.etree.ElementTree import Element

import networkx as nx
from networkx.readwrite.graphml import GraphMLReader

from dpda.importers.attributes import Graph
from dpda.importers.formats import xml_tree
from dpda.importers.formats.xml_tree import line_of
from dpda.importers.source import Source
from dpda.scenario.faults import printable

_OWN = re.compile(r"(?:id|source|target|directed|edgedefault)$|#|xmlns|xsi:|parse\.")


def recognises(source: Source) -> bool:
    return xml_tree.root_tag(source) == "graphml"


def read(source: Source) -> None:
    root = xml_tree.parse(source, nodes=r"<node\s", links=r"<edge\s")
    graphs = root.findall("graph")
    if len(graphs) != 1:
        raise source.fatal(line_of(root), f"expected one <graph>, but found {len(graphs)}")
    decoder = _Decoder(source, root)
    graph = Graph(source, decoder.data(root) | decoder.data(graphs[0]), line_of(graphs[0]))
    for node in root.iter("node"):
        graph.add_node(line_of(node), node.get("id"), decoder.data(node))
    for edge in root.iter("edge"):
        if "directed" in edge.attrib:
            directed = edge.attrib["directed"].lower() in ("true", "1")
        else:
            directed = graphs[0].get("edgedefault") == "directed"
        ends = edge.get("source"), edge.get("target")
        graph.add_edge(line_of(edge), ends, decoder.data(edge), directed)
    for hyperedge in root.iter("hyperedge"):
        source.fault(line_of(hyperedge), "hyperedge", "a link must join exactly two nodes")


class _Decoder:
    def __init__(self, source: Source, root: Element) -> None:
        self._source = source
        self._reader = GraphMLReader()
        self._reader.NS_GRAPHML = self._reader.NS_Y = ""
        self._defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        for key in root.findall("key"):
            key.set("attr.type", "string")  # numbers are read later, where a fault has a line
            name = key.attrib.setdefault("attr.name", key.get("id", ""))
            for tag, defaults in self._defaults.items():
                if key.get("for", "all") in (tag, "all") and (value := key.findtext("default")):
                    defaults[name] = value
        self._keys, _ = self._reader.find_graphml_keys(root)

    def data(self, element: Element) -> dict[str, Any]:
        try:
            data: dict[str, Any] = self._reader.decode_data_elements(self._keys, element)
        except nx.NetworkXError as error:
            self._source.fault(line_of(element), "data", printable(str(error)))
            return {}
        # Some writers put values beside an element's id, where GraphML has no place for them.
        beside = {name: value for name, value in element.items() if not _OWN.match(name)}
        return self._defaults.get(element.tag, {}) | beside | data
