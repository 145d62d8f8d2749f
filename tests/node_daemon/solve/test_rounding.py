"""Handing out capacity: admission, rounding a relaxed point off, and trades."""

import numpy as np
import pytest
from pytest import approx

from node_daemon.solve.incumbent import Appraiser
from node_daemon.solve.recovery.admission import admit, serve
from node_daemon.solve.recovery.bids import Bids
from node_daemon.solve.recovery.trades import trade
from tests.networks import ladder
from tests.node_daemon.lockstep import LOG, Nodes, along, flow_of, sources_of, traffic

VIDEO = ladder([1, 2, 4], [2, 3, 5])


def line(first, second):
    return [("a", "b", first), ("b", "c", second)]


def two_paths(direct, detour):
    """From b to c, directly and by a."""
    return [("b", "c", direct), ("b", "a", detour), ("a", "c", detour)]


@pytest.mark.parametrize(
    ("supply", "grants"),
    [(20, [5, 4, 1]), (8, [3, 4, 1]), (7, [2, 4, 1]), (3.5, [2.5, 0, 1]), (0, [0, 0, 0])],
)
def test_leads_are_served_by_priority_skipping_those_too_large_and_then_the_rest(supply, grants):
    # The total, and the lead's amount, least useful grant and priority.
    requests = np.array([[5.0, 2, 2, 5], [4, 4, 4, 9], [1, 1, 1, 1]])
    assert serve(np.zeros(3, int), np.array([supply], float), requests).tolist() == grants


@pytest.mark.parametrize(
    ("width", "amount", "priority"),
    [(9, 3, 1), (2.5, 1, 1), (0.9, 0, 0)],
    ids=["the top rung", "the rung that fits", "none fits"],
)
def test_what_a_flow_on_its_first_rung_bids(width, amount, priority):
    bids = Bids(Appraiser(sources_of(flow_of(VIDEO))))
    asked = bids.bid(np.array([1.0]), np.array([width], float))
    assert [*asked.amounts, *asked.priorities] == approx([amount, priority], 1e-5)


def admitted(nodes, rates, table, prices):
    def program(node):
        rounding = yield from node.rounding(prices)
        bids = Bids(node.appraiser)
        start = node.allocation(rates, table)
        cheapest = yield from node.routes.cheapest(rounding.link_prices)
        return (yield from admit(start, cheapest.hops, bids.bid, bids.accept))

    return nodes.each(program)


@pytest.mark.parametrize(("worth", "rates"), [(3, [2, 0]), (1, [0, 2])])
def test_a_link_admits_the_request_that_gains_most_for_its_size(worth, rates):
    nodes = Nodes.of(line(9, 3), [("a", "c", ladder([2], [worth])), ("b", "c", ladder([2], [2]))])
    found = admitted(nodes, {}, {}, {})
    assert list(nodes.rates(found).values()) == rates
    assert traffic(found) == along(("abc" if rates[0] else "bc", 2))


@pytest.mark.parametrize(
    ("direct", "prices", "path"),
    [(2, {}, "bc"), (2, {"bc": 1}, "bac"), (1.9, {"ba": 1}, "bac")],
    ids=["shortest", "cheapest", "wide enough"],
)
def test_a_request_takes_the_cheapest_path_that_is_wide_enough(direct, prices, path):
    nodes = Nodes.of(two_paths(direct, 5), [("b", "c", ladder([2], [1]))])
    assert traffic(admitted(nodes, {}, {}, prices)) == along((path, 2))


def test_admission_says_when_nobody_asks():
    nodes = Nodes.of(line(9, 3), [("a", "c", VIDEO)])
    assert set(admitted(nodes, {"f0": 2}, along(("abc", 2)), {}).values()) == {None}


def rounded_off(nodes, rates, table, prices):
    def program(node):
        rounding = yield from node.rounding(prices)
        return (yield from rounding.round_off(node.problem, node.iterate(rates, table, prices)))

    return nodes.each(program)


def outcome(nodes, candidates):
    (utility,) = {found.utility for found in candidates.values()}
    allocations = {name: found.allocation for name, found in candidates.items()}
    return utility, nodes.rates(allocations), traffic(allocations)


def test_a_flow_between_rungs_goes_down_and_another_takes_up_what_it_leaves():
    flows = [
        ("a", "c", ladder([3], [6])),
        ("b", "c", ladder([4], [4])),
        ("b", "c", ladder([2], [1])),
    ]
    nodes = Nodes.of(line(9, 5), flows)
    found = rounded_off(nodes, {"f0": 3, "f1": 2}, along(("abc", 3), ("bc", 2)), {"bc": 1})
    rates = {"f0": 3, "f1": 0, "f2": 2}
    assert outcome(nodes, found) == (7, rates, along(("abc", 3), ("bc", 2)))


def test_a_flow_that_is_almost_on_a_rung_is_put_there_and_mended_on_another_path():
    nodes = Nodes.of(two_paths(3, 1), [("b", "c", ladder([4], [4]))])
    found = rounded_off(nodes, {"f0": 3.95}, along(("bc", 3.95)), {})
    assert outcome(nodes, found) == (4, {"f0": 4}, along(("bc", 3), ("bac", 1)))


def test_there_is_no_allocation_where_a_guarantee_cannot_be_kept():
    nodes = Nodes.of(line(9, 3), [(a, "c", LOG, {"min_rate": 2}) for a in "ab"])
    found = rounded_off(nodes, {"f0": 2, "f1": 2}, along(("abc", 2), ("bc", 2)), {})
    assert set(found.values()) == {None}


def traded(nodes, rates, table):
    def program(node):
        rounding = yield from node.rounding({})
        return (yield from trade(rounding, node.allocation(rates, table)))

    return nodes.each(program)


def long_flow_against_two_short(worth):
    flows = [("a", "c", ladder([2], [worth])), *((a, b, ladder([2], [2])) for a, b in ("ab", "bc"))]
    nodes = Nodes.of(line(3, 3), flows)
    return nodes, traded(nodes, {"f1": 2, "f2": 2}, along(("ab", 2), ("bc", 2)))


def test_a_trade_is_made_if_it_gains_more_than_the_flows_on_all_its_links_lose():
    expected = 4.5, {"f0": 2, "f1": 0, "f2": 0}, along(("abc", 2))
    assert outcome(*long_flow_against_two_short(4.5)) == expected
    assert set(long_flow_against_two_short(3.5)[1].values()) == {None}


def test_of_two_bids_for_one_link_the_more_profitable_wins():
    flows = [(a, "c", ladder([2], [worth])) for a, worth in (("a", 5), ("b", 4), ("b", 1))]
    nodes = Nodes.of(line(9, 3), flows)
    found = traded(nodes, {"f2": 2}, along(("bc", 2)))
    assert outcome(nodes, found)[:2] == (5, {"f0": 2, "f1": 0, "f2": 0})
