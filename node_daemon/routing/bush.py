"""Choosing next hops from the link prices, for `routing: adaptive`.

Each destination's next hops are a *bush* (Bar-Gera 2002; Dial 2006). A node keeps the hops that
carry traffic, or else its cheapest, and labels itself with its dearest path over those. They
then lead down the labels, and so does every link that offers a cheaper way.
"""

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.model.arrays import Floats
from node_daemon.routing.distance_vector import Labels, spread_labels
from node_daemon.routing.next_hops import downhill_hops
from node_daemon.routing.routes import Routes
from node_daemon.routing.topology import Topology

CARRIES = 1e-3  # of a row's traffic: a hop with less may be closed
# Labels are in link weights, so that free links are ordered by length. The dearest link's price
# counts as this many times the greatest weight.
PRICE_OVER_LENGTH = 1e8


def relabel(
    routes: Routes, arc_rates: Floats, link_prices: Floats, price_unit: float
) -> Program[Labels]:
    """`price_unit` is the greatest link price over the greatest weight, as agreed."""
    topology, arcs = routes.topology, routes.arcs
    prices = topology.prices_out(link_prices)
    lengths = (topology.weights + prices * (PRICE_OVER_LENGTH / price_unit))[:, None]
    open_hops = downhill_hops(topology, routes.labels)
    sent = arcs.as_table(arc_rates)[:, : len(topology.destinations)].clip(0)
    carrying = sent > CARRIES * sent.sum(axis=0)
    idle = ~carrying.any(axis=0)

    def dearest(heard: Floats) -> Floats:
        by_link = _beyond(heard, lengths)
        labels: Floats = np.where(
            idle,
            np.where(open_hops, by_link, np.inf).min(axis=0, initial=np.inf),
            np.where(carrying, by_link, 0.0).max(axis=0, initial=0.0),
        )
        return labels

    return spread_labels(topology, dearest, routes.longest)


def repair_labels(topology: Topology, earlier: Floats) -> Program[Labels]:
    """Keep each node's `earlier` label, and raise it only where no neighbour is lower any more.

    So after a failure, the routes that are still whole stay as they were.
    """
    weights = topology.weights[:, None]

    def lowest(heard: Floats) -> Floats:
        least: Floats = _beyond(heard, weights).min(axis=0, initial=np.inf)
        return np.maximum(earlier, least)

    return spread_labels(topology, lowest, topology.tree.height)


def _beyond(labels: Floats, lengths: Floats) -> Floats:
    """Their sum, which must be higher even where rounding would lose a short length."""
    higher: Floats = np.maximum(labels + lengths, np.nextafter(labels, np.inf))
    return higher
