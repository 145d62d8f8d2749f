"""Writing a scenario as YAML that a person can edit, and that YAML 1.1 and 1.2 read alike."""

import json
import re
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from typing import Any

from pydantic import BaseModel

from dpda.scenario.garbage import garbage_collection_paused
from dpda.scenario.model import Scenario

_WIDTH = 100
_ALWAYS_WRITTEN = frozenset(["version", "name", "unit", "type"])
_PLAIN = re.compile(r"[^\W\d_](?:[\w ./()>+-]*[\w.)])?")
_KEYWORDS = frozenset(["y", "n", "yes", "no", "on", "off", "true", "false", "null"])


@garbage_collection_paused()
def dump(scenario: Scenario) -> str:
    """Defaults are left out, and each node, link and flow takes one line where it fits."""
    return "".join(f"{line}\n" for line in _block(_fields(scenario), ""))


def _fields(part: BaseModel) -> dict[str, Any]:
    values = vars(part)
    return {
        key: _plain(value)
        for name, key, default in _layout(type(part))
        if (value := values[name]) != default or (value and name in _ALWAYS_WRITTEN)
    }


@cache
def _layout(kind: type[BaseModel]) -> list[tuple[str, str, object]]:
    """Each field's name, its key in a file, and its default."""
    fields = kind.model_fields.items()
    return [(name, field.serialization_alias or name, field.default) for name, field in fields]


def _plain(value: Any) -> Any:
    """Mappings and lists, with every scalar already in the form in which it is written."""
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, float | int):
        return _number(value)
    if isinstance(value, tuple | list):
        return [_plain(entry) for entry in value]
    if isinstance(value, dict):
        return {_text(key): _plain(entry) for key, entry in value.items()}
    return "null" if value is None else _fields(value)


@lru_cache(maxsize=2**14)
def _text(text: str) -> str:
    bare = _PLAIN.fullmatch(text) and text.lower() not in _KEYWORDS
    return text if bare else json.dumps(text, ensure_ascii=False)


def _number(number: float) -> str:
    text = str(number).removesuffix(".0")
    # YAML 1.1 reads an exponent as text unless a point comes before it.
    return text if "." in text else text.replace("e", ".0e")


def _block(mapping: Mapping[str, Any], indent: str) -> Iterator[str]:
    for key, value in mapping.items():
        label = f"{indent}{key}:"
        if isinstance(value, list) and value and isinstance(value[0], dict):
            yield label
            for entry in value:
                yield from _list_entry(entry, indent + "  ")
        elif not (isinstance(value, dict) and value):
            yield f"{label} {_inline(value)}"
        elif indent and _fits(label, line := _inline(value)):
            yield f"{label} {line}"
        else:
            yield label
            yield from _block(value, indent + "  ")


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
    if type(value) is str:
        return value
    if type(value) is list:
        return f"[{', '.join(map(_inline, value))}]"
    return "{" + ", ".join([f"{key}: {_inline(entry)}" for key, entry in value.items()]) + "}"
