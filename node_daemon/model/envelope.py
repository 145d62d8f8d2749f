"""The non-decreasing concave envelope of a utility on an interval of rates.

An envelope is a chain of pieces between knots, and the utility meets it at every knot. A piece
either follows the utility, or is a straight bridge over a stretch where the utility is lower.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from node_daemon.model.arrays import Floats, Mask
from node_daemon.model.utility import Piecewise, Shape, Smooth

NEAR_ZERO = 1e-12  # of the top rate: where a curve with a pole at zero is cut off
FLAT = 1e-12  # of the values at hand: a smaller rise above a chord is rounding


@dataclass(frozen=True)
class Envelope:
    shape: Shape
    rates: Floats  # the knots; the last is the least rate at which the utility peaks
    values: Floats
    follows: Mask  # for each piece: it is the utility itself, not a bridge
    slopes: Floats  # for each piece: its slope at its left end and at its right

    def piece(self, rate: float) -> int | None:
        """The piece that holds `rate`, or None at the two ends and beyond them."""
        if not self.rates[0] < rate < self.rates[-1]:
            return None
        return int(self.rates.searchsorted(rate, "right")) - 1

    def value(self, rate: float) -> float:
        piece = self.piece(rate)
        if piece is not None and self.follows[piece]:
            return self.shape.at(rate)
        return float(np.interp(rate, self.rates, self.values))

    def bridge(self, rate: float) -> tuple[float, float]:
        """The nearest rates, at or below and at or above, where the utility meets the envelope."""
        piece = self.piece(rate)
        if piece is None or self.follows[piece] or rate == self.rates[piece]:
            rate = min(max(rate, self.rates[0]), self.rates[-1])
            return rate, rate
        return self.rates[piece], self.rates[piece + 1]


@lru_cache(maxsize=256)
def envelope_of(shape: Shape, low: float, high: float, slope_error: float = 3e-3) -> Envelope:
    """The envelope on [low, high].

    Along a curved piece, the slope is linear in the rate to within a relative `slope_error`.
    """
    top = float(shape.best_response(np.zeros(1), low, high)[0])
    if isinstance(shape, Piecewise):
        return _hull(shape, low, top)
    assert isinstance(shape, Smooth)
    return _trace(shape, _first_finite(shape, low, top), top, slope_error)


def _hull(shape: Piecewise, low: float, top: float) -> Envelope:
    corners = np.array(sorted({low, top, *(r for r in shape.rates if low < r < top)}), float)
    heights = shape.value(corners)
    x, y = corners.tolist(), heights.tolist()
    kept: list[int] = []
    for corner in range(len(x)):
        while len(kept) > 1:
            first, middle = kept[-2:]
            slope = (y[corner] - y[first]) / (x[corner] - x[first])
            chord = slope * (x[middle] - x[first]) + y[first]
            if y[middle] >= chord - FLAT * abs(chord):
                break
            kept.pop()
        kept.append(corner)
    rates, values = corners[kept], heights[kept]
    chords = np.minimum.accumulate((values[1:] - values[:-1]) / (rates[1:] - rates[:-1]))
    halfway = shape.value((rates[:-1] + rates[1:]) / 2)
    mean = (values[:-1] + values[1:]) / 2
    straight = abs(halfway - mean) <= FLAT * abs(mean)
    follows = straight & (np.diff(kept) == 1)
    return Envelope(shape, rates, values, follows, np.column_stack([chords, chords]))


def _first_finite(shape: Smooth, low: float, top: float) -> float:
    """`low`, or a rate just above it if the utility has a pole there."""
    while low < top and not abs(shape.value(low)) < 1e100:
        low = min(max(2 * low, NEAR_ZERO * top), top)
    return low


def _trace(shape: Smooth, low: float, top: float, slope_error: float) -> Envelope:
    """Split each chord at the best response to its slope, until it is a bridge or a fine arc."""
    if top == low:
        only = np.array([low])
        return Envelope(shape, only, shape.value(only), np.zeros(0, bool), np.zeros((0, 2)))
    turns = np.sort(shape.inflections())
    left, right = np.array([low]), np.array([top])
    pieces = []
    while len(left):
        at_left, at_right = shape.value(left), shape.value(right)
        chord = (at_right - at_left) / (right - left)
        touch = shape.best_response(chord, low, top).clip(left, right)
        rise = shape.value(touch) - at_left - chord * (touch - left)
        straight = rise <= FLAT * (abs(at_left) + abs(at_right))
        straight |= (touch == left) | (touch == right) | (right - left < NEAR_ZERO * top)
        bends = turns.searchsorted(left, "right") < turns.searchsorted(right)
        with np.errstate(all="ignore"):  # the slope at zero may be infinite
            start, end = shape.slope(left), shape.slope(right)
            guess = start + (end - start) * (touch - left) / (right - left)
            arc = ~straight & ~bends & (abs(guess - chord) <= slope_error * chord)
        sag = (at_left + at_right) / 2 - shape.value((left + right) / 2)
        follows = arc | (~bends & (sag <= FLAT * (abs(at_left) + abs(at_right))))
        done = straight | arc
        slopes = np.where(arc, [start, end], chord)
        pieces.append(np.vstack([left, follows, slopes])[:, done])
        left, right = np.r_[left[~done], touch[~done]], np.r_[touch[~done], right[~done]]
    table = np.hstack(pieces)
    table = table[:, table[0].argsort()]
    rates = np.append(table[0], top)
    falling = np.minimum.accumulate(table[2:].T.ravel()).clip(0).reshape(-1, 2)
    return Envelope(shape, rates, shape.value(rates), table[1] > 0, falling)
