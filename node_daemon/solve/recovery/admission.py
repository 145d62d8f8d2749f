"""Admitting more traffic into the capacity that an allocation leaves.

One pass is four sweeps: the widest free path comes back to each source, its request goes down
one path, each link's grant comes back, and what the source accepts goes down again. Every step
leaves the allocation feasible.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.model.arrays import Floats, marked
from node_daemon.model.utility import RUNG_SLACK
from node_daemon.routing.routes import Routes
from node_daemon.solve.allocation import Allocation


@dataclass(frozen=True)
class Requests:
    amounts: Floats  # for each own flow, on top of its rate
    least: Floats  # a smaller grant is of no use
    priorities: Floats


Bidder = Callable[[Floats, Floats], Requests]  # from rates and free path widths
Acceptor = Callable[[Floats, Floats], Floats]  # from rates and grants, to the amounts taken


def admit(
    routes: Routes, allocation: Allocation, hop_prices: Floats, bid: Bidder, accept: Acceptor
) -> Program[Allocation | None]:
    """One pass. Returns None if no source asked for anything."""
    arcs, out = routes.arcs, routes.arcs.out
    spare = (arcs.capacity - arcs.loads(allocation.arc_rates)).clip(0)
    row_widths, hop_widths = yield from routes.widest(spare)
    requests = bid(allocation.rates, row_widths[: arcs.own])
    asked, (anyone,) = yield from both(
        _send_requests(routes, requests, hop_widths, hop_prices),
        routes.tree.agree(maxima=[requests.amounts.any()]),
    )
    if not anyone:
        return None

    on_path = asked[out.index, 0] > 0
    granted = np.where(on_path, _grant(routes, spare, asked)[out.index], np.inf)
    unlimited = np.full(arcs.rows, np.inf)

    def least_granted(ahead: Floats) -> Floats:
        return out.least_per_row(np.where(on_path, np.minimum(granted, ahead), np.inf), unlimited)

    ahead = yield from arcs.upstream(unlimited, least_granted, routes.longest)
    grants = np.minimum(least_granted(ahead)[: arcs.own], requests.amounts)
    taken = accept(allocation.rates, grants)
    added = yield from routes.push(taken, on_path.astype(float))
    return Allocation(allocation.rates + taken, allocation.arc_rates + added)


def _send_requests(
    routes: Routes, requests: Requests, hop_widths: Floats, hop_prices: Floats
) -> Program[Floats]:
    """Send each request down the cheapest next hop that is wide enough for it."""
    out, into = routes.arcs.out, routes.arcs.into
    own = routes.arcs.at_rows(
        np.column_stack([requests.amounts, requests.least, requests.priorities])
    )

    def relay(heard: Floats) -> Floats:
        passing = own.copy()
        np.maximum.at(passing, into.row, heard)
        leaving = passing[out.row]
        too_narrow = hop_widths * (1 + RUNG_SLACK) < leaving[:, 0]
        chosen = out.first_least(too_narrow, hop_prices, -hop_widths)
        return np.where(chosen[:, None], leaving, 0.0)

    start = relay(np.zeros((len(into.row), 3)))
    return (yield from routes.arcs.downstream(start, relay, routes.longest))


def _grant(routes: Routes, spare: Floats, asked: Floats) -> Floats:
    """Each link serves the requests in order of priority, and skips those that it cannot help."""
    arcs = routes.arcs
    amounts, least, priorities = asked.T
    grants: Floats = amounts.copy()
    for pool in marked(arcs.loads(amounts) > spare):
        left = spare[pool]
        waiting = np.flatnonzero((arcs.all.pool == pool) & (amounts > 0))
        for arc in waiting[(-priorities[waiting]).argsort(kind="stable")]:
            useful = left * (1 + RUNG_SLACK) >= least[arc]
            grants[arc] = min(amounts[arc], left) if useful else 0.0
            left -= grants[arc]
    return grants
