"""Turning one relaxed point into an allocation.

Flows between rungs step down. Overloaded links cut whichever flows lose least. Flows that were
cut try to mend on other paths. Then what is left is offered at falling prices.
"""

from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.model.arrays import Floats, Mask, marked, ratio
from node_daemon.model.utility import RUNG_SLACK, Ladder
from node_daemon.routing.routes import Routes
from node_daemon.solve.allocation import Allocation, Candidate, Routing, cut_to_fit, install
from node_daemon.solve.eviction import fewest_rungs
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.recovery.admission import Requests, admit
from node_daemon.solve.recovery.offers import Offer
from node_daemon.solve.sources import Sources

ALMOST = 0.02  # of a bridge: a flow this near one end is taken to be there
ELASTIC_GIVE = 0.1  # of its rate: what a flow on a smooth curve may lose harmlessly
NUDGE, CLIFF = 0.002, 5.0  # a cliff: a cut this small costs this many times what the envelope says
WORTH_KEEPING = 0.7  # of its price: what a flow's last rate must earn for the flow to keep it
OFFERS = (WORTH_KEEPING, 0.3, 0.0, 0.0, 0.0, 0.0)  # of the prices, pass by pass
MENDS = 3  # passes
ROOM_TO_MEND = 0.02  # of each capacity
WORTH_A_RETRY = 0.01  # of the utility, lost by one flow
DUST = 1e-6  # of a flow: a smaller share on a next hop is noise


def round_off(
    routes: Routes,
    sources: Sources,
    iterate: Iterate,
    holds: Sources | None = None,
    offers: tuple[float, ...] = OFFERS,
) -> Program[Candidate | None]:
    """`iterate` solves the relaxation under `holds`. None if some guarantee could not be kept."""
    rounding = yield from Rounding.at_prices(routes, sources, iterate.link_prices)
    holds = holds or sources
    rates = holds.within(iterate.rates)
    below, above = holds.bridges(rates)
    rates = np.where(above - rates <= ALMOST * (above - below), above, rates)
    wanted = Routing(
        rounding.step_down(rates, below, (below < rates) & (rates < above)),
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
        floors, harm = self.give(wanted.rates)
        if spared is not None:
            harm = np.where(spared, 1e3 * harm, harm)
        first, slipped = yield from self._attempt(wanted, floors, harm, 0.0, offers)
        # The iterate can lack a sliver of a path that a rung or a guarantee needs. Then free a
        # little of every link, and for the sake of a rung take it from the elastic flows alone.
        if first is None:
            return (yield from self._attempt(wanted, floors, harm, ROOM_TO_MEND, offers))[0]
        if slipped <= WORTH_A_RETRY * abs(first.utility):
            return first
        floors = np.where(harm > 0, wanted.rates, floors)
        (elastic,) = yield from self.routes.tree.agree(maxima=[(floors < wanted.rates).any()])
        if not elastic:
            return first
        second, _ = yield from self._attempt(wanted, floors, harm, ROOM_TO_MEND, offers)
        return second if second and second.utility > first.utility else first

    def _attempt(
        self,
        wanted: Routing,
        floors: Floats,
        harm: Floats,
        margin: float,
        offers: tuple[float, ...],
    ) -> Program[tuple[Candidate | None, float]]:
        """Also returns the greatest harm that a flow has suffered."""
        tree, sources = self.routes.tree, self.sources
        fitted = yield from cut_to_fit(self.routes, wanted, floors, harm, fewest_rungs, margin)
        allocation = yield from install(self.routes, fitted)
        goals = np.where(harm > 0, wanted.rates, sources.low)
        allocation = yield from self._mend(allocation, goals, harm)
        slipped = (harm > 0) & (allocation.rates * (1 + RUNG_SLACK) < goals)
        lowest = np.where(allocation.rates < floors, sources.floor, floors)
        allocation, (short, worst) = yield from both(
            self._rescale(allocation, self.step_down(allocation.rates, lowest, slipped)),
            tree.agree(
                maxima=[sources.short(allocation.rates).any(), harm[slipped].max(initial=0)]
            ),
        )
        if short:
            return None, worst
        allocation = yield from self._fill(allocation, offers)
        rates = sources.tidy(allocation.rates)
        allocation, (utility,) = yield from both(
            self._rescale(allocation, rates), tree.agree([sources.utility(rates).sum()])
        )
        return Candidate(allocation, utility), worst

    def step_down(self, rates: Floats, floors: Floats, chosen: Mask) -> Floats:
        """The `chosen` flows give up rate that is worth clearly less than its price."""
        rates = rates.copy()
        for flow in marked(chosen & (floors < rates)):
            price = WORTH_KEEPING * self.path_prices[flow]
            rates[flow] = self.sources.best_response(flow, price, floors[flow], rates[flow])
        return rates

    def give(self, rates: Floats) -> tuple[Floats, Floats]:
        """How far each flow may be cut. For one on a rung or a cliff, also what any cut costs."""
        sources = self.sources
        floors, harm = np.maximum(rates * (1 - ELASTIC_GIVE), sources.floor), np.zeros(len(rates))
        for index in marked(rates > sources.floor):
            flow, rate, envelope = sources.flows[index], rates[index], sources.envelopes[index]
            nudged = max(rate * (1 - NUDGE), sources.floor[index])
            if isinstance(flow.shape, Ladder):
                floors[index] = max(flow.shape.rung_below(rate), sources.low[index])
            elif flow.utility(rate) - flow.utility(nudged) > CLIFF * flow.weight * abs(
                envelope.value(rate) - envelope.value(nudged)
            ):
                floors[index], _ = envelope.bridge(nudged)
            else:
                continue
            harm[index] = max(flow.utility(rate) - flow.utility(floors[index]), 0.0)
        return floors, harm

    def _mend(self, allocation: Allocation, goals: Floats, harm: Floats) -> Program[Allocation]:
        sources = self.sources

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
        return allocation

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
