"""The same rates, on shorter routes and with fewer splits."""

import pytest
from pytest import approx

from node_daemon.solve.recovery.shortening import (
    close_small_shares,
    return_to_shortest_paths,
    shorten,
)
from node_daemon.solve.rerouting import better_routes
from tests.networks import ladder
from tests.node_daemon.lockstep import LOG, Nodes, along, traffic


def triangle(direct):
    return [("b", "c", direct), ("b", "a", 9), ("a", "c", 9)]


@pytest.mark.parametrize(
    ("direct", "after"),
    [(4, along(("bc", 4))), (3.9, along(("bc", 1), ("bac", 3)))],
    ids=["it fits", "it does not"],
)
def test_a_detour_is_given_up_if_all_fits_on_the_shortest_path(direct, after):
    nodes, before = Nodes.of(triangle(direct), [("b", "c", LOG)]), along(("bc", 1), ("bac", 3))
    assert traffic(nodes.each(lambda node: shorten(node.allocation({"f0": 4}, before)))) == after


def test_a_small_share_joins_the_main_path_even_if_that_is_the_longer():
    nodes, before = Nodes.of(triangle(1), [("b", "c", LOG)]), along(("bc", 0.001), ("bac", 3.999))
    after = nodes.each(lambda node: shorten(node.allocation({"f0": 4}, before)))
    assert traffic(after) == approx(along(("bac", 4)))


def test_of_two_detours_the_one_that_fits_is_given_up():
    links = [*triangle(5), ("c", "d", 9)]
    nodes = Nodes.of(links, [("b", "c", LOG), ("b", "d", LOG)])
    before, rates = along(("bac", 4), ("bacd", 2)), {"f0": 4, "f1": 2}
    after = nodes.each(lambda node: shorten(node.allocation(rates, before)))
    assert traffic(after) == along(("bac", 4), ("bcd", 2))


@pytest.mark.parametrize(
    ("utility", "tol", "dropped"),
    [(LOG, 1e-3, True), (LOG, 1e-5, False), (ladder([4.002], [1]), 1e-3, False)],
    ids=["a smooth flow bears it", "it costs too much", "a rung needs it"],
)
def test_a_small_share_beside_a_full_link(utility, tol, dropped):
    nodes, before = Nodes.of(triangle(4), [("b", "c", utility)]), along(("bc", 4), ("bac", 0.002))

    def program(node):
        rates = node.own({"f0": 4.002})
        best = yield from node.appraiser.candidate(node.routes, rates, node.splits(before))
        return (yield from close_small_shares(best, node.appraiser, tol)).allocation

    assert traffic(nodes.each(program)) == approx(along(("bc", 4)) if dropped else before)


@pytest.mark.parametrize(
    ("to_c", "to_d", "paths"),
    [(9, 9, ["ac", "ad"]), (1, 9, ["abc", "ad"]), (1, 1, ["abc", "abd"])],
    ids=["both", "one", "neither"],
)
def test_each_destination_that_fits_returns_to_its_shortest_paths(to_c, to_d, paths):
    links = [("a", "b", 9), ("b", "c", 9), ("b", "d", 9), ("a", "c", to_c), ("a", "d", to_d)]
    nodes = Nodes.of(links, [("a", "c", LOG), ("a", "d", LOG)], routing="adaptive")

    def program(node):
        direct, dear = node.on_arcs(along(("ac", 1), ("ad", 1))), node.on_links({"ac": 1, "ad": 1})
        node.routes = yield from better_routes(node.routes, direct, dear)
        node.arcs = node.routes.arcs
        detours = node.allocation({"f0": 2, "f1": 2}, along(("abc", 2), ("abd", 2)))
        return (yield from return_to_shortest_paths(detours, node.distances))

    assert traffic(nodes.each(program)) == along(*((path, 2) for path in paths))
