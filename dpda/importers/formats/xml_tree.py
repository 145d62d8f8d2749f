"""XML as a tree whose elements know their lines, with no entity ever expanded."""

from xml.etree import ElementTree
from xml.parsers import expat

from dpda.importers.source import Source
from dpda.scenario import limits

_LINE = "#line"  # no attribute in a file can have this name


def parse_xml(source: Source) -> ElementTree.Element:
    """Namespace prefixes are dropped: exporters disagree on them, and nothing here needs them."""
    builder, parser = ElementTree.TreeBuilder(), expat.ParserCreate()
    text = source.text.lstrip()
    skipped = source.text.count("\n", 0, len(source.text) - len(text))
    depth = elements = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth, elements
        depth, elements, line = depth + 1, elements + 1, parser.CurrentLineNumber + skipped
        if depth > limits.NESTING:
            raise source.fatal(line, limits.TOO_DEEP)
        if elements > limits.XML_ELEMENTS:
            raise source.fatal(line, f"more elements than the limit of {limits.XML_ELEMENTS:,}")
        builder.start(tag.rpartition(":")[2], attributes | {_LINE: str(line)})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def refuse_declaration(*_: object) -> None:
        cause = "declares an XML entity or attribute list, which could expand without limit"
        raise source.fatal(parser.CurrentLineNumber + skipped, cause)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_declaration
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}"
        raise source.fatal(error.lineno + skipped, cause) from None
    return builder.close()


def line_of(element: ElementTree.Element) -> int:
    return int(element.attrib[_LINE])
