"""Turning one relaxed point into an allocation.

Flows between rungs step down. Overloaded links cut whichever flows lose least. Flows that were
cut try to mend on other paths. Then what is left is offered at falling prices.
"""

import math
from dataclasses import dataclass

import numpy as np

from node_daemon.allocation import Allocation, Routing, cut_to_fit, install
from node_daemon.arrays import Floats, ratio
from node_daemon.lockstep import Program
from node_daemon.methods.iterate import Iterate
from node_daemon.plan import draw
from node_daemon.recovery.admission import Requests, admit
from node_daemon.routes import Routes
from node_daemon.sources import Sources
from node_daemon.utility import RUNG_SLACK, Ladder

ALMOST = 0.02  # of a bridge: a flow this near its upper end is taken to be there
ELASTIC_GIVE = 0.1  # of its rate: what a flow on a concave stretch may lose harmlessly
MENDS = 3
OFFERS = (0.7, 0.3, 0.0, 0.0, 0.0, 0.0)  # of the relaxation's prices, pass by pass
ROOM_TO_MEND = 0.02  # of each capacity, freed if a guarantee cannot be mended without
DUST = 1e-6  # of a flow: a smaller share on a next hop is noise


@dataclass(frozen=True)
class Candidate:
    allocation: Allocation
    utility: float  # of all flows
    keeps_guarantees: bool


def round_off(
    routes: Routes, sources: Sources, iterate: Iterate, offers: tuple[float, ...] = OFFERS
) -> Program[Candidate]:
    row_prices, hop_prices = yield from routes.cheapest(iterate.link_prices)
    rounding = _Rounding(routes, sources, row_prices[: routes.arcs.own], hop_prices)
    wanted = Routing(
        rounding.step_down(iterate.rates.clip(sources.floor, sources.peak), ALMOST),
        routes.splits(iterate.arc_rates[routes.arcs.out.index], DUST),
    )
    for margin in (0.0, ROOM_TO_MEND):
        allocation = yield from rounding.fit(wanted, margin)
        (short,) = yield from routes.tree.agree(maxima=[sources.short(allocation.rates).any()])
        if not short:
            break
    else:
        return Candidate(allocation, -math.inf, keeps_guarantees=False)
    allocation = yield from rounding.fill(allocation, offers)
    allocation = yield from rounding.rescale(allocation, _snapped(sources, allocation.rates))
    (utility,) = yield from routes.tree.agree([sources.utility(allocation.rates).sum()])
    return Candidate(allocation, utility, keeps_guarantees=True)


@dataclass(frozen=True)
class _Rounding:
    routes: Routes
    sources: Sources
    path_prices: Floats
    hop_prices: Floats

    def step_down(self, rates: Floats, almost: float = 0.0) -> Floats:
        """Give up rate that is worth clearly less than its price."""
        sources = self.sources
        below, above = sources.bridges(rates)
        rates = np.where(above - rates <= almost * (above - below), above, rates)
        for flow in np.flatnonzero((below < rates) & (rates < above)):
            price = OFFERS[0] * self.path_prices[flow]
            rates[flow] = sources.best_response(flow, price, below[flow], rates[flow])
        return rates

    def fit(self, wanted: Routing, margin: float) -> Program[Allocation]:
        sources = self.sources
        floors, harm = self._give(wanted.rates)
        fitted = yield from cut_to_fit(self.routes, wanted, floors, harm, margin)
        allocation = yield from install(self.routes, fitted)
        goals = np.where(harm > 0, wanted.rates, sources.low)

        def bid(rates: Floats, widths: Floats) -> Requests:
            missing = np.where(rates * (1 + RUNG_SLACK) < goals, goals - rates, 0.0)
            urgency = np.where(sources.short(rates), np.inf, ratio(harm, missing))
            return Requests(np.minimum(missing, widths), np.zeros(len(rates)), urgency)

        for _ in range(MENDS):
            mended = yield from admit(
                self.routes, allocation, self.hop_prices, bid, lambda _, grants: grants
            )
            if mended is None:
                break
            allocation = mended
        slipped = allocation.rates * (1 + RUNG_SLACK) < wanted.rates
        lower = np.minimum(self.step_down(allocation.rates), allocation.rates)
        return (yield from self.rescale(allocation, np.where(slipped, lower, allocation.rates)))

    def _give(self, rates: Floats) -> tuple[Floats, Floats]:
        """How far each flow may be cut, and what it loses by a cut of any size."""
        sources = self.sources
        floors, harm = np.maximum(rates * (1 - ELASTIC_GIVE), sources.floor), np.zeros(len(rates))
        for index, (flow, rate) in enumerate(zip(sources.flows, rates, strict=True)):
            if isinstance(flow.shape, Ladder) and rate > sources.low[index]:
                just_under = max(rate * (1 - 4 * RUNG_SLACK), sources.low[index])
                floors[index] = sources.best_response(index, 0.0, sources.low[index], just_under)
                harm[index] = flow.utility(rate) - flow.utility(floors[index])
        return floors, harm

    def fill(self, allocation: Allocation, offers: tuple[float, ...]) -> Program[Allocation]:
        for share in offers:
            offer = _Offer(self.sources, self.path_prices, share)
            filled = yield from admit(
                self.routes, allocation, self.hop_prices, offer.bid, offer.accept
            )
            if filled is None and share == 0:
                break
            allocation = filled or allocation
        return allocation

    def rescale(self, allocation: Allocation, rates: Floats) -> Program[Allocation]:
        splits = self.routes.splits(allocation.arc_rates[self.routes.arcs.out.index])
        return (yield from install(self.routes, Routing(rates, splits)))


@dataclass(frozen=True)
class _Offer:
    """Free capacity, at a share of the relaxation's prices."""

    sources: Sources
    path_prices: Floats
    share: float

    def accept(self, rates: Floats, available: Floats) -> Floats:
        """The best amount that each flow can add, up to what is `available`."""
        highest = np.minimum(rates + available, self.sources.peak)
        amounts = np.zeros(len(rates))
        for flow in np.flatnonzero(highest > rates * (1 + DUST)):
            price = self.share * self.path_prices[flow]
            best = self.sources.best_response(flow, price, rates[flow], highest[flow])
            amounts[flow] = min(best - rates[flow], available[flow])
        return amounts

    def bid(self, rates: Floats, widths: Floats) -> Requests:
        amounts = self.accept(rates, widths)
        least, priorities = np.zeros(len(rates)), np.zeros(len(rates))
        for index in np.flatnonzero(amounts):
            flow, rate, amount = self.sources.flows[index], rates[index], amounts[index]
            gain = flow.utility(rate + amount) - flow.utility(rate)
            # The name breaks ties alike on every link, so one of two equal flows gets its whole path.
            priorities[index] = max(gain, 0) / amount * (1 + 1e-9 * draw(flow.name))
            if isinstance(flow.shape, Ladder):
                least[index] = min(flow.shape.rung_above(rate) - rate, amount)
        return Requests(amounts, least, priorities)


def _snapped(sources: Sources, rates: Floats) -> Floats:
    """Rates that rounding errors left just off a rung or a limit, put exactly on it."""
    snapped = rates.copy()
    for index, flow in enumerate(sources.flows):
        rungs = flow.shape.rates if isinstance(flow.shape, Ladder) else ()
        for mark in (*rungs, flow.min_rate, flow.max_rate):
            if math.isclose(rates[index], mark, rel_tol=RUNG_SLACK):
                snapped[index] = mark
    return snapped
