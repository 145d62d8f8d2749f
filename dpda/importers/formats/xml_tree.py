"""XML as a tree whose elements know their lines, with no entity ever expanded."""

import re
from xml.etree import ElementTree
from xml.parsers import expat

from dpda.importers.source import Source, occurrences
from dpda.scenario import limits

_LINE = "#line"  # no attribute in a file can have this name
_ROOT = re.compile(r"(?:\s|<!--.*?-->|<[?!][^>]*>|\]\s*>)*+<(?:[\w.-]+:)?([\w.-]+)", re.DOTALL)


def root_tag(source: Source) -> str | None:
    root = _ROOT.match(source.text)
    return root[1] if root else None


def parse(
    source: Source, nodes: str = "", links: str = "", demands: str = ""
) -> ElementTree.Element:
    """`nodes`, `links` and `demands` are patterns by which to count them before the slow part.

    Namespace prefixes are dropped: exporters disagree on them, and nothing here needs them.
    """
    bare = re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", source.text)
    if bare.count("<") - bare.count("</") > limits.XML_ELEMENTS:
        raise source.fatal(1, f"more elements than the limit of {limits.XML_ELEMENTS:,}")
    source.expect(*(occurrences(entry, bare) if entry else 0 for entry in (nodes, links, demands)))
    _feed(source, expat.ParserCreate())  # with no handlers, a syntax error is found at once
    builder, parser = ElementTree.TreeBuilder(), expat.ParserCreate()
    depth, skipped = 0, _blank_lines(source)

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth, line = depth + 1, parser.CurrentLineNumber + skipped
        if depth > limits.NESTING:
            raise source.fatal(line, limits.TOO_DEEP)
        builder.start(tag.rpartition(":")[2], attributes | {_LINE: str(line)})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    _feed(source, parser)
    return builder.close()


def _feed(source: Source, parser: expat.XMLParserType) -> None:
    skipped = _blank_lines(source)

    def refuse_declaration(*_: object) -> None:
        cause = "declares an XML entity or attribute list, which could expand without limit"
        raise source.fatal(parser.CurrentLineNumber + skipped, cause)

    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_declaration
    try:
        parser.Parse(source.text.lstrip(), True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}"
        raise source.fatal(error.lineno + skipped, cause) from None


def _blank_lines(source: Source) -> int:
    """Those before the XML declaration, which a parser would refuse."""
    return source.text.count("\n", 0, len(source.text) - len(source.text.lstrip()))


def skip_others(source: Source, parent: ElementTree.Element, read: str) -> None:
    """Name as left out every element whose tag is not one of the words in `read`."""
    known, queue = set(read.split()), [parent]
    for element in queue:
        for child in element:
            if child.tag in known:
                queue.append(child)
            else:
                source.fields.skip("element", child.tag)


def line_of(element: ElementTree.Element) -> int:
    return int(element.attrib[_LINE])
