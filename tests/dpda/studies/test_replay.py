"""`dpda replay` and `dpda.replay`."""

import json
import os
import signal
import subprocess

import pytest

import dpda
from coordinator.collecting.collector import Collector
from coordinator.storage.result import Changed
from dpda.scenario import parse
from tests.conftest import DPDA, eventually, run_dpda
from tests.dpda.studies.cases import DAY, DAY_UTILITIES, NETWORK, rows, stored, study
from tests.networks import audit

QUIET = "--engine", "memory", "--web", "off"


def test_every_step_gets_a_sound_allocation():
    scenario, results = parse(DAY), []
    replay = dpda.replay(scenario, engine="memory", on_step=lambda _, one: results.append(one))
    assert replay.status == "finished"
    assert [step.name for step in replay.steps] == ["start", "cap", "cut", "mend", "step 4"]
    assert [step.utility for step in replay.steps] == DAY_UTILITIES
    assert [step.stranded_flows for step in replay.steps] == [[], [], ["news"], [], []]
    assert [step.changed for step in replay.steps] == [
        None,
        Changed(raised=0, lowered=1, cut_off=0),
        Changed(raised=0, lowered=1, cut_off=1),
        Changed(raised=1, lowered=0, cut_off=0),
        Changed(raised=0, lowered=0, cut_off=0),
    ]
    for (_, moment), result in zip(scenario.over_time(), results, strict=True):
        audit(moment, result)


def test_processes_follow_the_timeline_and_leave_its_files(tmp_path):
    done = study("replay", tmp_path, DAY, "--json")
    record = json.loads(done.stdout)
    assert done.exit_code == 0
    assert [step["utility"] for step in record["steps"]] == DAY_UTILITIES
    assert record == stored(tmp_path, "replay.json")
    assert [float(row["utility"]) for row in rows(tmp_path / "out/replay.csv")] == DAY_UTILITIES
    assert stored(tmp_path, "result.json")["utility"] == DAY_UTILITIES[-1]
    assert len(list((tmp_path / "out/history").iterdir())) == 4


def test_without_a_folder_to_keep_no_report_is_written(monkeypatch):
    drawn = []
    monkeypatch.setattr("dpda.report.upkeep.SETTLE", 0)
    monkeypatch.setattr("dpda.report.page.write_report", drawn.append)
    assert dpda.replay(parse(DAY), engine="memory", pause=0.02).status == "finished"
    assert drawn == []


def test_options_hold_at_every_step(tmp_path):
    text = "routing: ecmp\nimpairment: {delay: 1ms}\n" + DAY
    options = "--routing", "downhill", "--delay", "2ms", "--no-hops"
    assert study("replay", tmp_path, text, *QUIET, *options).exit_code == 0
    last, result = dpda.load(tmp_path / "out/scenario.yaml"), dpda.Result.load(tmp_path / "out")
    assert (last.routing, last.impairment.delay, last.timeline) == ("downhill", 0.002, ())
    assert (result.revision, result.flows["news"].hops) == (5, None)


def test_a_step_that_changes_nothing_takes_no_rounds():
    start, same = dpda.replay(parse(NETWORK + "timeline: [{}]"), engine="memory").steps
    assert (same.utility, same.rounds, same.changed) == (start.utility, 0, Changed(0, 0, 0))


def test_it_goes_on_past_a_step_that_is_infeasible(tmp_path):
    steps = "timeline: [{flows: {news: {min_rate: 6}}}, {flows: {news: {min_rate: 0}}}]"
    done = study("replay", tmp_path, NETWORK + steps, *QUIET)
    assert done.exit_code == 3
    assert "Ended as infeasible: step 1." in done.stdout
    assert [step["utility"] for step in stored(tmp_path, "replay.json")["steps"]] == [23, None, 23]


@pytest.mark.parametrize(
    ("last", "cause"),
    [("{flim: null}", "timeline[1].flows.flim"), ("{film: {utility: video}}", "film at step 2")],
)
def test_a_bad_last_step_is_refused_before_anything_starts(tmp_path, last, cause):
    start = NETWORK.replace("utility: video", "utility: {type: polynomial, coefficients: [0, 1]}")
    text = f"{start}timeline: [{{name: fine}}, {{flows: {last}}}]"
    done = study("replay", tmp_path, text, "--method", "dpda")
    assert (done.exit_code, cause in done.stderr) == (2, True)
    assert not (tmp_path / "out").exists()


def test_a_step_that_the_lab_cannot_wire_is_refused_before_anything_starts(tmp_path):
    text = NETWORK + "timeline: [{}, {name: slow, links: [{from: a, to: b, capacity: 1 bit/s}]}]"
    done = study("replay", tmp_path, text, "--engine", "lab")
    assert (done.exit_code, "at step 'slow'" in done.stderr) == (2, True)
    assert not (tmp_path / "out").exists()


def test_a_step_that_the_engine_refuses_ends_the_replay(tmp_path, monkeypatch):
    def refuse(running, changed):
        raise ValueError("no room")

    always = property(lambda _: refuse, lambda _, check: None)
    monkeypatch.setattr(Collector, "check_change", always, raising=False)
    done = study("replay", tmp_path, DAY, *QUIET)
    assert (done.exit_code, "a step was refused: no room" in done.stderr) == (1, True)
    assert [row["name"] for row in rows(tmp_path / "out/replay.csv")] == ["start"]


def test_ctrl_c_keeps_the_finished_steps(tmp_path):
    def interrupt(step, _):
        if step.name == "cap":
            os.kill(os.getpid(), signal.SIGINT)

    replay = dpda.replay(parse(DAY), engine="memory", on_step=interrupt, out=tmp_path)
    assert (replay.status, replay.planned) == ("interrupted", 5)
    assert [step.utility for step in replay.steps] == DAY_UTILITIES[:2]
    assert dpda.Replay.load(tmp_path) == replay
    assert "after 2 of 5 steps" in (tmp_path / "replay.html").read_text("utf-8")
    assert not (tmp_path / "control/next.json").exists()


def test_the_time_limit_covers_the_pauses():
    replay = dpda.replay(parse(DAY), engine="memory", pause=3600, timeout=0.5)
    assert (replay.status, len(replay.steps) <= 1) == ("time_limit", True)


@pytest.mark.slow
def test_the_network_can_stay_up_after_the_last_step(tmp_path):
    (tmp_path / "net.yaml").write_text(DAY)
    out = tmp_path / "out"
    command = [*DPDA, "replay", tmp_path / "net.yaml", "--out", out, "--keep-running", *QUIET]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            eventually((out / "replay.html").exists)
            applied = run_dpda("apply", tmp_path / "net.yaml", "--run", out, "--json")
        finally:
            process.terminate()
        assert "replay finished" in process.communicate()[0]
    assert (process.returncode, json.loads(applied.stdout)["utility"]) == (0, 23)
    assert len(stored(tmp_path, "replay.json")["steps"]) == 5


def test_run_solves_the_start_alone_and_says_so(tmp_path):
    done = study("run", tmp_path, DAY, *QUIET, "--json")
    assert json.loads(done.stdout)["utility"] == DAY_UTILITIES[0]
    assert "solving the start alone" in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("routing", ["downhill", "adaptive"])
def test_the_bundled_day(routing):
    scenario, results = dpda.load("abilene-day").with_routing(routing), []
    replay = dpda.replay(scenario, engine="memory", on_step=lambda _, one: results.append(one))
    assert [step.status for step in replay.steps] == ["converged"] * 24
    for (_, moment), result in zip(scenario.over_time(), results, strict=True):
        audit(moment, result)
