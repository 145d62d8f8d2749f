"""Trading rungs: a flow goes up where it gains more than the flows that it pushes down lose.

Admission stops when nothing fits in what is free. A trade puts those scraps to use. Shortlists of
upgrades and of drops travel downstream; each link works out the harm of making room for each
upgrade; the least harmful path comes back; and the most profitable bid on each link wins it.
"""

from dataclasses import replace

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.model.arrays import Floats, Indices, Mask, first_least_by, marked
from node_daemon.model.utility import Ladder
from node_daemon.routing.routes import Routes
from node_daemon.solve.allocation import Allocation
from node_daemon.solve.incumbent import Candidate
from node_daemon.solve.recovery import eviction, tuning
from node_daemon.solve.recovery.offers import offers_of
from node_daemon.solve.recovery.rounding import Rounding
from node_daemon.solve.recovery.shortlists import RANK, SIZE, merge_shortlists

PROFIT, AMOUNT, TICKET = range(3)  # the columns of a bid; its ticket is its upgrade's rank


def trade(rounding: Rounding, allocation: Allocation) -> Program[Candidate | None]:
    """Make at most one trade on each full link. None if there is none to make."""
    routes, rates, sources = allocation.routes, allocation.rates, rounding.appraiser.sources
    # A trade moves little.
    rounding = replace(rounding, routes=routes, sales=2, mends=1, insists=False)
    sizes, gains = _upgrades(rounding, rates)
    ranks = -gains * sources.tie_breakers
    drops = eviction.as_columns(offers_of(rounding.appraiser, rates))
    listed, offers = yield from both(
        _send_upgrades(routes, np.column_stack([ranks, sizes])),
        eviction.send_offers(routes, drops, allocation.splits),
    )
    at_links = _harms_at_links(allocation, rounding.link_prices, listed, offers)
    harms, cheapest = yield from both(
        _least_harms(routes, listed, at_links), routes.cheapest(rounding.link_prices)
    )
    leaving = listed[routes.arcs.out.index, :, RANK]
    profits = gains - _look_up(routes, leaving, harms, routes.arcs.flow_row, ranks)
    bids = np.column_stack([profits * sources.tie_breakers, sizes, ranks])
    bids[(profits <= 0) | (sizes == 0)] = 0.0
    on_arcs, anyone = yield from both(
        _send_bids(routes, cheapest.hops, bids, leaving, harms), routes.tree.anyone(bids.any())
    )
    if not anyone:
        return None
    winners = yield from _auction(allocation, bids, on_arcs)
    path = (on_arcs[routes.arcs.out.index, PROFIT] > 0).astype(float)
    added = yield from routes.push(sizes * winners, path)
    rates, splits = rates + sizes * winners, routes.splits(allocation.arc_rates + added)
    return (yield from rounding.settle(rates, splits, spared=winners))


def _upgrades(rounding: Rounding, rates: Floats) -> tuple[Floats, Floats]:
    """The size of each flow's next upgrade, and its gain.

    A ladder goes to its next rung, and any other flow to its best response if that is well above.
    """
    appraiser, sources = rounding.appraiser, rounding.appraiser.sources
    goals, gains, peaks = rates.copy(), np.zeros(len(rates)), sources.envelopes.peak
    for index in marked(rates < peaks):
        flow, rate = sources.flows[index], rates[index]
        if isinstance(flow.shape, Ladder):
            goal = min(flow.shape.rung_above(rate), peaks[index])
        else:
            goal = sources.best_response(index, rounding.path_prices[index], rate, peaks[index])
            if goal * (1 - tuning.ELASTIC_CUT) <= rate:
                continue
        # From rate 0 some utilities gain without limit.
        gain = flow.utility(goal) - flow.utility(rate)
        finite = gain if np.isfinite(gain) else flow.utility(goal) - flow.utility(goal / 100)
        goals[index], gains[index] = goal, finite
    gains += appraiser.bonuses * (appraiser.lowered(rates) & ~appraiser.lowered(goals))
    return goals - rates, gains


def _send_upgrades(routes: Routes, own: Floats) -> Program[Floats]:
    arcs, shape = routes.arcs, (tuning.LISTED, own.shape[1])
    width = shape[0] * shape[1]

    def relay(entering: Floats) -> Floats:
        lists = merge_shortlists(arcs, entering.reshape(len(entering), *shape), own)
        return lists[arcs.out.row].reshape(-1, width)

    return (yield from routes.downstream(relay, width)).reshape(arcs.count, *shape)


