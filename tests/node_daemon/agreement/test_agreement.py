"""Lockstep programs, the tree, and what the nodes agree over it."""

import networkx as nx
import pytest

from node_daemon.agreement.fixed_point import fixed_point
from node_daemon.agreement.lockstep import PeerError, both, during, idle, with_everyone
from node_daemon.agreement.tree import Max, Sum, grow_tree
from tests.node_daemon.lockstep import Lockstep

LINE = nx.path_graph("abcde")


def grown(graph, root):
    network = Lockstep({name: list(graph[name]) for name in graph})
    programs = {n: grow_tree(n, float(n == root), f"of {n}", len(graph[n])) for n in graph}
    return network, network.run(programs)


@pytest.mark.parametrize("seed", range(10))
def test_the_most_central_node_roots_a_breadth_first_tree(seed):
    graph = nx.relabel_nodes(
        nx.connected_watts_strogatz_graph(12, 2 + seed % 3, 0.5, seed=seed), str
    )
    network, trees = grown(graph, "3")
    depths = nx.shortest_path_length(graph, "3")
    assert {name: tree.depth for name, tree in trees.items()} == depths
    shared = {(tree.root, tree.session, tree.height) for tree in trees.values()}
    assert shared == {("3", "of 3", max(depths.values()))}
    names = network.neighbours
    upwards = {(n, names[n][tree.parent]) for n, tree in trees.items() if n != "3"}
    assert upwards == {(names[n][child], n) for n, tree in trees.items() for child in tree.children}


def test_figures_come_back_under_their_names_after_twice_the_height():
    network, trees = grown(LINE, "b")
    loads = dict(zip("abcde", (1, 2, 9, 4, 0), strict=True))
    agreed = network.run(
        {n: trees[n].agree(load=Sum(x), peak=Max(x), least=Max(-x - 1)) for n, x in loads.items()}
    )
    assert [vars(one) for one in agreed.values()] == [{"load": 16, "peak": 9, "least": -1}] * 5
    assert network.exchanges == 2 * 3


def test_an_agreement_crosses_each_link_of_the_tree_twice_and_no_other():
    network, trees = grown(nx.cycle_graph("abcdefg"), "a")
    network.run({name: tree.total(1) for name, tree in trees.items()})
    assert (network.exchanges, network.messages) == (2 * 3, 2 * 6)


def test_all_nodes_get_the_same_bits_of_a_sum_that_depends_on_its_order():
    network, trees = grown(LINE, "c")
    parts = dict(zip("abcde", (1e16, 1, -1e16, 0.1, 0.2), strict=True))
    assert len({*network.run({n: trees[n].total(x) for n, x in parts.items()}).values()}) == 1


def test_a_union_is_in_order_and_has_each_name_once():
    network, trees = grown(LINE, "a")
    given = {"a": ["z"], "c": ["y", "z"], "e": ["x"]}
    agreed = network.run({name: tree.union(given.get(name, ())) for name, tree in trees.items()})
    assert list(agreed.values()) == [["x", "y", "z"]] * 5


def test_a_node_alone_agrees_with_itself_at_once():
    network, trees = grown(nx.path_graph("a"), "a")
    assert (network.run({"a": trees["a"].total(7)}), network.exchanges) == ({"a": 7}, 0)


def test_a_peer_with_other_figures_is_refused():
    network, trees = grown(nx.path_graph("ab"), "a")
    with pytest.raises(PeerError, match="2 figures, not 1"):
        network.run({"a": trees["a"].total(1), "b": trees["b"].agree(x=Sum(1), y=Sum(2))})


def test_two_programs_take_as_long_as_the_longer():
    network, trees = grown(LINE, "c")

    def late(tree, figure):
        yield from idle(3)
        return (yield from tree.largest(figure))

    results = network.run({n: both(t.total(1), late(t, t.depth)) for n, t in trees.items()})
    assert ({*results.values()}, network.exchanges) == ({(5, 2)}, 3 + 4)


def test_a_background_program_hears_every_exchange_of_the_main_one():
    network, trees = grown(nx.path_graph("ab"), "a")
    heard = []

    def chatter(name):
        while True:
            heard.extend((yield with_everyone([name])))

    results = network.run({n: during(tree.total(1), chatter(n)) for n, tree in trees.items()})
    assert (results, heard) == ({"a": 2, "b": 2}, ["b", "a"] * 2)


@pytest.mark.parametrize("expected", [0, 1, 2, 3, 7, 40])
def test_a_fixed_point_is_reached_however_long_it_was_expected_to_take(expected):
    """News of the end of a long way round takes 11 exchanges, on a tree of height 1."""
    graph = nx.relabel_nodes(nx.wheel_graph(13), str)
    network, trees = grown(graph, "0")

    def count_on(name):
        neighbours, before = network.neighbours[name], str(int(name) - 1)

        def respond(heard):
            own = heard[neighbours.index(before)] + 1 if int(name) > 1 else 0
            return [own] * len(neighbours)

        return fixed_point(trees[name], [0] * len(neighbours), respond, expected)

    heard = network.run({name: count_on(name) for name in graph})["0"]
    assert heard == [int(name) - 1 for name in network.neighbours["0"]]
