"""The end of recovery: the same rates, on shorter routes and with fewer splits."""

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.agreement.tree import Max
from node_daemon.model.arrays import Floats, Mask, marked, sums_by
from node_daemon.routing.distance_vector import Labels
from node_daemon.routing.next_hops import routes_down
from node_daemon.routing.routes import Routes
from node_daemon.solve.allocation import LOAD_SLACK, Allocation, overloads, pushed
from node_daemon.solve.incumbent import Appraiser, Candidate
from node_daemon.solve.recovery import tuning
from node_daemon.solve.recovery.eviction import evict
from node_daemon.solve.recovery.offers import offers_of

AS_IT_WAS, NO_SMALL_SHARES, SHORTEST = range(3)  # what a row may try, from least to most
NOISE = 1e-12  # of a rate or a length


def shorten(allocation: Allocation) -> Program[Allocation]:
    """Every row tries its shortest next hop alone. Rows that overload a link try less, in turn."""
    routes, before = allocation.routes, allocation.arc_rates
    arcs, out, splits = routes.arcs, routes.arcs.out, allocation.splits
    least = out.least_per_row(routes.lengths, np.full(arcs.rows, np.inf))[out.row]
    shortest = out.first_least(routes.lengths > least * (1 + NOISE), -splits)
    small = np.where(splits < tuning.SMALL_SHARE, splits, 0.0)
    no_small = splits - small + out.first_least(-splits) * out.per_row(small)[out.row]
    choices, tried = [splits, no_small, shortest], np.full(arcs.rows, SHORTEST)
    for number in range(tuning.SHORTENING_TRIALS):
        broadly = number >= tuning.CAREFUL_TRIALS
        shares = np.choose(tried[out.row], choices)
        trial = yield from pushed(routes, allocation.rates, shares)
        overloaded, blamed = yield from both(
            routes.tree.anyone(overloads(routes, trial.arc_rates).any()),
            _blame(routes, before, trial.arc_rates, shares > splits + NOISE, broadly),
        )
        if not overloaded:
            return trial
        worth_less = (tried == SHORTEST) & (out.per_row(small) > 0)
        tried = np.where(blamed, np.where(worth_less, NO_SMALL_SHARES, AS_IT_WAS), tried)
    return allocation


def _blame(
    routes: Routes, before: Floats, after: Floats, favoured: Mask, broadly: bool
) -> Program[Mask]:
    """Marks the rows that moved more onto some link than it had to spare.

    A link refuses its largest increases. A refusal travels upstream along the arcs whose rate has
    grown, to the first row that has `favoured` such an arc. If blamed `broadly`, a link refuses
    every increase, and a refusal goes on past that row.
    """
    arcs, out, into = routes.arcs, routes.arcs.out, routes.arcs.into
    growth = np.where(after > before * (1 + NOISE), after - before, 0.0)
    # What other rows have moved off a link is not counted on, since they may yet move back.
    excess, refused = overloads(routes, before + growth), np.zeros(arcs.count, bool)
    for pool in marked(excess > 0):
        members = np.flatnonzero((arcs.all.pool == pool) & (growth > 0))
        members = members[(-growth[members]).argsort(kind="stable")]
        needed = growth[members].cumsum() - growth[members] < excess[pool]
        refused[members[needed | broadly]] = True

    def refusals(ahead: Floats, on: Mask) -> Mask:
        return out.per_row(((refused[out.index] | (ahead > 0)) & on).astype(float)) > 0

    def relay(ahead: Floats) -> Floats:
        here, beyond = refusals(ahead, favoured), refusals(ahead, ~favoured)
        passed_on = here | beyond if broadly else beyond & ~here
        return (passed_on[into.row] & (growth[into.index] > 0)).astype(float)

    return refusals((yield from routes.upstream(relay)), favoured)


def close_small_shares(best: Candidate, appraiser: Appraiser, tol: float) -> Program[Candidate]:
    """Close the hops with tiny shares that remain, if no rate falls by more than twice `tol`."""
    allocation, routes = best.allocation, best.allocation.routes
    rates, splits = allocation.rates, routes.splits(allocation.arc_rates, tuning.SMALL_SHARE)
    offers = offers_of(appraiser, rates)
    agreed = yield from routes.tree.agree(
        small=Max(((splits == 0) & (allocation.splits > 0)).any()),
        smooth=Max(offers.harmless.any()),
    )
    if not (agreed.small and agreed.smooth):
        return best
    left, splits = yield from evict(routes, offers, splits)
    found, harmed = yield from both(
        appraiser.candidate(routes, left, splits),
        routes.tree.anyone((rates - left > np.minimum(2 * tol * rates, offers.harmless)).any()),
    )
    return best if harmed else found


def return_to_shortest_paths(allocation: Allocation, distances: Labels) -> Program[Allocation]:
    """Under `adaptive`: each destination whose traffic fits on shortest paths goes back to them."""
    routes, topology = allocation.routes, allocation.routes.topology
    direct = yield from routes_down(topology, distances, routes.longest)
    moved = yield from direct.push(allocation.rates, direct.shortest_hops.astype(float))
    count, before = len(topology.destinations), routes.arcs.as_table(allocation.arc_rates)
    after = np.hstack([direct.arcs.as_table(moved)[:, :count], before[:, count:]])

    # Tables of the rates out and the rates in, one above the other.
    pools = np.concatenate([topology.pool_out, topology.pool_in])
    old, new = (np.vstack([table, -table]).clip(0) for table in (before, after))

    def overloaded(rates: Floats) -> Mask:
        loads = sums_by(pools, rates.sum(axis=1), len(topology.pools))
        return loads > topology.capacity * (1 + LOAD_SLACK)

    refused = overloaded(np.maximum(old, new))[pools, None] & (new > old * (1 + NOISE))
    too_much, staying = yield from both(
        topology.tree.anyone(overloaded(new).any()),
        topology.tree.union(topology.classes[column] for column in marked(refused.any(axis=0))),
    )
    if not too_much:
        return Allocation(direct, allocation.rates, direct.arcs.from_table(after))
    if len(staying) == count:
        return allocation
    stays: Mask = np.isin(topology.classes, staying)
    labels = routes.labels.where(stays[:count], distances)
    mixed = yield from routes_down(topology, labels, routes.longest)
    return Allocation(
        mixed, allocation.rates, mixed.arcs.from_table(np.where(stays, before, after))
    )
