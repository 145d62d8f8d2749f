"""The flows that start at this node: their limits, utilities and envelopes, as arrays."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from node_daemon.arrays import Floats, Indices, Mask, ratio
from node_daemon.envelope import Envelope, envelope_of
from node_daemon.plan import Flow, draw
from node_daemon.utility import RUNG_SLACK, Piecewise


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
        self.low, self.high, self.favour = limits or (
            np.array([flow.min_rate for flow in flows], float),
            np.array([flow.max_rate for flow in flows], float),
            np.ones(len(flows)),
        )
        self.weight: Floats = self.favour * [flow.weight for flow in flows]
        self.envelopes: list[Envelope] = [
            known.envelopes[index]
            if known and known.low[index] == low and known.high[index] == high
            else envelope_of(flow.shape, float(low), float(high), slope_error)
            for index, (flow, low, high) in enumerate(zip(flows, self.low, self.high, strict=True))
        ]
        self.floor: Floats = np.array([envelope.rates[0] for envelope in self.envelopes], float)
        self.peak: Floats = np.array([envelope.rates[-1] for envelope in self.envelopes], float)
        self._curved = [i for i, flow in enumerate(flows) if not isinstance(flow.shape, Piecewise)]

        counts = np.array([len(envelope.rates) for envelope in self.envelopes], np.intp)
        self._first = counts.cumsum() - counts
        self._owner = np.repeat(np.arange(len(flows)), counts)
        self._knots = _joined([envelope.rates for envelope in self.envelopes])
        values = _joined([envelope.values for envelope in self.envelopes])
        self._values = values * self.weight[self._owner]

    def held(self, low: Floats, high: Floats, favour: Floats | None = None) -> "Sources":
        limits = low, high, self.favour if favour is None else favour
        return Sources(self.flows, self.slope_error, limits, known=self)

    def within(self, rates: Floats) -> Floats:
        """`rates`, kept within the holds and no higher than is of use."""
        return rates.clip(self.floor, self.peak)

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
        return np.array([f.utility(rate) for f, rate in zip(self.flows, rates, strict=True)], float)

    def relaxed(self, rates: Floats) -> Floats:
        """The envelope of each flow's utility."""
        pairs = zip(self.envelopes, rates.tolist(), strict=True)
        return self.weight * [envelope.value(rate) for envelope, rate in pairs]

    def bridges(self, rates: Floats) -> tuple[Floats, Floats]:
        """The nearest rates below and above at which each utility meets its envelope."""
        ends = [e.bridge(rate) for e, rate in zip(self.envelopes, rates.tolist(), strict=True)]
        below, above = np.array(ends, float).reshape(-1, 2).T
        return below, above

    def short(self, rates: Floats) -> Mask:
        """Marks the flows that do not get their guarantee."""
        return rates * (1 + RUNG_SLACK) < self.low

    def surplus(self, prices: Floats) -> Floats:
        """The exact maximum, for each flow, of its utility less the price of its rate."""
        at_knots = self._values - prices[self._owner] * self._knots
        best: Floats = np.maximum.reduceat(at_knots, self._first)
        for index in self._curved:  # a curve may peak between knots
            rate = self.best_response(index, prices[index], self.low[index], self.high[index])
            value = self.weight[index] * self.flows[index].shape.value(rate)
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
        rates, points = [], []
        for envelope, step in zip(self.envelopes, steps * self.weight, strict=True):
            ends = np.repeat(envelope.rates, 2)
            rates.append(ends[1:])
            points.append(np.append(ends[1:-1] - step * envelope.slopes.ravel(), np.inf))
        owner = np.repeat(np.arange(len(rates)), [len(part) for part in rates])
        rate, point = _joined(rates), _joined(points)
        inner = np.flatnonzero((np.diff(owner, prepend=-1) == 0) & np.isfinite(point))
        base, origin, gradient = rate.copy(), np.zeros(len(rate)), np.zeros(len(rate))
        origin[inner] = point[inner]
        gradient[inner] = ratio(rate[inner] - rate[inner - 1], point[inner] - point[inner - 1])
        keys, query = _by_owner(owner, point), _by_owner(np.arange(len(rates)), steps)

        def step_to(targets: Floats) -> Floats:
            query.imag = targets
            segment = keys.searchsorted(query)
            return base[segment] + gradient[segment] * (targets - origin[segment])

        return step_to


def _joined(parts: list[Floats]) -> Floats:
    return np.concatenate([np.empty(0), *parts])


def _by_owner(owner: Indices, values: Floats) -> NDArray[np.complex128]:
    """Keys that sort by owner and then by value, as numpy sorts complex numbers."""
    keys = owner.astype(complex)
    keys.imag = values
    return keys
