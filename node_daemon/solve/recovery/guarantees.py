"""Meeting the guarantees alone, or proving that they cannot all be met.

The proof is a set of link prices at which the guarantees, each on its cheapest path, would cost
more than all the capacity is worth. A feasible scenario has no such prices.
"""

from dataclasses import dataclass, replace

import numpy as np

from node_daemon.agreement.lockstep import Program, both, during
from node_daemon.model.arrays import Floats, Mask
from node_daemon.routing.routes import Routes
from node_daemon.solve.allocation import Candidate
from node_daemon.solve.methods.fast import Fast
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem
from node_daemon.solve.recovery.rounding import round_off
from node_daemon.solve.sources import Sources

PROOF_MARGIN = 1e-11  # more than rounding explains, and less than an allocation may be off by
# A link whose rent is under this share of the largest is left out of the proof, if it still holds.
BYSTANDERS = (0.5, 0.1, 1e-3, 0.0)


@dataclass(frozen=True)
class Infeasibility:
    link_prices: Floats
    flows: Mask  # the own flows that cannot avoid the priced links


def meet_guarantees(problem: Problem) -> Program[Candidate | Infeasibility]:
    """Route every flow at its guarantee and no more, until one answer or the other appears."""
    routes, arcs, low = problem.routes, problem.routes.arcs, problem.sources.low
    problem = replace(
        problem.held(low, low), sizes=(yield from routes.announce(low)), has_elastic_flows=False
    )
    cold = Iterate(low, np.zeros(len(arcs.names)), np.zeros(len(arcs.pools)), np.zeros(arcs.rows))
    method = Fast(problem, cold)
    return (yield from during(_watch(routes, problem.sources, method), method.run()))


def _watch(routes: Routes, guaranteed: Sources, method: Fast) -> Program[Candidate | Infeasibility]:
    while True:
        iterate = method.current()
        candidate, proof = yield from both(
            round_off(routes, guaranteed, iterate, offers=()),
            _refute(routes, guaranteed, iterate.link_prices),
        )
        if candidate:
            return candidate
        if proof:
            return (yield from _sharpen(routes, guaranteed, method.current().link_prices)) or proof


def _sharpen(routes: Routes, sources: Sources, prices: Floats) -> Program[Infeasibility | None]:
    rents = prices * routes.arcs.capacity
    (largest,) = yield from routes.tree.agree(maxima=[rents.max(initial=0)])
    for share in BYSTANDERS:
        proof = yield from _refute(routes, sources, np.where(rents > share * largest, prices, 0.0))
        if proof:
            return proof
    return None


def _refute(routes: Routes, sources: Sources, prices: Floats) -> Program[Infeasibility | None]:
    arcs = routes.arcs
    row_prices, _ = yield from routes.cheapest(prices)
    costs = row_prices[: arcs.own] * sources.low
    cost, worth = yield from routes.tree.agree([costs.sum(), prices @ (arcs.capacity * arcs.owns)])
    return Infeasibility(prices, costs > 0) if cost > worth * (1 + PROOF_MARGIN) else None
