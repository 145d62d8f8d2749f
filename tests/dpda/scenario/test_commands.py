"""`dpda check`, `schema` and `examples`."""

import json

import pytest
import yaml
from jsonschema import Draft202012Validator

from benchmarks import loading
from dpda.scenario import load, parse
from dpda.scenario.examples import example_names, example_text
from tests.dpda.scenario.helpers import LINE, dpda, edited


def check(tmp_path, text, encoding="utf-8"):
    (tmp_path / "net.yaml").write_text(text, encoding)
    return dpda("check", tmp_path / "net.yaml")


def test_check_summarises():
    result = dpda("check", "campus")
    assert result.exit_code == 0
    assert "5 (4 duplex, 1 shared)" in result.stdout
    assert "2,092 Mbit/s" in result.stdout


def test_check_takes_a_routing_and_sums_up_a_timeline():
    lines = dpda("check", "abilene-day", "--routing", "adaptive").stdout.splitlines()
    summary = dict(line.split(maxsplit=1) for line in lines[1:])
    assert (summary["routing"], summary["classes"]) == ("adaptive", "11")
    assert summary["timeline"].startswith("23 steps")


def test_check_warns_of_flows_that_down_links_strand(tmp_path):
    result = check(tmp_path, edited("capacity: 5", "capacity: 0"))
    assert result.exit_code == 0
    assert "2 (1 duplex, 1 down)" in result.stdout
    assert "no route for f1" in result.stderr


def test_check_holds_every_step_to_the_method(tmp_path):
    start = edited("utility: video", "utility: {type: polynomial, coefficients: [0, 1]}")
    step = "timeline: [{name: noon, flows: {f1: {utility: video}}}]"
    assert check(tmp_path, f"method: dpda\n{start}").exit_code == 0
    assert "(f1 at noon)" in check(tmp_path, f"method: dpda\n{start}{step}").stderr


def test_check_refuses_on_standard_error(tmp_path):
    result = check(tmp_path, edited("to: gamma", "too: gamma"))
    assert (result.exit_code, result.stdout) == (2, "")
    assert "net.yaml:3: links[1].too: unknown key" in result.stderr


def test_check_applies_the_scenarios_own_method(tmp_path):
    result = check(tmp_path, "method: dpda\n" + LINE)
    assert result.exit_code == 2
    assert "--method fast" in result.stderr


def test_check_warns_of_what_it_assumed_and_of_spare_nodes(tmp_path):
    result = check(tmp_path, "nodes: {Köln: }\n" + LINE, "cp1252")
    assert result.exit_code == 0
    assert "Windows-1252" in result.stderr
    assert "no link names Köln" in result.stderr


def test_examples_are_listed_and_printed():
    listed = [line.split()[0] for line in dpda("examples").stdout.splitlines()[1:]]
    assert listed == [
        "abilene",
        "abilene-churn",
        "abilene-day",
        "campus",
        "geant",
        "paper",
        "paper-congested",
    ]
    assert parse(dpda("examples", "campus").stdout) == load("campus")
    assert "did you mean 'geant'" in dpda("examples", "giant").stderr


@pytest.fixture(scope="module")
def editor():
    schema = json.loads(dpda("schema").stdout)
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


@pytest.mark.parametrize("name", sorted(set(example_names()) - {"geant"}))
def test_the_schema_accepts_the_examples(editor, name):
    editor.validate(yaml.safe_load(example_text(name)))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("from:", "form:"),
        ("y: 5", "y: -5"),
        ("y: 5", "y: fast"),
        ("y: 5", "y: 5, mode: both"),
        ("type: ladder, ", ""),
        ("[4, 9]", "[-4, 9]"),
        ("video}", "video, weight: 0}"),
    ],
)
def test_the_schema_rejects_mistakes(editor, old, new):
    assert not editor.is_valid(yaml.safe_load(edited(old, new)))


@pytest.mark.slow
def test_memory_grows_in_step_with_the_flows():
    small, large = loading.measure(((50, 1_000), (50, 10_000)))
    assert 7 < large.load_megabytes / small.load_megabytes < 12
