"""GML, as the Topology Zoo, networkx, igraph and yEd write it.

networkx's reader refuses most of the Zoo: real files have parallel edges without `multigraph 1`,
repeated labels, numbers such as `1e+09` and strings that span lines. Here every value stays text,
which also keeps a label such as `010` as it is.
"""

import re
from collections import Counter
from typing import Any

from networkx.readwrite.gml import unescape

from dpda.importers.attributes import Graph
from dpda.importers.source import Source, occurrences, tidy
from dpda.scenario import limits
from dpda.scenario.faults import quote
from dpda.scenario.text import line_at

_OPENING = re.compile(r'(?:\w+ (?:"[^"]*"|[^\s"\[]+) )*graph ?\[')
_GAP = r"\s*+(?:#[^\n]*+\s*+)*+"
_KEY = r"[^\W\d][\w.-]*+"
# A key with a list's start, a string or a number. With no key, a list's end.
_ITEM = re.compile(rf'{_GAP}(?:({_KEY}){_GAP}(?:(\[)|"([^"]*+)"|([^\s"\[\]]++))|\])')
_ITEMS = re.compile(rf'(?:{_GAP}(?:{_KEY}{_GAP}(?:\[|"[^"]*+"|[^\s"\[\]]++)|\]))*+{_GAP}')
_NODE_ID = re.compile(r"node\s*+\[\s*+id\s++(\d++)\s")
_EDGE_ENDS = re.compile(r"edge\s*+\[\s*+source\s++(?P<source>\d++)\s++target\s++(?P<target>\d++)\s")
_LONG = 2**20
_STRAY = "a ']' closes nothing"
_STRING_OR_COMMENT = re.compile(r'"[^"]*+"|#[^\n]*+')


class _Entry(dict[str, Any]):
    """What stands between two brackets. The values of a repeated key make a list."""

    __slots__ = ("line",)
    line: int

    def all(self, key: str) -> list[Any]:
        """Removes the key, and gives its values."""
        found = self.pop(key, [])
        return found if isinstance(found, list) else [found]


def recognises(source: Source) -> bool:
    return bool(_OPENING.match(" ".join(source.opening[:20])))


def read(source: Source) -> None:
    _check(source)
    _check_ids(source)
    top = _parse(source)
    graphs = _entries(source, top, "graph")
    if len(graphs) != 1:
        raise source.fatal(1, f"expected one graph, but found {len(graphs)}")
    whole = graphs[0]
    nodes, edges = _entries(source, whole, "node"), _entries(source, whole, "edge")
    directed = tidy(whole.pop("directed", None)).lower() in ("1", "true")
    whole.pop("multigraph", None)
    graph = Graph(source, top | whole, whole.line)
    for node in nodes:
        graph.add_node(node.line, node.pop("id", None), node)
    for edge in edges:
        ends = edge.pop("source", None), edge.pop("target", None)
        graph.add_edge(edge.line, ends, edge, directed)


def _check(source: Source) -> None:
    """Sizes and syntax, by whole-text searches that are many times quicker than the reading."""
    text = source.text
    bare = _STRING_OR_COMMENT.sub("", text)
    source.expect(nodes=occurrences(r"node\s*\[", bare), links=occurrences(r"edge\s*\[", bare))
    sound = _ITEMS.match(text)
    if sound and (end := sound.end()) < len(text):
        word, *following = text[end : end + 200].split()
        if not re.fullmatch(_KEY, word):
            cause = f"expected a key, not {quote(word)}"
        elif following and following[0].startswith('"'):
            cause = "a string is never closed"
        else:
            cause = f"{quote(word)} has no value"
        raise source.fatal(line_at(text, end), f"not valid GML: {cause}")
    descent = re.compile(rf"\[(?:[^][]*+\[){{{limits.NESTING}}}")
    if descent.search(bare) and (deep := descent.search(text)):
        raise source.fatal(line_at(text, deep.end()), limits.TOO_DEEP)
    if unclosed := bare.count("[") - bare.count("]"):
        cause = "a '[' is never closed; is the file cut short?" if unclosed > 0 else _STRAY
        raise source.fatal(line_at(text, len(text.rstrip())), f"not valid GML: {cause}")


def _check_ids(source: Source) -> None:
    """In a long file whose entries start as usual, find a faulty id without reading the rest."""
    if len(text := source.text) < _LONG:
        return
    if "#" in text:
        text = _STRING_OR_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    ids = _NODE_ID.findall(text)
    if len(ids) != occurrences(r"node\s*\[", text):
        return
    if len(known := set(ids)) < len(ids):
        repeated = Counter(ids).most_common(1)[0][0]
        last = [node for node in _NODE_ID.finditer(text) if node[1] == repeated][-1]
        raise source.fatal(line_at(text, last.start()), f"id: duplicate node {quote(repeated)}")
    for edge in _EDGE_ENDS.finditer(text):
        for end, node in edge.groupdict().items():
            if node not in known:
                raise source.fatal(
                    line_at(text, edge.start()), f"{end}: unknown node {quote(node)}"
                )


def _parse(source: Source) -> _Entry:
    text, stack = source.text, [_Entry()]
    line, counted, at = 1, 0, 0
    while item := _ITEM.match(text, at):
        at = item.end()
        key, opens, string, number = item.groups()
        if key is None:
            stack.pop()
            if not stack:
                raise source.fatal(line_at(text, at), f"not valid GML: {_STRAY}")
            continue
        entry = stack[-1]
        value: Any = number or string
        if opens:
            line, counted = line + text.count("\n", counted, item.start(1)), item.start(1)
            stack.append(value := _Entry())
            value.line = line
            if len(stack) > limits.NESTING:
                raise source.fatal(line, limits.TOO_DEEP)
        elif "&" in value:
            value = unescape(value)
        if key not in entry:
            entry[key] = value
        elif isinstance(entry[key], list):
            entry[key].append(value)
        else:
            entry[key] = [entry[key], value]
    return stack[0]


def _entries(source: Source, parent: _Entry, key: str) -> list[_Entry]:
    entries = parent.all(key)
    if not all(isinstance(entry, _Entry) for entry in entries):
        line = getattr(parent, "line", 1)
        raise source.fatal(line, f"not valid GML: every {key} needs its values in brackets")
    return entries
