"""Recognising a file's format from its content, and reading it."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from dpda.errors import InputError
from dpda.importers import tables, topohub
from dpda.importers.formats import (
    containerlab,
    documents,
    dot,
    fnss,
    gml,
    graphml,
    inet,
    node_link,
    pyntm,
    repetita,
    rocketfuel,
    sndlib,
    totem,
    xml_tree,
)
from dpda.importers.notes import Notes
from dpda.importers.options import Options
from dpda.importers.source import Site, Source
from dpda.importers.tables.workbook import is_workbook
from dpda.scenario.faults import count, printable, quote
from dpda.scenario.text import read_text


class Format(NamedTuple):
    name: str
    recognises: Callable[[Source], bool]
    read: Callable[[Source], None]


# The first that recognises a file reads it.
FORMATS = [
    Format("Excel", lambda source: source.workbook is not None, tables.read),
    Format("GraphML", graphml.recognises, graphml.read),
    Format("SNDlib XML", sndlib.is_xml, sndlib.read_xml),
    Format("TOTEM", totem.is_topology, totem.read_topology),
    Format("TOTEM matrix", totem.is_matrix, totem.read_matrix),
    Format("FNSS", fnss.is_topology, fnss.read_topology),
    Format("FNSS matrix", fnss.is_matrix, fnss.read_matrix),
    Format("node-link JSON", node_link.recognises, node_link.read),
    Format("SNDlib native", sndlib.is_native, sndlib.read_native),
    Format("REPETITA", repetita.recognises, repetita.read),
    Format("DOT", dot.recognises, dot.read),
    Format("GML", gml.recognises, gml.read),
    Format("containerlab", containerlab.recognises, containerlab.read),
    Format("pyNTM", pyntm.recognises, pyntm.read),
    Format("Inet", inet.recognises, inet.read),
    Format("Rocketfuel", rocketfuel.recognises, rocketfuel.read),
    Format("CSV", tables.recognises, tables.read),
]

_FENCE = re.compile(r"^ {0,3}(?:```|~~~)[`~]*[\w -]*[,;\t]*$", re.MULTILINE)
_SCENARIO = re.compile(r"\nflows:\s*(?:$|[\[#])", re.MULTILINE)


def open_source(
    name: str,
    options: Options,
    notes: Notes,
    topology: Mapping[str, Site] | None = None,
    one_of_many: bool = False,
) -> Source:
    path = topohub.find(name) if name.startswith(topohub.PREFIX) else Path(name)
    origin = printable(name, 400)
    if is_workbook(path):
        return Source(origin, "", options, notes, topology, one_of_many, workbook=path)
    text = read_text(path, options.encoding, "name the code page, as in --encoding cp1250")
    source = Source(origin, text.content, options, notes, topology, one_of_many)
    if text.assumption:
        source.note("assumed", text.assumption)
    _unfence(source)
    if not source.text.strip():
        raise InputError(f"{source.origin}: is empty")
    return source


def read(source: Source) -> str:
    """Fill the source from its text, and name its format."""
    if _SCENARIO.search(text := "\n" + source.text) and "\nlinks:" in text:
        raise source.fatal(1, documents.A_SCENARIO)
    found = next((format for format in FORMATS if format.recognises(source)), None)
    if found is None:  # whatever is not XML is tried as a table
        root = xml_tree.parse(source)
        expected = "expected GraphML, or the XML of SNDlib, TOTEM or FNSS"
        cause = f"{expected}, but the root element is {quote(root.tag)}"
        raise source.fatal(xml_tree.line_of(root), cause)
    if found.name == "CSV" and documents.is_document(source):
        raise documents.unknown_kind(source)
    found.read(source)
    for phrase in source.fields.unused():
        source.note("left out", phrase)
    return found.name


def _unfence(source: Source) -> None:
    """Of text pasted from Markdown, keep what its fences hold, on the lines where it stands."""
    if "```" not in source.text[:4000] and "~~~" not in source.text[:4000]:
        return
    pieces = _FENCE.split(source.text)
    if len(pieces) == 1:
        return
    if len(pieces) == 2 and not pieces[1].strip():  # only the closing fence was copied
        pieces.insert(0, "")
    prose = [line for piece in pieces[::2] for line in piece.split("\n") if line.strip()]
    if prose:
        lines = count(len(prose), "line")
        source.note("left out", f"{lines} outside the Markdown fence, from {quote(prose[0])}")
    pieces[::2] = ["\n" * piece.count("\n") for piece in pieces[::2]]
    source.text = "".join(pieces)
