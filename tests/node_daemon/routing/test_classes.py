"""Only a flow's source knows the flow, and what the result says about forwarding."""

import json

import msgpack
import msgspec
import pytest
from click.testing import CliRunner

import dpda
from dpda.cli import cli
from dpda.running.plans import settings_for, split
from dpda.scenario import dump
from node_daemon.core.node import Node
from node_daemon.model.reports import Log
from tests.networks import audit, ladder, scenario_of

SQUARE = [("a", "b", 3), ("b", "d", 3), ("a", "c", 2), ("c", "d", 2)]
CALL = ladder([1], [1])
BY_B = {"next_hops": {"a": ["b"], "b": ["d"]}}


def plans_of(scenario):
    return split(scenario, settings_for(scenario)).plans


@pytest.mark.parametrize("routing", ["downhill", "ecmp", "adaptive"])
@pytest.mark.parametrize("ends", ["ad", "bd", "bc"], ids=["same", "other source", "other class"])
def test_a_new_plain_flow_changes_only_its_sources_plan(ends, routing):
    flows = [("a", "d", CALL), ("a", "d", CALL, BY_B)]
    before = plans_of(scenario_of(SQUARE, flows, routing=routing))
    after = plans_of(scenario_of(SQUARE, [*flows, (*ends, CALL)], routing=routing))
    assert [node for node in after if after[node] != before[node]] == [ends[0]]


def test_no_message_and_no_other_nodes_plan_names_a_flow(monkeypatch):
    flows = [("a", "d", ladder([2], [n]), {"name": f"secret{n}"}) for n in (1, 2, 3)]
    scenario = scenario_of(SQUARE, [*flows, ("a", "d", CALL, {"name": "secret4", **BY_B})])
    plans = plans_of(scenario)
    assert [node for node in plans if b"secret" in msgspec.json.encode(plans[node])] == ["a"]
    receive, messages = Node.receive, []

    def overhear(node, sender, data, now):
        messages.append(data)
        receive(node, sender, data, now)

    monkeypatch.setattr(Node, "receive", overhear)
    assert dpda.solve(scenario, engine="memory").utility == 6
    assert messages
    assert not any(b"secret" in message for message in messages)


def test_fifty_times_the_flows_cost_no_more_bytes_an_exchange():
    def cost(copies):
        flows = [(a, b, ladder([3 / copies], [1])) for a, b in ("ad", "bd", "cb")] * copies
        result = dpda.solve(scenario_of(SQUARE, flows), engine="memory", recovery_rounds=0)
        return result.bytes_sent / result.exchanges

    assert cost(50) <= 1.5 * cost(1)


def test_flows_with_equal_next_hops_share_a_class():
    tables = [{"a": ["b", "c"]}, {"a": ["c", "b"]}, {"a": ["b"]}]
    given = [{"next_hops": {**t, **{hop: ["d"] for hop in t["a"]}}} for t in tables]
    scenario = scenario_of(SQUARE, [("a", "d", CALL, more) for more in (*given, {}, {})])
    result = dpda.solve(scenario, engine="memory")
    audit(scenario, result)
    both, again, by_b, *plain = (flow.traffic_class for flow in result.flows.values())
    assert (both, plain, result.utility) == (again, ["d", "d"], 5)
    assert sorted(result.forwarding) == sorted([both, by_b, "d"])
    assert result.forwarding[by_b].splits == {"a": {"b": 1}, "b": {"d": 1}}


def test_no_hops_leaves_out_the_hops_and_nothing_else(tmp_path):
    scenario = scenario_of(SQUARE, [("a", "d", ladder([5], [1]))])
    (tmp_path / "square.yaml").write_text(dump(scenario))
    arguments = [tmp_path / "square.yaml", "--engine", "memory", "--out", tmp_path / "run"]
    assert CliRunner().invoke(cli, ["run", *map(str, arguments), "--no-hops"]).exit_code == 0
    stored = json.loads((tmp_path / "run/result.json").read_text())
    whole = dpda.solve(scenario, engine="memory").to_dict()
    assert len(whole["flows"]["f0"]["hops"]) == 4
    assert stored["flows"] == {"f0": whole["flows"]["f0"] | {"hops": None}}
    assert (stored["forwarding"], stored["links"]) == (whole["forwarding"], whole["links"])
    assert stored["forwarding"]["d"]["splits"]["a"] == pytest.approx({"b": 0.6, "c": 0.4})


@pytest.mark.parametrize(
    ("capacity", "recovery_rounds", "end"),
    [(4, None, "gap_closed"), (3, None, "search_exhausted"), (3, 0, "budget_spent")],
)
def test_why_recovery_ended(capacity, recovery_rounds, end):
    """Two calls of 2: on a link of 3 the relaxation carries one and a half."""
    scenario = scenario_of([("a", "b", capacity)], [("a", "b", ladder([2], [1]))] * 2)
    result = dpda.solve(scenario, engine="memory", recovery_rounds=recovery_rounds)
    assert (result.recovery_end, result.utility) == (end, capacity // 2)
    assert result.upper_bound == pytest.approx(capacity / 2, rel=2e-3)


def test_a_neighbour_on_another_wire_version_gets_one_log_line():
    node = Node(plans_of(scenario_of(SQUARE, [("a", "d", CALL)]))["a"], incarnation=1, now=0.0)
    for step in range(20):
        for neighbour in "bc":
            node.receive(neighbour, msgpack.packb([1, [0, 7, 1, step, None]]), now=step / 10)
    warnings = [r.message for _, r in node.reports if isinstance(r, Log) and r.level == "warning"]
    assert warnings == [
        f"dropped a message from {neighbour}: protocol version 1, and this process speaks 5"
        for neighbour in "bc"
    ]
