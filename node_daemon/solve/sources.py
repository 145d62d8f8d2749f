"""The flows that start at this node: their limits, utilities and envelopes, as arrays."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from node_daemon.model.arrays import Floats, Indices, Mask, marked, ratio
from node_daemon.model.envelope import Envelope, envelope_of
from node_daemon.model.plan import Flow, draw
from node_daemon.model.utility import RUNG_SLACK, AlphaFair, Ladder, Log, Piecewise


class Sources:
    """Each flow is held within [low, high], and its utility multiplied by `favour`."""

    def __init__(
        self,
        flows: Sequence[Flow],
        slope_error: float,
        limits: tuple[Floats, Floats, Floats] | None = None,
        known: "Sources | None" = None,
    ) -> None:
        self.flows, self.slope_error = flows, slope_error
        low, high, favour = limits or (
            [flow.min_rate for flow in flows],
            [flow.max_rate for flow in flows],
            [1.0] * len(flows),
        )
        self.low: Floats = np.asarray(low, float)
        self.high: Floats = np.asarray(high, float)
        self.favour: Floats = np.asarray(favour, float)
        self.weight: Floats = self.favour * [flow.weight for flow in flows]
        self.envelopes: list[Envelope] = [
            known.envelopes[index]
            if known and known.low[index] == low and known.high[index] == high
            else envelope_of(flow.shape, float(low), float(high), slope_error)
            for index, (flow, low, high) in enumerate(zip(flows, self.low, self.high, strict=True))
        ]
        self.floor: Floats = np.array([envelope.rates[0] for envelope in self.envelopes], float)
        self.peak: Floats = np.array([envelope.rates[-1] for envelope in self.envelopes], float)
        self.elastic: Mask = np.array([isinstance(f.shape, Log | AlphaFair) for f in flows], bool)
        self._curved = [i for i, flow in enumerate(flows) if not isinstance(flow.shape, Piecewise)]

        # All flows' knots in one table. Each knot also stands for the piece that it begins.
        counts = np.array([len(envelope.rates) for envelope in self.envelopes], np.intp)
        self._first = counts.cumsum() - counts
        self._owner = np.repeat(np.arange(len(flows)), counts)
        self._knots = _joined([envelope.rates for envelope in self.envelopes])
        self._keys = _by_owner(self._owner, self._knots)
        weights = self.weight[self._owner]
        self._values = weights * _joined([envelope.values for envelope in self.envelopes])
        self._begins_piece = np.diff(self._owner, append=-1) == 0
        self._slopes, self._follows = np.zeros((len(weights), 2)), np.ones(len(weights), bool)
        slopes = _joined([envelope.slopes.ravel() for envelope in self.envelopes]).reshape(-1, 2)
        self._slopes[self._begins_piece] = slopes * weights[self._begins_piece, None]
        self._follows[self._begins_piece] = _joined([e.follows for e in self.envelopes])

    def held(self, low: Floats, high: Floats, favour: Floats | None = None) -> "Sources":
        limits = low, high, self.favour if favour is None else favour
        return Sources(self.flows, self.slope_error, limits, known=self)

    def within(self, rates: Floats) -> Floats:
        """`rates`, kept within the holds and no higher than is of use."""
        return rates.clip(self.floor, self.peak)

    def tidy(self, rates: Floats) -> Floats:
        """`rates` with nothing to spare above a rung, and exactly on a rung or limit if nearly."""
        tidied = rates.copy()
        for index, (flow, rate) in enumerate(zip(self.flows, rates.tolist(), strict=True)):
            if isinstance(flow.shape, Ladder):
                rate = max(flow.shape.rung_at(rate), min(rate, flow.min_rate))
            near = (r for r in (flow.min_rate, flow.max_rate) if abs(rate - r) <= RUNG_SLACK * r)
            tidied[index] = next(near, rate)
        return tidied

    def luck(self, *occasion: int) -> Floats:
        """For each flow, a number in [0, 1) that depends only on its name and the `occasion`."""
        return np.array([draw(flow.name, *occasion) for flow in self.flows], float)

    @cached_property
    def tie_breakers(self) -> Floats:
        """Factors so near 1 that they only put equal flows in order."""
        return 1 + 1e-6 * self.luck()

    def overrating(self, rates: Floats) -> Floats:
        """How far each envelope is above the true utility. No two flows' figures are equal."""
        return (self.relaxed(rates) / self.favour - self.utility(rates)) * self.tie_breakers

    def utility(self, rates: Floats) -> Floats:
        """The true utility of each flow."""
        pairs = zip(self.flows, rates.tolist(), strict=True)
        return np.array([flow.utility(rate) for flow, rate in pairs], float)

    def relaxed(self, rates: Floats) -> Floats:
        """The envelope of each flow's utility."""
        rates = self.within(rates)
        knot = self._knot_below(rates)
        beyond = rates - self._knots[knot]
        values: Floats = self._values[knot] + beyond * self._slopes[knot, 0]
        for index in marked(self._follows[knot] & (beyond > 0)):
            values[index] = self.weight[index] * self.flows[index].shape.at(rates[index])
        return values

    def slopes(self, rates: Floats) -> Floats:
        """Of each envelope, just below its flow's rate."""
        lower = self.within(0.99 * rates)
        return ratio(self.relaxed(rates) - self.relaxed(lower), rates - lower).clip(0)

    def bridges(self, rates: Floats) -> tuple[Floats, Floats]:
        """The nearest rates below and above at which each utility meets its envelope."""
        rates = self.within(rates)
        knot = self._knot_below(rates)
        bridged = ~self._follows[knot] & (rates > self._knots[knot])
        below, above = self._knots[knot], self._knots[knot + bridged]
        return np.where(bridged, below, rates), np.where(bridged, above, rates)

    def _knot_below(self, rates: Floats) -> Indices:
        return self._keys.searchsorted(_by_owner(np.arange(len(rates)), rates), "right") - 1

    def short(self, rates: Floats) -> Mask:
        """Marks the flows that do not get their guarantee."""
        return rates * (1 + RUNG_SLACK) < self.low

    def surplus(self, prices: Floats) -> Floats:
        """The exact maximum, for each flow, of its utility less the price of its rate."""
        at_knots = self._values - prices[self._owner] * self._knots
        best: Floats = np.maximum.reduceat(at_knots, self._first)
        for index in self._curved:  # a curve may peak between knots
            rate = self.best_response(index, prices[index], self.low[index], self.high[index])
            value = self.weight[index] * self.flows[index].shape.at(rate)
            best[index] = value - prices[index] * rate
        return best

    def best_response(self, index: int, price: float, low: float, high: float) -> float:
        per_weight = np.array([price / self.weight[index]])
        return float(self.flows[index].shape.best_response(per_weight, low, high)[0])

    def proximal(self, steps: Floats) -> Callable[[Floats], Floats]:
        """The map from v to the r that maximises `envelope(r) - (r - v)² / (2 step)`.

        It inverts v = r - step × slope(r), which is piecewise linear and rising: one sorted
        table serves all flows.
        """
        # Two entries for each knot: the start and the end of its piece. A flow's last knot has
        # no piece, and its entries stand at infinity to catch every larger v.
        owner, inside = np.repeat(self._owner, 2), np.repeat(self._begins_piece, 2)
        ends = np.arange(len(self._knots)) + self._begins_piece
        base = np.column_stack([self._knots, self._knots[ends]]).ravel()
        origin = np.where(inside, base - steps[owner] * self._slopes.ravel(), 0.0)
        gradient = ratio(np.diff(base, prepend=0), np.diff(origin, prepend=0)) * inside
        gradient[2 * self._first] = 0.0
        offset = base - gradient * origin
        keys = _by_owner(owner, np.where(inside, origin, np.inf))
        query = _by_owner(np.arange(len(steps)), steps)

        def step_to(targets: Floats) -> Floats:
            query.imag = targets
            segment = keys.searchsorted(query)
            rates: Floats = offset[segment] + gradient[segment] * targets
            return rates

        return step_to


def _joined(parts: list[Floats] | list[Mask]) -> Floats:
    return np.concatenate([np.empty(0), *parts])


def _by_owner(owner: Indices, values: Floats) -> NDArray[np.complex128]:
    """Keys that sort by owner and then by value, as numpy sorts complex numbers."""
    keys = owner.astype(complex)
    keys.imag = values
    return keys
