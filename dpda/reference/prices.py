"""What link prices prove, however rough the solve that they come from."""

import math
from collections.abc import Sequence

import numpy as np

from dpda.reference.outline import Chain
from dpda.reference.routes import Routes
from node_daemon.model.arrays import Floats
from node_daemon.model.utility import Smooth

RATE_TOLERANCE = 5e-3  # of a flow's rate: how near it must be to the best rate at its price
NO_RATE = 2e-9  # of a flow's reach: a solver cannot tell less than this from nothing
LEAST_PROVED = 1e-7  # of its reach: under this, `NO_RATE` is too much of a rate
_ROUNDING = 1e-15


def path_prices(routes: Routes, prices: Floats) -> Floats:
    """Of each flow's cheapest path."""
    cheapest = np.append(np.full(routes.stops, np.inf), 0.0)
    while ((through := prices[routes.link] + cheapest[routes.head]) < cheapest[routes.tail]).any():
        np.minimum.at(cheapest, routes.tail, through)
    return cheapest[routes.sources]


def bound(routes: Routes, prices: Floats, chains: Sequence[Chain | None]) -> float:
    """What the links would fetch at these prices, plus the most that each flow could keep.

    No allocation beats that. A chain lies above its flow's utility, which stands in for None.
    """
    terms = (prices * routes.capacities).tolist()
    for index, price in enumerate(path_prices(routes, prices)):
        if (chain := chains[index]) is None:
            flow = routes.flows[index]
            shape, limits = routes.scenario.shape(flow), (flow.min_rate, routes.reach[index])
            rates = shape.best_response(np.array([price / flow.weight]), *limits)
            chain = Chain(rates, flow.weight * shape.value(rates))
        best = (chain.values - price * chain.rates).argmax()
        terms += [chain.values[best], -price * chain.rates[best]]
    return math.fsum(terms) + _ROUNDING * math.fsum(map(abs, terms))


def is_best_rate(routes: Routes, index: int, rate: float, price: float) -> bool:
    """Whether a strictly concave flow would take about this rate at this price."""
    flow, reach = routes.flows[index], routes.reach[index]
    shape = routes.scenario.shape(flow)
    assert isinstance(shape, Smooth)
    if rate <= flow.min_rate + NO_RATE * reach:
        rate = flow.min_rate
    elif rate < LEAST_PROVED * reach:
        return False
    less, more = around = rate * np.array([1 - RATE_TOLERANCE, 1 + RATE_TOLERANCE])
    with np.errstate(all="ignore"):  # the slope at 0 may be infinite
        at_less, at_more = flow.weight * shape.slope(around)
    wants_as_much = less <= flow.min_rate or at_less >= price
    return bool(wants_as_much and (more >= reach or at_more <= price * (1 + NO_RATE)))
