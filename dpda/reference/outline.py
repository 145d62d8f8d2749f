"""A flow's utility as straight pieces, which is what a linear model can hold.

A table's outline is the table itself. A smooth curve's lies on or above the curve: chords where
it is convex, tangents where it is concave. So a model's optimum is always a true upper bound,
and refining the outlines where the optimum lies closes the gap.

Nothing here uses the nodes' envelopes or best responses, so that it can check them.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import isotonic_regression

from dpda.errors import InputError
from dpda.scenario import Flow
from dpda.scenario.faults import quote
from node_daemon.model.arrays import Floats
from node_daemon.model.utility import AlphaFair, Ladder, Log, Piecewise, Polynomial, Shape, Smooth

FIRST_PIECES = 8
PIECES_PER_SPLIT = 4
NARROWEST = 1e-9  # of a piece's own rate: a narrower one is not split, as its chord is rounding


class Chain(NamedTuple):
    """Vertices joined by straight pieces, in order of rate."""

    rates: Floats
    values: Floats

    def slope(self, rate: float) -> float:
        """Of the piece that leads on from a rate, or 0 past the last."""
        end = int(self.rates.searchsorted(rate, "right"))
        if not 0 < end < len(self.rates):
            return 0.0
        rise = self.values[end] - self.values[end - 1]
        return float(rise / (self.rates[end] - self.rates[end - 1]))


@dataclass(frozen=True)
class Outline:
    flow: Flow
    shape: Shape
    knots: Floats  # where the outline touches the utility

    @classmethod
    def of(cls, flow: Flow, shape: Shape, reach: float, high: float, low: float = 0) -> "Outline":
        """From the flow's guarantee, or from `low`, up to `high`, with its detail under `reach`."""
        low = max(low, flow.min_rate)
        if isinstance(shape, Smooth):
            inner = np.r_[shape.inflections(), _between(shape, low, reach, FIRST_PIECES), reach]
        else:
            assert isinstance(shape, Piecewise)
            inner = np.array(shape.rates)
        return cls(flow, shape, np.unique(np.r_[low, inner.clip(low, high), high]))

    @property
    def sampled(self) -> bool:
        return isinstance(self.shape, Smooth)

    @property
    def strictly_concave(self) -> bool:
        """If so, the flow has just one best rate."""
        shape = self.shape
        return isinstance(shape, Log) or (isinstance(shape, AlphaFair) and shape.alpha > 0)

    def true_slope(self, rates: Floats) -> Floats:
        assert isinstance(self.shape, Smooth)
        with np.errstate(all="ignore"):  # the slope at 0 may be infinite
            return self.flow.weight * self.shape.slope(rates)

    def knots_around(self, rate: float) -> Floats:
        """The knots on either side of the one that is nearest to a rate."""
        nearest = abs(self.knots - rate).argmin()
        return self.knots.take([nearest - 1, nearest + 1], mode="clip")

    def true_value(self, rate: ArrayLike) -> Floats:
        return self.flow.weight * self.shape.value(rate)

    def refined(self, rates: ArrayLike) -> "Outline":
        """The outline with the pieces around these rates split."""
        if not self.sampled or len(self.knots) == 1:
            return self
        ends = np.unique(self.knots.searchsorted(rates).clip(1, len(self.knots) - 1))
        added = [
            _between(self.shape, left, right, PIECES_PER_SPLIT)
            for left, right in zip(self.knots[ends - 1], self.knots[ends], strict=True)
            if right - left > NARROWEST * right
        ]
        return Outline(self.flow, self.shape, np.unique(np.concatenate([self.knots, *added])))

    @cached_property
    def envelope(self) -> Chain:
        """The least concave chain above the outline, as far as it rises."""
        rates, values = self._vertices()
        widths = np.diff(rates)
        if not len(widths):
            return Chain(rates, values)
        # The slopes of the least concave majorant are the best falling fit to the slopes.
        corners = isotonic_regression(np.diff(values) / widths, weights=widths, increasing=False)
        kept = corners.blocks[: values[corners.blocks].argmax() + 1]
        return Chain(rates[kept], values[kept])

    def concave_chains(self) -> list[Chain]:
        """The outline, cut wherever it jumps or bends upward. A flow's rate lies on one chain."""
        rates, values = self._vertices()
        if isinstance(self.shape, Ladder):
            rungs = np.flatnonzero(np.diff(values, prepend=-np.inf) > 0)
            return [Chain(rates[[rung]], values[[rung]]) for rung in rungs]
        slopes = np.diff(values) / np.diff(rates)
        bends = 1 + np.flatnonzero(np.diff(slopes) > 1e-9 * abs(slopes[1:]))
        starts, stops = np.r_[0, bends], np.r_[bends + 1, len(rates)]
        return [Chain(rates[a:b], values[a:b]) for a, b in zip(starts, stops, strict=True)]

    def _vertices(self) -> Chain:
        with np.errstate(all="ignore"):  # at rate 0 the value or the slope may be infinite
            rates, values = self.knots, self.shape.value(self.knots)
            if isinstance(self.shape, Smooth) and len(rates) > 1:
                rates, values = _roof(rates, values, self.shape.slope(rates))
        if not np.isfinite(values).all():
            rate = rates[~np.isfinite(values)][-1]
            name = quote(self.flow.name)
            raise InputError(f"flow {name}: its utility is too large to compute at rate {rate:g}")
        return Chain(rates, self.flow.weight * values)


def _between(shape: Shape, low: float, high: float, pieces: int) -> Floats:
    """Rates that cut an interval evenly: in y for a polynomial, which varies most near zero."""
    power = shape.order if isinstance(shape, Polynomial) else 1
    if high - low <= NARROWEST * high:
        return np.empty(0)
    return np.linspace(low ** (1 / power), high ** (1 / power), pieces + 1)[1:-1] ** power


def _roof(knots: Floats, values: Floats, slopes: Floats) -> Chain:
    """A chain on or above a curve that has no inflection between one knot and the next."""
    widths = np.diff(knots)
    chords = np.diff(values) / widths
    concave = chords > slopes[1:]
    # Where the two ends' tangents cross. Under an infinite slope, that is the left end.
    crossing = np.nan_to_num((chords - slopes[1:]) / (slopes[:-1] - slopes[1:])).clip(0, 1)
    apexes = np.minimum(knots[:-1] + crossing * widths, knots[1:])
    heights = values[1:] - slopes[1:] * (knots[1:] - apexes)
    # A knot between two apexes is on the line that joins them.
    needed = ~np.r_[False, concave[:-1] & concave[1:], False]
    rates, vertex = np.unique(np.r_[knots[needed], apexes[concave]], return_inverse=True)
    highest = np.full(len(rates), -np.inf)
    np.maximum.at(highest, vertex, np.r_[values[needed], heights[concave]])
    return Chain(rates, highest)
