"""Holds on flows: a dive's decisions, branches, and the bonus for keeping a rate."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from node_daemon.solve.certificate import certify
from node_daemon.solve.incumbent import MOST_CHARGED, Appraiser
from node_daemon.solve.recovery import tuning
from node_daemon.solve.recovery.anchoring import anchored, with_bonus
from node_daemon.solve.recovery.branching import Branches, envelope_gap
from node_daemon.solve.recovery.dive import decide, dive, stage_rounds
from tests.networks import ladder
from tests.node_daemon.lockstep import LOG, Nodes, along, flow_of, sources_of

TWO_RUNGS = ladder([4, 8], [10, 14])


def decided(utility, rate, largest, sources=None):
    sources = sources or sources_of(flow_of(utility, max_rate=8))
    return decide(sources, np.array([rate], float), largest, draws=np.array([0.5]))


@pytest.mark.parametrize(
    ("utility", "rate", "largest", "peak", "boosted"),
    [
        (TWO_RUNGS, 3, 10, 4, True),
        (TWO_RUNGS, 2, 10, 0, False),
        (TWO_RUNGS, 6, 20, 8, False),
        (TWO_RUNGS, 4, 3, 4, True),
        (TWO_RUNGS, 4, 5, 8, False),
    ],
    ids=[
        "far along a large rise: up",
        "halfway: down",
        "a small rise waits",
        "on a rung between larger rises: kept there",
        "on a rung under a small rise: free",
    ],
)
def test_a_dive_decides_the_large_rises(utility, rate, largest, peak, boosted):
    held = decided(utility, rate, largest)
    assert (held.envelopes.peak[0], held.boost[0]) == (peak, tuning.BOOST if boosted else 1)
    assert held.low[0] == 0  # so no stage can be infeasible


def test_a_flow_that_a_boost_did_not_lift_goes_down():
    held = decided(TWO_RUNGS, 3, 10, sources=decided(TWO_RUNGS, 3, 10))
    assert (held.envelopes.peak[0], held.boost[0]) == (0, 1)


@pytest.mark.parametrize("rate", [1, 3])
def test_a_branch_holds_the_flow_with_the_largest_rise_below_and_above(rate):
    flows = [("a", "c", ladder([4], [8])), ("b", "c", ladder([2], [5]))]
    nodes = Nodes.of([("a", "b", 9), ("b", "c", 4)], flows)
    rates, table = {"f0": rate, "f1": 1}, along(("abc", rate), ("bc", 1))

    def program(node):
        point = yield from certify(node.problem, node.iterate(rates, table, {"bc": 2}))
        gap, branches = (yield from envelope_gap(node.problem, point)), Branches()
        assert gap == approx(2 * rate + 2.5, 1e-5)
        near = yield from branches.split(node.problem, point)
        assert branches.best_bound == 2 * 4 + (8 - 2 * 4) + (5 - 2 * 2)
        _, far, _ = branches.take_next(incumbent=0)
        assert branches.best_bound == -math.inf
        return [(*side.sources.low, *side.sources.high) for side in (near, far)]

    sides = nodes.each(program)
    below, above = (0, rate), (4, 4)
    assert sides["a"] == ([below, above] if rate == 1 else [above, below])
    assert sides["b"] == [(0, 2), (0, 2)]


@pytest.mark.parametrize(
    ("incumbent", "order"), [(0, [9, 10, 7]), (8, [10, 9, 7]), (-math.inf, [10, 9, 7])]
)
def test_a_later_branch_goes_first_if_it_promises_nearly_as_much(incumbent, order):
    nodes = Nodes.of([("a", "b", 3)], [("a", "b", TWO_RUNGS)])

    def program(node):
        point = yield from certify(node.problem, node.iterate({"f0": 3}, along(("ab", 3)), {}))
        branches = Branches()
        for bound in (10, 9, 7):
            yield from branches.split(node.problem, replace(point, upper_bound=bound))
        return [branches.take_next(incumbent)[0] for _ in order]

    assert nodes.each(program) == {"a": order, "b": order}


def test_a_dive_ends_soon_once_no_flow_is_undecided():
    nodes = Nodes.of([("a", "b", 5)], [("a", "b", TWO_RUNGS)])

    def program(node):
        start = node.iterate({"f0": 5}, along(("ab", 5)), {"ab": 1})
        return dive(node.problem, start, attempt=0, affords=lambda _: True)

    _, end = nodes.each(program)["a"]
    assert end.rates == approx([4], rel=0.02)
    assert nodes.exchanges == 2 + tuning.DECIDED_STAGES * stage_rounds(nodes["a"].problem)


def test_a_ladders_bonus_goes_to_the_rung_in_force_and_those_above():
    flow = with_bonus(flow_of(ladder([1, 2, 4], [2, 3, 5]), weight=2), rate=2, bonus=1)
    assert [flow.utility(rate) for rate in (0, 1, 2, 4)] == [0, 4, 6 + 1, 10 + 1]


@pytest.mark.parametrize("utility", [LOG, {"type": "alpha_fair", "alpha": 1}])
def test_a_curves_bonus_is_lost_by_a_cut_that_counts_as_lowering(utility):
    plain = flow_of(utility)
    flow = with_bonus(plain, rate=4, bonus=1)
    gains = [flow.utility(rate) - plain.utility(rate) for rate in (2, 3.96, 3.99, 4, 6)]
    assert gains == approx([0, 0, 1, 1, 1], abs=0.01)


def bonuses_of(in_force):
    nodes = Nodes.of([("a", "b", 999)], [("a", "b", TWO_RUNGS)] * len(in_force))

    def program(node):
        rates = node.own({f"f{index}": rate for index, rate in enumerate(in_force)})
        appraiser = yield from Appraiser.protecting(node.routes.tree, node.sources, rates, 0.25)
        sources = anchored(node.problem, appraiser).sources
        return sources.utility(np.full(len(rates), 8.0)) - 14

    bonuses = nodes.by_flow(nodes.each(program))
    return [bonuses[f"f{index}"] for index in range(3)]


def test_the_bonus_is_the_price_times_what_the_flow_and_the_mean_flow_are_worth():
    """The rungs are worth 10 and 14, and every third flow is not served."""
    assert bonuses_of([4, 0, 8] * 30) == [(10 + 12) / 4, 0, (14 + 12) / 4]


def test_one_of_a_few_flows_counts_as_a_small_part_of_them_all():
    assert bonuses_of([4, 0, 8]) == approx([MOST_CHARGED * 24 / 4, 0, MOST_CHARGED * 24 / 4])
