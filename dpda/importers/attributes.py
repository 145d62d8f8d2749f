"""Graphs, nodes and edges that carry named attributes, as in GraphML, GML, DOT and JSON."""

from collections.abc import Collection, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from dpda.errors import InputError
from dpda.importers.headings import CAPACITY, find, heading, is_blank, named, weights
from dpda.importers.source import Edge, Position, Source, Where, tidy
from dpda.importers.states import state_headings, state_of
from dpda.scenario import units
from dpda.scenario.parts import Mode

Attributes = Mapping[str, Any]

AXES = [
    *[(east, "latitude") for east in ("longitude", "long")],
    *[(east, "lat") for east in ("lon", "lng", "long", "longitude")],
    ("x", "y"),
    ("xpos", "ypos"),
    ("posx", "posy"),
    ("graphposx", "graphposy"),  # containerlab's labels
]


class _Roles(NamedTuple):
    """Which of an edge's attributes say what."""

    capacity: str | None
    unit: str | None
    weight: str | None
    states: Sequence[str]
    unused: Sequence[str]


class Graph:
    """Takes what it can use from attributes into a source, and records the names of the rest."""

    def __init__(
        self,
        source: Source,
        attributes: Attributes | None = None,
        where: Where = 1,
        usual_unit: str = units.DEFAULT_UNIT,
    ) -> None:
        """`attributes` are the whole graph's. The `usual_unit` is its format's."""
        self._source, self._where, self._usual_unit = source, where, usual_unit
        self._attributes = _filled(attributes or {})
        if isinstance(by_quantity := self._attributes.get("units"), dict):
            del self._attributes["units"]
            self._attributes |= {f"{name} unit": unit for name, unit in by_quantity.items()}
        self._roles = cache(self._find_roles)
        self.unit_of = cache(self._find_unit)
        for name in self._attributes:
            source.fields.skip("graph attribute", name)

    def add_node(self, where: Where, key: object, attributes: Attributes) -> None:
        given = {name: value for name, value in attributes.items() if value not in (None, "")}
        names = {heading(name).word: name for name in given}
        label = next((names.pop(word) for word in ("label", "name") if word in names), "")
        position = self._take_position(names, given)
        self._source.add_site(where, tidy(key), given.get(label), position)
        for name in names.values():
            self._source.fields.skip("node attribute", name)

    def add_edge(
        self, where: Where, ends: tuple[Any, Any], attributes: Attributes, directed: bool = False
    ) -> None:
        source, given = self._source, _filled(attributes)
        roles = self._roles(tuple(given))
        capacity = weight = None
        if name := roles.capacity:
            unit = tidy(given[roles.unit]) if roles.unit else self.unit_of(name)
            capacity = source.rate(where, name, given[name], unit, self._usual_unit)
        if name := roles.weight:
            weight = source.weight(where, name, given[name])
        for name in roles.unused:
            source.fields.skip_on_link("link attribute", name, given[name])
        tail, head = map(tidy, ends)
        marks, others = ({n: given[n] for n in names} for names in (roles.states, roles.unused))
        state = state_of(source, marks, others)
        mode: Mode | None = "oneway" if directed else None
        source.add_edge(Edge(where, tail, head, capacity, weight, mode, state))

    def _find_roles(self, names: tuple[str, ...]) -> _Roles:
        options, fields = self._source.options, self._source.fields
        chosen_weights = weights(options.weight_attribute, names)
        if options.capacity_attribute:
            capacity = _first(named(options.capacity_attribute, names))
        else:
            taken = chosen_weights if options.weight_attribute else []
            capacity = _first([name for name in find(CAPACITY, names) if name not in taken])
        if options.weight_attribute:
            weight = _first(chosen_weights)
        else:
            weight = _first([name for name in chosen_weights if name != capacity])
        unit = None
        if capacity:
            fields.capacities[capacity] = None
            if not _own_unit(capacity):
                unit = _first(find([f"{heading(capacity).word}unit", "unit"], names))
        if weight:
            fields.weights[weight] = None
        others = [name for name in names if name not in (capacity, unit, weight)]
        states = state_headings(others)
        return _Roles(capacity, unit, weight, states, [n for n in others if n not in states])

    def _find_unit(self, name: str, synonyms: tuple[str, ...] = CAPACITY) -> str | None:
        """The unit that an attribute's name states or, as in FNSS's `capacity_unit`, the graph."""
        if unit := _own_unit(name):
            return unit
        words = [f"{word}unit" for word in (heading(name).word, *synonyms)]
        key = _first(find(words, self._attributes))
        # A bare `unit` may be that of lengths or delays.
        general = find(["unit"], self._attributes)
        key = key or _first([key for key in general if _is_rate_unit(self._attributes[key])])
        if key is None:
            return None
        self._source.fields.use("graph attribute", key)
        return self._source.stated_unit(self._where, key, tidy(self._attributes[key]))

    def _take_position(self, names: dict[str, str], given: Attributes) -> Position | None:
        """Removes from `names` those that the position is taken from."""
        for word in ("pos", "position", "graphics"):
            match given.get(names.get(word, "")):
                case [x, y, *_] | {"x": x, "y": y}:
                    del names[word]
                    return self._source.position(x, y)
        if axes := find_axes(names):
            return self._source.position(*(given[names.pop(axis)] for axis in axes))
        return None


def flattened(attributes: Attributes, *groups: str) -> dict[str, Any]:
    """With the attributes that are grouped under these names brought up beside the others."""
    flat = dict(attributes)
    for group in groups:
        if isinstance(flat.get(group), dict):
            flat = flat.pop(group) | flat
    return flat


def find_axes(words: Collection[str]) -> tuple[str, str] | None:
    return next((axes for axes in AXES if axes[0] in words and axes[1] in words), None)


def _filled(attributes: Attributes) -> dict[str, Any]:
    return {name: value for name, value in attributes.items() if not is_blank(value)}


def _first(names: Sequence[str]) -> str | None:
    return names[0] if names else None


def _own_unit(name: str) -> str | None:
    """The Topology Zoo gives LinkSpeedRaw in bit/s, and LinkSpeed in LinkSpeedUnits."""
    return "bit/s" if heading(name).word == "linkspeedraw" else heading(name).unit


def _is_rate_unit(value: object) -> bool:
    try:
        units.bits_per_second(tidy(value))
    except InputError:
        return False
    return len(tidy(value)) > 1  # `m` is more likely metres
