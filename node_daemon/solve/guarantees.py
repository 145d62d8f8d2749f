"""Meeting the guarantees alone, or proving that they cannot all be met.

The proof is a set of link prices at which the guarantees, each on its cheapest path, would cost
more than all the capacity is worth. A feasible scenario has no such prices.
"""

from dataclasses import dataclass, replace

import numpy as np

from node_daemon.agreement.lockstep import Program, both, during
from node_daemon.agreement.tree import Sum
from node_daemon.model.arrays import Floats
from node_daemon.routing.routes import Routes
from node_daemon.solve.certificate import path_prices
from node_daemon.solve.incumbent import Appraiser, Candidate
from node_daemon.solve.methods.fast import Fast
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem, arc_sizes
from node_daemon.solve.recovery.rounding import Rounding
from node_daemon.solve.rerouting import better_routes, moved_to

PROOF_MARGIN = 1e-11  # more than rounding explains, and less than an allocation may be off by
# A link whose λ c is under this share of the largest is left out of the proof, if it still holds.
MINOR_LINKS = (0.5, 0.1, 1e-3, 0.0)


@dataclass(frozen=True)
class Infeasibility:
    link_prices: Floats
    costs: Floats  # of the own flows' guarantees: 0 for those that can avoid the priced links
    excess: float  # of all their costs, over what the links are worth

    @property
    def final(self) -> bool:
        """False if other next hops, which the nodes may choose, would avoid it."""
        return self.excess > 0


def meet_guarantees(problem: Problem, appraiser: Appraiser) -> Program[Candidate | Infeasibility]:
    """Route every flow at its guarantee and no more, until one answer or the other appears."""
    arcs, low = problem.routes.arcs, problem.sources.low
    sizes = yield from arc_sizes(problem.routes, low)
    problem = replace(problem.held(low, low), sizes=sizes, has_elastic_flows=False)
    point = Iterate(low, np.zeros(arcs.count), np.zeros(arcs.pools), np.zeros(arcs.rows))
    while True:
        method = Fast(problem, point)
        found = yield from during(_watch(problem, appraiser, method), method.run())
        if not isinstance(found, Routes):
            return found
        problem, point = yield from moved_to(found, problem, method.current())


def _watch(
    problem: Problem, appraiser: Appraiser, method: Fast
) -> Program[Candidate | Infeasibility | Routes]:
    routes = problem.routes

    while True:
        point = method.current()
        rounding = replace(Rounding.at(problem, appraiser, point), sales=0)
        candidate, proof = yield from both(
            rounding.round_off(problem, point), _refute(problem, point.link_prices)
        )
        if candidate:
            return candidate
        if proof:
            point = method.current()
            if sharper := (yield from _sharpen(problem, point.link_prices)):
                return sharper
            if proof.final:
                return proof
            return (yield from better_routes(routes, point.arc_rates, point.link_prices))


def _sharpen(problem: Problem, prices: Floats) -> Program[Infeasibility | None]:
    values = prices * problem.routes.arcs.capacity
    largest = yield from problem.routes.tree.largest(values.max(initial=0))
    for share in MINOR_LINKS:
        proof = yield from _refute(problem, np.where(values > share * largest, prices, 0.0))
        if proof and proof.final:
            return proof
    return None


def _refute(problem: Problem, link_prices: Floats) -> Program[Infeasibility | None]:
    routes, low = problem.routes, problem.sources.low
    all_links = routes.topology.rule == "adaptive"
    prices, prices_anywhere = yield from path_prices(routes, link_prices, all_links)
    agreed = yield from routes.tree.agree(
        cost=Sum(prices @ low),
        cost_anywhere=Sum(prices_anywhere @ low),
        capacity_value=Sum(routes.topology.capacity_value(link_prices)),
    )
    affordable = agreed.capacity_value * (1 + PROOF_MARGIN)
    if agreed.cost <= affordable:
        return None
    costs = prices_anywhere * low * problem.sources.tie_breakers
    return Infeasibility(link_prices, costs, agreed.cost_anywhere - affordable)
