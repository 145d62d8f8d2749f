"""Recognising a file's format from its content, and reading it."""

import re
from pathlib import Path

from dpda.errors import InputError
from dpda.importers import csv_lists, gml, graphml, node_link, repetita, sndlib, topohub
from dpda.importers.notes import Notes
from dpda.importers.options import Options
from dpda.importers.source import Source, tidy
from dpda.importers.xml_tree import line_of, parse_xml
from dpda.scenario.faults import printable, quote
from dpda.scenario.text import read_text

_GML = re.compile(r'(?:\w+ (?:"[^"]*"|[^\s"\[]+) )*graph ?\[')
_SCENARIO = re.compile(r"^flows:\s*(?:$|[\[#])", re.MULTILINE)


def open_source(name: str, options: Options, notes: Notes) -> Source:
    path = topohub.find(name) if name.startswith(topohub.PREFIX) else Path(name)
    text = read_text(path, options.encoding, "name the code page, as in --encoding cp1250")
    source = Source(printable(name, 400), text.content, options, notes)
    if text.assumption:
        source.note("assumed", text.assumption)
    if not source.text.strip():
        raise InputError(f"{source.origin}: is empty")
    return source


def read(source: Source, topology: Source | None = None) -> str:
    """Fill the source from its text, and name its format. With a `topology`, it holds demands."""
    lines = (tidy(line) for line in source.text.lstrip()[: 2**16].split("\n"))
    opening = [line for line in lines if line and not line.startswith(("#", "//"))] or [""]
    if opening[0].startswith("<"):
        return _read_xml(source)
    if opening[0].startswith(("{", "[{")) or opening[0] == "[":
        node_link.read(source)
        return "node-link JSON"
    if opening[0].startswith("?SNDlib") or sndlib.SECTION.match(opening[0]):
        sndlib.read_native(source)
        return "SNDlib native"
    if repetita.SECTION.fullmatch(opening[0]):
        repetita.read(source)
        return "REPETITA"
    if _GML.match(" ".join(opening[:20])):
        gml.read(source)
        return "GML"
    if _SCENARIO.search(source.text):
        raise source.fatal(1, "this is a scenario already; give it to `dpda check` or `dpda run`")
    if topology:
        csv_lists.read_demands(source, topology.sites)
    else:
        csv_lists.read_links(source)
    return "CSV"


def _read_xml(source: Source) -> str:
    root = parse_xml(source)
    if root.tag == "graphml":
        graphml.read(source, root)
        return "GraphML"
    if root.tag == "network":
        sndlib.read_xml(source, root)
        return "SNDlib XML"
    cause = f"expected GraphML or an SNDlib network, but the root element is {quote(root.tag)}"
    raise source.fatal(line_of(root), cause)
