"""What the nodes find: feasible, certified and near the optimum, on awkward cases and at random."""

import json

import pytest

import dpda
from dpda.reference import solve_exact, solve_relaxation
from dpda.scenario import Scenario
from tests.networks import PAPER_UTILITY, audit, ladder, random_scenario, scenario_of

LOG = {"type": "log"}
TWO_PATHS = {"next_hops": {"a": ["b", "c"], "c": ["b"]}}


def solve(scenario, method="fast", **options):
    result = dpda.solve(scenario, method, "memory", **options)
    json.loads(result.to_json(), parse_constant=pytest.fail)
    if result.utility is not None:
        audit(scenario, result)
    return result


def triangle(direct, detour):
    return [("a", "b", direct), ("a", "c", detour), ("c", "b", detour)]


@pytest.mark.parametrize("seed", range(20))
def test_random_networks_against_the_exact_optimum(seed):
    scenario = random_scenario(seed, flows=(2, 6))
    result, exact = solve(scenario), solve_exact(scenario)
    assert result.status == exact.status
    if exact.status == "converged":
        assert result.upper_bound >= exact.utility - 1e-7 * abs(exact.utility)
        assert result.utility >= exact.utility - 0.01 * abs(exact.utility)
        relaxed = solve_relaxation(scenario).utility
        assert result.upper_bound == pytest.approx(relaxed, rel=3e-3, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "method", "optimum", "rounds"),
    [
        ("paper", "fast", 14.964, 200),
        ("paper", "dpda", 14.964, 400),
        ("abilene", "fast", 1427.6, 400),
    ],
)
def test_bundled_examples(name, method, optimum, rounds):
    result = solve(dpda.load(name), method)
    assert result.status == "converged"
    assert 0.99 * optimum <= result.utility <= result.upper_bound
    assert result.relaxation_rounds <= rounds
    assert result.rounds <= 3000


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "method", "best_known"),
    [
        ("paper-congested", "fast", 6.3617),
        ("paper-congested", "dpda", 6.3617),
        ("geant", "fast", 14240.3),
    ],
)
def test_larger_bundled_examples(name, method, best_known):
    assert solve(dpda.load(name), method).utility >= 0.995 * best_known


def test_concave_rates_are_exact_at_a_fine_tolerance():
    flows = [("a", "b", LOG, {"weight": w, "max_rate": 20, **TWO_PATHS}) for w in (1, 1, 5)]
    result = solve(scenario_of(triangle(10, 10), flows), tol=1e-9)
    assert list(result.rates.values()) == pytest.approx([16 / 7, 16 / 7, 108 / 7], rel=1e-4)
    assert result.gap <= 1e-8


def test_a_backbone_of_ladders_is_solved_to_a_fine_tolerance():
    """This stalls if the two ends of a link ever compute different bits for it."""
    result = solve(dpda.load("abilene"), tol=1e-6, recovery_rounds=0, max_rounds=5000)
    assert result.status == "converged"
    assert result.upper_bound == pytest.approx(1438.87519, rel=2e-6)


def test_elastic_flows_on_links_of_very_different_sizes():
    fields = random_scenario(1, (8, 8), (40, 40), ("log",), 0).model_dump(by_alias=True)
    for index, link in enumerate(fields["links"]):
        link["capacity"] *= 30 ** (index % 3)
    assert solve(Scenario.model_validate(fields), max_rounds=1500).status == "converged"


def test_the_long_flow_is_turned_away():
    voice = {"type": "sigmoid", "midpoint": 5, "steepness": 1}
    flows = [(a, b, voice, {"max_rate": 10}) for a, b in ("ac", "ab", "bc")]
    result = solve(scenario_of([("a", "b", 4), ("b", "c", 8)], flows))
    assert list(result.rates.values()) == pytest.approx([0, 4, 8], abs=1e-2)


@pytest.mark.parametrize(("flows", "fit"), [(10, 3), (400, 137)])
def test_equal_flows_whose_rungs_fit_exactly(flows, fit):
    links = [("a", "b", fit / 10), ("b", "c", fit / 10)]
    result = solve(scenario_of(links, [("a", "c", ladder([0.1], [1]))] * flows))
    assert sorted(result.rates.values()) == [0] * (flows - fit) + [0.1] * fit


def test_a_rung_that_fits_exactly_across_two_paths():
    flows = [("a", "b", ladder([1], [1]), TWO_PATHS)] * 5
    assert solve(scenario_of(triangle(1.3, 1.7), flows)).utility == 3


def test_a_rung_that_needs_a_little_of_a_busy_detour():
    flows = [("a", "b", ladder([1.004], [5]), TWO_PATHS), ("c", "b", LOG)]
    assert solve(scenario_of(triangle(1, 3), flows)).rates["f0"] == 1.004


