"""The utility types: what a rate is worth, and which rate is best at a price.

Best responses are exact. Each type lists the few rates at which `value(r) - price * r` can
peak, and the best of those is taken; the certificate rests on that.
"""

import bisect
from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any, Self

import msgspec
import numpy as np
from msgspec import Meta
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike, NDArray

from node_daemon.model.arrays import Floats

RUNG_SLACK = 2e-10  # a rate this close under a rung is on it: sums of floats are not exact

Positive = Annotated[float, Meta(gt=0)]
NonNegative = Annotated[float, Meta(ge=0)]


def stretch(rate: float, factor: float) -> float:
    """The product, rounded so that 6 times 1.35 is 8.1."""
    return rate if factor == 1 else float(f"{rate * factor:.15g}")


class Shape(msgspec.Struct, frozen=True, tag_field="type", forbid_unknown_fields=True):
    def value(self, rate: ArrayLike) -> Floats:
        raise NotImplementedError

    def at(self, rate: float) -> float:
        return float(self.value(rate))

    def stretched(self, factor: float) -> Self:
        """The utility that needs `factor` times each rate for the same value."""
        raise NotImplementedError

    def peaks(self, prices: Floats) -> Floats:
        """For each price, a row that holds every local maximum of `value(r) - price * r`."""
        raise NotImplementedError

    def best_response(self, prices: Floats, low: float, high: float) -> Floats:
        """For each price, the least rate in [low, high] that maximises `value(r) - price * r`."""
        with np.errstate(all="ignore"):
            peaks = self.peaks(prices)
            rates = np.empty((len(prices), peaks.shape[1] + 2))
            rates[:, 0], rates[:, -1] = low, high
            rates[:, 1:-1] = np.fmin(np.fmax(peaks, low), high)  # NaN, for no peak, becomes `low`
            rates.sort()
            surplus = self.value(rates) - prices[:, None] * rates
        best: Floats = rates[np.arange(len(prices)), surplus.argmax(axis=1)]
        return best


class Piecewise(Shape, frozen=True):
    """A utility given by a table, and linear or level between its entries."""

    rates: Annotated[tuple[NonNegative, ...], Meta(min_length=1)]
    values: tuple[float, ...]

    def __post_init__(self) -> None:
        if len(self.values) != len(self.rates):
            raise ValueError("`values` needs one entry for each of `rates`")
        if any(rate <= before for before, rate in pairwise(self.rates)):
            raise ValueError("`rates` must be sorted and distinct")

    def stretched(self, factor: float) -> Self:
        rates = (stretch(rate, factor) for rate in self.rates)
        table = dict(zip(rates, self.values, strict=True))  # entries that now coincide become one
        return type(self)(tuple(table), tuple(table.values()))

    def peaks(self, prices: Floats) -> Floats:
        return np.array([self.rates])  # the same at every price


class Ladder(Piecewise, frozen=True, tag="ladder"):
    def value(self, rate: ArrayLike) -> Floats:
        rung = np.searchsorted(self.rates, np.multiply(rate, 1 + RUNG_SLACK), "right")
        return np.asarray(np.array((0.0, *self.values))[rung])

    def at(self, rate: float) -> float:
        # Backbones are mostly ladders, and this is ten times quicker than an array of one.
        rung = bisect.bisect(self.rates, rate * (1 + RUNG_SLACK))
        return self.values[rung - 1] if rung else 0.0

    def rung_at(self, rate: float) -> float:
        return max((rung for rung in self.rates if rung <= rate * (1 + RUNG_SLACK)), default=0.0)

    def rung_below(self, rate: float) -> float:
        return max((rung for rung in self.rates if rung < rate * (1 - RUNG_SLACK)), default=0.0)

    def rung_above(self, rate: float) -> float:
        return next((rung for rung in self.rates if rung > rate * (1 + RUNG_SLACK)), np.inf)


class Points(Piecewise, frozen=True, tag="points"):
    def value(self, rate: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(rate, float), self.rates, self.values))


class Smooth(Shape, frozen=True):
    """A utility with a derivative at every positive rate."""

    def slope(self, rate: Floats) -> Floats:
        raise NotImplementedError

    def inflections(self) -> Floats:
        """Every rate at which the curve turns between convex and concave."""
        return np.empty(0)


def _roots(highest_first: ArrayLike) -> NDArray[Any]:
    """Without those of a leading term so small that they would overflow. No rate is near them."""
    terms = np.asarray(highest_first, float)
    sizes = abs(terms)
    return np.roots(terms[np.argmax(sizes > 1e-250 * sizes.max()) :])


