"""Random networks of strictly concave flows, and their exact rates by a solver of its own.

It is a barrier method on the dual, over listed paths, in decimals long enough for any weights.
"""

import random
from decimal import Decimal, localcontext
from itertools import pairwise

import networkx as nx
import numpy as np


def random_network(seed, nodes=5, flows=6):
    """A scenario's fields. Capacities are equal or span 100, and weights span up to 10^6."""
    chance = random.Random(seed)
    graph = nx.random_labeled_tree(nodes, seed=seed)
    graph.add_edges_from(chance.sample(range(nodes), 2) for _ in range(seed % 3 * nodes // 3))
    unit, spread = 10 ** chance.uniform(-2, 6), chance.choice([0, 2])
    span, alphas = chance.choice([0, 3, 6]), [0.5, 1, 2, 5, 10, None]
    if chance.random() < 0.8:
        alphas = [chance.choice(alphas)]

    def link(a, b):
        capacity = unit * 10 ** chance.uniform(0, spread)
        return {
            "from": f"n{a}",
            "to": f"n{b}",
            "capacity": capacity,
            "weight": chance.uniform(1, 2),
        }

    def flow(number):
        source, destination = chance.sample(range(nodes), 2)
        alpha = chance.choice(alphas)
        return {
            "name": f"f{number}",
            "source": f"n{source}",
            "destination": f"n{destination}",
            "weight": 10 ** (span * chance.choice([0, 1, chance.random()])),
            "utility": {"type": "alpha_fair", "alpha": alpha} if alpha else {"type": "log"},
        }

    return {
        "routing": chance.choice(["downhill", "adaptive"]),
        "links": [link(a, b) for a, b in graph.edges],
        "flows": [flow(number) for number in range(flows)],
    }


def exact_rates(fields):
    graph, flows = nx.DiGraph(), fields["flows"]
    for link in fields["links"]:
        graph.add_edges_from([(link["from"], link["to"]), (link["to"], link["from"])], **link)
    paths = [(n, path) for n, flow in enumerate(flows) for path in _paths(graph, flow, fields)]
    links = sorted({hop for _, path in paths for hop in path})
    # The unknowns are the flows' prices and then the links'. These forms must stay positive.
    forms = [{number: 1} for number in range(len(flows) + len(links))]
    forms += [{n: -1} | {len(flows) + links.index(hop): 1 for hop in path} for n, path in paths]
    with localcontext(prec=150):
        rates = _minimise(flows, [Decimal(graph.edges[hop]["capacity"]) for hop in links], forms)
    return {flow["name"]: float(rate) for flow, rate in zip(flows, rates, strict=True)}


def _paths(graph, flow, fields):
    distance = nx.shortest_path_length(graph, target=flow["destination"], weight="weight")
    for nodes in nx.all_simple_paths(graph, flow["source"], flow["destination"]):
        hops = list(pairwise(nodes))
        if fields["routing"] == "adaptive" or all(distance[a] > distance[b] for a, b in hops):
            yield hops


def _demand(flow, price):
    """The rate, and how fast it falls with the price."""
    alpha, shift = flow["utility"].get("alpha", 1), flow["utility"]["type"] == "log"
    rate = Decimal((flow["weight"] / float(price)) ** (1 / alpha))
    return rate - shift, rate / price / Decimal(alpha)


def _minimise(flows, capacities, forms):
    count, size = len(flows), len(flows) + len(capacities)
    least = float(min(capacities)) / count
    start = Decimal(max(f["weight"] / least ** f["utility"].get("alpha", 1) for f in flows))
    point, barrier = (
        np.array([start] * count + [2 * start] * len(capacities)),
        start * sum(capacities),
    )
    while True:
        rates, falls = zip(*map(_demand, flows, point), strict=False)
        gradient = np.array([-rate for rate in rates] + capacities, object)
        hessian = np.diag(np.array([*falls] + [0] * len(capacities), object))
        values = [sum(sign * point[at] for at, sign in form.items()) for form in forms]
        for form, value in zip(forms, values, strict=True):
            at, row = list(form), np.array([*form.values()], object) / value
            gradient[at] -= barrier * row
            hessian[np.ix_(at, at)] += barrier * np.outer(row, row)
        system = np.column_stack([hessian, -gradient])
        for pivot in range(size):
            row = system[pivot] / system[pivot, pivot]
            system -= np.outer(system[:, pivot], row)
            system[pivot] = row
        step = system[:, -1]
        changes = [sum(sign * step[at] for at, sign in form.items()) for form in forms]
        largest = max(abs(change) / value for change, value in zip(changes, values, strict=True))
        point = point + step * min(1, Decimal("0.8") / largest) if largest else point
        if largest < 0.3:
            worth = min(fall * price**2 for fall, price in zip(falls, point, strict=False))
            if barrier < worth / 10**10 and largest < 1e-3:
                return rates
            barrier = max(barrier / 5, min(barrier, worth / 10**11))
