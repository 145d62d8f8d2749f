"""Offering the capacity that is left, at a share of the relaxation's prices."""

from dataclasses import dataclass

import numpy as np

from node_daemon.model.arrays import Floats, marked
from node_daemon.model.utility import Ladder
from node_daemon.solve.recovery.admission import Requests
from node_daemon.solve.sources import Sources

CRUMB = 1e-6  # of a flow's rate: less than this is not worth a pass


@dataclass(frozen=True)
class Offer:
    sources: Sources
    path_prices: Floats

    def accept(self, rates: Floats, available: Floats) -> Floats:
        """The best amount that each flow can add, up to what is `available`."""
        highest = np.minimum(rates + available, self.sources.peak)
        amounts = np.zeros(len(rates))
        for flow in marked(highest > rates * (1 + CRUMB)):
            price = self.path_prices[flow]
            best = self.sources.best_response(flow, price, rates[flow], highest[flow])
            amounts[flow] = min(best - rates[flow], available[flow])
        return amounts

    def bid(self, rates: Floats, widths: Floats) -> Requests:
        amounts = self.accept(rates, widths)
        least, priorities = np.zeros(len(rates)), np.zeros(len(rates))
        for index in marked(amounts > 0):
            flow, rate, amount = self.sources.flows[index], rates[index], amounts[index]
            priorities[index] = max(flow.utility(rate + amount) - flow.utility(rate), 0) / amount
            if isinstance(flow.shape, Ladder):
                least[index] = min(flow.shape.rung_above(rate) - rate, amount)
        # Every link breaks a tie the same way, so one of two equal flows gets its whole path.
        return Requests(amounts, least, priorities * self.sources.tie_breakers)
