"""Plain data, built straight from libyaml's events.

That is several times quicker than a loader, sees duplicate keys, and can stop at a limit before
the memory is spent.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import yaml

from dpda.errors import InputError
from dpda.scenario import limits
from dpda.scenario.faults import Fault, Place, quote, spell

ListLimits = Mapping[str, tuple[int, str]]
"""For the lists under some keys: the length past which reading stops, and what to say then."""

_NULLS = frozenset(["", "~", "null", "Null", "NULL"])
_MERGE = "\0<<"  # stands for a bare `<<`, which in quotes is a key like any other
_SPECIAL = _NULLS | {"<<"}


@dataclass(slots=True)
class _Open:
    """A list or mapping whose end has not been read yet."""

    content: Any
    is_list: bool
    place: Place = ()
    anchor: str | None = None
    values_before: int = 0
    longest: int = limits.VALUES
    too_long: str = "is past the limit on values"
    key: str | None = None  # whose value comes next
    sought: bool = False  # it holds a place whose line is asked for


class Builder:
    """Builds the data from a parser's events, and fills in the lines that it is asked for."""

    def __init__(self, origin: str, lines: dict[Place, int], longest: ListLimits) -> None:
        self.roots: list[Any] = []
        self.faults: list[Fault] = []
        self._origin, self._lines, self._longest = origin, lines, longest
        self._top = _Open(self.roots, is_list=True)
        self._outer: list[_Open] = []
        self._anchors: dict[str, tuple[Any, int]] = {}  # each with the number of values in it
        self._written = self._added_by_aliases = 0

    def read(self, events: Iterable[Any]) -> None:
        # Millions of events pass here, so the commonest is told first, and by its exact type.
        for event in events:
            kind = type(event)
            if kind is yaml.ScalarEvent:
                value = event.value
                if value in _SPECIAL and event.implicit[0]:
                    value = self._meaning(value)
                if event.anchor:
                    self._anchors[event.anchor] = value, 1
                self._put(event, value)
            elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
                self._open(event, is_list=kind is yaml.SequenceStartEvent)
            elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
                self._close(event)
            elif kind is yaml.AliasEvent:
                self._expand(event)
            elif kind is yaml.DocumentStartEvent and self.roots:
                raise self._error(event, "a second document starts here; a file holds one")

    @property
    def _values(self) -> int:
        return self._written + self._added_by_aliases

    def _meaning(self, bare: str) -> str | None:
        if not self._top.is_list and self._top.key is None:
            return _MERGE if bare == "<<" else bare
        return None if bare in _NULLS else bare

    def _put(self, event: yaml.Event, value: Any) -> None:
        """Take the next key or value of the innermost open list or mapping."""
        self._written += 1
        top = self._top
        step: str | int
        if top.key is not None:
            top.content[top.key], top.key = value, None
            return
        if top.is_list:
            step = len(top.content)
            top.content.append(value)
            if step >= top.longest:
                raise self._error(event, f"{spell(top.place)}: {top.too_long}")
        elif isinstance(value, str):
            step = top.key = value
            if value in top.content:
                self.faults.append(Fault((*top.place, value), f"duplicate key {quote(value)}"))
        else:
            raise self._error(event, "a key must be text, not a list or a mapping")
        if top.sought and (place := (*top.place, step)) in self._lines:
            self._lines[place] = _line(event)

    def _open(self, event: yaml.CollectionStartEvent, is_list: bool) -> None:
        outer, key = self._top, self._top.key
        if len(self._outer) >= limits.NESTING:
            raise self._error(event, limits.TOO_DEEP)
        place = (*outer.place, len(outer.content) if key is None else key) if self._outer else ()
        opened = _Open([] if is_list else {}, is_list, place, event.anchor, self._values)
        if key is not None and key in self._longest:
            opened.longest, opened.too_long = self._longest[key]
        if self._lines:
            opened.sought = place in self._lines
        self._put(event, opened.content)
        self._outer.append(outer)
        self._top = opened

    def _close(self, event: yaml.Event) -> None:
        done, self._top = self._top, self._outer.pop()
        if not done.is_list and _MERGE in done.content:
            self._merge(event, done.content)
        if done.anchor:
            self._anchors[done.anchor] = done.content, self._values - done.values_before
        if self._values > limits.VALUES:
            raise self._too_many(event, limits.VALUES)

    def _expand(self, event: yaml.AliasEvent) -> None:
        if event.anchor not in self._anchors:
            raise self._error(event, f"no anchor {quote(event.anchor)} ends before here")
        value, size = self._anchors[event.anchor]
        self._put(event, value)
        self._added_by_aliases += size - 1
        most = min(limits.ALIAS_GROWTH * self._written + limits.ALIAS_ALLOWANCE, limits.VALUES)
        if self._values > most:
            raise self._too_many(event, most)

    def _merge(self, event: yaml.Event, mapping: dict[str, Any]) -> None:
        merged = mapping.pop(_MERGE)
        for defaults in merged if isinstance(merged, list) else [merged]:
            if not isinstance(defaults, dict):
                raise self._error(event, f"`<<` merges mappings, not {quote(defaults)}")
            for key, value in defaults.items():
                mapping.setdefault(key, value)

    def _too_many(self, event: yaml.Event, most: int) -> InputError:
        return self._error(event, f"expands to more than the limit of {most:,} values")

    def _error(self, event: yaml.Event, cause: str) -> InputError:
        return InputError(f"{self._origin}:{_line(event)}: {cause}")


def _line(event: yaml.Event) -> int:
    return event.start_mark.line + 1 if event.start_mark else 1
