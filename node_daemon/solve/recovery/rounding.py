"""Turning one relaxed point into an allocation.

Flows between rungs go down to the lower. Overloaded links cut whichever flows lose least. Flows
that were cut try to mend on other paths. Then what is left is sold to those that gain most.
"""

import math
from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.model.arrays import Floats, Mask, marked, ratio
from node_daemon.model.utility import RUNG_SLACK
from node_daemon.routing.routes import Routes
from node_daemon.solve.allocation import Allocation, pushed
from node_daemon.solve.incumbent import Appraiser, Candidate
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem
from node_daemon.solve.recovery import tuning
from node_daemon.solve.recovery.admission import Requests, admit
from node_daemon.solve.recovery.bids import Bids
from node_daemon.solve.recovery.eviction import evict
from node_daemon.solve.recovery.offers import Offers, offers_of


@dataclass(frozen=True)
class Rounding:
    routes: Routes
    appraiser: Appraiser
    link_prices: Floats
    path_prices: Floats  # of the own flows
    sales: int = tuning.TRIES
    mends: int = tuning.TRIES
    insists: bool = True  # on the guarantees: if one is missed, it tries again with more room

    @classmethod
    def at(cls, problem: Problem, appraiser: Appraiser, point: Iterate) -> "Rounding":
        """At the prices of `point`."""
        path_prices = point.class_prices[problem.routes.arcs.flow_row].clip(0)
        return cls(problem.routes, appraiser, point.link_prices, path_prices)

    def round_off(self, held: Problem, iterate: Iterate) -> Program[Candidate | None]:
        """`iterate` solves the relaxation of `held`. None if some guarantee could not be kept."""
        envelopes = held.sources.envelopes
        rates = envelopes.within(iterate.rates)
        below, above = envelopes.bridges(rates)
        rates = np.where(above - rates <= tuning.ALMOST * (above - below), above, rates)
        rates = self._give_up(rates, below, (below < rates) & (rates < above))
        # A hold may be at rate 0, where some utilities are minus infinity.
        rates = np.maximum(rates, self.appraiser.sources.envelopes.floor)
        splits = self.routes.splits(iterate.arc_rates, min(tuning.SMALL_SHARE, held.tol))
        return self.settle(rates, splits)

    def settle(
        self, rates: Floats, splits: Floats, spared: Mask | None = None
    ) -> Program[Candidate | None]:
        """Make `rates` fit, cutting `spared` flows last, and hand out what is left."""
        offers = offers_of(self.appraiser, rates, spared)
        found = yield from self._attempt(offers, splits, 0.0)
        if found or not self.insists:
            return found
        # The iterate can lack the last bit of a path that a guarantee needs.
        return (yield from self._attempt(offers, splits, tuning.ROOM_TO_MEND))

    def _attempt(self, offers: Offers, splits: Floats, margin: float) -> Program[Candidate | None]:
        routes = self.routes
        fitted, cheapest = yield from both(
            evict(routes, offers, splits, margin), routes.cheapest(self.link_prices)
        )
        allocation = yield from pushed(routes, *fitted)
        if self.mends:
            if not (mended := (yield from self._mend(allocation, cheapest.hops, offers))):
                return None
            allocation = mended
        bids = Bids(self.appraiser)
        for _ in range(self.sales):
            if not (filled := (yield from admit(allocation, cheapest.hops, bids.bid, bids.accept))):
                break
            allocation = filled
        found = yield from self.appraiser.candidate(routes, allocation.rates, allocation.splits)
        return found if found.utility > -math.inf else None

    def _give_up(self, rates: Floats, floors: Floats, chosen: Mask) -> Floats:
        """The `chosen` flows give up rate that is worth clearly less than its price."""
        rates, sources = rates.copy(), self.appraiser.sources
        for flow in marked(chosen & (floors < rates)):
            price = tuning.WORTH_KEEPING * self.path_prices[flow]
            rates[flow] = sources.best_response(flow, price, floors[flow], rates[flow])
        return rates

    def _mend(
        self, allocation: Allocation, hop_prices: Floats, offers: Offers
    ) -> Program[Allocation | None]:
        """Flows that were cut try other paths. Those that stay short of their rung go down."""
        routes, sources = self.routes, self.appraiser.sources
        goals = np.where(offers.harms > 0, offers.rates - offers.harmless, sources.low)

        def mend(rates: Floats, widths: Floats) -> Requests:
            missing = np.where(rates * (1 + RUNG_SLACK) < goals, goals - rates, 0.0)
            urgency = np.where(
                sources.misses_guarantee(rates), np.inf, ratio(offers.harms, missing)
            )
            return Requests(np.minimum(missing, widths), np.zeros(len(rates)), urgency)

        for _ in range(self.mends):
            mended = yield from admit(allocation, hop_prices, mend, lambda _, grants: grants)
            if mended is None:
                break
            allocation = mended
        slipped = (offers.harms > 0) & (allocation.rates * (1 + RUNG_SLACK) < goals)
        floors = offers.rates - offers.harmless - offers.drops
        one_rung = (offers.drops > 0) & (allocation.rates >= floors)
        floors = np.where(one_rung, floors, sources.envelopes.floor)
        rates = self._give_up(allocation.rates, floors, slipped)
        missing = routes.tree.anyone(sources.misses_guarantee(rates).any())
        allocation, missed = yield from both(pushed(routes, rates, allocation.splits), missing)
        return None if missed else allocation
