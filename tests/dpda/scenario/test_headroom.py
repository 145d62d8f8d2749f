"""A flow with headroom needs more rate for the same utility, wherever that is worked out."""

import random

import msgspec
import numpy as np
import pytest

import dpda
from dpda.fit import fit_scenario
from dpda.reference import solve_exact, solve_relaxation
from dpda.scenario import dump, parse
from node_daemon.model.utility import AlphaFair, Ladder, Smooth, shape_from
from tests.networks import KINDS, audit, random_utility, scenario_of

ONE_FLOW = """
links: [{from: a, to: b, capacity: 10}]
flows: [{name: tv, source: a, destination: b, utility: video-hd, headroom: %s}]
"""


@pytest.mark.parametrize("kind", sorted(set(KINDS)))
@pytest.mark.parametrize("seed", range(4))
def test_every_kind_of_utility_stretches_along_the_rate_axis(kind, seed):
    chance = random.Random(seed)
    plain, factor = shape_from(random_utility(chance, kind)[0]), chance.uniform(1, 3)
    stretched = plain.stretched(factor)
    rates, prices = np.r_[np.linspace(0.01, 8, 50), getattr(plain, "rates", [])], np.r_[0.1, 1, 4]
    assert stretched.value(rates * factor) == pytest.approx(plain.value(rates))
    best = stretched.best_response(prices / factor, 0.01 * factor, 8 * factor)
    assert best == pytest.approx(plain.best_response(prices, 0.01, 8) * factor)
    if isinstance(plain, Smooth):
        assert stretched.slope(rates * factor) == pytest.approx(plain.slope(rates) / factor)


def test_rungs_too_close_to_tell_apart_become_one():
    assert Ladder((1, 1 + 2**-52), (3, 4)).stretched(1.5) == Ladder((1.5,), (4,))


def test_a_utility_without_headroom_is_stored_as_it_always_was():
    assert msgspec.json.encode(AlphaFair(2.0)) == b'{"type":"alpha_fair","alpha":2.0}'


def test_the_nodes_and_the_central_solves_charge_for_headroom():
    flows = [("a", "b", "video-hd", {"headroom": 2}), ("a", "b", "video-hd")]
    scenario = scenario_of([("a", "b", 12)], flows)
    result = dpda.solve(scenario, engine="memory")
    audit(scenario, result)
    for found in result, solve_exact(scenario):
        assert [flow.rate for flow in found.flows.values()] == pytest.approx([6, 6])
        assert [flow.utility for flow in found.flows.values()] == pytest.approx([14, 20])
    assert solve_relaxation(scenario).utility == pytest.approx(34, rel=1e-3)


@pytest.mark.parametrize(
    ("limits", "rate", "utility"),
    [({}, 8.1, 20), ({"max_rate": 6}, 4.05, 14), ({"min_rate": 3, "max_rate": 3}, 3, 9)],
)
def test_limits_are_on_the_rate_with_its_headroom(limits, rate, utility):
    scenario = scenario_of([("a", "b", 10)], [("a", "b", "video-hd", {"headroom": 1.35} | limits)])
    flow = dpda.solve(scenario, engine="memory").flows["f0"]
    assert (flow.rate, flow.utility) == (rate, utility)


def test_headroom_is_written_back_and_a_step_can_change_it():
    scenario = parse(
        dump(parse(ONE_FLOW % 2 + "timeline: [{flows: {tv: {headroom: 1.5}}}]", "s")), "s"
    )
    assert [then.max_rate(then.flows[0]) for _, then in scenario.over_time()] == [12, 9]


def test_a_fit_counts_headroom_once():
    fitted, _ = fit_scenario(parse(ONE_FLOW % 2, "s"))
    assert fitted.shape(fitted.flows[0]).value([6, 12]) == pytest.approx([14, 20], abs=0.5)


@pytest.mark.parametrize("headroom", [0.35, 135])
def test_a_share_or_a_percentage_is_not_taken_for_headroom(headroom):
    with pytest.raises(
        dpda.InputError, match=r"s:3: flows\[0\].headroom: expected a factor from 1 to"
    ):
        parse(ONE_FLOW % headroom, "s")
