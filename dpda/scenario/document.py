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
_MERGE = "<<"


@dataclass(slots=True)
class _Open:
    """A list or mapping whose end has not been read yet."""

    content: list[Any] | dict[str, Any]
    anchor: str | None = None
    values_before: int = 0
    key: str | None = None  # read, and waiting for its value

    @property
    def step(self) -> str | int:
        return len(self.content) if self.key is None else self.key

    @property
    def wants_key(self) -> bool:
        return self.key is None and isinstance(self.content, dict)


class Document:
    def __init__(self, text: str, origin: str) -> None:
        self._text, self._origin = text, origin
        self.faults: list[Fault] = []
        """Duplicate keys, which do not stop the reading."""
        self.data = self._read_json() or self._read_yaml({})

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

    def _read_yaml(self, lines: dict[Place, int]) -> Any:
        root: list[Any] = []
        stack = [_Open(root)]
        anchors: dict[str, tuple[Any, int]] = {}
        values = 0
        for event in self._events():
            top, value, size = stack[-1], None, 1
            if isinstance(event, yaml.CollectionEndEvent):
                stack.pop()
                if top.anchor:
                    anchors[top.anchor] = top.content, values - top.values_before
                self._add(stack, top.content, event)
                continue
            if not isinstance(event, yaml.NodeEvent):
                if root and isinstance(event, yaml.DocumentStartEvent):
                    raise self._error(event, "a second document starts here; a file holds one")
                continue
            if isinstance(event, yaml.AliasEvent):
                if event.anchor not in anchors:
                    raise self._error(event, f"no anchor {quote(event.anchor)} ends before here")
                value, size = anchors[event.anchor]
            elif isinstance(event, yaml.ScalarEvent):
                is_null = event.value in _NULLS and event.implicit[0] and not top.wants_key
                value = None if is_null else event.value
                if event.anchor:
                    anchors[event.anchor] = value, 1
            if (values := values + size) > limits.VALUES:
                cause = f"expands to more than the limit of {limits.VALUES:,} values"
                raise self._error(event, cause)
            is_key = top.wants_key
            if is_key:
                self._take_key(stack, value, event, report=not lines)
            if lines and (is_key or top.key is None) and (place := _place(stack)) in lines:
                lines[place] = _line(event)
            if isinstance(event, yaml.CollectionStartEvent):
                if len(stack) > limits.NESTING:
                    raise self._error(event, f"nested deeper than the limit of {limits.NESTING}")
                is_list = isinstance(event, yaml.SequenceStartEvent)
                stack.append(_Open([] if is_list else {}, event.anchor, values - 1))
            elif not is_key:
                self._add(stack, value, event)
        return root[0] if root else None

    def _take_key(self, stack: list[_Open], key: object, event: yaml.Event, report: bool) -> None:
        if not isinstance(key, str):
            raise self._error(event, "a key must be text, not a list or a mapping")
        stack[-1].key = key
        if report and key in stack[-1].content:
            self.faults.append(Fault(_place(stack), f"duplicate key {quote(key)}"))

    def _add(self, stack: list[_Open], value: Any, event: yaml.Event) -> None:
        top = stack[-1]
        if isinstance(top.content, list):
            top.content.append(value)
        elif top.key is not None:
            top.content[top.key], top.key = value, None
        if isinstance(value, dict) and _MERGE in value:
            merged = value.pop(_MERGE)
            for defaults in merged if isinstance(merged, list) else [merged]:
                if not isinstance(defaults, dict):
                    raise self._error(event, f"`{_MERGE}` merges mappings, not {quote(defaults)}")
                value.update(defaults | value)

    def _events(self) -> Iterator[yaml.Event]:
        try:
            yield from iter(_Parser(self._text).get_event, None)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            cause = printable(str(error.problem), 200)
            if error.context and error.context_mark:
                cause += f", {error.context} that starts on line {error.context_mark.line + 1}"
            if "\t" in "".join(self._text.split("\n")[line - 1 : line]):
                cause += "; indent with spaces, not tabs"
            raise InputError(f"{self._origin}:{line}: not valid YAML: {cause}") from None
        except (yaml.YAMLError, UnicodeError):
            found = yaml.reader.Reader.NON_PRINTABLE.search(self._text)
            line = line_at(self._text, found.start() if found else 0)
            raise InputError(f"{self._origin}:{line}: holds a control character") from None

    def _error(self, event: yaml.Event, cause: str) -> InputError:
        return InputError(f"{self._origin}:{_line(event)}: {cause}")


def _place(stack: list[_Open]) -> Place:
    return tuple(entry.step for entry in stack[1:])


def _line(event: yaml.Event) -> int:
    return event.start_mark.line + 1 if event.start_mark else 1


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(mapping := dict(pairs)) < len(pairs):
        raise ValueError("duplicate key")
    return mapping
