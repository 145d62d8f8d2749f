"""YAML or JSON text as plain data, within limits, and the way back from a value to its line.

Scalars stay text, as in YAML 1.2's failsafe schema, since only a field knows whether `010` is a
name or a number. The data is built straight from libyaml's events: that is several times quicker
than a loader, sees duplicate keys, and can stop at a limit before the memory is spent.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import yaml

from dpda.errors import InputError
from dpda.scenario import limits
from dpda.scenario.faults import Fault, Place, printable, quote
from dpda.scenario.text import line_at

_Parser = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = frozenset(["", "~", "null", "Null", "NULL"])
_MERGE = "\0<<"  # stands for a bare `<<`, which in quotes is a key like any other
_UNSEEN = {
    "\t": "; a tab is near, and YAML indents with spaces only",
    "\xa0": "; a no-break space is near, where a plain one may be meant",
}


@dataclass(slots=True)
class _Open:
    """A list or mapping whose end has not been read yet."""

    content: list[Any] | dict[str, Any]
    anchor: str | None = None
    values_before: int = 0
    step: str | int = 0  # the key or index being read
    wants_key: bool = False


class Document:
    def __init__(self, text: str, origin: str) -> None:
        self._text, self._origin = text, origin
        self.faults: list[Fault] = []
        """Duplicate keys, which do not stop the reading."""
        self.data = self._read_json()
        if self.data is None:
            built = self._read_yaml({})
            self.data, self.faults = next(iter(built.roots), None), built.faults

    def locate(self, places: Sequence[Place]) -> Mapping[Place, int]:
        """The line of each place, or of the nearest thing around it that the file does hold."""
        # A second reading, so that a sound file never pays for remembering its lines.
        lines = {place[:length]: 0 for place in places for length in range(len(place) + 1)}
        try:
            self._read_yaml(lines)
        except InputError:
            return {}  # JSON that libyaml cannot follow
        return {
            place: next((lines[place[:n]] for n in range(len(place), 0, -1) if lines[place[:n]]), 1)
            for place in places
        }

    def _read_json(self) -> Any:
        """JSON is nearly YAML, but for its escapes. Anything faulty is left to the YAML reader."""
        try:
            return json.loads(
                self._text, parse_float=str, parse_int=str, object_pairs_hook=_without_duplicates
            )
        except (ValueError, RecursionError):
            return None

    def _read_yaml(self, lines: dict[Place, int]) -> "_Builder":
        builder = _Builder(self._origin, lines)
        for event in self._events():
            builder.take(event)
        return builder

    def _events(self) -> Iterator[yaml.Event]:
        try:
            yield from iter(_Parser(self._text).get_event, None)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            cause = printable(str(error.problem), 200)
            if "nesting depth" in cause:  # libyaml looks ahead, and may meet its own limit first
                raise InputError(f"{self._origin}:{line}: {limits.TOO_DEEP}") from None
            if error.context and error.context_mark:
                cause += f", {error.context} that starts on line {error.context_mark.line + 1}"
            nearby = "".join(self._text.split("\n", line)[max(0, line - 2) : line])
            cause += "".join(hint for char, hint in _UNSEEN.items() if char in nearby)
            language = "JSON" if self._text.lstrip().startswith("{") else "YAML"
            raise InputError(f"{self._origin}:{line}: not valid {language}: {cause}") from None
        except (yaml.YAMLError, UnicodeError):
            found = yaml.reader.Reader.NON_PRINTABLE.search(self._text)
            line = line_at(self._text, found.start() if found else 0)
            raise InputError(f"{self._origin}:{line}: holds a control character") from None


class _Builder:
    """Builds the data from a parser's events, and fills in the lines that it is asked for."""

    def __init__(self, origin: str, lines: dict[Place, int]) -> None:
        self.roots: list[Any] = []
        self.faults: list[Fault] = []
        self._origin, self._lines = origin, lines
        self._stack = [_Open(self.roots)]
        self._anchors: dict[str, tuple[Any, int]] = {}  # each with the number of values in it
        self._written = self._values = 0

    def take(self, event: yaml.Event) -> None:
        match event:
            case yaml.ScalarEvent():
                value: str | None = event.value
                if event.implicit[0] and self._stack[-1].wants_key:
                    value = _MERGE if value == "<<" else value
                elif event.implicit[0] and value in _NULLS:
                    value = None
                if event.anchor:
                    self._anchors[event.anchor] = value, 1
                self._put(event, value, 1)
            case yaml.CollectionStartEvent():
                if len(self._stack) > limits.NESTING:
                    raise self._error(event, limits.TOO_DEEP)
                is_mapping = isinstance(event, yaml.MappingStartEvent)
                content: Any = {} if is_mapping else []
                self._put(event, content, 1)
                self._stack.append(_Open(content, event.anchor, self._values - 1, 0, is_mapping))
            case yaml.CollectionEndEvent():
                done = self._stack.pop()
                if isinstance(done.content, dict) and _MERGE in done.content:
                    self._merge(event, done.content)
                if done.anchor:
                    self._anchors[done.anchor] = done.content, self._values - done.values_before
            case yaml.AliasEvent():
                if event.anchor not in self._anchors:
                    raise self._error(event, f"no anchor {quote(event.anchor)} ends before here")
                self._put(event, *self._anchors[event.anchor])
            case yaml.DocumentStartEvent() if self.roots:
                raise self._error(event, "a second document starts here; a file holds one")

    def _put(self, event: yaml.Event, value: Any, size: int) -> None:
        """Take the next key or value of the innermost open list or mapping."""
        self._written += 1
        self._values += size
        allowed = limits.ALIAS_GROWTH * self._written + limits.ALIAS_ALLOWANCE
        if self._values > allowed or self._values > limits.VALUES:
            most = min(allowed, limits.VALUES)
            raise self._error(event, f"expands to more than the limit of {most:,} values")
        top = self._stack[-1]
        if isinstance(top.content, list):
            top.step = len(top.content)
            top.content.append(value)
        elif not top.wants_key:
            top.content[str(top.step)], top.wants_key = value, True
            return
        elif isinstance(value, str):
            top.step, top.wants_key = value, False
            if value in top.content:
                self.faults.append(Fault(self._place(), f"duplicate key {quote(value)}"))
        else:
            raise self._error(event, "a key must be text, not a list or a mapping")
        if self._lines and (place := self._place()) in self._lines:
            self._lines[place] = _line(event)

    def _merge(self, event: yaml.Event, mapping: dict[str, Any]) -> None:
        merged = mapping.pop(_MERGE)
        for defaults in merged if isinstance(merged, list) else [merged]:
            if not isinstance(defaults, dict):
                raise self._error(event, f"`<<` merges mappings, not {quote(defaults)}")
            for key, value in defaults.items():
                mapping.setdefault(key, value)

    def _place(self) -> Place:
        return tuple(entry.step for entry in self._stack[1:])

    def _error(self, event: yaml.Event, cause: str) -> InputError:
        return InputError(f"{self._origin}:{_line(event)}: {cause}")


def _line(event: yaml.Event) -> int:
    return event.start_mark.line + 1 if event.start_mark else 1


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(mapping := dict(pairs)) < len(pairs):
        raise ValueError("duplicate key")
    return mapping
