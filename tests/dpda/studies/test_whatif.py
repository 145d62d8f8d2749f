"""`dpda whatif` and `dpda.whatif`."""

import doctest
import json
import os
import signal
from pathlib import Path

import pytest

import dpda
from coordinator.storage.result import Changed
from dpda.scenario import parse
from tests.dpda.scenario.helpers import edited
from tests.dpda.studies.cases import DAY, GROUPED, NETWORK, rows, stored, study

# Without a-b, film squeezes through b-c and falls from 14 to 4. Without c-d, news loses its 9.
RANKING = [(("a", "b"), 10), (("c", "d"), 9), (("a", "c"), 0), (("b", "c"), 0)]
QUICK = {"tol": 0.01, "recovery_rounds": 0}


def test_links_are_ranked_by_what_their_loss_costs():
    found = dpda.whatif(parse(NETWORK))
    assert (found.status, found.utility) == ("finished", 23)
    assert [(failure.link, failure.loss) for failure in found.failures] == RANKING
    assert [failure.stranded_flows for failure in found.failures] == [[], ["news"], [], []]
    # Counted from the intact allocation, and not from the failure before.
    assert [failure.changed for failure in found.failures] == [
        Changed(raised=0, lowered=1, cut_off=0),
        Changed(raised=0, lowered=1, cut_off=1),
        Changed(raised=0, lowered=0, cut_off=0),
        Changed(raised=0, lowered=0, cut_off=0),
    ]


@pytest.mark.slow
def test_the_order_of_the_failures_does_not_matter():
    def outcomes(scenario):
        return dpda.whatif(scenario, **QUICK).failures

    scenario = dpda.load("campus")
    assert outcomes(scenario) == outcomes(
        scenario.model_copy(update={"links": scenario.links[::-1]})
    )


def test_the_command_fails_nodes_and_leaves_its_files(tmp_path):
    done = study("whatif", tmp_path, DAY, "--nodes", "--json")
    record = json.loads(done.stdout)
    assert (done.exit_code, "solving the start alone" in done.stderr) == (0, True)
    assert record == stored(tmp_path, "whatif.json")
    assert [(one["node"], one["utility"], one["stranded_flows"]) for one in record["failures"]] == [
        ("a", 9, ["film"]),
        ("b", 9, ["film"]),
        ("c", 14, ["news"]),
        ("d", 14, ["news"]),
    ]
    assert "link" not in record["failures"][0]
    table = rows(tmp_path / "out/whatif.csv")
    assert [(row["node"], float(row["share_lost"])) for row in table[:1]] == [("a", 14 / 23)]
    assert stored(tmp_path, "result.json")["utility"] == 23


def test_the_links_of_a_group_fail_together(tmp_path):
    done = study("whatif", tmp_path, GROUPED, "--groups")
    assert (done.exit_code, "Losing duct costs most: 14" in done.stdout) == (0, True)
    record = stored(tmp_path, "whatif.json")
    assert (record["failing"], record["planned"]) == ("group", 2)
    assert [(one["group"], one["loss"], one["stranded_flows"]) for one in record["failures"]] == [
        ("duct", 14, ["film"]),
        ("bridge", 9, ["news"]),
    ]
    assert [row["group"] for row in rows(tmp_path / "out/whatif.csv")] == ["duct", "bridge"]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [(NETWORK, [], "is in a group"), (GROUPED, ["--nodes"], "only one")],
)
def test_a_study_of_groups_needs_groups_alone(tmp_path, text, options, cause):
    done = study("whatif", tmp_path, text, "--groups", *options)
    assert (done.exit_code, cause in done.stderr) == (2, True)
    assert not (tmp_path / "out").exists()


def test_a_timeline_may_change_a_links_groups():
    scenario = parse(GROUPED + "timeline: [{links: [{from: a, to: b, groups: [pole, 7]}]}]")
    assert [at.links[0].groups for _, at in scenario.over_time()] == [("duct",), ("pole", "7")]


@pytest.mark.slow
def test_processes_find_the_same():
    found = dpda.whatif(parse(NETWORK), engine="processes")
    assert [(failure.link, failure.loss) for failure in found.failures] == RANKING


def test_a_failure_that_breaks_a_guarantee_comes_first(tmp_path):
    done = study(
        "whatif", tmp_path, edited("video}", "video, min_rate: 3}", NETWORK), "--recovery-rounds", 0
    )
    assert done.exit_code == 0
    assert done.stdout.splitlines()[2].split()[:4] == ["a", "-", "b", "infeasible"]
    assert "The guarantees cannot be met without: a - b." in done.stdout


def test_cutting_off_a_flow_that_cannot_do_without_is_no_gain():
    fair = "c, utility: {type: alpha_fair, alpha: 2}"  # -1 / rate, which a total leaves out at 0
    worst = dpda.whatif(parse(edited("c, utility: video", fair, NETWORK)), **QUICK).failures[0]
    assert (worst.link, worst.loss, worst.stranded_flows) == (("c", "d"), None, ["news"])


def test_a_link_that_is_down_already_is_not_tried():
    found = dpda.whatif(parse(edited("capacity: 2", "capacity: 0", NETWORK)))
    assert [(failure.link, failure.loss) for failure in found.failures] == [
        (("a", "b"), 14),
        (("c", "d"), 9),
        (("a", "c"), 0),
    ]


def test_nothing_is_tried_on_a_network_with_no_allocation(tmp_path):
    done = study("whatif", tmp_path, edited("video}", "video, min_rate: 50}", NETWORK))
    assert (done.exit_code, stored(tmp_path, "whatif.json")["failures"]) == (3, [])
    assert "no allocation (infeasible)" in done.stdout


@pytest.mark.parametrize("how", ["ctrl-c", "dpda stop"])
def test_stopping_keeps_the_failures_tried(tmp_path, how):
    def stop(failure, _):
        if failure.link == ("a", "c") and how == "ctrl-c":
            os.kill(os.getpid(), signal.SIGINT)
        elif failure.link == ("a", "c"):
            (tmp_path / "control/stop").touch()

    found = dpda.whatif(parse(NETWORK), on_failure=stop, out=tmp_path, **QUICK)
    assert (found.status, found.planned) == ("interrupted", 4)
    assert [failure.link for failure in found.failures] == [("a", "b"), ("a", "c")]
    assert dpda.WhatIf.load(tmp_path) == found
    assert len(rows(tmp_path / "whatif.csv")) == 2


def test_bad_options_are_refused():
    with pytest.raises(dpda.InputError, match="unknown option 'tolerance'"):
        dpda.whatif("campus", tolerance=0.1)
    with pytest.raises(dpda.InputError, match=r"routing: .*'adaptve'"):
        dpda.whatif("campus", routing="adaptve")


def test_the_manuals_example():
    page = Path(__file__).parents[3] / "docs" / "studies.md"
    outcome = doctest.testfile(str(page), module_relative=False)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)
