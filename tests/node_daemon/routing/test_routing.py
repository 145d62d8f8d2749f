"""Distance vectors, next hops, and sweeps along them."""

import math
import random

import networkx as nx
import numpy as np
import pytest

from node_daemon.routing.bush import relabel, repair_labels
from node_daemon.routing.next_hops import routes_down, shortest_hops
from node_daemon.solve.allocation import pushed
from tests.networks import ladder, random_scenario, scenario_of, with_uneven_links
from tests.node_daemon.lockstep import LOG, Nodes, along, arc_names, assert_no_loop, traffic

# From a to d: directly, by b, and by c and b.
KITE = [("a", "d", 1), ("a", "b", 5), ("b", "d", 4), ("a", "c", 3), ("c", "b", 2)]
ALL_WAYS = {"next_hops": {"a": ["b", "c", "d"], "c": ["b"], "b": ["d"]}}
TRIANGLE = [("a", "b", 10), ("a", "c", 10), ("b", "c", 10)]


def hops_of(routes):
    return {arc for one in routes.values() for arc in arc_names(one.arcs)}


def next_hops(nodes):
    return hops_of({name: node.routes for name, node in nodes.nodes.items()})


@pytest.mark.parametrize("routing", ["downhill", "ecmp"])
@pytest.mark.parametrize("seed", range(12))
def test_the_nodes_work_out_the_scenarios_distances_and_next_hops(seed, routing):
    scenario = random_scenario(seed, (4, 12), kinds=("ladder",), routing=routing)
    scenario = with_uneven_links(scenario, seed)
    nodes, graph = Nodes(scenario), nx.DiGraph()
    for link in scenario.links:
        graph.add_edges_from(link.arcs(), weight=link.weight)
    for name, node in nodes.nodes.items():
        far = nx.shortest_path_length(graph, name, weight="weight")
        expected = [far.get(destination, math.inf) for destination in node.topology.destinations]
        assert node.distances.own.tolist() == expected
    wanted = {
        (flow.destination, tail, head)
        for flow in scenario.flows
        for tail, heads in scenario.next_hops(flow).items()
        for head in heads
    }
    assert next_hops(nodes) == wanted
    by_class = nx.DiGraph([((name, tail), (name, head)) for name, tail, head in wanted])
    assert {node.routes.longest for node in nodes.nodes.values()} == {
        nx.dag_longest_path_length(by_class)
    }


@pytest.mark.parametrize(
    ("routing", "source", "paths"),
    [("downhill", "b", ["bc", "bac"]), ("downhill", "a", ["ac"]), ("ecmp", "b", ["bc"])],
)
def test_downhill_goes_sideways_to_an_earlier_name_and_ecmp_never(routing, source, paths):
    nodes = Nodes.of(TRIANGLE, [(source, "c", LOG)], routing=routing)
    assert next_hops(nodes) == set(along(*((path, 1) for path in paths)))


def test_replies_go_against_a_one_way_link_only_where_there_is_no_other_way():
    ring = [("a", "b", 1, "oneway"), ("b", "c", 1), ("c", "a", 1), ("c", "d", 1, "oneway")]
    nodes = Nodes.of(ring, [("b", "a", LOG)])
    hops = nodes.each(lambda node: shortest_hops(node.topology, node.distances))
    assert hops == {"a": {}, "b": {"a": "c"}, "c": {"a": "a"}, "d": {"a": "c"}}


@pytest.fixture(scope="module")
def kite():
    return Nodes.of(KITE, [("a", "d", LOG, ALL_WAYS), ("b", "d", LOG)])


def test_a_push_splits_and_joins_traffic_in_as_many_exchanges_as_the_longest_route(kite):
    given = kite["a"].topology.classes[-1]
    shares = {(given, "a", "d"): 1, (given, "a", "b"): 2, (given, "a", "c"): 5}
    rates = {"f0": 4, "f1": 1}
    found = kite.each(lambda node: pushed(node.routes, node.own(rates), node.splits(shares)))
    paths = along(("ad", 0.5), ("abd", 1), ("acbd", 2.5))
    expected = {(given, tail, head): rate for (_, tail, head), rate in paths.items()}
    assert (traffic(found), kite.exchanges) == (expected | {("d", "b", "d"): 1}, 3)


