"""A timeline's steps: what they make, what is refused, and how they are written."""

import pytest

from dpda.scenario import Scenario, dump, limits, parse
from tests.dpda.scenario.helpers import LINE, faults_of

DAY = f"""{LINE}\
timeline:
  - name: 08:15
    flows:
      f1: {{max_rate: 2000 kbit/s}}
      f9: {{source: gamma, destination: beta, utility: {{type: log, scale: 2}}}}
  - {{name: cut, links: [{{from: gamma, to: beta, capacity: 0}}]}}
  - links:
      - {{from: alpha, to: gamma, capacity: 1, weight: 3}}
      - {{from: beta, to: gamma, capacity: 7, impairment: {{delay: 1ms}}}}
    flows: {{f9: null, f1: {{max_rate: null, weight: 2}}}}
"""


def with_steps(*steps):
    return LINE + "timeline:\n" + "".join(f"  - {{{step}}}\n" for step in steps)


def test_each_step_builds_on_the_one_before():
    moments = dict(parse(DAY).over_time())
    assert list(moments) == ["start", "08:15", "cut", "step 3"]
    assert moments["start"] == parse(LINE)
    assert [[link.capacity for link in s.links] for s in moments.values()] == [
        [10, 5],
        [10, 5],
        [10, 0],
        [10, 7, 1],
    ]
    assert [{f.name: (f.max_rate, f.weight) for f in s.flows} for s in moments.values()] == [
        {"f1": (None, 1)},
        {"f1": (2, 1), "f9": (None, 1)},
        {"f1": (2, 1), "f9": (None, 1)},
        {"f1": (None, 2)},
    ]
    for scenario in moments.values():
        assert parse(dump(scenario)) == scenario


def test_a_link_that_turns_one_way_keeps_the_direction_that_the_step_names():
    step = "links: [{from: gamma, to: beta, mode: oneway}], flows: {f1: {destination: beta}}"
    _, (_, after) = parse(with_steps(step)).over_time()
    assert after.links[1].arcs() == (("gamma", "beta"),)


def test_a_timeline_is_written_and_read_back_in_version_1():
    scenario = parse("version: 1\n" + DAY)
    assert parse(dump(scenario)) == scenario
    assert dump(scenario).startswith("version: 1\n")
    assert "name: null" not in dump(scenario)
    assert Scenario.model_validate(scenario.model_dump(by_alias=True)) == scenario
    assert "timeline" not in dump(parse(LINE + "timeline:\n"))


@pytest.mark.parametrize(
    ("step", "place", "cause"),
    [
        ("flow: {}", "flow", "did you mean 'flows'?"),
        ("flows: [f1]", "flows", "expected a mapping"),
        ("flows: {f1: 3}", "flows.f1", "expected a mapping"),
        ("flows: {f1: {maxrate: 1}}", "flows.f1.maxrate", "did you mean 'max_rate'?"),
        ("flows: {f1: {max_rate: 0}}", "flows.f1.max_rate", "above 0"),
        ("flows: {f1: {min_rate: 3}}", "flows.f1.min_rate", "above max_rate, 2"),
        ("flows: {f1: {utility: vidoe}}", "flows.f1.utility", "did you mean 'video'?"),
        ("flows: {f1: {utility: {type: log, scal: 1}}}", "flows.f1.utility.scal", "'scale'?"),
        ("flows: {f1: {source: gamma}}", "flows.f1.destination", "also the source"),
        ("flows: {f1: {source: alpah}}", "flows.f1.source", "did you mean 'alpha'?"),
        ("flows: {f1: {next_hops: {alpha: [beta]}}}", "flows.f1.next_hops", "no next hop at"),
        ("flows: {f11: {max_rate: 1}}", "flows.f11", "did you mean 'f1'?"),
        ("flows: {g: {source: alpha, utility: voice}}", "flows.g", "needs its destination"),
        ("flows: {g: null}", "flows.g", "no flow 'g' to remove"),
        ("links: [{from: alpha, capacity: 0}]", "links[0].to", "missing"),
        ("links: [{source: alpha, to: beta}]", "links[0].source", "did you mean 'from'?"),
        ("links: [{from: alpha, to: bta, capacity: 1}]", "links[0].to", "did you mean 'beta'?"),
        ("links: [{from: alpha, to: gamma, capacity: 0}]", "links[0]", "no link carries"),
        ("links: [{from: beta, to: beta, capacity: 1}]", "links[0]", "to itself"),
        ("links: [{from: alpha, to: beta, capacity: -1}]", "links[0].capacity", "negative"),
        ("links: [{from: alpha, to: beta, mode: one}]", "links[0].mode", "'oneway'?"),
        ("links: [{from: alpha, to: beta, weight: 1e-20}]", "links[0]", "is lost beside"),
        ("links: [{from: beta, to: alpha, mode: oneway}]", "links", "unreachable for flow 'f1'"),
        ("links: [{from: alpha, to: beta}, {from: beta, to: alpha}]", "links[1]", "duplicate"),
        (
            "links: [{from: alpha, to: beta, impairment: {los: 1}}]",
            "links[0].impairment.los",
            "did you mean 'loss'?",
        ),
    ],
)
def test_a_fault_in_a_later_step_is_found_at_once(step, place, cause):
    [message] = faults_of(with_steps("flows: {f1: {max_rate: 2}}", step))
    assert message.startswith(f"net.yaml:10: timeline[1].{place}: ")
    assert cause in message


def test_a_step_may_not_pass_the_limit_on_flows(monkeypatch):
    monkeypatch.setattr(limits, "FLOWS", 1)
    step = "flows: {g: {source: alpha, destination: beta, utility: voice}}"
    assert "leaves 2 flows, past the limit of 1" in faults_of(with_steps(step))[0]
