"""From a solver's hop rates to splits that can be installed.

Circling costs a solver nothing where links have room, and its sums are right only to a tolerance.
"""

import contextlib

import networkx as nx
import numpy as np

from dpda.reference.routes import Routes
from node_daemon.model.arrays import Floats


def loop_free_splits(routes: Routes, hop_rates: Floats) -> Floats:
    """Splits that lead from every stop to its destination, and that load no link more."""
    pattern = _without_loops(routes, hop_rates.clip(0))
    tail, head = routes.tail, routes.head
    arrives = np.arange(routes.stops + 1) == routes.stops
    while (joining := (pattern > 0) & arrives[head] & ~arrives[tail]).any():
        arrives[tail[joining]] = True
    pattern *= arrives[head]

    # The other stops hold no more than the solver overlooks. That takes the widest way out.
    while (widths := routes.capacities[routes.link] * (arrives[head] & ~arrives[tail])).any():
        wide = widths >= widths.max() / 2
        pattern[wide], arrives[tail[wide]] = 1.0, True
    return routes.splits(pattern)


def _without_loops(routes: Routes, hop_rates: Floats) -> Floats:
    """Take each loop's least rate off all its hops, which changes no stop's balance."""
    used = nx.DiGraph()
    for hop in np.flatnonzero((hop_rates > 0) & (routes.head < routes.stops)):
        used.add_edge(int(routes.tail[hop]), int(routes.head[hop]), hop=hop)
    for stops in nx.strongly_connected_components(used):
        if len(stops) == 1:
            continue
        tangle = used.subgraph(stops).copy()
        with contextlib.suppress(nx.NetworkXNoCycle):
            while loop := nx.find_cycle(tangle):
                hops = [tangle.edges[ends]["hop"] for ends in loop]
                hop_rates[hops] -= hop_rates[hops].min()
                tangle.remove_edge(*loop[hop_rates[hops].argmin()])
    return hop_rates
