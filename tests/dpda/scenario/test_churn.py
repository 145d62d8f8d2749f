"""Timed steps as a file gives them, and as `with_churn` makes them up."""

import statistics

import pytest

from dpda.errors import InputError
from dpda.scenario import dump, limits, parse
from dpda.scenario.churn import with_churn

START = """\
routing: adaptive
links: [{from: a, to: b, capacity: 9}]
flows:
  - {name: tv, source: a, destination: b, utility: video-hd, weight: 2, max_rate: 3}
  - {name: web, source: b, destination: a, utility: {type: log}, next_hops: {b: [a]}}
"""


def test_times_are_seconds_or_have_units():
    scenario = parse(START + "timeline: [{at: 0}, {at: 400ms}, {at: 0.4}, {at: 2 min}]")
    assert [step.at for step in scenario.timeline] == [0, 0.4, 0.4, 120]
    assert (scenario.is_timed, parse(dump(scenario))) == (True, scenario)
    assert not parse(START + "timeline: [{}]").is_timed


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ("{at: 1}, {}", r"timeline\[1\]: has no time.*either every step"),
        ("{}, {at: 1}", r"timeline\[1\].at: the step before has no time"),
        ("{at: 2}, {at: 1}", r"timeline\[1\].at: 1 s is earlier than the step before, at 2 s"),
        ("{at: -1}", r"timeline\[0\].at: expected a duration"),
        ("{at: '08:15'}", r"timeline\[0\].at: expected a duration"),
        ("{at: 1e20}", r"timeline\[0\].at: .* past the limit"),
    ],
)
def test_bad_times_are_refused(steps, cause):
    with pytest.raises(InputError, match=f"net.yaml:6: {cause}"):
        parse(f"{START}timeline: [{steps}]", "net.yaml")


def test_each_flow_has_two_copies_that_are_on_half_the_time_for_exponential_stays():
    still = parse(START)
    scenario = with_churn(still, stay=10, duration=10_000, seed=1)
    since, stays = {flow.name: 0 for flow in scenario.flows}, []
    for step in scenario.timeline:
        for name, change in step.flows.items():
            if change:
                since[name] = step.at
            else:
                stays.append(step.at - since.pop(name))
    assert statistics.mean(stays) == pytest.approx(10, rel=0.1)
    assert statistics.median(stays) == pytest.approx(6.93, rel=0.1)
    assert sum(stays) == pytest.approx(len(still.flows) * 10_000, rel=0.1)
    assert (scenario.timeline[-1].at, scenario.routing) == (10_000, "adaptive")


def test_the_copies_are_the_flow_in_all_but_name():
    still = parse(START)
    seen = {f.name: f for _, moment in with_churn(still, 1).over_time() for f in moment.flows}
    names = [(flow, f"{flow.name}.{copy}") for flow in still.flows for copy in (1, 2)]
    assert seen == {name: flow.model_copy(update={"name": name}) for flow, name in names}


def test_a_seed_gives_one_timeline_which_survives_a_file():
    first, again, other = (with_churn(parse(START), 30, seed=seed) for seed in (1, 1, 2))
    assert dump(first) == dump(again) == dump(parse(dump(first))) != dump(other)


def test_changes_share_steps_where_there_would_be_too_many(monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 50)
    assert 40 < len(with_churn(parse(START), stay=1, duration=99.99).timeline) <= 50


@pytest.mark.parametrize(("stay", "duration"), [(0, 1), (1, 0), (1e-6, 1e3), (1e9, None)])
def test_what_cannot_be_made_is_refused(stay, duration):
    with pytest.raises(InputError, match=r"must be above 0|past the limit"):
        with_churn(parse(START), stay, duration)
