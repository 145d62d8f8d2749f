"""The body of a PUT, checked by the rules of a scenario's flow and by what the node knows."""

import json
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, get_args

from node_daemon.model.match import Match, node_behind
from node_daemon.model.plan import Demand, Flow, Plan
from node_daemon.model.rules import flows, matches, values
from node_daemon.model.rules.faults import Fault, Faults, quote, raise_any, suggest
from node_daemon.model.utility import AnyShape, Piecewise, Polynomial, shape_from
from node_daemon.process.applications.messages import DEFAULT_LEASE

Reader = Callable[[Any], Any]  # gives a value back checked, or raises a ValueError
Prefixes = Mapping[str, tuple[str, ...]]  # by node


@dataclass(frozen=True)
class Request:
    utility: AnyShape
    destination: str = ""  # until it has been `located`, if it is to follow from `match`
    weight: float = 1.0
    headroom: float = 1.0
    min_rate: float = 0.0
    max_rate: float | None = None
    next_hops: Mapping[str, tuple[str, ...]] | None = None
    match: Match | None = None
    demand: Demand = "declared"
    lease: float = DEFAULT_LEASE

    def located(self, prefixes: Prefixes) -> "Request":
        """With a destination. Raises a ValueError if none is given and none follows."""
        if self.destination:
            return self
        if not (self.match and self.match.destination):
            cause = "is required, unless `match` has a `destination`"
            raise Faults([Fault(("destination",), cause)])
        if not (node := node_behind(self.match.destination, prefixes)):
            cause = f"no node has {self.match.destination} in its prefixes"
            raise Faults([Fault(("match", "destination"), cause)])
        return replace(self, destination=node)

    def flow(self, name: str, plan: Plan) -> Flow:
        shape, given = self.utility.stretched(self.headroom), self._given_class(plan)
        if isinstance(shape, Piecewise):
            usual = shape.rates[-1]
        else:
            first_hops = (link for link in plan.links if not given or given in link.classes_out)
            usual = sum(link.capacity_out or 0.0 for link in first_hops) or 1.0
        max_rate = self.max_rate or max(self.min_rate, usual)
        return Flow(
            name,
            shape,
            max_rate,
            self.min_rate,
            self.weight,
            self.destination,
            given,
            self.match,
            self.demand,
        )

    def faults(self, plan: Plan, nodes: Collection[str]) -> Iterator[Fault]:
        """`nodes` are those that this one has heard of. While there are none, any name passes."""
        yield from flows.flow_faults(plan.name, self.destination, self.min_rate, self.max_rate)
        if nodes and self.destination not in nodes:
            cause = f"unknown node {quote(self.destination)}: {quote(plan.name)} has heard of none"
            yield Fault(("destination",), f"{cause} so named", self.destination, nodes)
        if plan.settings.method == "dpda" and not isinstance(self.utility, Polynomial):
            yield Fault(("utility",), "method dpda needs a polynomial; make one with `dpda fit`")
        given = self._given_class(plan)
        if given and not any(given in link.classes_out for link in plan.links):
            cause = "the other nodes know only those that a flow in the scenario has through here"
            yield Fault(("next_hops",), cause)

    def _given_class(self, plan: Plan) -> str | None:
        if self.next_hops is None:
            return None
        name = flows.given_class(self.destination, self.next_hops)
        known = (each for link in plan.links for each in link.classes_out)
        return next((each for each in known if each.rstrip("'") == name), name)


def read_request(body: bytes) -> Request:
    """Raises a ValueError that says what is wrong, and where."""
    try:
        data = json.loads(body, object_pairs_hook=_without_duplicates)
    except Faults:
        raise
    except (ValueError, RecursionError) as error:
        raise ValueError(f"the body is not JSON: {error}") from None
    return Request(**_record(data, KEYS, required=["utility"]))


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in pairs:
        if key in mapping:
            raise Faults([Fault((), f"duplicate key {quote(key)}")])
        mapping[key] = value
    return mapping


# Lists and mappings.


