"""Utilities as a scenario writes them. Whatever passes here is well defined for the solver."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Annotated, Literal, Self, get_args

from pydantic import Discriminator, Field, Tag, model_validator

from dpda.scenario import limits
from dpda.scenario.faults import Fault, raise_any
from dpda.scenario.fields import Name, NonNegative, Number, Part, Positive, PositiveRate, Rate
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
        if not any(self.rates):
            yield Fault(("rates",), "needs at least one rate above 0")
        if len(self.values) != len(self.rates):
            cause = f"needs one value for each rate: {len(self.rates)}, not {len(self.values)}"
            yield Fault(("values",), cause)
        for index, (before, rate) in enumerate(pairwise(self.rates), 1):
            if rate <= before:
                cause = f"rates must be sorted and increasing, but {rate:g} follows {before:g}"
                yield Fault(("rates", index), cause)


class LadderSpec(TableSpec):
    """The value of the highest rung at or below the rate; 0 under the first."""

    type: Literal["ladder"] = "ladder"
    values: tuple[NonNegative, ...] = Field(max_length=limits.TABLE_ENTRIES)
    """One for each rate, never falling."""

    def _faults(self) -> Iterator[Fault]:
        yield from super()._faults()
        for index, (before, value) in enumerate(pairwise(self.values), 1):
            if value < before:
                cause = f"a ladder's values cannot fall, but {value:g} follows {before:g}"
                yield Fault(("values", index), f"{cause}; `type: points` allows that")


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
        order, most = len(self.coefficients) - 1, limits.POLYNOMIAL_ORDER
        if order < 1:
            raise_any([Fault(("coefficients",), "needs at least two coefficients")])
        if order > most:
            raise_any([Fault(("coefficients",), f"order {order} is past the limit of {most}")])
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
