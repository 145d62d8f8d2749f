"""Reading a scenario from a file, a bundled example or text."""

import os
from pathlib import Path

from dpda.errors import InputError
from dpda.scenario import limits
from dpda.scenario.document import Document
from dpda.scenario.examples import example_names, example_text
from dpda.scenario.faults import nearest, printable, quote
from dpda.scenario.garbage import garbage_collection_paused
from dpda.scenario.model import Scenario
from dpda.scenario.oversize import refuse_oversize
from dpda.scenario.text import Text, read_text
from dpda.scenario.validation import validate
from node_daemon.model.rules.values import CONTROL_CHARACTER

# A list a little too long is left to validation, which names every fault. A huge one ends reading.
_TOO_MANY_ENTRIES = f"has more entries than the limit of {limits.TABLE_ENTRIES:,}"
_LONGEST_LISTS = {
    "rates": (limits.NODES, _TOO_MANY_ENTRIES),
    "values": (limits.NODES, _TOO_MANY_ENTRIES),
    "coefficients": (limits.NODES, f"its order is past the limit of {limits.POLYNOMIAL_ORDER}"),
}


def load(path: str | os.PathLike[str]) -> Scenario:
    """The scenario in a YAML or JSON file or, if there is no such file, the example so named."""
    return parse(find_text(path).content, os.fspath(path))


def find_text(path: str | os.PathLike[str]) -> Text:
    name = os.fspath(path)
    if name in example_names() and not os.path.isfile(name):
        return Text(example_text(name))
    if not os.path.lexists(name):
        close = nearest(Path(name).stem, example_names())
        hint = f"did you mean the example {quote(close)}?" if close else "see `dpda examples`"
        raise InputError(f"{printable(name, 400)}: no such file or bundled example; {hint}")
    return read_text(Path(name))


@garbage_collection_paused()
def parse(text: str, name: str = "scenario") -> Scenario:
    """The scenario in YAML or JSON text. `name` stands for its file, in messages and as default."""
    text, origin = text.removeprefix("\ufeff"), printable(name, 400)
    refuse_oversize(text, origin)
    document = Document(text, origin, _LONGEST_LISTS)
    if not isinstance(document.data, dict):
        found = "is empty" if document.data is None else "is not a scenario"
        raise InputError(
            f"{origin}:1: {found}: expected a mapping with `links` and `flows`; "
            "`dpda import` converts topology files"
        )
    data = {"name": name_after(name)} | document.data
    data.pop("$schema", None)  # how a JSON file tells an editor where the schema is
    for section in ("nodes", "utilities"):
        if data.get(section) is None:
            data[section] = {}
    if data.get("timeline") is None:
        data["timeline"] = ()
    if isinstance(data["nodes"], dict):
        data["nodes"] = {node: details or {} for node, details in data["nodes"].items()}
    return validate(data, origin, document.locate, document.faults)


def name_after(path: str) -> str:
    """The default name of the scenario in a file."""
    return CONTROL_CHARACTER.sub("", Path(path).stem)[: limits.NAME_LENGTH].strip() or "scenario"
