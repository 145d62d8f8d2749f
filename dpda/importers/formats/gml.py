"""GML, read by networkx once the text is mended to what it accepts."""

import re

import networkx as nx

from dpda.importers import attributes
from dpda.importers.source import Source
from dpda.scenario import limits
from dpda.scenario.faults import printable, quote
from dpda.scenario.text import line_at

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"|["\[\]]|[^\s"\[\]]+|\n')
_LINE = "line_in_file"
# networkx would obey these keys, and lose edges or their direction. We keep them as attributes.
_RESERVED = frozenset(["directed", "multigraph", "key", _LINE])


def read(source: Source) -> None:
    mended = _mend(source)
    try:
        graph = nx.parse_gml(mended, label=None)
    except (nx.NetworkXError, AttributeError, TypeError, ValueError) as error:
        # It says "at (line, column)" of a syntax error, and trips on a list where a value belongs.
        cause, _, position = str(error).partition(" at (")
        line = re.match(r"\d+", position)
        if cause.startswith("cannot tokenize"):  # the rest would show the mended line
            cause = f"expected a key, not {quote(cause.split()[2])}"
        if not isinstance(error, nx.NetworkXError):
            cause = "a graph, node or edge has the wrong shape"
        raise source.fatal(
            int(line[0]) if line else _line_of_entry(mended, cause),
            f"not valid GML: {printable(cause, 200)}",
        ) from None
    directed = graph.graph.get("directed_") == "1"
    for node, data in graph.nodes(data=True):
        attributes.add_node(source, _line(data), node, data)
    for tail, head, data in sorted(graph.edges(data=True), key=lambda edge: _line(edge[2])):
        attributes.add_edge(source, _line(data), (tail, head), data, directed)


def _mend(source: Source) -> str:
    """The same lines as a directed multigraph, with every value quoted and entries numbered.

    Real files have parallel edges without `multigraph 1`, numbers such as `1e+09`, and strings
    that span lines. Quoting also keeps a label such as `010` as it is.
    """
    pieces: list[str] = []
    line, depth, key = 1, 0, None
    for match in _TOKEN.finditer(source.text):
        token, breaks = match[0], match[0].count("\n")
        if token == '"':
            raise source.fatal(line, "not valid GML: a string is never closed")
        if token == "\n" or token.startswith("#"):
            token = ""
        elif token == "[":
            if (depth := depth + 1) > limits.NESTING:
                raise source.fatal(line, limits.TOO_DEEP)
            token += " directed 1 multigraph 1" if depth == 1 else ""
            token += f" {_LINE} {line}" if depth == 2 else ""
            key = None
        elif token == "]":
            depth, key = depth - 1, None
        elif key is None:
            key = token = f"{token}_" if token in _RESERVED else token
        else:
            token, key = '"' + " ".join(token.strip('"').split()) + '"', None
        pieces.append(f"{token} " + "\n" * breaks)
        line += breaks
    return "".join(pieces)


def _line(data: attributes.Attributes) -> int:
    return int(data.get(_LINE, 1))


def _line_of_entry(mended: str, cause: str) -> int:
    """networkx names a faulty entry as "edge #3", counting from 0, or by its repeated id."""
    if entry := re.match(r"(node|edge) #(\d+)", cause):
        starts = list(re.finditer(rf"\b{entry[1]}\s+\[ {_LINE}", mended))[int(entry[2]) :]
    elif entry := re.match(r"node id '(.*)' is duplicated", cause):
        starts = list(re.finditer(rf'\bid\s+"{re.escape(entry[1])}"', mended))[1:]
    else:
        starts = []
    return line_at(mended, starts[0].start()) if starts else 1