@pytest.mark.parametrize(
    ("sweep", "figures", "by_hop", "flows"),
    [
        ("cheapest", {"ad": 9, "ab": 4, "bd": 2, "ac": 1, "cb": 0.5}, [6, 3.5, 9], [3.5, 2]),
        ("widest", {"ad": 1, "ab": 5, "bd": 4, "ac": 3, "cb": 2}, [4, 2, 1], [4, 4]),
    ],
)
def test_the_best_way_on_comes_back_to_each_source(kite, sweep, figures, by_hop, flows):
    found = kite.each(lambda node: getattr(node.routes, sweep)(node.on_links(figures)))
    own = {name: onward.rows[kite[name].arcs.flow_row] for name, onward in found.items()}
    assert list(kite.by_flow(own).values()) == flows
    arcs = kite["a"].arcs
    assert found["a"].hops[arcs.out.row == arcs.flow_row[0]].tolist() == by_hop  # b, c, d


def test_a_ceiling_adds_up_the_paths_and_is_never_under_the_true_maximum(kite):
    """The most that a can send is 5: its paths by b and by c share a link."""
    ceilings = kite.each(lambda node: node.routes.rate_ceilings())
    assert kite.by_flow(ceilings) == {"f0": 1 + 4 + 2, "f1": 4 + 1}


def test_a_shared_link_has_one_price_for_both_directions():
    nodes = Nodes.of([("a", "b", 1, "shared")], [("a", "b", LOG), ("b", "a", LOG)])
    found = nodes.each(lambda node: node.routes.cheapest(node.on_links({"ab": 3})))
    assert [onward.hops.tolist() for onward in found.values()] == [[3], [3]]


def rerouted(nodes, table, prices):
    def program(node):
        rates, link_prices = node.on_arcs(table), node.on_links(prices)
        labels = yield from relabel(node.routes, rates, link_prices, max(prices.values()))
        return (yield from routes_down(node.topology, labels, 1))

    return nodes.each(program)


def test_a_dear_link_opens_a_way_round_it_and_keeps_its_traffic():
    nodes = Nodes.of(TRIANGLE, [("a", "c", LOG)], routing="adaptive")
    assert next_hops(nodes) == set(along(("ac", 1)))
    routes = rerouted(nodes, along(("ac", 10)), {"ac": 1})
    assert hops_of(routes) == set(along(("ac", 1), ("abc", 1)))


def test_an_idle_hop_is_turned_round_when_the_cheaper_way_is_back_over_it():
    nodes = Nodes.of(TRIANGLE, [("a", "c", LOG), ("b", "c", LOG)], routing="adaptive")
    assert ("c", "b", "a") in next_hops(nodes)
    idle = rerouted(nodes, along(("ac", 1), ("bc", 1)), {"ac": 1})
    assert hops_of(idle) == set(along(("ac", 1), ("abc", 1)))
    busy = rerouted(nodes, along(("bac", 1), ("bc", 1)), {"ac": 1})
    assert hops_of(busy) == set(along(("bac", 1), ("bc", 1)))


@pytest.mark.parametrize("seed", range(10))
def test_no_prices_or_rates_make_a_loop_or_cut_a_source_off(seed):
    chance = random.Random(seed)
    scenario = random_scenario(seed, (5, 10), kinds=("ladder",), routing="adaptive")
    nodes = Nodes(with_uneven_links(scenario, seed))
    for _ in range(3):
        table = {arc: chance.choice([0, 1e-9, 1, 5]) for arc in sorted(next_hops(nodes))}
        pools = sorted({p.tail + p.head for n in nodes.nodes.values() for p in n.topology.pools})
        prices = {pool: chance.choice([0, 1e-18, 1]) for pool in pools} | {pools[0]: 1}
        routes = rerouted(nodes, table, prices)
        assert_no_loop(hops_of(routes))
        for name, node in nodes.nodes.items():
            node.routes, node.arcs = routes[name], routes[name].arcs
            assert node.arcs.routed.all()


def test_a_repair_raises_only_the_labels_that_have_no_lower_neighbour_left():
    """The labels are from before a lost its link to d. That of c is high, and stays."""
    links = [("a", "b", 1), ("b", "d", 1), ("c", "d", 1), ("e", "a", 1)]
    nodes = Nodes(scenario_of(links, [("e", "d", ladder([1], [1]))], routing="adaptive"))
    earlier = {"a": 1, "b": 5, "c": 9, "d": 0, "e": 20}
    found = nodes.each(lambda node: repair_labels(node.topology, np.array([earlier[node.name]])))
    assert {name: labels.own[0] for name, labels in found.items()} == earlier | {"a": 6}
