"""The flows that start at this node: their limits and true utilities, as arrays."""

import copy
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from node_daemon.model.arrays import Floats, Mask, marked
from node_daemon.model.envelope import envelope_of
from node_daemon.model.envelope_table import EnvelopeTable
from node_daemon.model.plan import Flow, draw
from node_daemon.model.utility import RUNG_SLACK, AlphaFair, Ladder, Log, Piecewise


class Sources:
    """Each flow is held within [low, high], and its envelope is multiplied by `boost`."""

    def __init__(
        self, flows: Sequence[Flow], slope_error: float, earlier: "Sources | None" = None
    ) -> None:
        """`earlier`'s flows keep their envelopes, holds too, as a curve's is slow to trace."""
        self.flows, self.slope_error = flows, slope_error
        self.low: Floats = np.array([flow.min_rate for flow in flows], float)
        self.high: Floats = np.array([flow.max_rate for flow in flows], float)
        self.boost: Floats = np.ones(len(flows))
        self.elastic: Mask = np.array([isinstance(f.shape, Log | AlphaFair) for f in flows], bool)
        # The α of `alpha_fair` flows, or 0. Such a utility's value says nothing of its worth.
        self.alphas: Floats = np.array([getattr(f.shape, "alpha", 0.0) for f in flows], float)
        logs = np.array([isinstance(flow.shape, Log) for flow in flows], bool)
        self.strictly_concave: Mask = logs | (self.alphas > 0)
        self._weights: Floats = np.array([flow.weight for flow in flows], float)
        self._curved = [i for i, flow in enumerate(flows) if not isinstance(flow.shape, Piecewise)]
        known = {}
        if earlier and earlier.slope_error == slope_error:
            known = dict(zip(earlier.flows, earlier.envelopes.each, strict=True))
        each = [
            known.get(f) or envelope_of(f.shape, f.min_rate, f.max_rate, slope_error) for f in flows
        ]
        self.envelopes: EnvelopeTable = EnvelopeTable(each, self._weights)

    def held(self, low: Floats, high: Floats, boost: Floats | None = None) -> "Sources":
        """The same flows, with each rate limited to [low, high]."""
        boost = self.boost if boost is None else boost
        moved = marked((low != self.low) | (high != self.high))
        if not moved and (boost == self.boost).all():
            return self
        each = list(self.envelopes.each)
        for flow in moved:
            limits = float(low[flow]), float(high[flow])
            each[flow] = envelope_of(self.flows[flow].shape, *limits, self.slope_error)
        held = copy.copy(self)
        held.low, held.high, held.boost = low, high, boost
        held.envelopes = EnvelopeTable(each, self._weights * boost)
        return held

    def utility(self, rates: Floats) -> Floats:
        """The true utility of each flow."""
        pairs = zip(self.flows, rates.tolist(), strict=True)
        return np.array([flow.utility(rate) for flow, rate in pairs], float)

    def worth(self, rates: Floats) -> Floats:
        """What each rate is worth by its envelope, whatever constant its utility includes."""
        # Not measured from rate 0, near which a curve may be as steep as it likes.
        rise = self.envelopes.values(rates) - self.envelopes.values(rates / 100)
        steep = self.alphas > 1
        # Even that is too near for these. They count as would a logarithm of the same slope.
        like_log = abs(self.envelopes.values(rates) * (1 - self.alphas)) * np.log(100)
        return np.where(steep & (self.low < self.high), like_log, rise)

    def misses_guarantee(self, rates: Floats) -> Mask:
        return rates * (1 + RUNG_SLACK) < self.low

    def snapped(self, rates: Floats) -> Floats:
        """`rates` with nothing to spare above a rung, and exactly on a rung or limit if nearly."""
        snapped = rates.copy()
        for index, (flow, rate) in enumerate(zip(self.flows, rates.tolist(), strict=True)):
            if isinstance(flow.shape, Ladder):
                rate = max(flow.shape.rung_at(rate), min(rate, flow.min_rate))
            near = (r for r in (flow.min_rate, flow.max_rate) if abs(rate - r) <= RUNG_SLACK * r)
            snapped[index] = next(near, rate)
        return snapped

    def envelope_gaps(self, rates: Floats) -> Floats:
        """How far each envelope is above the true utility. No two flows' figures are equal."""
        return (self.envelopes.values(rates) / self.boost - self.utility(rates)) * self.tie_breakers

    def surplus(self, prices: Floats) -> Floats:
        """The exact maximum, for each flow, of its utility less the price of its rate."""
        best = self.envelopes.surplus_at_knots(prices)
        for flow in self._curved:  # a curve may peak between knots
            rate = self.best_response(flow, prices[flow], self.low[flow], self.high[flow])
            best[flow] = self.boost[flow] * self.flows[flow].utility(rate) - prices[flow] * rate
        return best

    def demand(self, prices: Floats) -> Floats:
        """The rate that each flow would choose at its price."""
        rates = self.envelopes.demand(prices)
        for flow in self._curved:
            rates[flow] = self.best_response(flow, prices[flow], self.low[flow], self.high[flow])
        return rates

    def best_response(self, flow: int, price: float, low: float, high: float) -> float:
        per_weight = np.array([price / (self._weights[flow] * self.boost[flow])])
        return float(self.flows[flow].shape.best_response(per_weight, low, high)[0])

    def draws(self, *occasion: int) -> Floats:
        """For each flow, a number in [0, 1) that depends only on its name and the `occasion`."""
        return np.array([draw(flow.name, *occasion) for flow in self.flows], float)

    @cached_property
    def tie_breakers(self) -> Floats:
        """Factors so near 1 that they only put equal flows in order."""
        return 1 + 1e-6 * self.draws()
