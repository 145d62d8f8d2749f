"""Putting what pydantic finds wrong with a scenario's data in the user's terms."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeVar, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from dpda.errors import InputError
from dpda.scenario import limits
from dpda.scenario.consistency import inconsistencies
from dpda.scenario.faults import MOST_SHOWN, Fault, Faults, Place, nearest, quote, refusal
from dpda.scenario.fields import Part
from dpda.scenario.garbage import garbage_collection_paused
from dpda.scenario.parts import Flow, Impairment, Link, Match, Mode, Node
from dpda.scenario.routing import Network
from dpda.scenario.timeline import FlowChange, LinkChange, Step
from dpda.scenario.utilities import SPECS

Locate = Callable[[Sequence[Place]], Mapping[Place, int]]
"""Finds the line of each place in the file that the data came from."""

P = TypeVar("P", bound=Part)

_SECTIONS: dict[str | int, type] = {"nodes": Node, "links": Link, "flows": Flow, "timeline": Step}
_CHANGES: dict[str | int, type] = {"links": LinkChange, "flows": FlowChange}
_SYNONYMS = {
    "bandwidth": "capacity",
    "dport": "destination_port",
    "dst": "destination",
    "edges": "links",
    "latency": "delay",
    "port": "destination_port",
    "sport": "source_port",
    "src": "source",
    "target": "destination",
}
_CAUSES = {
    "greater_than_equal": "cannot be negative, but is {found}",
    "less_than": "must be below {lt:g}, not {found}",
    "too_long": "has more entries than the limit of {max_length:,}",
    "tuple_type": "expected a list, not {found}",
    "dict_type": "expected a mapping, not {found}",
    "model_type": "expected a mapping of keys to values, not {found}",
    "model_attributes_type": "expected a mapping of keys to values, not {found}",
    "int_parsing": "expected a whole number, not {found}",
    "int_type": "expected a whole number, not {found}",
    "union_tag_not_found": f"needs a `type`: one of {', '.join(SPECS)}",
    "value_error": "{error}",
}


@garbage_collection_paused()
def build(
    model: type[P],
    data: Mapping[str, Any],
    origin: str,
    locate: Locate | None = None,
    known: Sequence[Fault] = (),
) -> P:
    """The scenario that `data` describes, or one error that lists its faults and the `known`."""
    for section, (noun, most) in limits.sections().items():  # first, so that the refusal is quick
        if isinstance(entries := data.get(section), list | dict) and len(entries) > most:
            raise InputError(f"{origin}: {len(entries):,} {noun}, past the limit of {most:,}")
    if (nodes := _nodes_named(data.get("links"))) > limits.NODES:
        raise InputError(f"{origin}: {nodes:,} nodes, past the limit of {limits.NODES:,}")
    faults = list(known)
    try:
        scenario = model.model_validate(data)
    except ValidationError as failure:
        errors = failure.errors(include_url=False)
        faults += _translate(errors, model)
        if errors[0]["loc"]:  # a part is faulty, so the parts were not checked against each other
            faults += _remaining_inconsistencies(data)
    if not faults:
        return scenario
    shown = faults[:MOST_SHOWN]
    lines = locate([fault.place for fault in shown]) if locate else {}
    shown.sort(key=lambda fault: lines.get(fault.place, 0))
    messages = [f.message(f"{origin}:{lines[f.place]}" if lines else origin) for f in shown]
    raise refusal(messages, len(faults))


def _nodes_named(links: object) -> int:
    entries = [link for link in links if isinstance(link, dict)] if isinstance(links, list) else []
    ends = (link.get(end) for link in entries for end in ("from", "to"))
    return len({end for end in ends if isinstance(end, str)})


def _translate(errors: Sequence[ErrorDetails], model: type) -> Iterator[Fault]:
    meant: set[Place] = set()  # a key that is missing because it is mistyped is one fault
    for error in errors:
        if error["type"] == "extra_forbidden" and len(meant) < MOST_SHOWN:
            place, part = _resolve(error["loc"], model)
            meant.add((*place[:-1], _meant_key(str(place[-1]), part)))
    for error in errors:
        place, part = _resolve(error["loc"], model)
        context, found = error.get("ctx", {}), error["input"]
        match error["type"]:
            case "value_error" if isinstance(context["error"], Faults):
                for fault in context["error"].faults:
                    yield fault._replace(place=place + fault.place)
            case "extra_forbidden":
                key = str(place[-1])
                cause = f"unknown key {quote(key)}"
                if key.isdecimal() and found is None:
                    yield Fault(place, f"{cause}; if it follows a decimal comma, write a point")
                else:
                    yield Fault(place, cause, _spelling(key, part), _keys(part))
            case "missing" if isinstance(place[-1], int):
                yield Fault(place[:-1], "needs two numbers")
            case "missing":
                if place not in meant:
                    yield Fault(place, "is required, but missing")
            case "union_tag_invalid":
                cause = f"unknown utility type {quote(context['tag'])}"
                yield Fault((*place, "type"), cause, context["tag"], SPECS)
            case "literal_error" if place[-1] == "demand" and str(found)[:1].isdecimal():
                yield Fault(place, "is `declared` or `measured`; a rate belongs in `max_rate`")
            case "literal_error":
                choices = re.findall(r"'(\w+)'", context["expected"])
                yield Fault(place, f"cannot be {quote(found)}", str(found), choices)
            case kind if kind in _CAUSES:
                shown = f"{found:.12g}" if isinstance(found, float) else quote(found)
                yield Fault(place, _CAUSES[kind].format(**context, found=shown))
            case _:
                yield Fault(place, error["msg"].lower())


def _resolve(location: Place, model: type) -> tuple[Place, type]:
    """Pydantic's location without the tags that it adds, and the kind of part that it is in."""
    match location:
        case ("timeline", index, str(section), entry, *rest) if section in _CHANGES:
            place, part = _resolve((section, entry, *rest), model)
            return ("timeline", index, *place), _CHANGES[section] if part in (Link, Flow) else part
        case ("utilities", name, str(tag), *rest) if tag in SPECS:
            return ("utilities", name, *rest), SPECS[tag]
        case ("flows", index, "utility", _, str(tag), *rest):
            return ("flows", index, "utility", *rest), SPECS[tag]
        case ("flows", index, "utility", _):
            return ("flows", index, "utility"), Flow
        case (*place, "[key]") if place:
            return tuple(place), model
        case ("flows", _, "match", _):
            return location, Match
        case ("impairment", _) | ("links", _, "impairment", _):
            return location, Impairment
        case (section, _, _, *_) if section in _SECTIONS:
            return location, _SECTIONS[section]
        case _:
            return location, model


