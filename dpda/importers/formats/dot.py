"""Graphviz DOT. Graphviz's own parser works out the defaults, chains and subgraphs."""

import os
import re
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from dpda.importers.attributes import Graph
from dpda.importers.source import Source
from dpda.scenario import limits
from dpda.scenario.faults import Place, printable
from dpda.scenario.text import line_at

_COMMENT = r"//[^\n]*|/\*.*?\*/|#[^\n]*"
_STRING = r'"(?:[^"\\]++|\\.)*+"'
_OPENING = re.compile(
    rf"(?:\s|{_COMMENT})*+(?:strict\s+)?(?:di)?graph\b\s*(?:{_STRING}|[\w.-]+)?(?:\s|{_COMMENT})*+\{{",
    re.IGNORECASE | re.DOTALL,
)
_NOT_STRUCTURE = re.compile(rf"{_STRING}|<(?:[^<>]++|<[^<>]*+>)*+>|{_COMMENT}", re.DOTALL)
_DRAWING = re.compile(r"[\\<|{\n]")  # in a label that is more than a name
_PERCENT = "\ufdd0"  # no character: it stands in for `%`, as Graphviz drops names that start so
_EVERY_PAIR = re.compile(r"\{([^{}]*+)\}\s*-[->]\s*(?=\{([^{}]*+)\})")


def recognises(source: Source) -> bool:
    return bool(_OPENING.match(source.text))


def read(source: Source) -> None:
    _check(source)
    parsed = _parse(source)
    source.expect(nodes=parsed.number_of_nodes(), links=parsed.number_of_edges())
    source.locate = lambda places: _lines(source.text, places)
    graph = Graph(source, _attributes(parsed.graph_attr))
    for node in parsed.nodes_iter():
        attributes = _attributes(node.attr.to_dict())
        if _DRAWING.search(label := attributes.get("label", "")):
            del attributes["label"]
            if label != r"\N":  # the default, which stands for the node's id
                source.fields.skip("node attribute", "label")
        if "," in attributes.get("pos", ""):
            attributes["pos"] = attributes["pos"].rstrip("!").split(",")
        graph.add_node((_restored(node),), _restored(node), attributes)
    for edge in parsed.edges_iter():
        attributes, ends = (
            _attributes(edge.attr.to_dict()),
            (_restored(edge[0]), _restored(edge[1])),
        )
        arrows = attributes.pop("dir", "") if parsed.is_directed() else "none"
        if arrows == "back":
            ends = ends[1], ends[0]
        graph.add_edge(ends, ends, attributes, directed=arrows not in ("both", "none"))


def _check(source: Source) -> None:
    """Graphviz has no limits, and stops without a word at the brace that closes the first graph."""

    def blank(text: re.Match[str]) -> str:
        return (" x " if text[0][0] in '"<' else " ") + "\n" * text[0].count("\n")

    bare = _NOT_STRUCTURE.sub(blank, source.text)
    groups = ([len(re.findall(r"\w+", ids)) for ids in pair] for pair in _EVERY_PAIR.findall(bare))
    pairs = sum(tails * heads - 1 for tails, heads in groups)
    source.expect(links=bare.count("--") + bare.count("->") + pairs)
    source.expect(nodes=len(set(re.findall(r"-[->]\s*(\w+)", bare)) - {"subgraph"}))
    depth = 0
    for brace in re.finditer(r"[{}]", bare):
        depth += 1 if brace[0] == "{" else -1
        if depth > limits.NESTING:
            raise source.fatal(line_at(bare, brace.start()), limits.TOO_DEEP)
        if depth == 0 and bare[brace.end() :].strip("; \t\n"):
            cause = "the graph ends here, but more follows; a file holds one graph"
            raise source.fatal(line_at(bare, brace.start()), cause)


def _parse(source: Source) -> Any:
    import pygraphviz  # here, as other formats need not wait for it

    # The text is decoded already, and `charset` would have it decoded again.
    text = re.sub(r'\bcharset(?="?\s*=)', "encoding", source.text).replace("%", _PERCENT)
    parsed = None
    with tempfile.TemporaryFile() as log:  # the parser reports on the process's standard error
        standard_error = os.dup(2)
        os.dup2(log.fileno(), 2)
        try:
            with suppress(pygraphviz.DotError):
                parsed = pygraphviz.AGraph().from_string(text)
        finally:
            os.dup2(standard_error, 2)
            os.close(standard_error)
        log.seek(0)
        found = re.search(r"(?:Error|Warning): (.*)", log.read(2**16).decode(errors="replace"))
    complaint = _restored(found[1]) if found else ""
    if parsed is None or complaint:
        line = re.search(r" in line (\d+)(?: of input)?", complaint)
        cause = complaint.replace(line[0], "") if line else complaint
        hint = "; put it in quotes" if "badly delimited" in cause else ""
        raise source.fatal(int(line[1]) if line else 1, f"not valid DOT: {printable(cause)}{hint}")
    return parsed


def _restored(text: object) -> str:
    return str(text).replace(_PERCENT, "%")


def _attributes(parsed: Mapping[str, str]) -> dict[str, Any]:
    return {_restored(name): _restored(value) for name, value in parsed.items()}


def _lines(text: str, places: Sequence[Place]) -> Mapping[Place, int]:
    """The parser keeps no lines, so take the first that names a node, or an edge's two ends."""
    lines = {}
    for place in places:
        names = (rf"(?<!\w){re.escape(str(name))}(?!\w)" for name in place)
        if found := re.search(r"[^\n;[]{0,99}?-[->][^\n;[]{0,99}?".join(names), text):
            lines[place] = line_at(text, found.start())
    return lines
