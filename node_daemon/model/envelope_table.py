"""Many flows' envelopes in one table, so that a step costs the same few array operations."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from node_daemon.model.arrays import Floats, Indices, Mask, marked, ratio
from node_daemon.model.envelope import Envelope


class EnvelopeTable:
    """Each method takes and gives one figure for each flow."""

    def __init__(self, envelopes: Sequence[Envelope], weights: Floats) -> None:
        self.each, self._weights = envelopes, weights
        counts = np.array([len(envelope.rates) for envelope in envelopes], np.intp)
        # Each knot also stands for the piece that it begins.
        self._first = counts.cumsum() - counts
        self._owner = np.arange(len(envelopes)).repeat(counts)
        self._knots = _joined([envelope.rates for envelope in envelopes])
        self._keys = _by_owner(self._owner, self._knots)
        weights = weights[self._owner]
        self._values = weights * _joined([envelope.values for envelope in envelopes])
        last = self._first + counts - 1
        self._begins_piece = np.ones(len(weights), bool)
        self._begins_piece[last] = False
        self._slopes, self._follows = np.zeros((len(weights), 2)), np.ones(len(weights), bool)
        slopes = _joined([envelope.slopes.ravel() for envelope in envelopes]).reshape(-1, 2)
        self._slopes[self._begins_piece] = slopes * weights[self._begins_piece, None]
        self._follows[self._begins_piece] = _joined([e.follows for e in envelopes])
        self.floor: Floats = self._knots[self._first]
        self.peak: Floats = self._knots[last]  # a higher rate is of no use

    def within(self, rates: Floats) -> Floats:
        within: Floats = np.minimum(np.maximum(rates, self.floor), self.peak)
        return within

    def values(self, rates: Floats) -> Floats:
        rates = self.within(rates)
        knot = self._knot_below(rates)
        beyond = rates - self._knots[knot]
        values: Floats = self._values[knot] + beyond * self._slopes[knot, 0]
        for flow in marked(self._follows[knot] & (beyond > 0)):
            values[flow] = self._weights[flow] * self.each[flow].shape.at(rates[flow])
        return values

    def slopes(self, rates: Floats) -> Floats:
        """Just below each rate."""
        lower = self.within(0.99 * rates)
        return ratio(self.values(rates) - self.values(lower), rates - lower).clip(0)

    def bridges(self, rates: Floats) -> tuple[Floats, Floats]:
        """The nearest rates below and above at which each utility meets its envelope."""
        rates = self.within(rates)
        knot = self._knot_below(rates)
        bridged = ~self._follows[knot] & (rates > self._knots[knot])
        below, above = self._knots[knot], self._knots[knot + bridged]
        return np.where(bridged, below, rates), np.where(bridged, above, rates)

    def surplus_at_knots(self, prices: Floats) -> Floats:
        """The most, over the knots, of value less the price of the rate."""
        return np.maximum.reduceat(self._values - prices[self._owner] * self._knots, self._first)

    def demand(self, prices: Floats) -> Floats:
        """The knot up to which the envelope rises more steeply than the price."""
        steep = self._slopes[:, 0] > prices[self._owner]
        pieces: Indices = np.add.reduceat(steep, self._first, dtype=np.intp)
        rates: Floats = self._knots[self._first + pieces]
        return rates

    def proximal(self, steps: Floats) -> Callable[[Floats], Floats]:
        """The map from v to the r that maximises `envelope(r) - (r - v)² / (2 step)`.

        It inverts v = r - step × slope(r), which is piecewise linear and rising: one sorted
        table serves all flows.
        """
        # Two entries for each knot: the start and the end of its piece. A flow's last knot has
        # no piece, and its entries stand at infinity to catch every larger v.
        owner, inside = self._owner.repeat(2), self._begins_piece.repeat(2)
        base = self._knots.repeat(2)
        base[1::2] = self._knots[np.arange(len(self._knots)) + self._begins_piece]
        origin = np.where(inside, base - steps[owner] * self._slopes.ravel(), 0.0)
        gradient = np.zeros(len(base))
        gradient[1:] = ratio(base[1:] - base[:-1], origin[1:] - origin[:-1]) * inside[1:]
        gradient[2 * self._first] = 0.0
        offset = base - gradient * origin
        find = _by_owner(owner, np.where(inside, origin, np.inf)).searchsorted
        query = _by_owner(np.arange(len(steps)), steps)
        queried = query.imag

        def step_to(targets: Floats) -> Floats:
            queried[:] = targets
            segment = find(query)
            rates: Floats = offset[segment] + gradient[segment] * targets
            return rates

        return step_to

    def _knot_below(self, rates: Floats) -> Indices:
        return self._keys.searchsorted(_by_owner(np.arange(len(rates)), rates), "right") - 1


def _joined(parts: list[Floats] | list[Mask]) -> Floats:
    return np.concatenate([np.empty(0), *parts])


def _by_owner(owner: Indices, values: Floats) -> NDArray[np.complex128]:
    """Keys that sort by owner and then by value, as numpy sorts complex numbers."""
    keys = owner.astype(complex)
    keys.imag = values
    return keys