@pytest.mark.parametrize("method", ["fast", "dpda"])
def test_guarantees_that_fill_two_paths_exactly(method):
    video = {"type": "polynomial", "coefficients": PAPER_UTILITY}
    flows = [
        ("a", "b", video, {"min_rate": low, "max_rate": 5, **TWO_PATHS}) for low in (1.1, 1.9, 0)
    ]
    result = solve(scenario_of(triangle(1.3, 1.7), flows), method)
    assert result.status == "converged"
    assert list(result.rates.values()) == pytest.approx([1.1, 1.9, 0], abs=1e-8)


@pytest.mark.parametrize("alpha", [1, 2, 3])
@pytest.mark.parametrize("guarantee", [1, 2.9])
def test_a_guarantee_beside_a_flow_worth_minus_infinity_at_rate_0(guarantee, alpha):
    fair = {"type": "alpha_fair", "alpha": alpha}
    flows = [("a", "c", ladder([guarantee], [1]), {"min_rate": guarantee}), ("b", "c", fair)]
    result = solve(scenario_of([("a", "b", 9), ("b", "c", 3)], flows), max_rounds=3000)
    assert result.status == "converged"
    assert list(result.rates.values()) == pytest.approx([guarantee, 3 - guarantee], rel=1e-2)


@pytest.mark.parametrize("excess", [0.1, 1e-4, 1e-7])
def test_infeasibility_names_the_links_and_flows_at_fault(excess):
    flows = [(a, b, LOG, {"min_rate": 2 + excess, "max_rate": 9}) for a, b in ("ac", "ab", "bc")]
    result = solve(scenario_of([("a", "b", 4), ("b", "c", 8)], flows))
    assert (result.status, result.utility, result.flows) == ("infeasible", None, {})
    assert [(link.tail, link.head) for link in result.infeasibility.links] == [("a", "b")]
    assert result.infeasibility.flows == ["f0", "f1"]


@pytest.mark.parametrize("seed", range(8))
def test_the_brink_of_feasibility(seed):
    """Guarantee exactly what an allocation gives: feasible. Ask 1% more of all: not."""
    scenario = random_scenario(seed, kinds=("log",), guarantees=0)
    rates = solve(scenario, tol=1e-6).rates

    def guaranteeing(factor):
        fields = scenario.model_dump(by_alias=True, exclude_none=True)
        for flow in fields["flows"]:
            flow["min_rate"] = rates[flow["name"]] * factor
        return Scenario.model_validate(fields)

    assert solve(guaranteeing(1)).status == "converged"
    assert solve(guaranteeing(1.01)).status == "infeasible"


def test_units_and_the_scale_of_utility_do_not_change_the_rounds():
    def restated(rate, utility):
        fields = random_scenario(3, flows=(20, 20), kinds=("ladder",), guarantees=0).model_dump(
            by_alias=True, exclude_none=True
        )
        for link in fields["links"]:
            link["capacity"] *= rate
        for flow in fields["flows"]:
            flow["weight"] *= utility
            flow["utility"]["rates"] = [rung * rate for rung in flow["utility"]["rates"]]
        return solve(Scenario.model_validate(fields), recovery_rounds=0).relaxation_rounds

    assert [restated(1e9, 1), restated(1e-3, 1e6)] == pytest.approx([restated(1, 1)] * 2, rel=0.1)


def test_separate_components_each_run_by_themselves():
    links = [("a", "b", 3), ("c", "d", 1), ("e", "f", 1)]
    flows = [(a, b, ladder([1, 2], [1, 3])) for a, b in ("ab", "cd")]
    result = solve(scenario_of(links, flows, nodes={"alone": {}}))
    assert (result.status, result.rates) == ("converged", {"f0": 2, "f1": 1})


@pytest.mark.parametrize("method", ["fast", "dpda"])
@pytest.mark.parametrize("limit", [1, 40])
def test_a_run_out_of_rounds_still_gives_an_allocation(method, limit):
    result = solve(dpda.load("paper"), method, max_rounds=limit)
    assert (result.status, result.rounds, result.relaxation_rounds) == ("round_limit", limit, None)
    assert 0 < result.utility < 14.965 < result.upper_bound + 1e-3


def test_the_order_of_a_file_changes_nothing():
    scenario = random_scenario(5)
    fields = scenario.model_dump(by_alias=True, exclude_none=True)
    fields["links"], fields["flows"] = fields["links"][::-1], fields["flows"][::-1]
    assert solve(Scenario.model_validate(fields)).flows == solve(scenario).flows


@pytest.mark.parametrize(
    ("options", "place"),
    [
        ({"tol": 0}, "tol"),
        ({"tol": float("inf")}, "tol"),
        ({"method": "slow"}, "method"),
        ({"engine": "x"}, "engine"),
    ],
)
def test_a_wrong_argument_is_named(options, place):
    with pytest.raises(dpda.InputError, match=f"^{place}: "):
        dpda.solve("campus", **{"engine": "memory", **options})
