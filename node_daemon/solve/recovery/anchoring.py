"""The relaxation in which keeping a flow's rate in force earns a bonus."""

from dataclasses import replace

import msgspec
import numpy as np

from node_daemon.model.arrays import marked
from node_daemon.model.plan import NOTICEABLE_CHANGE, Flow
from node_daemon.model.utility import Ladder, Points
from node_daemon.solve.incumbent import Appraiser
from node_daemon.solve.problem import Problem
from node_daemon.solve.sources import Sources

NEARBY = np.r_[1e-3, 0.01, np.geomspace(0.1, 10, 25)]  # times the rate in force: a curve's samples


def anchored(problem: Problem, appraiser: Appraiser) -> Problem:
    """The problem whose utilities are the appraiser's scores."""
    if not appraiser.protects:
        return problem
    rates, bonuses = appraiser.in_force.tolist(), appraiser.bonuses.tolist()
    sources = problem.sources
    flows = list(map(with_bonus, sources.flows, rates, bonuses))
    for index in marked(sources.low == sources.high):  # as a higher tier's flows are held
        rate = float(sources.low[index])
        flows[index] = msgspec.structs.replace(flows[index], min_rate=rate, max_rate=rate)
    return replace(problem, sources=Sources(flows, sources.slope_error, earlier=sources))


def with_bonus(flow: Flow, rate: float, bonus: float) -> Flow:
    if not bonus:
        return flow
    bonus, shape = bonus / flow.weight, flow.shape
    if isinstance(shape, Ladder):
        kept = np.array(shape.rates) >= rate * (1 - NOTICEABLE_CHANGE)
        values = np.array(shape.values) + bonus * kept
        return msgspec.structs.replace(flow, shape=Ladder(shape.rates, tuple(values.tolist())))
    # Any other shape becomes a table, with a jump just under the rate in force.
    edge = rate * (1 - NOTICEABLE_CHANGE / 2)
    corners = shape.rates if isinstance(shape, Points) else np.linspace(0, flow.max_rate, 12)
    rates = np.r_[flow.min_rate, flow.max_rate, corners, rate * NEARBY, rate, edge, 0.999 * edge]
    rates = np.unique(rates.clip(flow.min_rate, flow.max_rate))
    values = shape.value(rates) + bonus * (rates >= edge)
    finite = np.isfinite(values)
    if not finite.any():
        return flow
    table = Points(tuple(rates[finite].tolist()), tuple(values[finite].tolist()))
    return msgspec.structs.replace(flow, shape=table, min_rate=table.rates[0])
