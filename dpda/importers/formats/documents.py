"""What the JSON and YAML formats share, and the refusal of those of another kind."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from dpda.errors import InputError
from dpda.importers.source import Source
from dpda.scenario.document import Document
from dpda.scenario.faults import Place, quote

A_SCENARIO = "this is a scenario already; give it to `dpda check` or `dpda run`"
_OPENING = re.compile(r"""---|%YAML|\[|- |["']?[\w$][\w .-]*["']? ?:(?: |$)""")


def is_document(source: Source) -> bool:
    """A table's title may end in a colon too, but the whole is then no mapping or list."""
    if _OPENING.match(source.opening[0]):
        with suppress(InputError):
            match Document(source.text, source.origin).data:
                case dict(mapping):
                    texts = [value for value in mapping.values() if isinstance(value, str)]
                    lines = sum(1 for _ in source.lines())
                    return len(texts) < len(mapping) or lines <= len(mapping) + 1
                case list():
                    return True
    return False


def unknown_kind(source: Source) -> InputError:
    language = "JSON" if source.opening[0].startswith(("{", "[")) else "YAML"
    return InputError(
        f"{source.origin}: is a {language} file of a kind that is not read. The kinds that are: "
        "node-link JSON, whose `links` or `edges` each have a `source` and a `target`, "
        "and containerlab's YAML, with `nodes` and `links` under `topology`"
    )


def read_document(source: Source) -> dict[str, Any]:
    """A JSON or YAML file's top mapping. From here on, faults may be placed by their keys."""
    document = Document(source.text, source.origin)
    source.locate = document.locate
    source.faults += [(fault.place, fault) for fault in document.faults]
    return document.data if isinstance(document.data, dict) else {}


def size(things: object) -> int:
    return len(things) if isinstance(things, list | dict) else 0


def entries(source: Source, found: object, place: Place) -> Iterator[tuple[Place, dict[str, Any]]]:
    """A copy of each mapping in a list."""
    if not isinstance(found, list):
        source.fault(place, str(place[-1]), f"expected a list, not {quote(found)}")
        return
    for index, entry in enumerate(found):
        if isinstance(entry, dict):
            yield (*place, index), dict(entry)
        else:
            source.fault((*place, index), str(place[-1]), f"expected a mapping, not {quote(entry)}")
