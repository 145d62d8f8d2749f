"""Admitting more traffic into the capacity that an allocation leaves.

It takes four sweeps: the widest free path comes back to each source, requests go down one path
from each row, each link's grant comes back, and what the sources accept goes down again. Requests
of one class add up where they meet, and the most urgent of them leads. The allocation stays
feasible throughout.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.model.arrays import Floats, Indices, first_least_by, marked, sums_by
from node_daemon.model.utility import RUNG_SLACK
from node_daemon.routing.routes import Routes
from node_daemon.solve.allocation import Allocation, sharing

TOTAL, LEAD, LEAD_LEAST, LEAD_PRIORITY = range(4)  # the columns of an arc's requests


@dataclass(frozen=True)
class Requests:
    amounts: Floats  # for each own flow, on top of its rate
    least: Floats  # a smaller grant is of no use
    priorities: Floats

    def columns(self) -> Floats:
        columns = np.column_stack([self.amounts, self.amounts, self.least, self.priorities])
        return np.where(self.amounts[:, None] > 0, columns, 0.0)


Bidder = Callable[[Floats, Floats], Requests]  # from rates and free path widths
Acceptor = Callable[[Floats, Floats], Floats]  # from rates and grants, to the amounts taken


def admit(
    allocation: Allocation, hop_prices: Floats, bid: Bidder, accept: Acceptor
) -> Program[Allocation | None]:
    """Returns None if no source asked for anything."""
    routes = allocation.routes
    arcs, out, into = routes.arcs, routes.arcs.out, routes.arcs.into
    spare = arcs.spare(allocation.arc_rates)
    widths = yield from routes.widest(spare)
    own = bid(allocation.rates, widths.rows[arcs.flow_row]).columns()
    asked, anyone = yield from both(
        _send_requests(routes, own, widths.hops, hop_prices), routes.tree.anyone(own.any())
    )
    if not anyone:
        return None

    by_links = serve(arcs.all.pool, spare, asked)[out.index]
    share = sharing(serve, arcs.feeders, np.concatenate([asked[into.index], own]))
    arrived = np.where(arcs.forwards, 0, np.inf)

    def grants(ahead: Floats) -> Floats:
        return share(arrived + out.per_row(np.minimum(by_links, ahead)))

    ahead = yield from routes.upstream(lambda ahead: grants(ahead)[: len(into.row)])
    taken = accept(allocation.rates, grants(ahead)[len(into.row) :])
    added = yield from routes.push(taken, (asked[out.index, TOTAL] > 0).astype(float))
    return Allocation(routes, allocation.rates + taken, allocation.arc_rates + added)


def _send_requests(
    routes: Routes, own: Floats, hop_widths: Floats, hop_prices: Floats
) -> Program[Floats]:
    """Each row sends its requests to the cheapest next hop that is wide enough for the lead."""
    arcs, out, feeders = routes.arcs, routes.arcs.out, routes.arcs.feeders

    def relay(entering: Floats) -> Floats:
        requests = np.concatenate([entering, own])
        if not np.count_nonzero(requests):
            return np.zeros((len(out.row), own.shape[1]))
        rows = sums_by(feeders, requests, arcs.rows)
        leads = first_least_by(feeders, requests[:, TOTAL] == 0, -requests[:, LEAD_PRIORITY])
        rows[feeders[leads], LEAD:] = requests[leads, LEAD:]
        leaving = rows[out.row]
        too_narrow = hop_widths * (1 + RUNG_SLACK) < leaving[:, LEAD]
        chosen = out.first_least(too_narrow, hop_prices, routes.lengths, -hop_widths)
        return np.where(chosen[:, None], leaving, 0.0)

    return routes.downstream(relay, own.shape[1])


def serve(groups: Indices, supplies: Floats, requests: Floats) -> Floats:
    """Each group serves its leads by priority, skipping those it cannot help, and then the rest."""
    demands = sums_by(groups, requests[:, TOTAL], len(supplies))
    grants = np.where((demands <= supplies)[groups], requests[:, TOTAL], 0.0)
    for group in marked((demands > supplies) & (supplies > 0)):
        members = np.flatnonzero((groups == group) & (requests[:, TOTAL] > 0))
        members = members[(-requests[members, LEAD_PRIORITY]).argsort(kind="stable")]
        left, waiting = float(supplies[group]), requests[members].tolist()
        given = [0.0] * len(waiting)
        for place, (_, lead, least, _) in enumerate(waiting):
            if left * (1 + RUNG_SLACK) >= least:
                given[place] = min(lead, left)
                left -= given[place]
        for place, (total, lead, _, _) in enumerate(waiting):
            more = min(max(total - lead, 0.0), left)
            given[place] += more
            left -= more
        grants[members] = given
    return grants
