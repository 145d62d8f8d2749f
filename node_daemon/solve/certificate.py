"""Measuring an iterate: how good any allocation can be, and how good this point is.

For any link prices λ ≥ 0, with q the price of a flow's cheapest path, no allocation beats

    Σ λ c  +  Σ max over r of (U(r) − q r).

The iterate's rates, cut until they fit, give a value that the relaxation does reach.
"""

import math
from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import PeerError, Program, both
from node_daemon.agreement.tree import Max, Sum
from node_daemon.model.arrays import NOISE, Floats, ratio
from node_daemon.routing.distance_vector import distances
from node_daemon.routing.routes import Onward, Routes
from node_daemon.solve.allocation import cut_to_fit, in_proportion, overloads
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem

# Times its path's price. Rate that is worth under the first is cut first. Rate that is worth over
# the second is cut last, after as much of the guarantees as `tol` allows.
MARGINAL, STEEP = 1.2, 20.0


@dataclass(frozen=True)
class Certificate:
    # This node's part.
    iterate: Iterate
    rates: Floats  # which fit the links along `splits`
    splits: Floats
    # Agreed by all nodes.
    upper_bound: float  # over the present next hops
    bound_anywhere: float  # over all links, if that was asked for; else the same
    relaxed_utility: float  # of `rates`, by the envelopes; -inf if one is far under a guarantee
    magnitude: float  # what a difference in utility is measured against
    wants_routes: bool  # other next hops promise more than is left to gain on these

    @property
    def gap(self) -> float:
        return (self.upper_bound - self.relaxed_utility) / self.magnitude


def certify(problem: Problem, iterate: Iterate, all_links: bool = False) -> Program[Certificate]:
    routes, sources, scale = problem.routes, problem.sources, problem.scale
    (prices, prices_anywhere), (rates, splits) = yield from both(
        path_prices(routes, iterate.link_prices, all_links), _fit(problem, iterate)
    )
    # Guarantees that fill a link exactly are met only in the limit, so a small shortfall is
    # charged at its price instead.
    shortfall = (sources.low - rates).clip(0)
    surpluses = sources.surplus(prices)
    surplus = surpluses.sum()
    # What no allocation can change must not loosen the tolerance. An `alpha_fair` flow has no
    # such floor, and counts only by what it pays.
    floors = sources.envelopes.values(sources.low)
    floors = np.where((sources.alphas > 0) & (sources.low < sources.high), surpluses, floors)
    agreed = yield from routes.tree.agree(
        capacity_value=Sum(routes.topology.capacity_value(iterate.link_prices)),
        surplus=Sum(surplus),
        at_stake=Sum((surpluses - floors).sum()),
        surplus_anywhere=Sum(sources.surplus(prices_anywhere).sum() if all_links else surplus),
        relaxed=Sum(sources.envelopes.values(rates).sum() - prices @ shortfall),
        shortfall=Max(ratio(shortfall, sources.low).max(initial=0)),
    )
    upper_bound = agreed.capacity_value + agreed.surplus
    if math.isnan(upper_bound + agreed.relaxed):
        raise PeerError("the iterate holds NaN")
    magnitude = max(
        agreed.capacity_value + agreed.at_stake,
        0.1 * agreed.capacity_value,  # guarantees may take all of it
        1e-3 * scale.utility * scale.flows,
        NOISE * abs(upper_bound) / problem.tol,
    )
    return Certificate(
        iterate,
        rates,
        splits,
        upper_bound,
        agreed.capacity_value + agreed.surplus_anywhere,
        agreed.relaxed if agreed.shortfall <= problem.tol else -math.inf,
        magnitude,
        agreed.surplus_anywhere - agreed.surplus > max(upper_bound - agreed.relaxed, 0),
    )


def path_prices(
    routes: Routes, link_prices: Floats, all_links: bool
) -> Program[tuple[Floats, Floats]]:
    """Of each own flow's cheapest path: over its next hops, and if asked over all links."""
    cheapest, anywhere = yield from row_prices(routes, link_prices, all_links)
    return cheapest.rows[routes.arcs.flow_row], anywhere[routes.arcs.flow_row]


def row_prices(
    routes: Routes, link_prices: Floats, all_links: bool
) -> Program[tuple[Onward, Floats]]:
    """The same, from each row."""
    if not all_links:
        cheapest = yield from routes.cheapest(link_prices)
        return cheapest, cheapest.rows
    topology = routes.topology
    expected = max(2 * routes.longest - 2 * routes.tree.height, routes.longest)
    cheapest, anywhere = yield from both(
        routes.cheapest(link_prices),
        distances(topology, topology.prices_out(link_prices), expected),
    )
    by_class = np.full(len(topology.classes), np.inf)  # given next hops stay as they are
    by_class[: len(anywhere.own)] = anywhere.own
    return cheapest, np.minimum(cheapest.rows, by_class[routes.arcs.row_columns])


def _fit(problem: Problem, iterate: Iterate) -> Program[tuple[Floats, Floats]]:
    routes, envelopes = problem.routes, problem.sources.envelopes
    rates = envelopes.within(iterate.rates)
    prices = iterate.class_prices[routes.arcs.flow_row].clip(0)
    marginal = (rates - envelopes.demand(MARGINAL * prices)).clip(0)
    ordinary = (rates - envelopes.demand(STEEP * np.maximum(prices, problem.scale.price))).clip(0)
    tolerated = ordinary + problem.tol / 2 * problem.sources.low
    tiers = np.column_stack([rates, marginal, ordinary, tolerated])
    on_arcs = yield from routes.push(tiers, routes.splits(iterate.arc_rates))
    excess = overloads(routes, on_arcs[:, 0])
    return (yield from cut_to_fit(routes, excess, tiers, on_arcs, in_proportion))
