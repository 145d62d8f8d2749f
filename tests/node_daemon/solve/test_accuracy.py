"""Each flow's own rate is right, however little it is worth beside the others."""

import pytest
from scipy.optimize import brentq

import dpda
from benchmarks.direct import solve
from dpda.cli.display import exit_status, outcome_lines
from dpda.report.outcome import sentence
from tests.fair_rates import exact_rates, random_network
from tests.networks import ladder, scenario_of

LOG = {"type": "log"}
VIEWERS = [("a", "b", "video-hd")] * 4  # who do best with 1.5 each of 6


def fair(alpha):
    return {"type": "alpha_fair", "alpha": alpha}


def rates_of(scenario, before=None):
    result = solve(scenario, before).result
    assert result.status == "converged"
    assert all(link.load <= link.capacity * (1 + 1e-9) for link in result.links)
    return list(result.rates.values())


def exactly(rates):
    return pytest.approx(rates, rel=0.01, abs=0)


@pytest.mark.parametrize(
    ("alpha", "capacity", "weights"),
    [
        (0.5, 10, [1, 1, 1, 1]),
        (1, 1e-3, [1, 1, 1, 1]),
        (10, 1e9, [1, 1, 1, 1]),
        (2, 10, [1, 1e6, 1e3, 1]),
        # The short flows have 10^-6 and 10^-12 of a link, and only they tell the prices apart.
        (1, 10, [1e6, 1, 2, 5]),
        (0.5, 10, [1e6, 1, 2, 5]),
    ],
)
def test_a_line(alpha, capacity, weights):
    hops = ["ab", "bc", "cd"]
    flows = [
        (*ends, fair(alpha), {"weight": w}) for ends, w in zip(["ad", *hops], weights, strict=True)
    ]
    odds = (sum(weights[1:]) / weights[0]) ** (1 / alpha)
    long = capacity / (1 + odds)
    line = scenario_of([(*hop, capacity) for hop in hops], flows)
    assert rates_of(line) == exactly([long, *[long * odds] * 3])


def test_a_star_whose_prices_span_thirty_powers_of_ten():
    links = [("hub", "a", 1), ("hub", "b", 1000), ("c", "hub", 5000)]
    flows = [("c", leaf, fair(10), {"weight": weight}) for leaf in "ab" for weight in (1, 2**10)]
    assert rates_of(scenario_of(links, flows)) == exactly([1 / 3, 2 / 3, 1000 / 3, 2000 / 3])


def test_a_parking_lot():
    """All leave by the last link, and the first flow is held back before that."""
    links = [("a", "b", 1), ("b", "c", 20), ("c", "d", 20)]
    flows = [(source, "d", LOG, {"weight": w}) for source, w in zip("abc", (9, 1, 2), strict=True)]
    assert rates_of(scenario_of(links, flows)) == exactly([1, 6, 13])


@pytest.mark.parametrize("routing", ["downhill", "adaptive"])
@pytest.mark.parametrize(("alpha", "weight"), [(1, 1e6), (10, 1e6)])
def test_a_heavy_flow_moves_off_the_link_of_a_light_one(routing, alpha, weight):
    """Its two ways meet before its bottleneck, so their prices differ only in the last digits."""
    links = [(*hop, 10, "oneway") for hop in ("ab", "bd", "ac", "cd")] + [("d", "e", 1, "oneway")]
    flows = [("a", "e", fair(alpha), {"weight": weight}), ("b", "d", fair(alpha))]
    assert rates_of(scenario_of(links, flows, routing=routing)) == exactly([1, 10])


@pytest.mark.parametrize("seed", range(6))
def test_random_networks_agree_with_an_independent_solve(seed):
    fields = random_network(seed)
    rates, exact = rates_of(dpda.Scenario.model_validate(fields)), exact_rates(fields)
    for flow, rate in zip(fields["flows"], rates, strict=True):
        nothing = 1e-6 * (flow["utility"] == LOG)  # a barrier never quite reaches 0
        assert rate == pytest.approx(exact[flow["name"]], rel=0.01, abs=nothing)


def test_guarantees_and_limits_hold_exactly():
    limits = {"min_rate": 5}, {"max_rate": 1}, {}, {"weight": 9}
    flows = [("a", "b", fair(2), more) for more in limits]
    rates = rates_of(scenario_of([("a", "b", 12)], flows))
    assert rates == exactly([5, 1, 1.5, 4.5]) and rates[0] >= 5 and rates[1] <= 1


def test_the_rates_are_exact_after_a_change_too_small_to_pay_for_a_disturbance():
    flows = [("a", "b", fair(1))] * 2
    before = solve(scenario_of([("a", "b", 21)], flows))
    after = scenario_of([("a", "b", 21)], [*flows, ("a", "b", fair(1), {"weight": 0.1})])
    assert rates_of(after, before) == exactly([10, 10, 1])


