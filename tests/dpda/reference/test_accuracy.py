"""A central bound is a bound, and strictly concave flows get their rates, at any scale."""

import itertools
import math

import numpy as np
import pytest
from click.testing import CliRunner

from dpda.cli import cli
from dpda.reference import solve_exact, solve_relaxation
from dpda.scenario import dump
from tests.dpda.reference.cases import network

both_solves = pytest.mark.parametrize("solve", [solve_relaxation, solve_exact])


def fair(alpha, source="a", destination="b", **keys):
    utility = {"type": "alpha_fair", "alpha": alpha}
    return {"source": str(source), "destination": str(destination), "utility": utility} | keys


def earned(scenario, rates):
    pairs = zip(scenario.flows, rates, strict=True)
    return math.fsum(flow.weight * scenario.shape(flow).at(rate) for flow, rate in pairs)


def assert_right(scenario, solution, rates):
    assert (solution.status, solution.unproved_flows) == ("converged", [])
    assert [flow.rate for flow in solution.flows.values()] == pytest.approx(rates, rel=1e-3, abs=0)
    best = earned(scenario, rates)
    assert best - 1e-12 * abs(best) <= solution.upper_bound == pytest.approx(best, rel=1e-4, abs=0)


@pytest.mark.parametrize(
    ("solve", "alpha", "unit"),
    [
        (solve_relaxation, 0.5, 1),
        (solve_relaxation, 1, 1e9),
        (solve_relaxation, 8, 1),
        (solve_relaxation, 10, 1e-6),
        (solve_exact, 10, 1e9),
    ],
)
def test_a_line_with_one_long_flow(solve, alpha, unit):
    links = [(str(n), str(n + 1), 10 * unit) for n in range(5)]
    scenario = network(links, [fair(alpha, 0, 5), *(fair(alpha, n, n + 1) for n in range(5))])
    long = 10 * unit / (1 + 5 ** (1 / alpha))
    assert_right(scenario, solve(scenario), [long] + [10 * unit - long] * 5)


@pytest.mark.parametrize("alpha", [1, 10])
def test_weights_that_span_a_million(alpha):
    weights = np.array([1, 1e3, 1e6])
    scenario = network([("a", "b", 10)], [fair(alpha, weight=weight) for weight in weights])
    shares = weights ** (1 / alpha)
    assert_right(scenario, solve_relaxation(scenario), 10 * shares / shares.sum())


def test_flows_whose_price_is_twenty_digits_lower_are_routed_round():
    """The steep flow could cross either wide link, and must leave the twins' alone."""
    links = [("s", "a", 1), ("a", "b", 100), ("a", "c", 100), ("c", "b", 100)]
    round_about = {"s": ["a"], "a": ["b", "c"], "c": ["b"]}
    scenario = network(links, [fair(10, "s", next_hops=round_about), fair(10), fair(10)])
    assert_right(scenario, solve_relaxation(scenario), [1, 50, 50])


@both_solves
def test_steep_curves_beside_ladders(solve):
    ladder = {"utility": {"type": "ladder", "rates": [4], "values": [3]}}
    scenario = network([("a", "b", 10)], [ladder, fair(8), fair(8)])
    assert_right(scenario, solve(scenario), [4, 3, 3])


@both_solves
def test_a_flow_of_great_weight_hides_no_rungs(solve):
    flows = [{"utility": "video-hd", "weight": weight} for weight in (1e7, 1, 1, 1, 1)]
    solution = solve(network([("a", "b", 12)], flows))
    assert [flow.rate for flow in solution.flows.values()] == pytest.approx([6, 1.5, 1.5, 1.5, 1.5])


@pytest.mark.parametrize("options", [[], ["--exact"]])
def test_a_rate_beyond_the_solvers_precision_is_named(tmp_path, options):
    scenario = network([("a", "b", 10)], [fair(0.5, weight=1e6), fair(0.5, name="tiny")])
    (tmp_path / "net.yaml").write_text(dump(scenario))
    done = CliRunner().invoke(cli, ["reference", str(tmp_path / "net.yaml"), *options])
    assert done.exit_code == 3
    assert "rates are not proved, and may be wrong: tiny." in done.stdout


def random_line(seed):
    """Its scenario, and the rates at which every link's price balances its load."""
    rng = np.random.default_rng(seed)
    size, alpha = int(rng.integers(2, 5)), rng.choice([0.5, 1, 2, 3, 5, 8, 10])
    capacities = 10 ** rng.uniform(0, 2, size) * 10.0 ** rng.integers(-6, 10)
    spans = rng.permutation(list(itertools.combinations(range(size + 1), 2)))[:3].tolist()
    spans += [[n, n + 1] for n in range(size)]  # so that every link is full
    weights = 10 ** rng.uniform(0, 6, len(spans))
    crosses = np.array([[first <= n < last for first, last in spans] for n in range(size)])

    prices = np.zeros(size) + capacities**-alpha
    for _ in range(20_000):  # raise the price of each overloaded link, and lower the others'
        rates = (weights / (prices @ crosses)) ** (1 / alpha)
        loads = crosses @ rates / capacities
        if abs(loads - 1).max() < 1e-13:
            break
        prices *= loads ** (alpha / 2)
    else:
        pytest.fail("the independent solve did not converge")
    links = [(str(n), str(n + 1), capacity) for n, capacity in enumerate(capacities)]
    flows = [fair(alpha, *ends, weight=w) for ends, w in zip(spans, weights, strict=True)]
    return network(links, flows), rates / max(loads.max(), 1), capacities


@pytest.mark.parametrize(
    "seed", [*range(6), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(6, 100))]
)
def test_the_bound_holds_and_each_rate_is_right_or_named(seed):
    scenario, rates, capacities = random_line(seed)
    solution, best = solve_relaxation(scenario), earned(scenario, rates)
    assert best - 1e-12 * abs(best) <= solution.upper_bound <= best + 1e-4 * abs(best)
    assert (solution.status == "converged") == (not solution.unproved_flows)
    for (name, flow), rate in zip(solution.flows.items(), rates, strict=True):
        if name in solution.unproved_flows:
            assert rate < 1e-6 * capacities.max()
        else:
            assert flow.rate == pytest.approx(rate, rel=1e-2, abs=0)
