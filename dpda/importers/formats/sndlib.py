"""SNDlib's native and XML formats, which say the same things."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from dpda.importers.formats import xml_tree
from dpda.importers.formats.xml_tree import line_of
from dpda.importers.source import Demand, Edge, Source, occurrences, tidy
from dpda.scenario.faults import quote

_SECTION = re.compile(r"(META|NODES|LINKS|DEMANDS|ADMISSIBLE_PATHS) ?\(")
_FORMS = {
    "NODES": "ID ( X Y )",
    "LINKS": "ID ( SOURCE TARGET ) CAPACITY COST COST COST ( MODULES )",
    "DEMANDS": "ID ( SOURCE TARGET ) ROUTING_UNIT VALUE MAX_PATH_LENGTH",
}
_READ = """
    meta unit networkStructure nodes node coordinates x y links link source target capacity
    preInstalledModule additionalModules addModule demands demand routingUnit demandValue
    maxPathLength
"""
_NOT_ZERO = r"\s*[0.]*[1-9]"


def is_native(source: Source) -> bool:
    return source.opening[0].startswith("?SNDlib") or bool(_SECTION.match(source.opening[0]))


def is_xml(source: Source) -> bool:
    return xml_tree.root_tag(source) == "network"


def read_native(source: Source) -> None:
    source.expect(
        links=occurrences(r"\)(?:[ \t]+[\d.]+){4}[ \t]*\(", source.text),
        demands=occurrences(rf"\)[ \t]+\d+[ \t]{_NOT_ZERO}\S*[ \t]+\w+[ \t]*\n", source.text),
    )
    lines = list(_section_lines(source))
    reader = _Reader(source)
    for line, section, text in lines:
        if section == "META" and (unit := re.fullmatch(r"unit ?=(.*)", text, re.IGNORECASE)):
            reader.state_unit(line, unit[1])
        elif section == "META":
            source.fields.skip("META entry", text.partition("=")[0].strip())
    for line, section, text in lines:
        match section, re.findall(r"[()]|[^\s()]+", text):
            case "NODES", [name] | [name, "(", ")"]:
                source.add_site(line, name)
            case "NODES", [name, "(", x, y, ")"]:
                source.add_site(line, name, position=source.position(x, y))
            case "LINKS", [_, "(", tail, head, ")", installed, _, _, _, "(", *modules, ")"]:
                reader.link(line, tail, head, installed, modules[0] if modules else None)
                source.note("left out", "the links' ids, costs and further modules")
            case "DEMANDS", [_, "(", origin, target, ")", routing_unit, value, longest]:
                reader.demand(line, origin, target, routing_unit, value, longest)
            case _ if section in _FORMS:
                source.fault(line, section, f"expected {_FORMS[section]}, not {quote(text)}")
    reader.pair_directions()


def read_xml(source: Source) -> None:
    root = xml_tree.parse(
        source, nodes=r"<node\s", links=r"<link\s", demands=f"<demandValue>{_NOT_ZERO}"
    )
    if root.find("networkStructure") is None and root.find("demands") is None:
        raise source.fatal(line_of(root), "expected SNDlib's <networkStructure> or <demands>")
    xml_tree.skip_others(source, root, _READ)
    reader = _Reader(source)
    for unit in root.iterfind("meta/unit"):
        reader.state_unit(line_of(unit), unit.text or "")
    for node in root.iterfind("networkStructure/nodes/node"):
        position = source.position(node.findtext("coordinates/x"), node.findtext("coordinates/y"))
        source.add_site(line_of(node), tidy(node.get("id")), position=position)
    for link in root.iterfind("networkStructure/links/link"):
        installed = link.findtext("preInstalledModule/capacity", "0")
        module = link.findtext("additionalModules/addModule/capacity")
        reader.link(line_of(link), *_ends(link), installed, module)
    for demand in root.iterfind("demands/demand"):
        routing_unit, value = demand.findtext("routingUnit", "1"), demand.findtext("demandValue")
        longest = demand.findtext("maxPathLength", "UNLIMITED")
        reader.demand(line_of(demand), *_ends(demand), routing_unit, value, longest)
    reader.pair_directions()


def _ends(element: Element) -> tuple[str, str]:
    return tidy(element.findtext("source")), tidy(element.findtext("target"))


def _section_lines(source: Source) -> Iterator[tuple[int, str, str]]:
    """Each line within a section, with its number and the section's name."""
    section, opened = None, 0
    for line, raw in enumerate(source.text.split("\n"), 1):
        text = tidy(raw.partition("#")[0])
        if not text or text.startswith("?SNDlib"):
            continue
        if (start := _SECTION.match(text)) and text[start.end() :].strip() in ("", ")"):
            if section:
                source.fault(opened, section, "the section is never closed")
            section, opened = None if text.endswith(")") else start[1], line
        elif section == "ADMISSIBLE_PATHS":  # its brackets nest, and it is the last section
            if text != ")":
                source.note("left out", "the admissible paths; flows take the default routing")
        elif section is None:
            source.fault(line, "", f"expected a section such as `LINKS (`, not {quote(text)}")
        elif text == ")":
            section = None
        else:
            yield line, section, text
    if section and section != "ADMISSIBLE_PATHS":
        source.fault(opened, section, "the section is never closed; is the file cut short?")


class _Reader:
    """What the two formats' entries mean."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._unit: str | None = None

    def state_unit(self, line: int, text: str) -> None:
        if known := re.fullmatch(r"([KMGT]?)BITS?PERSEC", text.strip().upper()):
            self._unit = f"{known[1]}bit/s"
        elif text.strip() and not self._source.options.input_unit:
            cause = f"unknown unit {quote(text.strip())}; give one with --input-unit"
            self._source.fault(line, "unit", cause)

    def link(self, line: int, tail: str, head: str, installed: str, module: str | None) -> None:
        source = self._source
        capacity = source.rate(line, "capacity", installed, self._unit)
        if not capacity and module is not None:
            capacity = source.rate(line, "module capacity", module, self._unit)
            detail = "with nothing pre-installed: the first module's capacity is taken"
            source.notes.tally("warning", "link", detail, f"{tail} - {head}")
        source.add_edge(Edge(line, tail, head, capacity or None))

    def demand(
        self, line: int, origin: str, target: str, routing_unit: str, value: object, longest: str
    ) -> None:
        source = self._source
        rate = source.demand_rate(line, "demand value", value, self._unit)
        rate *= source.positive(line, "routing unit", routing_unit)
        source.add_demand(Demand(line, origin, target, rate))
        if longest.strip().upper() != "UNLIMITED":
            source.notes.tally("left out", "limit", "on the length of a demand's path")

    def pair_directions(self) -> None:
        """Where each direction is listed as a link of its own, those are one-way links."""
        edges = self._source.edges
        listed = {(edge.tail, edge.head) for edge in edges}
        for index, edge in enumerate(edges):
            if (edge.head, edge.tail) in listed:
                edges[index] = edge._replace(mode="oneway")
