"""An allocation that can be installed, and the cutting of traffic until it is one."""

from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.model.arrays import Floats, marked, ratio
from node_daemon.routing.routes import Routes
from node_daemon.solve.eviction import ShareOut

LOAD_SLACK = 1e-10  # of a capacity: three times 0.1 must fit in 0.3


@dataclass(frozen=True)
class Allocation:
    """One node's part. Traffic is conserved and every link's load is within its capacity."""

    rates: Floats  # of the node's own flows
    arc_rates: Floats


@dataclass(frozen=True)
class Candidate:
    """An allocation that keeps every guarantee, and its true utility over the whole component."""

    allocation: Allocation
    utility: float


@dataclass(frozen=True)
class Routing:
    """Rates that fit the links when they are pushed along these splits."""

    rates: Floats
    splits: Floats


def cut_to_fit(
    routes: Routes,
    wanted: Routing,
    floors: Floats,
    harm: Floats,
    share_out: ShareOut,
    margin: float = 0.0,
) -> Program[Routing]:
    """Cut each path of each flow by as much as its most overloaded link asks.

    A link takes its excess from what flows have above their `floors`, as `share_out` decides by
    their `harm`, and goes under the floors only if that is not enough. With a `margin` it also
    frees that share of its capacity, where the floors allow.
    """
    arcs, out = routes.arcs, routes.arcs.out
    give = ratio(wanted.rates - floors, wanted.rates).clip(0, 1)
    arc_rates, terms = yield from both(
        routes.push(wanted.rates, wanted.splits), routes.announce(np.column_stack([give, harm]))
    )
    kept = np.ones(len(arc_rates))
    loads = arcs.loads(arc_rates)
    for pool in marked(loads > arcs.capacity * (1 + LOAD_SLACK - margin)):
        users = np.flatnonzero((arcs.all.pool == pool) & (arc_rates > 0))
        rates, capacity = arc_rates[users], arcs.capacity[pool]
        excess = loads[pool] - capacity * (1 - margin)
        left = rates - share_out(excess, rates * terms[users, 0], terms[users, 1])
        kept[users] = (left / rates).clip(0) * capacity / max(left.sum(), capacity)

    allowed = kept[out.index]

    def surviving(ahead: Floats) -> Floats:
        return wanted.splits * np.minimum(allowed, ahead)

    def through(ahead: Floats) -> Floats:
        # Summing what is lost leaves an uncut flow at exactly 1, and so exactly on its rung.
        return (1 - out.per_row(wanted.splits - surviving(ahead))).clip(0)

    ahead = yield from arcs.upstream(np.ones(arcs.rows), through, routes.longest)
    return Routing(wanted.rates * through(ahead)[: arcs.own], routes.splits(surviving(ahead)))


def install(routes: Routes, routing: Routing) -> Program[Allocation]:
    return Allocation(routing.rates, (yield from routes.push(routing.rates, routing.splits)))
