"""Cutting traffic until it fits: offers, shortlists, and who loses what."""

import math

import numpy as np
import pytest
from pytest import approx

from node_daemon.solve.allocation import cut_to_fit, in_proportion, overloads
from node_daemon.solve.incumbent import Appraiser
from node_daemon.solve.recovery.eviction import evict, fewest_drops
from node_daemon.solve.recovery.offers import offers_of
from node_daemon.solve.recovery.shortlists import merge_shortlists
from tests.networks import ladder
from tests.node_daemon.lockstep import LOG, Nodes, along, flow_of, sources_of

VIDEO = ladder([1, 2, 4], [2, 3, 5])


def line(first, second):
    return [("a", "b", first), ("b", "c", second)]


def cut_in_proportion(nodes, rates, table):
    def program(node):
        own = node.own(rates)[:, None]
        on_arcs = yield from node.routes.push(own, node.splits(table))
        excess = overloads(node.routes, on_arcs[:, 0])
        return (yield from cut_to_fit(node.routes, excess, own, on_arcs, in_proportion))

    found = nodes.each(program)
    return nodes.by_flow({name: rates for name, (rates, _) in found.items()}), found


@pytest.mark.parametrize(
    ("capacities", "left"),
    [((9, 8), [6, 2]), ((9, 4), [3, 1]), ((3, 8), [3, 2]), ((4, 4), [3, 1])],
    ids=["no overload", "the second link", "the first link", "one cut relieves both"],
)
def test_a_links_excess_is_cut_at_the_sources(capacities, left):
    nodes = Nodes.of(line(*capacities), [("a", "c", LOG), ("b", "c", LOG)])
    rates, _ = cut_in_proportion(nodes, {"f0": 6, "f1": 2}, {})
    assert list(rates.values()) == left


def test_only_the_overloaded_path_of_a_split_flow_is_cut():
    nodes = Nodes.of([("b", "c", 9), ("b", "a", 9), ("a", "c", 1)], [("b", "c", LOG)])
    rates, found = cut_in_proportion(nodes, {"f0": 6}, along(("bc", 3), ("bac", 3)))
    assert (rates, found["b"][1].tolist()) == ({"f0": 4}, [0.25, 0.75])


@pytest.mark.parametrize(("cut", "taken"), [(2, [0.5, 1.5]), (8, [4, 4]), (99, [10, 6])])
def test_the_smallest_tier_goes_first_and_in_proportion(cut, taken):
    tiers = np.array([[10.0, 1], [6, 3]])
    assert in_proportion(np.array([0, 0]), np.array([cut], float), tiers) == approx(taken)


@pytest.mark.parametrize(
    ("utility", "limits", "charge", "harmless", "drop", "harm"),
    [
        (VIDEO, {}, 0, 0, 2, 5 - 3),
        (VIDEO, {"min_rate": 3}, 0, 0, 1, 5 - 3),
        (VIDEO, {"min_rate": 4}, 0, 0, 0, 0),
        (VIDEO, {}, 0.5, 0, 2, 5 - 3 + 0.5),
        (LOG, {}, 0, 0.4, 0, 0),
        (LOG, {"min_rate": 3.9}, 0, 0.1, 0, 0),
        (LOG, {}, 0.2, 0.036, 1.964, math.log(4.964 / 3) + 0.2),
        ({"type": "points", "rates": [0, 3.99, 4], "values": [0, 0, 7]}, {}, 0, 0, 4, 7),
    ],
    ids=[
        "a rung",
        "down to a guarantee",
        "all guaranteed",
        "a rung in force",
        "a smooth curve",
        "a curve near its guarantee",
        "a curve in force",
        "a cliff",
    ],
)
def test_what_a_flow_at_rate_4_offers(utility, limits, charge, harmless, drop, harm):
    rates = np.array([4.0])
    appraiser = Appraiser(sources_of(flow_of(utility, **limits)), rates, np.array([charge], float))
    offers = offers_of(appraiser, rates)
    assert [*offers.harmless, *offers.drops, *offers.harms] == approx([harmless, drop, harm], 1e-5)


def test_a_shortlist_keeps_the_lowest_ranks_and_an_entry_that_came_two_ways_once():
    links = [("a", "b", 1), ("a", "c", 1), ("b", "d", 1), ("c", "d", 1), ("d", "e", 1)]
    arcs = Nodes.of(links, [("a", "e", LOG), ("d", "e", LOG)])["d"].arcs
    entering = np.array([[[1, 2], [7, 1], [0, 0]], [[1, 3], [5, 1], [9, 1]]], float)
    lists = merge_shortlists(arcs, entering, own=np.array([[6.0, 4]]))
    assert lists.tolist() == [[[1, 3], [5, 1], [6, 4]]]


@pytest.mark.parametrize(
    ("need", "victims", "harm"),
    [(1, [0], 2), (2, [1], 3), (5, [2], 4), (6, [2, 0], 6), (8, [2, 1, 0], 9)],
)
def test_the_least_harmful_drops_that_free_enough(need, victims, harm):
    found, total = fewest_drops(need, sizes=np.array([1.0, 2, 5]), harms=np.array([2.0, 3, 4]))
    assert (found.tolist(), total) == (victims, harm)


def test_too_few_drops_do_infinite_harm():
    assert fewest_drops(4, np.array([1.0, 2]), np.ones(2))[1] == math.inf


@pytest.mark.parametrize(
    ("flows", "capacity", "left"),
    [
        ([("a", 5), ("a", 1), ("b", 3)], 4, [2, 0, 2]),
        ([("a", 5), ("a", 3), ("b", 1)], 4, [2, 2, 0]),
        ([("a", 5), ("a", 1), ("b", 3)], 2, [2, 0, 0]),
        ([("a", 1), ("a", 3), ("b", 2)], 5, [1, 2, 2]),
    ],
    ids=["upstream", "at the link", "two", "no more than the excess"],
)
def test_eviction_cuts_the_rung_that_is_worth_least(flows, capacity, left):
    nodes = Nodes.of(line(9, capacity), [(a, "c", ladder([2], [worth])) for a, worth in flows])
    assert evicted(nodes, [2, 2, 2]) == approx(left)


def test_a_smooth_flow_gives_way_before_a_rung_and_a_rung_before_a_guarantee():
    flows = [("a", "c", LOG, {"min_rate": 2}), ("a", "c", ladder([2], [9])), ("b", "c", LOG)]
    assert evicted(Nodes.of(line(9, 5.9), flows), [2, 2, 2]) == approx([2, 2, 1.9])
    assert evicted(Nodes.of(line(9, 4), flows), [2, 2, 2]) == approx([2, 0.2, 1.8])
    assert evicted(Nodes.of(line(9, 2), flows), [2, 2, 2]) == approx([2, 0, 0])


def evicted(nodes, rates):
    rates = {f"f{index}": rate for index, rate in enumerate(rates)}

    def program(node):
        offers = offers_of(node.appraiser, node.own(rates))
        return (yield from evict(node.routes, offers, node.splits({})))[0]

    left = nodes.by_flow(nodes.each(program))
    return [left[name] for name in rates]
