"""Trading rungs: a flow steps up where it gains more than the flows that it pushes down lose.

Admission stops when nothing fits in what is free. A trade puts those scraps to use.
"""

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.model.arrays import Floats, ratio
from node_daemon.model.utility import Ladder
from node_daemon.solve.allocation import Allocation, Candidate, Routing
from node_daemon.solve.eviction import least_harm
from node_daemon.solve.recovery.rounding import Rounding
from node_daemon.solve.sources import Sources

REFILLS = (0.0, 0.0, 0.0)  # the offers that follow a trade


def trade(
    rounding: Rounding, allocation: Allocation, attempt: int, daring: float
) -> Program[Candidate | None]:
    """Make at most one trade on each link. None if there is none to make.

    A flow overrates its gain by up to `daring`, since what its victims free elsewhere counts too.
    """
    routes, sources, rates = rounding.routes, rounding.sources, allocation.rates
    arcs, out = routes.arcs, routes.arcs.out
    steps, gains = _steps_up(sources, rates, to_envelope=attempt % 2 == 1)
    tolls = yield from _tolls(rounding, allocation, steps)
    row_tolls, hop_tolls = yield from routes.cheapest_by(tolls)
    path = out.first_least(hop_tolls, rounding.hop_prices).astype(float)
    hopes = gains * (1 + daring * sources.luck(attempt))
    profits = (hopes - row_tolls[: arcs.own]).clip(0) * sources.tie_breakers

    bids, (anyone,) = yield from both(
        routes.push(profits, path), routes.tree.agree(maxima=[profits.any()])
    )
    if not anyone:
        return None
    highest = np.zeros(len(arcs.pools))
    np.maximum.at(highest, arcs.all.pool, bids)
    outbid = (bids < highest[arcs.all.pool])[out.index]
    defeats, _ = yield from routes.cheapest_by(np.where(path > 0, outbid, np.inf))
    winners = (profits > 0) & (defeats[: arcs.own] == 0)
    added = yield from routes.push(steps * winners, path)
    splits = routes.splits((allocation.arc_rates + added)[out.index])
    return (yield from rounding.settle(Routing(rates + steps * winners, splits), REFILLS, winners))


def _steps_up(sources: Sources, rates: Floats, to_envelope: bool) -> tuple[Floats, Floats]:
    """The rate to each ladder's next rung, or next rung on its envelope, and the gain there."""
    steps, gains = np.zeros(len(rates)), np.zeros(len(rates))
    for index, (flow, rate) in enumerate(zip(sources.flows, rates.tolist(), strict=True)):
        if isinstance(flow.shape, Ladder) and rate < sources.peak[index]:
            goal = min(flow.shape.rung_above(rate), sources.peak[index])
            if to_envelope:
                _, goal = sources.envelopes[index].bridge(goal)
            steps[index], gains[index] = goal - rate, flow.utility(goal) - flow.utility(rate)
    return steps, gains


def _tolls(rounding: Rounding, allocation: Allocation, steps: Floats) -> Program[Floats]:
    """For each leaving arc, the harm of making room on its link for its flow's step."""
    arcs, rates = rounding.routes.arcs, allocation.rates
    floors, harm = rounding.give(rates)
    terms = np.column_stack([steps, ratio(rates - floors, rates), harm])
    needs, gives, harms = (yield from rounding.routes.announce(terms)).T
    frees = gives * allocation.arc_rates
    spare = arcs.capacity - arcs.loads(allocation.arc_rates)
    tolls = np.zeros(len(needs))
    for pool in np.unique(arcs.out.pool):
        users = arcs.all.pool == pool
        rigid = users & (frees > 0) & (harms > 0)
        tolls[users] = least_harm(needs[users] - spare[pool], frees[rigid], harms[rigid])
    return tolls[arcs.out.index]
