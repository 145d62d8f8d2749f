"""The XML of the TOTEM toolbox, in which GÉANT's traffic is published. A link is one direction."""

from xml.etree.ElementTree import Element

from dpda.importers.attributes import Graph
from dpda.importers.formats import xml_tree
from dpda.importers.formats.xml_tree import line_of
from dpda.importers.source import Demand, Source, occurrences, tidy

UNIT = "kbit/s"
_READ = "info units unit topology nodes node location links link igp"


def is_topology(source: Source) -> bool:
    return xml_tree.root_tag(source) == "domain"


def is_matrix(source: Source) -> bool:
    return xml_tree.root_tag(source) in ("TrafficMatrixFile", "IntraTM")


def read_topology(source: Source) -> None:
    root = xml_tree.parse(source, nodes=r"<node\s", links=r"<from\s")
    graph = Graph(source, {"bandwidth_unit": _unit(root)}, line_of(root), UNIT)
    for node in root.iterfind("topology/nodes/node"):
        position = None
        if (at := node.find("location")) is not None:
            position = source.position(at.get("longitude"), at.get("latitude"))
        if position == (0, 0):
            source.notes.tally("left out", "position", "at 0, 0, which stands for unknown")
            position = None
        source.add_site(line_of(node), tidy(node.get("id")), position=position)
    routing = {link.get("id"): link for link in root.iterfind("igp/links/link")}
    for link in root.iterfind("topology/links/link"):
        tail, head = (_node(link.find(end)) for end in ("from", "to"))
        values = _values(routing.get(link.get("id"))) | _values(link)
        # The IGP's section repeats the bandwidth, as the maximum and the most that can be reserved.
        if "bw" not in values and (stand_in := values.keys() & {"mbw", "mrbw"}):
            values["bw"] = values.pop(min(stand_in))
        graph.add_edge(line_of(link), (tail, head), values, directed=True)
    for link in root.iter("link"):
        del link[:]  # what these hold is accounted for as attributes
    xml_tree.skip_others(source, root, _READ)


def read_matrix(source: Source) -> None:
    above_zero = occurrences(r"<dst\s[^>]*>\s*[0.]*[1-9]", source.text)
    source.expect(demands=above_zero - source.text.count("<src"))  # less the diagonal
    root = xml_tree.parse(source)
    matrices = list(root.iter("IntraTM"))
    if len(matrices) != 1:
        raise source.fatal(line_of(root), f"expected one <IntraTM>, but found {len(matrices)}")
    xml_tree.skip_others(source, root, "info units unit IntraTM src dst")
    unit = source.stated_unit(line_of(root), "unit", stated) if (stated := _unit(root)) else None
    for origin in matrices[0].iterfind("src"):
        for destination in origin.iterfind("dst"):
            line = line_of(destination)
            rate = source.demand_rate(line, "dst", destination.text, unit, UNIT)
            source.add_demand(
                Demand(line, tidy(origin.get("id")), tidy(destination.get("id")), rate)
            )


def _unit(root: Element) -> str | None:
    """In lower case, since `MBPS` is no count of bytes."""
    for unit in root.iterfind("info/units/unit"):
        if unit.get("type", "").lower() == "bandwidth":
            return tidy(unit.get("value")).lower()
    return None


def _node(end: Element | None) -> str:
    return "" if end is None else tidy(end.get("node"))


def _values(link: Element | None) -> dict[str, str]:
    leaves = [] if link is None else [element for element in link.iter() if not len(element)]
    return {leaf.tag: leaf.text for leaf in leaves if leaf.text and leaf.text.strip()}
