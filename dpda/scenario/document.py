"""YAML or JSON text as plain data, within limits, and the way back from a value to its line.

Scalars stay text, as in YAML 1.2's failsafe schema, since only a field knows whether `010` is a
name or a number.
"""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import yaml

from dpda.errors import InputError
from dpda.scenario import limits
from dpda.scenario.building import Builder, ListLimits
from dpda.scenario.faults import Fault, Place, printable
from dpda.scenario.text import line_at

_Parser = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_UNSEEN = {
    "\t": "; a tab is near, and YAML indents with spaces only",
    "\xa0": "; a no-break space is near, where a plain one may be meant",
}


class Document:
    def __init__(self, text: str, origin: str, longest: ListLimits | None = None) -> None:
        self._text, self._origin, self._longest = text, origin, longest or {}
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

    def _read_yaml(self, lines: dict[Place, int]) -> Builder:
        builder = Builder(self._origin, lines, self._longest)
        try:
            builder.read(iter(_Parser(self._text).get_event, None))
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
        return builder


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(mapping := dict(pairs)) < len(pairs):
        raise ValueError("duplicate key")
    return mapping
