"""An allocation that can be installed, and the cutting of traffic until it is one."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.model.arrays import Floats, Indices, ratio, sums_by
from node_daemon.routing.routes import Routes

LOAD_SLACK = 1e-10  # of a capacity: three times 0.1 must fit in 0.3


@dataclass(frozen=True)
class Allocation:
    """One node's part. Traffic is conserved, and `routes` have all the arcs that it uses."""

    routes: Routes
    rates: Floats  # of the node's own flows
    arc_rates: Floats

    @property
    def splits(self) -> Floats:
        return self.routes.splits(self.arc_rates)


def pushed(routes: Routes, rates: Floats, splits: Floats) -> Program[Allocation]:
    return Allocation(routes, rates, (yield from routes.push(rates, splits)))


def overloads(routes: Routes, arc_rates: Floats) -> Floats:
    """By how much each link's load passes its capacity."""
    capacity = routes.arcs.capacity
    excess = routes.arcs.loads(arc_rates) - capacity
    return np.where(excess > LOAD_SLACK * capacity, excess, 0.0)


# How a cut is shared among the members of each group: a link's arcs, or what feeds a row. From
# each member's group, each group's cut and what each member has offered, to each member's cut.
ShareOut = Callable[[Indices, Floats, Floats], Floats]


def sharing(share_out: ShareOut, groups: Indices, offers: Floats) -> Callable[[Floats], Floats]:
    """`share_out` for a sweep. It works only on the few groups whose amounts have just changed."""
    known: Floats | float = np.nan
    shares = np.zeros(len(groups))

    def share(amounts: Floats) -> Floats:
        nonlocal known, shares
        changed, known = amounts != known, amounts
        if changed.any():
            fresh = share_out(groups, np.where(changed, amounts, 0.0), offers)
            shares = np.where(changed[groups], fresh, shares)
        return shares

    return share


def cut_to_fit(
    routes: Routes, excess: Floats, own_offers: Floats, arc_offers: Floats, share_out: ShareOut
) -> Program[tuple[Floats, Floats]]:
    """Take each link's `excess` off its arcs, and pass the cuts upstream to the sources.

    An offer's first column is its whole rate. Returns the rates and splits that are left.
    """
    arcs, out, into = routes.arcs, routes.arcs.out, routes.arcs.into
    at_links = share_out(arcs.all.pool, excess, arc_offers)[out.index]
    share = sharing(share_out, arcs.feeders, np.concatenate([arc_offers[into.index], own_offers]))

    def cuts(ahead: Floats) -> Floats:
        # Traffic that is cut for a link further on relieves this one too.
        return share(out.per_row(np.maximum(at_links, ahead)))

    ahead = yield from routes.upstream(lambda ahead: cuts(ahead)[: len(into.row)])
    left = arc_offers[:, 0].copy()
    left[out.index] -= np.maximum(at_links, ahead)
    rates = (own_offers[:, 0] - cuts(ahead)[len(into.row) :]).clip(0)
    return rates, routes.splits(left)


def in_proportion(groups: Indices, cuts: Floats, tiers: Floats) -> Floats:
    """Members offer their rate, and then growing parts of it. The smallest parts go first."""
    taken = np.zeros(len(groups))
    if not cuts.any():
        return taken
    for tier in (*tiers.T[1:], tiers[:, 0]):
        offered = (tier - taken).clip(0)
        totals = sums_by(groups, offered, len(cuts))
        taken += offered * ratio(cuts, totals).clip(max=1)[groups]
        cuts = cuts - totals
        if cuts.max() <= 0:
            break
        cuts = cuts.clip(0)
    return taken