@pytest.mark.parametrize(
    ("utility", "weight"),
    [
        ("video-hd", 1e4),
        (LOG, 1e6),
        (fair(8), 1e9),
        ({"type": "points", "rates": [0, 6], "values": [1e6, 1e6 + 1]}, 1),
    ],
)
def test_a_flow_that_competes_with_nobody_hides_nobody(utility, weight):
    flows = [*VIEWERS, ("b", "c", utility, {"weight": weight})]
    assert rates_of(scenario_of([("a", "b", 6), ("b", "c", 4)], flows))[:4] == [1.5] * 4


@pytest.mark.parametrize(
    "weights",
    [[2**n for n in range(1, 15)], range(1, 201), [1] * 2000],
    ids=["doubling", "graded", "many"],
)
def test_flows_that_compete_with_nobody_hide_nobody_though_none_stands_out(weights):
    flows = [*VIEWERS, *(("b", "c", "video-hd", {"weight": weight}) for weight in weights)]
    rates = rates_of(scenario_of([("a", "b", 6), ("b", "c", 1e5)], flows))
    assert rates == [1.5] * 4 + [6] * len(weights)


def test_nor_do_flows_that_each_fill_a_link_of_their_own():
    leaves = {f"leaf {n}": 1.5**n for n in range(10, 25)}
    links = [("a", "b", 6), *(("b", leaf, 4) for leaf in leaves)]
    flows = [*VIEWERS, *(("b", leaf, LOG, {"weight": weight}) for leaf, weight in leaves.items())]
    assert rates_of(scenario_of(links, flows)) == exactly([1.5] * 4 + [4] * len(leaves))


def test_a_ladder_that_competes_with_nobody_leaves_concave_flows_their_exact_rates():
    weights = {"ab": 2000, "ac": 1, "bc": 1}
    flows = [("c", "d", "video-hd"), *((*e, fair(1), {"weight": w}) for e, w in weights.items())]
    links = [("a", "b", 10), ("b", "c", 10), ("c", "d", 100)]
    long = 10 / 2002
    assert rates_of(scenario_of(links, flows)) == exactly([6, 10 - long, long, 10 - long])


def test_each_tier_shares_what_the_heavier_ones_leave():
    heavy = [("a", "b", "video-hd", {"weight": weight}) for weight in (1e8, 1e4, 1e4)]
    assert rates_of(scenario_of([("a", "b", 24)], heavy + VIEWERS)) == [6] * 3 + [1.5] * 4


def test_concave_flows_under_a_heavy_ladder_get_their_exact_rates():
    flows = [("a", "b", ladder([4], [1e6])), ("a", "c", LOG), ("a", "b", LOG), ("b", "c", LOG)]
    long = brentq(lambda rate: 1 / (1 + rate) - 1 / (11 - rate) - 1 / (13 - rate), 0, 10)
    rates = rates_of(scenario_of([("a", "b", 14), ("b", "c", 12)], flows))
    assert rates == exactly([4, long, 10 - long, 12 - long])


def test_what_the_numbers_cannot_carry_is_named_and_is_no_success():
    flows = [("a", "b", "video-hd", {"weight": 1e18}), *VIEWERS]
    result = solve(scenario_of([("a", "b", 12)], flows)).result
    assert (result.status, result.recovery_end, exit_status(result)) == ("imprecise", None, 3)
    assert result.imprecise_flows == ["f1", "f2", "f3", "f4"] and result.rates["f0"] == 6
    assert "could not be shown to be right" in " ".join(outcome_lines(result))


@pytest.mark.parametrize("alpha", [1, 2, 8])
def test_a_steep_flow_that_guarantees_leave_nothing_is_named_and_the_bound_holds(alpha):
    flows = [("a", "b", "voice", {"min_rate": 10}), ("a", "b", fair(alpha))]
    result = solve(scenario_of([("a", "b", 10)], flows)).result
    assert (result.status, result.imprecise_flows) == ("imprecise", ["f1"])
    assert result.rates["f0"] == 10 and result.utility <= result.upper_bound


def test_a_log_flow_that_guarantees_leave_nothing_is_simply_at_zero():
    flows = [("a", "b", "voice", {"min_rate": 10}), ("a", "b", LOG)]
    assert rates_of(scenario_of([("a", "b", 10)], flows)) == pytest.approx([10, 0], abs=1e-9)


def test_a_gap_is_no_percentage_where_utilities_cancel():
    """The logarithms of 1/2, 1/2, 2 and 2 add up to nothing."""
    flows = [(*hop, fair(1)) for hop in ("ab", "ab", "bc", "bc")]
    result = solve(scenario_of([("a", "b", 1), ("b", "c", 4)], flows)).result
    assert "%" not in sentence(result, 4) + outcome_lines(result)[1]
