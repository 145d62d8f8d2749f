"""The kinds of value that a scenario holds.

A file's scalars all arrive as text, and each field reads its own. That is why a node called
`NO`, `010` or `1.10` keeps its name while a capacity of `1e3` is a number.
"""

from contextvars import ContextVar
from typing import Annotated

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema

from dpda.scenario import limits, units
from node_daemon.model.match import Protocol
from node_daemon.model.rules import matches, values
from node_daemon.model.rules.values import non_negative, parse_name, parse_number, positive

scenario_unit: ContextVar[str | None] = ContextVar("scenario_unit", default=None)
"""The unit of the scenario being validated, into which its parts convert their rates."""


class Part(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", populate_by_name=True, use_attribute_docstrings=True
    )


def _parse_rate(value: object) -> float:
    if type(value) is str:  # a bare number needs none of what follows
        try:
            if limits.LEAST_RATE <= (rate := float(value)) <= limits.MAGNITUDE:
                return rate
        except ValueError:
            pass
    return units.parse_rate(value, scenario_unit.get())


def _parse_ports(value: object) -> int | str:
    first, last = matches.parse_ports(value)
    return first if first == last else f"{first}-{last}"


def _number_or_text(**bounds: float) -> WithJsonSchema:
    return WithJsonSchema({"type": ["number", "string"], "pattern": r"^\s*\+?\.?\d", **bounds})


Name = Annotated[str, BeforeValidator(parse_name), WithJsonSchema({"type": ["string", "number"]})]
Number = Annotated[float, BeforeValidator(parse_number)]
NonNegative = Annotated[
    Number, AfterValidator(non_negative), WithJsonSchema({"type": "number", "minimum": 0})
]
Positive = Annotated[
    Number, AfterValidator(positive), WithJsonSchema({"type": "number", "exclusiveMinimum": 0})
]
Headroom = Annotated[
    float,
    BeforeValidator(values.parse_headroom),
    WithJsonSchema({"type": "number", "minimum": 1, "maximum": values.HEADROOM}),
]
Rate = Annotated[
    float, BeforeValidator(_parse_rate), AfterValidator(non_negative), _number_or_text(minimum=0)
]
PositiveRate = Annotated[
    float,
    BeforeValidator(_parse_rate),
    AfterValidator(positive),
    _number_or_text(exclusiveMinimum=0),
]
Duration = Annotated[float, BeforeValidator(units.parse_duration), _number_or_text(minimum=0)]
Share = Annotated[
    float,
    Field(ge=0, lt=1),
    BeforeValidator(units.parse_share),
    _number_or_text(minimum=0, exclusiveMaximum=1),
]
Prefix = Annotated[str, BeforeValidator(matches.parse_prefix)]
Addresses = Annotated[str, BeforeValidator(matches.parse_addresses)]
IpProtocol = Annotated[Protocol, BeforeValidator(matches.parse_protocol)]
Ports = Annotated[
    int | str,
    BeforeValidator(_parse_ports),
    WithJsonSchema({"type": ["integer", "string", "array"], "examples": [443, "5000-5010"]}),
]
Dscp = Annotated[
    int,
    BeforeValidator(matches.parse_dscp),
    WithJsonSchema({"type": ["integer", "string"], "minimum": 0, "maximum": 63}),
]
Unit = Annotated[
    str,
    BeforeValidator(units.parse_unit),
    WithJsonSchema({"type": "string", "examples": list(units.BITS_PER_SECOND)}),
]
