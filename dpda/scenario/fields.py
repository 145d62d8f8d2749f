"""The kinds of value that a scenario holds.

A file's scalars all arrive as text, and each field reads its own. That is why a node called
`NO`, `010` or `1.10` keeps its name while a capacity of `1e3` is a number.
"""

import re
from contextvars import ContextVar
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema

from dpda.scenario import limits, units
from dpda.scenario.faults import quote

scenario_unit: ContextVar[str | None] = ContextVar("scenario_unit", default=None)
"""The unit of the scenario being validated, into which its parts convert their rates."""

CONTROL_CHARACTER = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff\ufffe\uffff]"
)


class Part(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", populate_by_name=True, use_attribute_docstrings=True
    )


def parse_name(value: object) -> str:
    if type(value) is str and value.isalnum() and len(value) <= limits.NAME_LENGTH:
        return value  # the commonest kind, of which a large file has a million
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        hint = "; put it in quotes if that is the name" if value is None else ""
        raise ValueError(f"expected a name, not {quote(value)}{hint}")
    name = str(value)
    if not name.strip():
        raise ValueError("a name cannot be empty")
    if len(name) > limits.NAME_LENGTH:
        raise ValueError(f"{quote(name)} is past the limit of {limits.NAME_LENGTH} characters")
    if CONTROL_CHARACTER.search(name):
        raise ValueError(f"{quote(name)} holds a control character")
    return name


def _parse_rate(value: object) -> float:
    if type(value) is str:  # a bare number needs none of what follows
        try:
            if limits.LEAST_RATE <= (rate := float(value)) <= limits.MAGNITUDE:
                return rate
        except ValueError:
            pass
    return units.parse_rate(value, scenario_unit.get())


def _parse_headroom(value: object) -> float:
    if not 1 <= (factor := units.parse_number(value)) <= limits.HEADROOM:
        raise ValueError(f"expected a factor from 1 to {limits.HEADROOM}, not {factor:g}")
    return factor


def _number_or_text(**bounds: float) -> WithJsonSchema:
    return WithJsonSchema({"type": ["number", "string"], "pattern": r"^\s*\+?\.?\d", **bounds})


Name = Annotated[str, BeforeValidator(parse_name), WithJsonSchema({"type": ["string", "number"]})]
Number = Annotated[float, BeforeValidator(units.parse_number)]
NonNegative = Annotated[float, Field(ge=0), BeforeValidator(units.parse_number)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(units.parse_number)]
Headroom = Annotated[
    float,
    BeforeValidator(_parse_headroom),
    WithJsonSchema({"type": "number", "minimum": 1, "maximum": limits.HEADROOM}),
]
Rate = Annotated[float, Field(ge=0), BeforeValidator(_parse_rate), _number_or_text(minimum=0)]
PositiveRate = Annotated[
    float, Field(gt=0), BeforeValidator(_parse_rate), _number_or_text(exclusiveMinimum=0)
]
Duration = Annotated[float, BeforeValidator(units.parse_duration), _number_or_text(minimum=0)]
Share = Annotated[
    float,
    Field(ge=0, lt=1),
    BeforeValidator(units.parse_share),
    _number_or_text(minimum=0, exclusiveMaximum=1),
]
Unit = Annotated[
    str,
    BeforeValidator(units.parse_unit),
    WithJsonSchema({"type": "string", "examples": list(units.BITS_PER_SECOND)}),
]