def _harms_at_links(
    allocation: Allocation, link_prices: Floats, upgrades: Floats, offers: Floats
) -> Floats:
    """For each upgrade on each leaving arc, the harm of making room for it on that link."""
    arcs, pools = allocation.routes.arcs, allocation.routes.arcs.out.pool
    sizes = upgrades[arcs.out.index, :, SIZE]
    needs = (sizes - arcs.spare(allocation.arc_rates)[pools, None]).clip(0)
    smooth = np.minimum(needs, arcs.loads(offers[:, eviction.HARMLESS])[pools, None])
    harms, needs = np.where(sizes > 0, smooth * link_prices[pools, None], np.inf), needs - smooth
    for pool in set(pools[needs.any(axis=1)].tolist()):
        drops = eviction.shortlists(offers[arcs.all.pool == pool])
        drops = drops[drops[:, :, SIZE] > 0]
        short = (pools == pool)[:, None] & (needs > 0)
        harms[short] += _harms_of(needs[short], drops[:, SIZE], drops[:, RANK])
    return harms


def _harms_of(needs: Floats, sizes: Floats, harms: Floats) -> Floats:
    """Of freeing each of `needs` by a few drops, as eviction would; infinite if a few cannot."""
    order, least = (harms / sizes).argsort(kind="stable"), np.full(len(needs), np.inf)
    for count in range(tuning.LISTED):
        first, rest = order[:count], order[count:]
        enough = sizes[rest] >= (needs - sizes[first].sum())[:, None]
        last = np.where(enough, harms[rest], np.inf).min(axis=1, initial=np.inf)
        least = np.minimum(least, harms[first].sum() + last)
    return least


def _least_harms(routes: Routes, upgrades: Floats, at_links: Floats) -> Program[Floats]:
    """The same, summed along the least harmful path that begins with that arc."""
    arcs, places = routes.arcs, upgrades.shape[1]
    leaving, entering = upgrades[arcs.out.index, :, RANK], upgrades[arcs.into.index, :, RANK]
    rows = arcs.into.row.repeat(places)

    def relay(ahead: Floats) -> Floats:
        harms = _look_up(routes, leaving, at_links + ahead, rows, entering.ravel())
        return np.where(arcs.forwards[rows], harms, 0.0).reshape(-1, places)

    return at_links + (yield from routes.upstream(relay, places))


def _look_up(
    routes: Routes, leaving: Floats, harms: Floats, rows: Indices, ranks: Floats
) -> Floats:
    """The least of `harms` for the upgrades with these `ranks`; infinite if one is not listed."""
    arcs = routes.arcs
    # All of a row's leaving arcs have the same list.
    listed = np.zeros((arcs.rows, leaving.shape[1]))
    listed[arcs.out.row] = leaving
    least = arcs.out.least_per_row(harms, np.full(listed.shape, np.inf))
    found: Floats = np.where(listed[rows] == ranks[:, None], least[rows], np.inf).min(axis=1)
    return found


def _send_bids(
    routes: Routes, hop_prices: Floats, own: Floats, leaving: Floats, harms: Floats
) -> Program[Floats]:
    """Each row sends its most profitable bid on, by the next hop that is least harmful for it."""
    arcs, out, feeders = routes.arcs, routes.arcs.out, routes.arcs.feeders

    def relay(entering: Floats) -> Floats:
        bids, rows = np.concatenate([entering, own]), np.zeros((arcs.rows, own.shape[1]))
        best = first_least_by(feeders, -bids[:, PROFIT])
        rows[feeders[best]] = bids[best]
        offered = rows[out.row]
        by_hop = np.where(leaving == offered[:, TICKET, None], harms, np.inf).min(axis=1)
        chosen = out.first_least(by_hop, hop_prices, routes.lengths)
        return np.where(chosen[:, None], offered, 0.0)

    return routes.downstream(relay, own.shape[1])


def _auction(allocation: Allocation, own: Floats, on_arcs: Floats) -> Program[Mask]:
    """Marks the own flows whose bid is the highest on every link that cannot take all bids."""
    routes = allocation.routes
    arcs, out = routes.arcs, routes.arcs.out
    profits, highest = on_arcs[:, PROFIT], np.zeros(arcs.pools)
    np.maximum.at(highest, arcs.all.pool, profits)
    roomy = arcs.loads(on_arcs[:, AMOUNT]) <= arcs.spare(allocation.arc_rates)
    won = np.where((profits == highest[arcs.all.pool]) | roomy[arcs.all.pool], profits, 0.0)

    def winning(ahead: Floats) -> Floats:
        """The profit of the bid that has won all the way from each row."""
        return out.per_row(np.where(ahead == won[out.index], ahead, 0.0))

    def relay(ahead: Floats) -> Floats:
        rows, bids = arcs.into.row, profits[arcs.into.index]
        return np.where(~arcs.forwards[rows] | (winning(ahead)[rows] == bids), bids, 0.0)

    ahead = yield from routes.upstream(relay)
    winners: Mask = (own[:, PROFIT] > 0) & (winning(ahead)[arcs.flow_row] == own[:, PROFIT])
    return winners
