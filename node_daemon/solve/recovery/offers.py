"""How far each of the node's own flows may be cut, and what that costs."""

from dataclasses import dataclass

import numpy as np

from node_daemon.model.arrays import Floats, Mask, marked
from node_daemon.model.plan import NOTICEABLE_CHANGE
from node_daemon.model.utility import Ladder
from node_daemon.solve.incumbent import Appraiser
from node_daemon.solve.recovery import tuning
from node_daemon.solve.sources import Sources


@dataclass(frozen=True)
class Offers:
    """What each own flow can give up, in this order."""

    rates: Floats
    harmless: Floats  # at a loss in proportion to the cut
    drops: Floats  # where any cut costs the whole of `harms`
    guarantees: Floats  # the last to go, as is the rate that keeps a utility finite
    harms: Floats


def offers_of(appraiser: Appraiser, rates: Floats, spared: Mask | None = None) -> Offers:
    """`spared` flows are cut last."""
    sources = appraiser.sources
    lowest = np.minimum(sources.envelopes.floor, rates)
    # Down to `firm` a cut is harmless, and from there to `floors` it is one drop.
    firm = np.maximum(rates * (1 - tuning.ELASTIC_CUT), lowest)
    protected = (appraiser.bonuses > 0) & ~appraiser.lowered(rates)
    unnoticed = np.minimum(appraiser.in_force * (1 - 0.9 * NOTICEABLE_CHANGE), rates)
    firm = np.where(protected, np.maximum(firm, unnoticed), firm)
    floors = np.where(protected, np.maximum(rates / 2, lowest), firm)
    for index in marked(rates > lowest):
        if (floor := _foot_of_drop(sources, index, rates[index])) is not None:
            firm[index], floors[index] = rates[index], floor
    harms, dropping = np.zeros(len(rates)), floors < firm
    for index in marked(dropping):
        flow = sources.flows[index]
        harms[index] = max(flow.utility(firm[index]) - flow.utility(floors[index]), 0.0)
    harms += appraiser.bonuses * (protected & dropping)
    if spared is not None:
        harms = np.where(spared, 1e3 * harms, harms)
    harms *= sources.tie_breakers
    return Offers(rates, rates - firm, firm - floors, sources.envelopes.floor, harms)


def _foot_of_drop(sources: Sources, index: int, rate: float) -> float | None:
    """Where any cut would send a flow that stands on a rung, or on the edge of a cliff."""
    flow, envelope = sources.flows[index], sources.envelopes.each[index]
    if isinstance(flow.shape, Ladder):
        return max(flow.shape.rung_below(rate), flow.min_rate)
    if sources.elastic[index]:
        return None
    nudged = max(rate * (1 - tuning.NUDGE), envelope.rates[0])
    expected = flow.weight * abs(envelope.value(rate) - envelope.value(nudged))
    if flow.utility(rate) - flow.utility(nudged) > tuning.CLIFF * expected:
        return envelope.bridge(nudged)[0]
    return None