def _each(entries: Mapping[Any, Any], reader_of: Callable[[Any], Reader]) -> dict[Any, Any]:
    """Read every entry, and raise all their faults together."""
    read, faults = {}, []
    for step, value in entries.items():
        try:
            read[step] = reader_of(step)(value)
        except Faults as error:
            faults += [fault._replace(place=(step, *fault.place)) for fault in error.faults]
        except ValueError as error:
            faults.append(Fault((step,), str(error)))
    raise_any(faults)
    return read


def _mapping(value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ValueError(f"expected a mapping of keys to values, not {quote(value)}")
    return value


def _record(value: object, keys: Mapping[str, Reader], required: Collection[str]) -> dict[str, Any]:
    given = _mapping(value)
    unknown = (key for key in given if key not in keys)
    raise_any(Fault((key,), f"unknown key {quote(key)}", key, keys) for key in unknown)
    raise_any(Fault((key,), "is required, but missing") for key in required if key not in given)
    return _each(given, keys.__getitem__)


def _list_of(reader: Reader) -> Reader:
    def read(value: object) -> tuple[Any, ...]:
        if not isinstance(value, list):
            raise ValueError(f"expected a list, not {quote(value)}")
        if len(value) > flows.TABLE_ENTRIES:
            raise ValueError(f"has more entries than the limit of {flows.TABLE_ENTRIES:,}")
        return tuple(_each(dict(enumerate(value)), lambda _: reader).values())

    return read


def _or_null(reader: Reader) -> Reader:
    return lambda value: None if value is None else reader(value)


# Values.


def _number(value: object) -> float:
    if isinstance(value, str):  # a scenario's scalars are all text, and JSON's are not
        raise ValueError(f"expected a number, not the text {quote(value)}")
    return values.parse_number(value)


def _positive(value: object) -> float:
    return values.positive(_number(value))


def _non_negative(value: object) -> float:
    return values.non_negative(_number(value))


def _rate(value: object) -> float:
    return values.bounded_rate(_non_negative(value))


def _positive_rate(value: object) -> float:
    return values.bounded_rate(_positive(value))


def _next_hops(value: object) -> dict[str, tuple[str, ...]]:
    return _each(_mapping(value), lambda _: _list_of(values.parse_name))


def _demand(value: object) -> object:
    if value not in get_args(Demand):
        raise ValueError(f"cannot be {quote(value)}{suggest(str(value), get_args(Demand))}")
    return value


def _utility(value: object) -> AnyShape:
    if isinstance(value, str):
        raise ValueError("expected a mapping: only `dpda flow` and `open_flow` know names")
    given = dict(_mapping(value))
    if (kind := given.pop("type", None)) is None:
        raise ValueError(f"needs a `type`: one of {', '.join(UTILITIES)}")
    if not isinstance(kind, str) or kind not in UTILITIES:
        cause = f"unknown utility type {quote(kind)}"
        raise Faults([Fault(("type",), cause, str(kind), UTILITIES)])
    keys, faults = UTILITIES[kind]
    fields = _record(given, keys, required=[key for key in keys if key != "scale"])
    raise_any(faults(**fields) if faults else ())
    return shape_from({"type": kind, **fields})


UTILITIES: dict[str, tuple[dict[str, Reader], Callable[..., Iterator[Fault]] | None]] = {
    "ladder": ({"rates": _list_of(_rate), "values": _list_of(_non_negative)}, flows.ladder_faults),
    "points": ({"rates": _list_of(_rate), "values": _list_of(_number)}, flows.table_faults),
    "polynomial": ({"coefficients": _list_of(_number)}, flows.polynomial_faults),
    "sigmoid": ({"midpoint": _rate, "steepness": _positive}, None),
    "log": ({"scale": _positive_rate}, None),
    "alpha_fair": ({"alpha": _non_negative}, None),
}

KEYS: dict[str, Reader] = {
    "destination": values.parse_name,
    "utility": _utility,
    "weight": _positive,
    "headroom": lambda value: values.parse_headroom(_number(value)),
    "min_rate": _rate,
    "max_rate": _or_null(_positive_rate),
    "next_hops": _or_null(_next_hops),
    "match": _or_null(matches.parse_match),
    "demand": _demand,
    "lease": _positive,
}
