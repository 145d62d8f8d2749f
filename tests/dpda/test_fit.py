"""Fitting the paper's polynomial form to utilities and scenarios."""

import json

import numpy as np
import pytest
import yaml
from click.testing import CliRunner

from dpda.cli import cli
from dpda.fit import LARGEST_TERM, fit_scenario, fit_utility
from dpda.reference import solve_relaxation
from dpda.scenario import load, parse
from node_daemon.model.envelope import envelope_of
from node_daemon.model.utility import AlphaFair, Ladder, Log, Points, Polynomial, Sigmoid

SHAPES = [
    (Ladder((1, 3, 6), (4, 9, 14)), 0, 6),
    (Ladder((1, 3, 6), (4, 9, 14)), 2, 9),
    (Points((1, 2, 4), (1, 0, 6)), 0, 5),
    (Sigmoid(5, 1), 0, 10),
    (Sigmoid(5, 1000), 0, 10),
    (Log(), 0, 1e4),
    (AlphaFair(2), 0.001, 0.01),
]
SCENARIO = """
links: [{from: a, to: b, capacity: 9}]
utilities:
  bulk: {type: log}
  root: {type: polynomial, coefficients: [0, 1, 0]}
flows:
  - {name: film, source: a, destination: b, utility: video-hd}
  - {name: small, source: a, destination: b, utility: bulk, max_rate: 2, weight: 3}
  - {name: large, source: a, destination: b, utility: bulk, min_rate: 1}
  - {name: own, source: a, destination: b, utility: {type: sigmoid, midpoint: 2, steepness: 2}}
  - {name: ready, source: a, destination: b, utility: root}
"""


def fit(*arguments):
    return CliRunner().invoke(cli, ["fit", *map(str, arguments)])


@pytest.mark.parametrize(("shape", "low", "high"), SHAPES)
@pytest.mark.parametrize("order", [1, 3, 6, 16])
def test_the_stated_errors_are_true_and_the_terms_moderate(shape, low, high, order):
    found = fit_utility(shape, low, high, order)
    polynomial = Polynomial(found.coefficients)
    shares = np.random.default_rng(0).random(50_000)
    rates = np.r_[low + (high - low) * np.r_[shares, shares**order], found.worst_rate]
    errors = abs(polynomial.value(rates) - shape.value(rates))
    assert errors.max() == pytest.approx(found.worst_error, rel=1e-3)

    ours, theirs = envelope_of(polynomial, low, high), envelope_of(shape, low, high)
    apart = max(abs(ours.value(rate) - theirs.value(rate)) for rate in rates[::1000])
    assert apart <= found.envelope_error + 1e-4 * found.span
    terms = np.array(found.coefficients) * high ** (np.arange(order + 1) / order)
    assert abs(terms[1:]).max() <= 1.001 * LARGEST_TERM * found.span


@pytest.mark.parametrize(
    ("shape", "order", "share"),
    [(Log(), 6, 0.005), (Sigmoid(5, 1), 6, 0.08), (AlphaFair(0.5), 2, 1e-9)],
)
def test_smooth_utilities_fit_closely(shape, order, share):
    found = fit_utility(shape, 0, 10, order)
    assert found.worst_error < share * found.span


def test_a_single_rung_keeps_its_whole_worth():
    found = fit_utility(Ladder((2,), (10,)), 0, 2)
    assert Polynomial(found.coefficients).value([0, 1, 2]) == pytest.approx([0, 5, 10], abs=1e-6)


def test_the_unit_does_not_change_the_fit():
    small, large = (fit_utility(Sigmoid(5 * unit, 1 / unit), 0, 10 * unit) for unit in (1e-3, 1e9))
    assert small.worst_error == pytest.approx(large.worst_error, rel=1e-4)


def test_a_fitted_scenario_keeps_its_limits_and_nearly_its_relaxation():
    before = parse(SCENARIO)
    after, fits = fit_scenario(before)
    after.check_method("dpda")
    assert list(map(after.max_rate, after.flows)) == list(map(before.max_rate, before.flows))
    assert after.utilities.keys() == {"root", "video-hd"}
    assert after.flows[-1] == before.flows[-1]
    drift = sum(flow.weight * fits[flow.name].envelope_error for flow in before.flows[:-1])
    assert drift < 0.5
    assert solve_relaxation(after).utility == pytest.approx(
        solve_relaxation(before).utility, abs=drift
    )


def test_a_preset_a_mapping_and_a_file_give_one_fit(tmp_path):
    mapping = "{type: ladder, rates: [24 kbit/s, 0.04, 0.08], values: [3, 4, 5]}"
    (tmp_path / "voice.yaml").write_text(mapping)
    outputs = {fit(source).stdout for source in ("voice", mapping, tmp_path / "voice.yaml")}
    assert len(outputs) == 1
    text = outputs.pop()
    assert "Worst error" in text
    assert (
        yaml.safe_load(text)["coefficients"]
        == json.loads(fit("voice", "--json").stdout)["coefficients"]
    )


def test_options_set_the_order_and_the_rates():
    options = ["--order", 3, "--min-rate", 500, "--max-rate", "2 Mbit/s", "--unit", "kbit/s"]
    record = json.loads(fit("video-hd", "--json", *options).stdout)
    assert (len(record["coefficients"]), record["min_rate"], record["max_rate"]) == (4, 500, 2000)
    assert record["span"] == 9 - 4


def test_a_scenario_is_written_but_never_over_a_file_unasked(tmp_path):
    source, target = tmp_path / "in.yaml", tmp_path / "out.yaml"
    source.write_text(SCENARIO)
    target.write_text("precious")
    assert fit(source, "-o", target).exit_code == 2
    assert target.read_text() == "precious"
    assert "Worst error" in fit(source, "-o", target, "--force").stdout
    assert load(target).flows == fit_scenario(load(source))[0].flows
    assert fit(source).stdout == target.read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["vidoe-hd"], "did you mean 'video-hd'"),
        (["{type: log}"], "give --max-rate"),
        (["{type: log, scael: 2}"], "the utility: scael: unknown key"),
        (["{type: log"], "expected ',' or '}'"),
        (["{type: alpha_fair, alpha: 1}", "--max-rate", 3], "raise min_rate"),
        (["voice", "--min-rate", 1], "must be above --min-rate"),
        (["voice", "--max-rate", "nan"], "--max-rate: must be a finite number"),
        (["voice", "--order", 17], "--order"),
        (["paper", "--max-rate", 3], "a scenario states its own"),
    ],
)
def test_bad_input_is_explained(arguments, message):
    result = fit(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_timeline_is_left_out_with_a_note(tmp_path):
    source = tmp_path / "in.yaml"
    source.write_text(SCENARIO + "timeline: [{flows: {small: {utility: voice}}}]\n")
    written = fit(source).stdout
    assert "The timeline is left out" in written
    assert parse(written).timeline == ()


def test_a_flow_that_cannot_be_fitted_is_named(tmp_path):
    source = tmp_path / "in.yaml"
    source.write_text(SCENARIO.replace("{type: log}", "{type: alpha_fair, alpha: 2}"))
    assert "in.yaml: flow 'small': no polynomial" in fit(source).stderr
