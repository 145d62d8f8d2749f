"""Turning one relaxed point into an allocation.

Flows between rungs step down. Overloaded links cut whichever flows lose least. Flows that were
cut try to mend on other paths. Then what is left is offered at falling prices.
"""

import math
from dataclasses import dataclass

import numpy as np

from node_daemon.allocation import Allocation, Candidate, Routing, cut_to_fit, install
from node_daemon.arrays import Floats, Mask, ratio
from node_daemon.lockstep import Program
from node_daemon.methods.iterate import Iterate
from node_daemon.recovery.admission import Requests, admit
from node_daemon.recovery.offers import Offer
from node_daemon.routes import Routes
from node_daemon.sources import Sources
from node_daemon.utility import RUNG_SLACK, Ladder

ALMOST = 0.02  # of a bridge: a flow this near one end is taken to be there
ELASTIC_GIVE = 0.1  # of its rate: what a flow on a smooth curve may lose harmlessly
WORTH_KEEPING = 0.7  # of its price: what a flow's last rate must earn for the flow to keep it
OFFERS = (WORTH_KEEPING, 0.3, 0.0, 0.0, 0.0, 0.0)  # of the prices, pass by pass
MENDS = 3  # passes
ROOM_TO_MEND = 0.02  # of each capacity, freed if a guarantee cannot be mended without
DUST = 1e-6  # of a flow: a smaller share on a next hop is noise


def round_off(
    routes: Routes, sources: Sources, iterate: Iterate, offers: tuple[float, ...] = OFFERS
) -> Program[Candidate | None]:
    """None if some guarantee could not be kept."""
    rounding = yield from Rounding.at_prices(routes, sources, iterate.link_prices)
    wanted = Routing(
        rounding.step_down(sources.within(iterate.rates), ALMOST),
        routes.splits(iterate.arc_rates[routes.arcs.out.index], DUST),
    )
    return (yield from rounding.settle(wanted, offers))


@dataclass(frozen=True)
class Rounding:
    routes: Routes
    sources: Sources
    path_prices: Floats  # of the own flows
    hop_prices: Floats  # of the leaving arcs, to the destination

    @classmethod
    def at_prices(cls, routes: Routes, sources: Sources, prices: Floats) -> Program["Rounding"]:
        row_prices, hop_prices = yield from routes.cheapest(prices)
        return cls(routes, sources, row_prices[: routes.arcs.own], hop_prices)

    def settle(
        self, wanted: Routing, offers: tuple[float, ...], spared: Mask | None = None
    ) -> Program[Candidate | None]:
        """Make `wanted` fit, cutting `spared` flows last, and hand out what is left."""
        tree, sources = self.routes.tree, self.sources
        for margin in (0.0, ROOM_TO_MEND):
            allocation = yield from self._fit(wanted, margin, spared)
            (short,) = yield from tree.agree(maxima=[sources.short(allocation.rates).any()])
            if not short:
                break
        else:
            return None
        allocation = yield from self._fill(allocation, offers)
        allocation = yield from self._rescale(allocation, _snapped(sources, allocation.rates))
        (utility,) = yield from tree.agree([sources.utility(allocation.rates).sum()])
        return Candidate(allocation, utility)

    def step_down(self, rates: Floats, almost: float = 0.0) -> Floats:
        """Between rungs, give up rate that is worth clearly less than its price."""
        below, above = self.sources.bridges(rates)
        rates = np.where(above - rates <= almost * (above - below), above, rates)
        for flow in np.flatnonzero((below < rates) & (rates < above)):
            price = WORTH_KEEPING * self.path_prices[flow]
            rates[flow] = self.sources.best_response(flow, price, below[flow], rates[flow])
        return rates

    def give(self, rates: Floats) -> tuple[Floats, Floats]:
        """How far each flow may be cut, and what it loses by a cut of any size."""
        sources = self.sources
        floors, harm = np.maximum(rates * (1 - ELASTIC_GIVE), sources.floor), np.zeros(len(rates))
        for index, (flow, rate) in enumerate(zip(sources.flows, rates.tolist(), strict=True)):
            if isinstance(flow.shape, Ladder) and rate > sources.low[index]:
                floors[index] = max(flow.shape.rung_below(rate), sources.low[index])
                harm[index] = flow.utility(rate) - flow.utility(floors[index])
        return floors, harm

    def _fit(self, wanted: Routing, margin: float, spared: Mask | None) -> Program[Allocation]:
        sources = self.sources
        floors, harm = self.give(wanted.rates)
        if spared is not None:
            harm = np.where(spared, 1e3 * harm, harm)
        fitted = yield from cut_to_fit(self.routes, wanted, floors, harm, margin)
        allocation = yield from install(self.routes, fitted)
        goals = np.where(harm > 0, wanted.rates, sources.low)

        def mend(rates: Floats, widths: Floats) -> Requests:
            missing = np.where(rates * (1 + RUNG_SLACK) < goals, goals - rates, 0.0)
            urgency = np.where(sources.short(rates), np.inf, ratio(harm, missing))
            return Requests(np.minimum(missing, widths), np.zeros(len(rates)), urgency)

        for _ in range(MENDS):
            mended = yield from admit(
                self.routes, allocation, self.hop_prices, mend, lambda _, grants: grants
            )
            if mended is None:
                break
            allocation = mended
        rates = allocation.rates
        slipped = rates * (1 + RUNG_SLACK) < wanted.rates
        rates = np.where(slipped, np.minimum(self.step_down(rates), rates), rates)
        return (yield from self._rescale(allocation, rates))

    def _fill(self, allocation: Allocation, offers: tuple[float, ...]) -> Program[Allocation]:
        for share in offers:
            offer = Offer(self.sources, share * self.path_prices)
            filled = yield from admit(
                self.routes, allocation, self.hop_prices, offer.bid, offer.accept
            )
            if filled is None and share == 0:
                break
            allocation = filled or allocation
        return allocation

    def _rescale(self, allocation: Allocation, rates: Floats) -> Program[Allocation]:
        splits = self.routes.splits(allocation.arc_rates[self.routes.arcs.out.index])
        return install(self.routes, Routing(rates, splits))


def _snapped(sources: Sources, rates: Floats) -> Floats:
    """Rates that rounding errors left just off a rung or a limit, put exactly on it."""
    snapped = rates.copy()
    for index, flow in enumerate(sources.flows):
        rungs = flow.shape.rates if isinstance(flow.shape, Ladder) else ()
        for mark in (*rungs, flow.min_rate, flow.max_rate):
            if math.isclose(rates[index], mark, rel_tol=RUNG_SLACK):
                snapped[index] = mark
    return snapped