class Polynomial(Smooth, frozen=True, tag="polynomial"):
    """The paper's form: a polynomial in y = r^(1/order)."""

    coefficients: Annotated[tuple[float, ...], Meta(min_length=2)]

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    def value(self, rate: ArrayLike) -> Floats:
        return np.asarray(polynomial.polyval(np.power(rate, 1 / self.order), self.coefficients))

    def stretched(self, factor: float) -> Self:
        terms = enumerate(self.coefficients)
        return type(self)(tuple(term / factor ** (power / self.order) for power, term in terms))

    def slope(self, rate: Floats) -> Floats:
        y = rate ** (1 / self.order)
        rise = polynomial.polyval(y, polynomial.polyder(self.coefficients))
        return np.asarray(rise / (self.order * y ** (self.order - 1)))

    def peaks(self, prices: Floats) -> Floats:
        derivative = polynomial.polyder(self.coefficients)
        found = np.zeros((len(prices), self.order))
        for row, price in zip(found, prices, strict=True):
            # Complex roots' real parts stay in: a spare candidate is harmless, a lost one is not.
            roots = _roots([derivative[-1] - self.order * price, *derivative[-2::-1]]).real
            row[: len(roots)] = np.maximum(roots, 0) ** self.order
        return found

    def inflections(self) -> Floats:
        powers = np.arange(self.order + 1)
        roots = _roots((self.coefficients * powers * (powers - self.order))[::-1])
        return np.asarray(roots.real[(roots.imag == 0) & (roots.real > 0)] ** self.order)


class Sigmoid(Smooth, frozen=True, tag="sigmoid"):
    midpoint: float
    steepness: Positive

    def value(self, rate: ArrayLike) -> Floats:
        exponent = self.steepness * np.subtract(self.midpoint, rate)
        return np.asarray(np.exp(-np.logaddexp(0, exponent)))

    def stretched(self, factor: float) -> Self:
        # A steepness that would underflow to 0 is as good as level already.
        return type(self)(self.midpoint * factor, self.steepness / factor or self.steepness)

    def slope(self, rate: Floats) -> Floats:
        return self.steepness * self.value(rate) * self.value(2 * self.midpoint - rate)

    def peaks(self, prices: Floats) -> Floats:
        past_midpoint = 2 * np.arccosh(np.sqrt(self.steepness / (4 * prices))) / self.steepness
        return np.asarray(self.midpoint + past_midpoint)[:, None]

    def inflections(self) -> Floats:
        return np.array([self.midpoint])


class Log(Smooth, frozen=True, tag="log"):
    scale: Positive = 1.0

    def value(self, rate: ArrayLike) -> Floats:
        return np.asarray(np.log1p(np.divide(rate, self.scale)))

    def stretched(self, factor: float) -> Self:
        return type(self)(self.scale * factor)

    def slope(self, rate: Floats) -> Floats:
        return 1 / (self.scale + rate)

    def peaks(self, prices: Floats) -> Floats:
        return (1 / prices - self.scale)[:, None]


class AlphaFair(Smooth, frozen=True, tag="alpha_fair", omit_defaults=True):
    alpha: NonNegative
    scale: Positive = 1.0  # the unit in which it counts rates; only headroom changes it

    def value(self, rate: ArrayLike) -> Floats:
        with np.errstate(divide="ignore", over="ignore"):  # from alpha = 1, rate 0 is worth -inf
            scaled = np.divide(rate, self.scale)
            if self.alpha == 1:
                return np.asarray(np.log(scaled))
            return np.asarray(scaled ** (1 - self.alpha) / (1 - self.alpha))

    def stretched(self, factor: float) -> Self:
        return type(self)(self.alpha, self.scale * factor)

    def slope(self, rate: Floats) -> Floats:
        return (rate / self.scale) ** -self.alpha / self.scale

    def peaks(self, prices: Floats) -> Floats:
        return np.asarray(self.scale * (prices * self.scale) ** np.divide(-1, self.alpha))[:, None]


AnyShape = Ladder | Points | Polynomial | Sigmoid | Log | AlphaFair


def shape_from(fields: Mapping[str, Any]) -> AnyShape:
    """The shape that a scenario's `{type: ..., ...}` mapping describes."""
    shape: AnyShape = msgspec.convert(fields, AnyShape)
    return shape
