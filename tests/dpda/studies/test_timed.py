"""Timed replays, on a network whose answers can be worked out by hand."""

import itertools
import json
import math
import os
import signal
import statistics

import pytest

import dpda
from dpda.running.plans import Planner, settings_for, split
from dpda.scenario import parse
from dpda.scenario.churn import with_churn
from dpda.studies.records import RateInForce, Wait
from dpda.studies.timed import scoring
from node_daemon.core.node import Node
from tests.dpda.studies.cases import CALL, EVENING, EVENING_UTILITIES, rows, stored, study, timed
from tests.networks import audit, random_scenario


def replay(*steps, delay=0, **options):
    return dpda.replay(parse(timed(*steps, delay=delay)), engine="memory", **options)


@pytest.fixture
def replans(monkeypatch):
    """Each plan that a node is given after its first, with the time."""
    given, replan = [], Node.replan

    def noting(node, plan, now):
        if hasattr(node, "plan"):
            given.append((now, plan))
        replan(node, plan, now)

    monkeypatch.setattr(Node, "replan", noting)
    return given


def test_without_delay_each_step_is_answered_at_its_time(tmp_path):
    results = []
    record = replay(*EVENING, out=tmp_path, on_step=lambda _, result: results.append(result))
    assert {(0, "film", 6), (0, "news", 3), (100, "call", 0.08), (200, "late", 0)} <= {
        (line.at, line.flow, line.rate) for line in record.rates
    }
    assert RateInForce(300, "film", 0) in record.rates
    assert [sample.utility for sample in record.samples[:5]] == EVENING_UTILITIES
    assert all(sample.upper_bound >= sample.utility - 1e-9 for sample in record.samples)
    assert record.mean_utility == pytest.approx(statistics.mean(EVENING_UTILITIES))
    assert (record.duration, record.mean_flows, record.lowerings) == (500, 3, 1)
    assert record.wait == Wait(0, 0, answered=2, unanswered=0)
    assert (record.status, record.made, record.planned) == ("finished", 6, 6)
    assert [(step.name, step.utility) for step in record.steps] == [("start", 23), ("end", 9)]
    assert dpda.Replay.load(tmp_path) == record
    audit(dpda.load(tmp_path / "scenario.yaml"), results[-1])
    assert len(list((tmp_path / "history").iterdir())) == 1


def test_a_step_waits_for_no_answer_and_reaches_its_source_alone(replans):
    record = replay((1, CALL), (1.001, "flows: {news: null}"), delay="20ms")
    (first, b), (second, d) = replans
    assert (b.name, d.name, second - first) == ("b", "d", pytest.approx(0.001))
    answer = next(line for line in record.rates if line.flow == "call")
    assert record.wait.median == pytest.approx(answer.at - 1)
    assert record.wait.median > 0.04
    assert record.mean_utility == pytest.approx(23)  # the answer came after the last step


def test_a_flow_that_leaves_and_is_back_at_once_gets_a_new_answer():
    film = "flows: {film: {source: a, destination: b, utility: video}}"
    record = replay((1, "flows: {film: null}"), (1, film), (60, ""), delay="20ms")
    rates = [line.rate for line in record.rates if line.flow == "film"]
    assert (rates[:2], rates[-1], record.wait.answered) == ([6, 0], 6, 1)
    assert record.samples[-1].utility == 23


def test_a_flow_that_leaves_before_its_answer_has_no_wait_and_no_rate():
    record = replay((1, CALL), (1.01, "flows: {call: null}"), delay="20ms")
    assert record.wait == Wait(None, None, answered=0, unanswered=1)
    assert "call" not in {line.flow for line in record.rates}


def test_a_guarantee_that_cannot_be_met_is_recorded_and_the_replay_goes_on():
    record = replay((1, "flows: {news: {min_rate: 6}}"), (2, "flows: {news: {min_rate: 0}}"))
    assert [(setback.at, setback.status) for setback in record.setbacks] == [(1, "infeasible")]
    assert (record.steps[-1].status, record.steps[-1].utility) == ("converged", 23)
    assert [sample.at for sample in record.samples if sample.upper_bound is None] == [1]
    assert record.mean_bound is None


def test_a_utility_of_minus_infinity_is_left_out_and_named():
    fair = "flows: {fair: {source: b, destination: a, utility: {type: alpha_fair, alpha: 1}}}"
    record = replay((1, fair), (1.01, ""), delay="20ms")
    assert (record.mean_utility, record.unscored_flows) == (pytest.approx(23), ("fair",))


def test_a_quiet_year_takes_no_time_and_loses_no_neighbour():
    record = replay((3e7, CALL), delay="20ms", timeout=60)
    assert (record.steps[-1].status, record.steps[-1].utility) == ("converged", 28)


def test_every_kind_of_step_leaves_the_plans_that_a_fresh_start_would_have(replans):
    round_about = "next_hops: {a: [c], c: [b]}"
    steps = [
        f"flows: {{film: {{{round_about}}}}}",
        f"flows: {{twin: {{source: a, destination: b, utility: {{type: log}}, {round_about}}}}}",
        "flows: {film: null, news: {source: a}}",
        "links: [{from: a, to: c, capacity: 3}, {from: b, to: d, capacity: 1}]",
        "flows: {twin: {next_hops: null}}, links: [{from: a, to: b, weight: 5}]",
        "flows: {twin: {destination: d}}",
    ]
    scenario = parse(timed(*enumerate(steps, 1)))
    dpda.replay(scenario, engine="memory", recovery_rounds=0)
    moments = [split(one, settings_for(one, recovery_rounds=0)) for _, one in scenario.over_time()]
    plans = dict(moments[0].plans)
    for at, moment in zip(sorted({at for at, _ in replans}), moments[1:], strict=True):
        plans |= {plan.name: plan for when, plan in replans if when == at}
        assert plans == moment.plans


