"""Measuring an iterate: how good any allocation can be, and how good this point is.

For any link prices λ ≥ 0, with q the price of a flow's cheapest path, no allocation beats

    Σ λ c  +  Σ max over r of (U(r) − q r).

The iterate's rates, cut until they fit, give a value that the relaxation does reach.
"""

import math
from dataclasses import dataclass

from node_daemon.agreement.lockstep import PeerError, Program, both
from node_daemon.model.arrays import ratio
from node_daemon.solve.allocation import Routing, cut_to_fit
from node_daemon.solve.eviction import flattest_first
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem


@dataclass(frozen=True)
class Certificate:
    # This node's part.
    iterate: Iterate
    fitted: Routing
    # Agreed by all nodes.
    upper_bound: float
    relaxed_utility: float  # of `fitted`, by the envelopes; -inf if it is far under a guarantee
    utility: float  # of `fitted`; -inf if it misses a guarantee at all
    magnitude: float  # what a difference in utility is measured against

    @property
    def gap(self) -> float:
        return (self.upper_bound - self.relaxed_utility) / self.magnitude


def certify(problem: Problem, iterate: Iterate) -> Program[Certificate]:
    routes, sources, scale = problem.routes, problem.sources, problem.scale
    arcs = routes.arcs
    rates = sources.within(iterate.rates)
    wanted = Routing(rates, routes.splits(iterate.arc_rates[arcs.out.index]))
    (row_prices, _), fitted = yield from both(
        routes.cheapest(iterate.link_prices),
        cut_to_fit(
            routes, wanted, sources.within(rates / 2), sources.slopes(rates), flattest_first
        ),
    )
    path_prices = row_prices[: arcs.own]
    # Guarantees that fill a link exactly are met only in the limit, so a small shortfall is
    # charged at its price instead.
    shortfall = (sources.low - fitted.rates).clip(0)
    rent, surplus, relaxed, utility, worst_shortfall, short = yield from routes.tree.agree(
        sums=[
            iterate.link_prices @ (arcs.capacity * arcs.owns),
            sources.surplus(path_prices).sum(),
            sources.relaxed(fitted.rates).sum() - path_prices @ shortfall,
            sources.utility(fitted.rates).sum(),
        ],
        maxima=[ratio(shortfall, sources.low).max(initial=0), sources.short(fitted.rates).any()],
    )
    upper_bound = rent + surplus
    if math.isnan(upper_bound + relaxed):
        raise PeerError("the iterate holds NaN")
    return Certificate(
        iterate,
        fitted,
        upper_bound,
        relaxed if worst_shortfall <= problem.tol else -math.inf,
        -math.inf if short else utility,
        # Utilities can cancel to zero; the links' rent and the flows' stake cannot.
        magnitude=max(abs(upper_bound), 0.1 * rent, 1e-3 * scale.utility * scale.flows),
    )