def _keys(part: type) -> list[str]:
    if not issubclass(part, Part):
        return list(part.__annotations__)
    return [field.serialization_alias or name for name, field in part.model_fields.items()]


def _spelling(key: str, part: type) -> str:
    """Our word for another tool's key, or else the key itself."""
    word = _SYNONYMS.get(key.lower(), key)
    ends = {"source": "from", "destination": "to"} if part in (Link, LinkChange) else {}
    return ends.get(word, word)


def _meant_key(key: str, part: type) -> str:
    return nearest(_spelling(key, part), _keys(part)) or key


def _remaining_inconsistencies(data: Mapping[str, Any]) -> Iterator[Fault]:
    """What is wrong between the parts, judged by their names and routes alone."""
    nodes, utilities = data.get("nodes", {}), data.get("utilities", {})
    links, flows = data.get("links"), data.get("flows")
    if not (isinstance(links, list) and links and isinstance(flows, list)):
        return
    sound_links = _outlines(Link, links, ("from", "to", "mode"), {"capacity": 1})
    # With a link unread, every flow that needs it would be blamed as well.
    if len(sound_links) == len(links) and isinstance(utilities, dict):
        nodes = nodes if isinstance(nodes, dict) else {}
        keys = ("name", "source", "destination", "utility", "next_hops")
        sound_flows = _outlines(Flow, flows, keys, {"utility": {"type": "log"}})
        network = Network(sound_links.values(), "downhill")
        yield from inconsistencies(network, nodes, sound_links, utilities, sound_flows)


def _outlines(
    part: type[P], entries: Sequence[object], keys: Sequence[str], stand_ins: Mapping[str, object]
) -> dict[int, P]:
    """The entries that are valid once cut down to `keys`, by their index."""
    outlines = {}
    for index, entry in enumerate(entries):
        if isinstance(entry, part):
            outlines[index] = entry
        elif isinstance(entry, Mapping):
            kept = {key: entry[key] for key in keys if key in entry}
            if not isinstance(kept.get("utility"), str):
                kept.pop("utility", None)
            if kept.get("mode") not in get_args(Mode):
                kept.pop("mode", None)
            with suppress(ValidationError):
                outlines[index] = part.model_validate({**stand_ins, **kept})
    return outlines