def test_a_step_makes_no_other_node_s_plan(monkeypatch):
    made, plan_of = [], Planner.plan_of
    monkeypatch.setattr(Planner, "plan_of", lambda self, n: made.append(n) or plan_of(self, n))
    replay((1, CALL), (2, "flows: {call: null}"))
    assert made == ["a", "b", "c", "d", "b", "b"]


def test_the_figures_follow_from_the_rates_and_the_timeline(monkeypatch):
    monkeypatch.setattr(scoring, "MOST_SAMPLES", 7)
    still = random_scenario(3, nodes=(3, 3), kinds=["ladder"], guarantees=0)
    impairment = {"impairment": dpda.scenario.Impairment(delay=0.02, jitter=0.01)}
    scenario = with_churn(still.model_copy(update=impairment), stay=20, duration=20)
    record = dpda.replay(scenario, engine="memory", recovery_rounds=0)

    times = [0, *(step.at for step in scenario.timeline)]
    moments = dict(zip(times, (moment for _, moment in scenario.over_time()), strict=True))
    edges = sorted({*times, *(line.at for line in record.rates if line.at < 20)})
    earned = 0
    for begin, end in itertools.pairwise(edges):
        moment = moments[max(at for at in times if at <= begin)]
        rates = {line.flow: line.rate for line in record.rates if line.at <= begin}
        assert {flow for flow in rates if rates[flow]} <= {flow.name for flow in moment.flows}
        earned += (end - begin) * math.fsum(
            moment.shape(flow).at(rates.get(flow.name, 0)) for flow in moment.flows
        )
    assert 0 < record.mean_utility == pytest.approx(earned / 20)
    assert statistics.mean(one.utility for one in record.samples) == pytest.approx(earned / 20)
    assert len(record.samples) == 7


def test_ctrl_c_keeps_what_was_played(tmp_path, monkeypatch):
    replan = Node.replan

    def interrupting(node, plan, now):
        if "call" in [flow.name for flow in plan.flows]:
            os.kill(os.getpid(), signal.SIGINT)
        replan(node, plan, now)

    monkeypatch.setattr(Node, "replan", interrupting)
    monkeypatch.setattr("coordinator.engines.memory.SLICE", 1e-3)
    record = replay(*EVENING, delay="20ms", out=tmp_path)
    assert (record.status, record.made, 100 <= record.duration < 200) == ("interrupted", 2, True)
    assert dpda.Replay.load(tmp_path) == record
    assert "call" in [flow.name for flow in dpda.load(tmp_path / "scenario.yaml").flows]


def test_processes_are_timed_where_the_rate_is_put_in_force(tmp_path):
    done = study("replay", tmp_path, timed((0.3, CALL), (0.6, "flows: {film: null}")), "--json")
    record = json.loads(done.stdout)
    assert (done.exit_code, record) == (0, stored(tmp_path, "replay.json"))
    lines = [json.loads(line) for line in (tmp_path / "out/rates.jsonl").read_text().splitlines()]
    assert lines[0] == {"at": 0, "flow": "film", "rate": 6}
    assert lines == sorted(lines, key=lambda line: line["at"])
    answered = next(line["at"] for line in lines if line["flow"] == "call")
    assert 0 < record["wait"]["median"] == pytest.approx(answered - 0.3)
    last = {line["flow"]: line["rate"] for line in lines}
    assert last == {"film": 0, "news": 3, "call": 0.08}
    assert last == {"film": 0} | dpda.Result.load(tmp_path / "out").rates
    assert rows(tmp_path / "out/replay.csv")[0].keys() == {"at", "flows", "utility", "upper_bound"}


def test_the_command_says_what_was_in_force_and_fails_on_a_broken_guarantee(tmp_path):
    text = timed((1, CALL), (2, "flows: {news: {min_rate: 6}}"), (2.5, "flows: {news: null}"))
    done = study("replay", tmp_path, text, "--engine", "memory", "--web", "off")
    assert "Over 2.5 s, the utility in force averaged" in done.stdout
    assert "0 s at the median and 0 s at the 95th percentile, over 1 arrival." in done.stdout
    assert (done.exit_code, "settled on infeasible at: 2 s." in done.stdout) == (3, True)
    assert "without --delay" in done.stderr
    assert "1/4 start: converged" in done.stderr
    assert "4/4 end: converged" in done.stderr


def test_a_step_that_the_lab_cannot_wire_is_refused_before_anything_starts(tmp_path):
    text = timed((1, CALL), (2, "links: [{from: a, to: b, capacity: 1 bit/s}]"))
    done = study("replay", tmp_path, text, "--engine", "lab")
    assert (done.exit_code, "at step 'step 2'" in done.stderr) == (2, True)
    assert not (tmp_path / "out").exists()


def test_a_pause_is_refused():
    with pytest.raises(dpda.InputError, match="pause: the timeline's steps have times"):
        replay(*EVENING, pause=1)
