"""Twenty seeded networks that nothing is tuned on. Tune on others, or these prove nothing.

The graphs are the Internet Topology Zoo's (Knight et al., 2011; CC BY 4.0), as TopoHub ships them.
Capacities and flows are synthetic.
"""

import itertools
import random
import statistics
from collections import Counter
from typing import Any, NamedTuple

import networkx as nx
import topohub

import dpda
from benchmarks.common import case
from dpda.scenario.presets import PRESETS

GRAPHS = (
    *("Aarnet", "Aconet", "Agis", "Ans", "Belnet2006", "BsonetEurope", "BtAsiaPac", "Claranet"),
    *("Compuserve", "Goodnet", "HiberniaUs", "Highwinds", "Ibm", "Integra", "Navigata"),
    *("Nsfnet", "Peer1", "Rediris", "Restena", "Sprint"),
)
# Their lengths share no factor, so no two networks get the same three.
MIXES = ("video", "ladders", "mixed", "guarantees")
SPEEDS = ((1,), (1, 2.5, 10), (1, 10, 100))  # relative capacities, of which each link draws one
LOADS = (0.7, 1, 1.5, 2.5, 4)  # of the median link, were every flow at its top on a shortest path
FLOWS = (60, 300)
GUARANTEED = 0.2  # of the flows, as far as their lowest rungs fit in half of each link
VIDEO = ("video-sd", "video-hd", "video-4k", "video-call")

Fields = dict[str, Any]


class Recipe(NamedTuple):
    graph: str
    mix: str
    speeds: tuple[float, ...]
    load: float
    flows: tuple[int, int] = FLOWS


RECIPES = tuple(map(Recipe, GRAPHS, *map(itertools.cycle, (MIXES, SPEEDS, LOADS))))
# So few ladders that a rung is as large as a link: the search's hardest case.
LARGE_LADDERS = tuple(
    Recipe(graph, "ladders", speeds, load, (12, 80))
    for graph, speeds, load in zip(
        GRAPHS, *map(itertools.cycle, (SPEEDS[:2], LOADS[1:4])), strict=False
    )
)


def named(name: str) -> dpda.Scenario:
    """One of `RECIPES` by its graph, or else a case, a bundled example or a file."""
    return scenario_of(RECIPES[GRAPHS.index(name)]) if name in GRAPHS else case(name)


def scenario_of(recipe: Recipe) -> dpda.Scenario:
    chance = random.Random(recipe.graph)
    edges = topohub.get(f"topozoo/{recipe.graph}")["edges"]
    graph = nx.Graph([(f"n{edge['source']}", f"n{edge['target']}") for edge in edges])
    flows = [_flow(recipe.mix, graph, chance) for _ in range(chance.randint(*recipe.flows))]
    paths = [_shortest_path(graph, flow) for flow in flows]

    speeds = {frozenset(ends): chance.choice(recipe.speeds) for ends in graph.edges}
    asked: Counter[tuple[str, str]] = Counter()
    for flow, path in zip(flows, paths, strict=True):
        asked.update(dict.fromkeys(path, flow["max_rate"]))
    median = statistics.median(rate / speeds[frozenset(arc)] for arc, rate in asked.items())
    for ends, link in graph.edges.items():
        link["capacity"] = float(f"{speeds[frozenset(ends)] * median / recipe.load:.3g}")

    promised: Counter[tuple[str, str]] = Counter()
    for flow, path in zip(flows, paths, strict=True):
        if recipe.mix == "guarantees" and flow["utility"] in VIDEO and chance.random() < GUARANTEED:
            rate = PRESETS[flow["utility"]].rates[0]
            if all(promised[arc] + rate <= graph.edges[arc]["capacity"] / 2 for arc in path):
                flow["min_rate"] = rate
                promised.update(dict.fromkeys(path, rate))
    return dpda.Scenario.from_networkx(graph, flows, name=recipe.graph)


def _shortest_path(graph: nx.Graph, flow: Fields) -> list[tuple[str, str]]:
    return list(itertools.pairwise(nx.shortest_path(graph, flow["source"], flow["destination"])))


def _flow(mix: str, graph: nx.Graph, chance: random.Random) -> Fields:
    source, destination = chance.sample(sorted(graph), 2)
    kinds = {"video": ["video"], "ladders": ["ladder"]}
    kind = chance.choice(kinds.get(mix, ["video", "video", "ladder", "sigmoid", "log"]))
    top = round(chance.lognormvariate(1.8, 0.6), 2)
    utility: str | Fields
    if kind == "video":
        utility = chance.choice(VIDEO)
        top = PRESETS[utility].rates[-1]
    elif kind == "ladder":
        rungs = chance.randint(1, 5)
        steps = [*sorted(chance.sample(range(1, 20), rungs - 1)), 20]
        rates = [round(top * step / 20, 4) for step in steps]
        values = sorted(chance.sample(range(1, 25), rungs))
        utility = {"type": "ladder", "rates": rates, "values": values}
    elif kind == "sigmoid":
        utility = {"type": "sigmoid", "midpoint": top / 2, "steepness": 12 / top}
    else:
        utility = {"type": "log", "scale": top / 10}
    worth = {"sigmoid": 15, "log": 6}.get(kind, 1)  # so that every kind tops out at about 15
    weight = round(worth * chance.lognormvariate(0, 0.4), 2)
    ends = {"source": source, "destination": destination}
    return ends | {"utility": utility, "weight": weight, "max_rate": top}
