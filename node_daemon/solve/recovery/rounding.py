"""Turning one relaxed point into an allocation.

Flows between rungs step down. Overloaded links cut whichever flows lose least. Flows that were
cut try to mend on other paths. Then what is left is offered at falling prices.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.agreement.tree import Max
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
    sales: tuple[float, ...] = tuning.SALES  # shares of the price at which spare rate is offered
    mends: int = tuning.MENDS
    resold: float = tuning.RESOLD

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
        rates = self._step_down(rates, below, (below < rates) & (rates < above))
        # A hold may be at rate 0, where some utilities are minus infinity.
        rates = np.maximum(rates, self.appraiser.sources.envelopes.floor)
        splits = self.routes.splits(iterate.arc_rates, min(tuning.SMALL_SHARE, held.tol))
        return self.settle(rates, splits)

    def settle(
        self, rates: Floats, splits: Floats, spared: Mask | None = None
    ) -> Program[Candidate | None]:
        """Make `rates` fit, cutting `spared` flows last, and hand out what is left."""
        offers = self.offers(rates, spared)
        first, worst_harm = yield from self._attempt(offers, splits, 0.0)
        if self.mends < tuning.MENDS:
            return first
        # The iterate can lack a sliver of a path that a rung or a guarantee needs. Then free a
        # little of every link, and for the sake of a rung take it from the elastic flows alone.
        if first is None:
            return (yield from self._attempt(offers, splits, tuning.ROOM_TO_MEND))[0]
        if worst_harm <= tuning.WORTH_A_RETRY * abs(first.utility):
            return first
        if not (yield from self.routes.tree.anyone(offers.harmless.any())):
            return first
        firm = replace(offers, steps=np.zeros(len(rates)))
        second, _ = yield from self._attempt(firm, splits, tuning.ROOM_TO_MEND)
        return second if second and second.score > first.score else first

    def _attempt(
        self, offers: Offers, splits: Floats, margin: float
    ) -> Program[tuple[Candidate | None, float]]:
        """Also returns the greatest harm that a flow has suffered."""
        routes = self.routes
        fitted, cheapest = yield from both(
            evict(routes, offers, splits, margin), routes.cheapest(self.link_prices)
        )
        allocation = yield from pushed(routes, *fitted)
        harm = 0.0
        if self.mends:
            mended, harm = yield from self._mend(allocation, cheapest.hops, offers)
            if mended is None:
                return None, harm
            allocation = mended
        for share in self.sales:
            bids = Bids(self.appraiser, share * self.path_prices)
            filled = yield from admit(allocation, cheapest.hops, bids.bid, bids.accept)
            if filled is None and share == 0:
                break
            allocation = filled or allocation
        found = yield from self.appraiser.candidate(routes, allocation.rates, allocation.splits)
        return (found if found.utility > -math.inf else None), harm

    def _step_down(self, rates: Floats, floors: Floats, chosen: Mask) -> Floats:
        """The `chosen` flows give up rate that is worth clearly less than its price."""
        rates, sources = rates.copy(), self.appraiser.sources
        for flow in marked(chosen & (floors < rates)):
            price = tuning.WORTH_KEEPING * self.path_prices[flow]
            rates[flow] = sources.best_response(flow, price, floors[flow], rates[flow])
        return rates

    def offers(self, rates: Floats, spared: Mask | None = None) -> Offers:
        return offers_of(self.appraiser, rates, self.path_prices, self.resold, spared)

    def _mend(
        self, allocation: Allocation, hop_prices: Floats, offers: Offers
    ) -> Program[tuple[Allocation | None, float]]:
        """Flows that were cut try other paths. Those that stay short of their rung step down."""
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
        floors = offers.rates - offers.harmless - offers.steps
        one_rung = (offers.steps > 0) & (allocation.rates >= floors)
        floors = np.where(one_rung, floors, sources.envelopes.floor)
        rates = self._step_down(allocation.rates, floors, slipped)
        agreeing = routes.tree.agree(
            missed=Max(sources.misses_guarantee(rates).any()),
            harm=Max(offers.harms[slipped].max(initial=0)),
        )
        allocation, agreed = yield from both(pushed(routes, rates, allocation.splits), agreeing)
        return None if agreed.missed else allocation, agreed.harm
