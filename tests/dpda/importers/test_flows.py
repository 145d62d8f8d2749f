"""Flows from demands, read or made up."""

import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

from dpda.importers import gravity
from dpda.importers.flows import UTILITIES
from tests.dpda.importers.samples import DEMANDS, GRAPHML, LINKS
from tests.dpda.importers.views import demands


def link_list(graph):
    chance = random.Random(0)
    rows = (f"n{a},n{b},{chance.choice([10, 100, 1000])}\n" for a, b in graph.edges())
    return "from,to,capacity\n" + "".join(rows)


@pytest.mark.parametrize("utility", UTILITIES)
def test_a_utility_is_scaled_to_its_demand(imported, utility):
    scenario = imported(LINKS, DEMANDS, utility=utility).scenario
    shares = np.array([0.05, 0.3, 0.7, 0.999, 1])
    large, small = (scenario.shape(flow).value(shares * flow.max_rate) for flow in scenario.flows)
    assert large == pytest.approx(small, rel=1e-4)
    assert large[-1] > large[-2]


def test_repeated_demands_get_names_of_their_own(imported):
    flows = imported(LINKS, "from,to,demand\n" + "NO,010,1\n" * 3).scenario.flows
    assert [flow.name for flow in flows] == ["NO>010", "NO>010.2", "NO>010.3"]


def test_a_demand_may_not_name_a_repeated_label(imported, refused):
    traffic = "from,to,demand\nBodø,Hub,1"
    assert "could be any of Hub (1), Hub (2)" in refused(GRAPHML, traffic, default_capacity=1)
    result = imported(GRAPHML, traffic.replace("Hub", "Hub (2)"), default_capacity=1)
    assert demands(result) == [("Bodø", "Hub (2)", 1)]


def test_the_seed_decides_made_up_demands(imported):
    text = link_list(nx.petersen_graph())
    first, again, other = (demands(imported(text, flows=20, seed=seed)) for seed in (1, 1, 2))
    assert len(first) == 20
    assert first == again != other


def test_made_up_demands_cover_the_joined_pairs_evenly(imported):
    result = imported("from,to,capacity\na,b,1\nb,c,1\nx,y,1", mode="oneway", flows=8)
    pairs = Counter(source + destination for source, destination, _ in demands(result))
    assert pairs == {"ab": 2, "ac": 2, "bc": 2, "xy": 2}


def test_a_seed_gives_the_demands_that_it_always_has(imported):
    made = demands(imported(link_list(nx.petersen_graph()), flows=3, seed=1))
    assert made == [("n0", "n3", 111.0), ("n2", "n1", 251.0), ("n6", "n9", 380.0)]


@pytest.mark.parametrize(
    ("graph", "mode"),
    [
        (nx.connected_watts_strogatz_graph(300, 4, 0.1, seed=0), "duplex"),
        (nx.gnm_random_graph(300, 900, seed=0, directed=True), "oneway"),
        (nx.disjoint_union_all([nx.cycle_graph(3)] * 100), "shared"),
    ],
    ids=["small world", "one way", "in parts"],
)
def test_estimated_loads_size_demands_about_as_exact_ones_do(imported, monkeypatch, graph, mode):
    exact = demands(imported(link_list(graph), mode=mode))
    monkeypatch.setattr(gravity, "EXACT_UP_TO", 0)
    estimated = demands(imported(link_list(graph), mode=mode))
    assert [flow[:2] for flow in estimated] == [flow[:2] for flow in exact]
    assert estimated != exact
    assert 0.9 < sum(flow[2] for flow in estimated) / sum(flow[2] for flow in exact) < 1.4


def share_that_fits(scenario):
    """The largest common share of all demands that any routing at all can carry."""
    graph, flows = scenario.network.graph, scenario.flows
    nodes, arcs = list(graph), list(graph.edges)
    incidence = nx.incidence_matrix(graph, nodes, arcs, oriented=True).toarray()
    wanted = [
        flow.max_rate * ((node == flow.destination) - (node == flow.source))
        for flow in flows
        for node in nodes
    ]
    conservation = np.c_[np.kron(np.eye(len(flows)), incidence), -np.array(wanted)]
    pools = [
        [arc == (tail, head) or (shared and arc == (head, tail)) for arc in arcs] * len(flows) + [0]
        for tail, head, _, shared in scenario.capacities()
    ]
    limits = [constraint.capacity for constraint in scenario.capacities()]
    objective = np.r_[np.zeros(len(flows) * len(arcs)), -1]
    return linprog(objective, pools, limits, conservation, np.zeros(len(wanted))).x[-1]


@pytest.mark.parametrize("mode", ["duplex", "shared"])
@pytest.mark.parametrize("flows", [1, 20])
@pytest.mark.parametrize(
    "graph",
    [nx.complete_graph(6), nx.cycle_graph(9), nx.star_graph(6), nx.petersen_graph()],
    ids=["mesh", "ring", "star", "petersen"],
)
def test_made_up_demands_congest_the_network_without_swamping_it(imported, graph, flows, mode):
    assert 0.1 < share_that_fits(imported(link_list(graph), flows=flows, mode=mode).scenario) < 0.85
