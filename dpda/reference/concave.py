"""One solve of the relaxation: each flow on a concave chain, or on its polynomial's moments."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import cvxpy as cp
import numpy as np

from dpda.reference import program
from dpda.reference.moments import Moments
from dpda.reference.outline import Chain
from dpda.reference.program import Clock, Pieces, Traffic
from dpda.reference.routes import Routes
from dpda.reference.solution import Status
from node_daemon.model.arrays import Floats


class Scale(NamedTuple):
    steepest: float  # no piece counts for more than this, for each unit of rate
    value_unit: float


class Optimum(NamedTuple):
    rates: Floats
    values: Floats
    hop_rates: Floats
    prices: Floats


def solve(
    routes: Routes,
    chains: Sequence[Chain | None],
    moments: Mapping[int, Moments],
    scale: Scale,
    clock: Clock,
) -> tuple[Status, Optimum | None]:
    """A flow with no chain has moments, and the problem is then an SDP."""
    traffic = Traffic(routes)
    constraints, utilities = list(traffic.constraints), []
    for index, flow in moments.items():
        constraints += flow.constraints
        constraints.append(flow.mean_rate / routes.reach[index] <= traffic.rates[index])
        utilities.append(flow.utility / scale.value_unit)
    if chained := {index: chain for index, chain in enumerate(chains) if chain is not None}:
        pieces, reach = Pieces(list(chained.values())), routes.reach[list(chained)]
        shares = pieces.first_rates / reach
        if len(pieces.chain):
            # As shares of the reach, so that a piece's cost is its slope, however narrow it is.
            units = reach[pieces.chain]
            taken = cp.Variable(len(units), bounds=[0, pieces.widths / units])
            shares = shares + program.summing(pieces.chain, np.ones(len(units)), len(reach)) @ taken
            slopes = np.minimum(pieces.rises / pieces.widths, scale.steepest)
            utilities.append((slopes * units / scale.value_unit) @ taken)
        constraints.append(traffic.rates[list(chained)] == shares)

    problem = cp.Problem(cp.Maximize(cp.sum(cp.hstack([0, *utilities]))), constraints)
    if moments:
        status = program.solve(problem, "SCS", clock)
    else:  # over all the routes of a large network, the simplex method takes several times as long
        options = {"solver": "ipm", "dual_feasibility_tolerance": program.FEASIBILITY}
        status = program.solve(problem, "HiGHS", clock, highs_options=options)
    if status != "converged":
        return status, None

    rates = (traffic.rates.value * routes.reach).clip(routes.min_rates, routes.reach)
    values = np.zeros(len(rates))
    for index, flow in moments.items():
        # Where the utility falls, a flow sends less than it may.
        rates[index] = np.clip(flow.mean_rate.value, routes.min_rates[index], routes.reach[index])
        values[index] = flow.utility.value
    for index, chain in chained.items():
        nearest = chain.rates[abs(chain.rates - rates[index]).argmin()]
        if abs(nearest - rates[index]) <= 1e-12 * nearest:  # so that a rung is reached
            rates[index] = nearest
        values[index] = np.interp(rates[index], *chain)
    prices = scale.value_unit * traffic.prices()
    return status, Optimum(rates, values, traffic.hop_rates(), prices)
