"""Nodes and edges that carry named attributes, as in GraphML, GML and node-link JSON."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from dpda.importers.headings import CAPACITY, WEIGHT, find, heading, is_blank
from dpda.importers.source import Edge, Position, Source, Where, tidy

Attributes = Mapping[str, Any]

_AXES = [("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"), ("x", "y")]


def add_node(source: Source, where: Where, key: object, attributes: Attributes) -> None:
    fields = {name.lower(): value for name, value in attributes.items()}
    label = tidy(fields.get("label")) or fields.get("name")
    source.add_site(where, tidy(key), label, _position(source, fields))


def add_edge(
    source: Source, where: Where, ends: tuple[Any, Any], attributes: Attributes, directed: bool
) -> None:
    given = tuple(name for name, value in attributes.items() if not is_blank(value))
    capacity, weight = None, 1.0
    if name := _first(CAPACITY, given):
        capacity = source.rate(where, name, attributes[name], _unit(name, attributes))
    if name := _first(WEIGHT, given):
        weight = source.positive(where, name, attributes[name])
    tail, head = map(tidy, ends)
    source.add_edge(Edge(where, tail, head, capacity, weight, "oneway" if directed else None))


@lru_cache(maxsize=256)
def _first(words: tuple[str, ...], names: tuple[str, ...]) -> str | None:
    return next(iter(find(words, names)), None)


def _unit(name: str, attributes: Attributes) -> str | None:
    """The Topology Zoo gives LinkSpeedRaw in bit/s, and LinkSpeed in LinkSpeedUnits."""
    if heading(name).word == "linkspeedraw":
        return "bit/s"
    beside = (attributes.get(key) for key in (f"{name}Units", f"{name}_unit", "unit"))
    return heading(name).unit or tidy(next(filter(None, beside), None))


def _position(source: Source, fields: Attributes) -> Position | None:
    match fields.get("pos") or fields.get("position") or fields.get("graphics"):
        case [x, y, *_] | {"x": x, "y": y}:
            return source.position(x, y)
    for x, y in _AXES:
        if x in fields and y in fields:
            return source.position(fields[x], fields[y])
    return None
