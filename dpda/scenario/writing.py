"""Writing a scenario as YAML that a person can edit, and that YAML 1.1 and 1.2 read alike."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from dpda.scenario.model import Scenario

_WIDTH = 100
_ALWAYS_WRITTEN = frozenset(["version", "name", "unit", "type"])
_PLAIN = re.compile(r"[^\W\d_](?:[\w ./()>+-]*[\w.)])?")
_KEYWORDS = frozenset(["y", "n", "yes", "no", "on", "off", "true", "false", "null"])


def dump(scenario: Scenario) -> str:
    """Defaults are left out, and each node, link and flow takes one line where it fits."""
    return "".join(f"{line}\n" for line in _block(_fields(scenario), ""))


def _fields(part: BaseModel) -> dict[str, Any]:
    return {
        field.serialization_alias or name: _plain(value)
        for name, field in type(part).model_fields.items()
        if (value := getattr(part, name)) != field.default or name in _ALWAYS_WRITTEN
    }


def _plain(value: Any) -> Any:
    match value:
        case BaseModel():
            return _fields(value)
        case dict():
            return {key: _plain(entry) for key, entry in value.items()}
        case tuple() | list():
            return [_plain(entry) for entry in value]
        case _:
            return value


def _block(mapping: Mapping[str, Any], indent: str) -> Iterator[str]:
    for key, value in mapping.items():
        label = f"{indent}{_inline(key)}:"
        if isinstance(value, list) and value and isinstance(value[0], dict):
            yield label
            for entry in value:
                yield from _list_entry(entry, indent + "  ")
        elif isinstance(value, dict) and value and not (indent and _fits(label, _inline(value))):
            yield label
            yield from _block(value, indent + "  ")
        else:
            yield f"{label} {_inline(value)}"


def _list_entry(entry: Mapping[str, Any], indent: str) -> Iterator[str]:
    if _fits(f"{indent}-", line := _inline(entry)):
        yield f"{indent}- {line}"
    else:
        first, *rest = _block(entry, indent + "  ")
        yield f"{indent}- {first.lstrip(' ')}"
        yield from rest


def _fits(label: str, value: str) -> bool:
    return len(label) + 1 + len(value) <= _WIDTH


def _inline(value: Any) -> str:
    match value:
        case None:
            return "null"
        case str() if _PLAIN.fullmatch(value) and value.lower() not in _KEYWORDS:
            return value
        case str():
            return json.dumps(value, ensure_ascii=False)
        case dict():
            return "{" + ", ".join(f"{_inline(k)}: {_inline(v)}" for k, v in value.items()) + "}"
        case list():
            return "[" + ", ".join(map(_inline, value)) + "]"
        case _:
            # YAML 1.1 reads an exponent as text unless a point comes before it.
            return re.sub(r"^(-?\d+)e", r"\1.0e", str(value).removesuffix(".0"))
