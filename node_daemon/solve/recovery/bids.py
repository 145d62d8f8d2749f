"""What the sources ask for, when spare capacity is on sale."""

from dataclasses import dataclass

import numpy as np

from node_daemon.model.arrays import Floats, marked
from node_daemon.model.utility import RUNG_SLACK, Ladder
from node_daemon.solve.incumbent import Appraiser
from node_daemon.solve.recovery.admission import Requests


@dataclass(frozen=True)
class Bids:
    appraiser: Appraiser

    def accept(self, rates: Floats, available: Floats) -> Floats:
        """The best amount that each flow can add, up to what is `available`."""
        sources = self.appraiser.sources
        highest = np.minimum(rates + available, sources.envelopes.peak)
        amounts = np.zeros(len(rates))
        for index in marked(highest > rates * (1 + RUNG_SLACK)):
            rate, top, shape = rates[index], highest[index], sources.flows[index].shape
            if isinstance(shape, Ladder) and shape.rung_at(top) <= rate:
                continue
            best = sources.best_response(index, 0.0, rate, top)
            amounts[index] = min(best - rate, available[index])
        return amounts

    def bid(self, rates: Floats, widths: Floats) -> Requests:
        sources, amounts = self.appraiser.sources, self.accept(rates, widths)
        restored = self.appraiser.lowered(rates) & ~self.appraiser.lowered(rates + amounts)
        least, priorities = np.zeros(len(rates)), np.zeros(len(rates))
        for index in marked(amounts > 0):
            flow, rate, amount = sources.flows[index], rates[index], amounts[index]
            gain = max(flow.utility(rate + amount) - flow.utility(rate), 0)
            priorities[index] = (gain + restored[index] * self.appraiser.bonuses[index]) / amount
            if isinstance(flow.shape, Ladder):
                least[index] = min(flow.shape.rung_above(rate) - rate, amount)
        # Every link breaks a tie the same way, so one of two equal flows gets its whole path.
        return Requests(amounts, least, priorities * sources.tie_breakers)
