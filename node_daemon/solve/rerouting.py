"""Moving an iteration onto the next hops that its prices suggest, under `routing: adaptive`."""

from dataclasses import replace

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.agreement.tree import Max
from node_daemon.model.arrays import Floats
from node_daemon.routing.bush import relabel
from node_daemon.routing.next_hops import routes_down
from node_daemon.routing.routes import Routes
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem, arc_sizes


def better_routes(
    routes: Routes, arc_rates: Floats, link_prices: Floats, price: float | None = None
) -> Program[Routes]:
    """`price` is a size of price that must outweigh any length: by default, the greatest."""
    weights = routes.topology.weights
    agreed = yield from routes.tree.agree(
        price=Max(link_prices.max(initial=0.0)),
        weight=Max(weights[np.isfinite(weights)].max(initial=0.0)),
    )
    price_unit = (price or agreed.price or 1.0) / (agreed.weight or 1.0)
    labels = yield from relabel(routes, arc_rates, link_prices, price_unit)
    return (yield from routes_down(routes.topology, labels, routes.longest))


def moved_to(routes: Routes, problem: Problem, point: Iterate) -> Program[tuple[Problem, Iterate]]:
    """The problem and the point on other routes. Arcs that these lack lose their traffic."""
    sizes, cheapest = yield from both(
        arc_sizes(routes, problem.reach), routes.cheapest(point.link_prices)
    )
    moved = replace(on_routes(point, problem.routes, routes), class_prices=cheapest.rows)
    return replace(problem, routes=routes, sizes=sizes), moved


def on_routes(point: Iterate, earlier: Routes, routes: Routes) -> Iterate:
    """Its class prices are yet to be found."""
    arc_rates = routes.arcs.from_table(earlier.arcs.as_table(point.arc_rates))
    rows = np.zeros(routes.arcs.rows)
    return Iterate(point.rates, arc_rates, point.link_prices, rows, point.primal_weight)
