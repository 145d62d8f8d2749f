"""Utilities as a scenario writes them. Whatever passes here is well defined for the solver."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Literal, Self, get_args

from pydantic import Discriminator, Field, Tag, model_validator

from dpda.scenario import limits
from dpda.scenario.faults import Fault, raise_any
from dpda.scenario.fields import Name, NonNegative, Number, Part, Positive, PositiveRate, Rate
from node_daemon.model.rules.flows import ladder_faults, polynomial_faults, table_faults
from node_daemon.model.utility import AnyShape, shape_from


class Spec(Part):
    type: str

    def shape(self) -> AnyShape:
        return shape_from(self.model_dump())


class TableSpec(Spec):
    rates: tuple[Rate, ...] = Field(max_length=limits.TABLE_ENTRIES)
    """Strictly increasing."""
    values: tuple[Number, ...] = Field(max_length=limits.TABLE_ENTRIES)
    """One for each rate."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        raise_any(self._faults())
        return self

    def _faults(self) -> Iterator[Fault]:
        return table_faults(self.rates, self.values)


class LadderSpec(TableSpec):
    """The value of the highest rung at or below the rate; 0 under the first."""

    type: Literal["ladder"] = "ladder"
    values: tuple[NonNegative, ...] = Field(max_length=limits.TABLE_ENTRIES)
    """One for each rate, never falling."""

    def _faults(self) -> Iterator[Fault]:
        return ladder_faults(self.rates, self.values)


class PointsSpec(TableSpec):
    """Linear between the points, level outside them."""

    type: Literal["points"] = "points"


class PolynomialSpec(Spec):
    """The sum of p_j r^(j/order), the paper's form."""

    type: Literal["polynomial"] = "polynomial"
    coefficients: tuple[Number, ...]
    """From the constant term up."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        raise_any(polynomial_faults(self.coefficients))
        return self


class SigmoidSpec(Spec):
    """1 / (1 + exp(-steepness (r - midpoint)))."""

    type: Literal["sigmoid"] = "sigmoid"
    midpoint: Rate
    steepness: Positive


class LogSpec(Spec):
    """ln(1 + r / scale)."""

    type: Literal["log"] = "log"
    scale: PositiveRate = 1.0


class AlphaFairSpec(Spec):
    """r^(1 - alpha) / (1 - alpha), and ln r at alpha = 1."""

    type: Literal["alpha_fair"] = "alpha_fair"
    alpha: NonNegative


Utility = Annotated[
    LadderSpec | PointsSpec | PolynomialSpec | SigmoidSpec | LogSpec | AlphaFairSpec,
    Field(discriminator="type"),
]
SPECS: dict[str, type[Spec]] = {
    spec.model_fields["type"].default: spec for spec in get_args(get_args(Utility)[0])
}


def _how_given(utility: object) -> str:
    return "in place" if isinstance(utility, Mapping | Spec) else "by name"


UtilityOrName = Annotated[
    Annotated[Name, Tag("by name")] | Annotated[Utility, Tag("in place")], Discriminator(_how_given)
]
