"""Cutting traffic off overloaded links where it does least harm, though no link knows a flow.

Each source offers what its flows could give up. Offers add up along the arcs, and beside the sums
travels a shortlist of the *drops* (rungs, say) cheapest to lose. Links take their excess from those
offers, and each row passes its part back upstream by the same rule.
"""

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.model.arrays import Floats, Indices, marked, ratio, sums_by
from node_daemon.routing.routes import Routes
from node_daemon.solve.allocation import cut_to_fit, overloads
from node_daemon.solve.recovery import tuning
from node_daemon.solve.recovery.offers import Offers
from node_daemon.solve.recovery.shortlists import RANK, SIZE, merge_shortlists

# The columns of an offer that add up. After them comes its shortlist of drops.
RATE, HARMLESS, DROPS, DROPS_HARM, UNGUARANTEED, SHORTLIST = range(6)
ROUNDING = 1e-12  # of a rate


def as_columns(offers: Offers) -> Floats:
    unguaranteed = (offers.rates - offers.guarantees).clip(0)
    sums = offers.rates, offers.harmless, offers.drops, offers.harms, unguaranteed
    empty = np.zeros((len(offers.rates), 2 * (tuning.LISTED - 1)))
    return np.column_stack([*sums, offers.harms, offers.drops, empty])


def shortlists(offers: Floats) -> Floats:
    """A drop's rank is its harm."""
    return offers[:, SHORTLIST:].reshape(len(offers), tuning.LISTED, 2)


def evict(
    routes: Routes, offers: Offers, splits: Floats, margin: float = 0.0
) -> Program[tuple[Floats, Floats]]:
    """The rates and splits that fit. A `margin` of each capacity is freed too, if it is offered."""
    arcs, own = routes.arcs, as_columns(offers)
    on_arcs = yield from send_offers(routes, own, splits)
    excess = overloads(routes, on_arcs[:, RATE])
    if margin:
        wanted = arcs.loads(on_arcs[:, RATE]) - (1 - margin) * arcs.capacity
        offered = arcs.loads(on_arcs[:, HARMLESS] + on_arcs[:, DROPS])
        excess = np.maximum(excess, np.minimum(wanted, offered))
    return (yield from cut_to_fit(routes, excess, own, on_arcs, least_harm))


def send_offers(routes: Routes, own: Floats, splits: Floats) -> Program[Floats]:
    arcs, out = routes.arcs, routes.arcs.out
    own_sums, own_drops = arcs.at_rows(own[:, :SHORTLIST]), shortlists(own)[:, 0]

    def relay(entering: Floats) -> Floats:
        sums = (own_sums + arcs.into.per_row(entering[:, :SHORTLIST]))[out.row] * splits[:, None]
        listed = merge_shortlists(arcs, shortlists(entering), own_drops)[out.row]
        # A row may take all of a cut off one arc, so a drop is not split among them.
        room = sums[:, RATE] - sums[:, HARMLESS]
        listed[:, :, SIZE] = np.minimum(listed[:, :, SIZE], room[:, None])
        listed[room <= 0] = 0.0
        return np.hstack([sums, listed.reshape(len(sums), own.shape[1] - SHORTLIST)])

    return routes.downstream(relay, own.shape[1])


def least_harm(groups: Indices, cuts: Floats, offers: Floats) -> Floats:
    """Share each group's cut among its members' offers."""
    if not cuts.any():
        return np.zeros(len(groups))
    harmless = sums_by(groups, offers[:, HARMLESS], len(cuts))
    taken: Floats = offers[:, HARMLESS] * ratio(cuts, harmless).clip(max=1)[groups]
    for group in marked(cuts - harmless > ROUNDING * cuts):
        members = np.flatnonzero((groups == group) & (offers[:, RATE] > 0))
        taken[members] += _take_drops(cuts[group] - harmless[group], offers[members])
    return taken


def _take_drops(need: float, offers: Floats) -> Floats:
    rate, harmless, drops, drops_harm, unguaranteed = offers.T[:SHORTLIST]
    enough, lists = need * (1 - ROUNDING), shortlists(offers)
    member, place = np.nonzero(lists[:, :, SIZE])
    sizes, harms = lists[member, place, SIZE], lists[member, place, RANK]
    victims, harm = fewest_drops(enough, sizes, harms)
    listed = sums_by(member, _in_turn(need, sizes, victims), len(offers))
    if harm < np.inf and (listed <= (rate - harmless) * (1 + ROUNDING)).all():
        return listed
    # Or else whole offers, those whose drops are cheapest for their size first.
    order = ratio(drops_harm, drops, np.inf).argsort(kind="stable")
    taken = _in_turn(need, drops, order)
    if taken.sum() < enough:
        taken += _in_turn(need - taken.sum(), (unguaranteed - harmless - taken).clip(0), order)
    if taken.sum() < enough:
        rest = (rate - harmless - taken).clip(0)
        taken += rest * min((need - taken.sum()) / (rest.sum() or np.inf), 1.0)
    return taken


def _in_turn(need: float, sizes: Floats, order: Indices) -> Floats:
    taken, ordered = np.zeros(len(sizes)), sizes[order]
    taken[order] = (need - (ordered.cumsum() - ordered)).clip(0, ordered)
    return taken


def fewest_drops(need: float, sizes: Floats, harms: Floats) -> tuple[Indices, float]:
    """Drops that together free `need`, and their harm: infinite if there are too few.

    Some are taken by their harm for their size, and then the least harmful that frees the rest.
    """
    order = (harms / sizes).argsort(kind="stable")
    too_few = int(sizes[order].cumsum().searchsorted(need))
    best, chosen = np.inf, order
    for count in sorted({*range(min(tuning.LISTED, too_few)), max(too_few - 1, 0), too_few}):
        first, rest = order[:count], order[count:]
        rest = rest[sizes[rest] >= need - sizes[first].sum()]
        if len(rest):
            victims = np.append(first, rest[harms[rest].argmin()])
            if (harm := harms[victims].sum()) < best:
                best, chosen = harm, victims
    return chosen, best
