"""Faults and changes one at a time, as scripts on the memory engine."""

import gc
import itertools
import tracemalloc

import pytest

import dpda
from coordinator.storage.folder import read_lines
from coordinator.storage.records import LogRecord
from node_daemon.core import wire
from node_daemon.core.node import Node
from node_daemon.model.plan import Impairment
from tests.networks import audit, ladder, random_scenario, scenario_of
from tests.simulation import Simulation

SLOW_LINKS = Impairment(delay=0.01)
VIDEO = ladder([1, 2, 4], [2, 3, 5])


def diamond(lower=2.5, extra_links=(), utility=VIDEO):
    """Two ways from a to d, and a leaf e behind d."""
    links = [("a", "b", 3), ("b", "d", 3), ("a", "c", lower), ("c", "d", 3), ("d", "e", 4)]
    flows = [(a, b, utility) for a, b in ("ad", "ad", "be", "ea")]
    return scenario_of([*links, *extra_links], flows)


def logged(network):
    network.collector.flush()
    return [(r.node, r.message) for r in read_lines(network.collector.folder.logs, LogRecord)]


def test_loss_repeats_and_reordering_change_nothing_but_the_time(tmp_path):
    scenario = random_scenario(2)
    clean = dpda.solve(scenario, engine="memory")
    result = Simulation(scenario, tmp_path, Impairment(0.01, 0.05, 0.2, 0.2, seed=1)).settle()
    assert (result.flows, result.rounds) == (clean.flows, clean.rounds)
    assert result.bytes_sent > clean.bytes_sent


@pytest.mark.parametrize("victim", "abd", ids=["source", "forwarder", "root"])
@pytest.mark.parametrize("stage", ["setup", "relaxation", "recovery", "finished"])
def test_a_restarted_node_rejoins(victim, stage, tmp_path):
    network = Simulation(diamond(lower=2), tmp_path, SLOW_LINKS)
    network.wait(0.03)
    while network.collector.state().nodes[victim].state != stage:
        network.wait(0.01)
    network.start(victim)
    result = network.settle()
    audit(diamond(lower=2), result)
    assert (result.status, result.utility) == ("converged", 3 + 3 + 2 + 5)
    assert any(message == f"{victim} has restarted" for _, message in logged(network))


def test_a_silent_node_is_written_off_and_its_flows_are_named(tmp_path):
    network = Simulation(diamond(), tmp_path, write_off=5.0)
    network.settle()
    network.crash("b")
    result = network.settle()
    audit(diamond(), result)
    assert (result.status, result.lost_nodes, result.stranded_flows) == ("degraded", ["b"], ["f2"])
    assert result.rates == {"f0": 1, "f1": 1, "f2": 0, "f3": 2}
    assert result.upper_bound == pytest.approx(8, rel=1e-3)


def test_a_waiting_node_says_whom_it_waits_for(tmp_path):
    network = Simulation(diamond(), tmp_path, SLOW_LINKS, write_off=20.0)
    network.wait(0.5)
    network.pause("e")
    network.wait(5)
    assert network.collector.state().nodes["d"].waiting_for == ("e",)
    assert ("d", "waiting for e (2 s)") in logged(network)


def test_both_sides_of_a_partition_carry_on_and_then_merge(tmp_path):
    scenario = scenario_of(
        [("a", "b", 4), ("b", "c", 4), ("c", "d", 4)],
        [(a, b, VIDEO) for a, b in ("ab", "cd", "da")],
    )
    network = Simulation(scenario, tmp_path)
    network.settle()
    network.cut("b", "c")
    apart = network.settle()
    assert (apart.status, apart.lost_nodes, apart.lost_links) == ("degraded", [], [("b", "c")])
    assert apart.rates == {"f0": 4, "f1": 4, "f2": 0}
    network.heal("b", "c")
    assert network.settle().rates == {"f0": 4, "f1": 4, "f2": 4}
    assert [r.status for r in network.published()] == ["converged", "degraded", "converged"]


def test_a_stranded_flow_worth_minus_infinity_is_left_out_of_the_total(tmp_path):
    scenario = diamond(utility={"type": "alpha_fair", "alpha": 1})
    network = Simulation(scenario, tmp_path)
    network.settle()
    network.crash("e")
    result = network.settle()
    audit(scenario, result)
    assert [flow.utility is None for flow in result.flows.values()] == [False, False, True, True]


@pytest.mark.parametrize(
    "changed",
    [
        diamond(lower=1),
        diamond(extra_links=[("a", "e", 2)]),
        diamond(utility={"type": "log"}),
        scenario_of([("a", "b", 1)], [("b", "a", VIDEO)]),
    ],
    ids=["capacity", "link", "utility", "fewer nodes"],
)
def test_a_change_and_its_undoing(changed, tmp_path):
    network = Simulation(diamond(), tmp_path)
    first, cold = network.settle(), dpda.solve(changed, engine="memory")
    for revision, scenario, expected in [(2, changed, cold), (3, diamond(), first)]:
        network.apply(scenario)
        result = network.settle()
        audit(scenario, result)
        assert (result.status, result.revision) == ("converged", revision)
        assert result.utility == pytest.approx(expected.utility, 5e-3)
    assert len(network.published()) == 3


def test_only_the_nodes_concerned_get_a_new_plan(tmp_path):
    network = Simulation(diamond(), tmp_path, recovery_rounds=0)
    network.settle()
    network.apply(diamond(lower=1))
    assert [node for node in "abcde" if network.collector.plan_owed(node)] == ["a", "c"]


def test_the_nodes_continue_from_their_rates_and_prices(tmp_path):
    network = Simulation(diamond(), tmp_path, tol=1e-6, recovery_rounds=0)
    cold = network.settle()
    network.apply(diamond(extra_links=[("b", "c", 1e-9)]))
    assert network.settle().relaxation_rounds < cold.relaxation_rounds / 2


def test_no_result_mixes_two_revisions(tmp_path):
    network = Simulation(diamond(), tmp_path, write_off=60.0, recovery_rounds=0)
    network.settle()
    network.pause("c")
    network.apply(diamond(lower=0.5))
    network.wait(20)
    assert network.collector.result.revision == 1
    network.resume("c")
    audit(diamond(lower=0.5), network.settle())


def test_a_change_may_add_nodes(tmp_path):
    network = Simulation(diamond(lower=0.5), tmp_path)
    before = network.settle()
    detour = diamond(lower=0.5, extra_links=[("a", "z", 4), ("z", "d", 4), ("z", "leaf", 1)])
    network.apply(detour)
    after = network.settle()
    audit(detour, after)
    assert after.utility == dpda.solve(detour, engine="memory").utility > before.utility
    assert [result.status for result in network.published()] == ["converged"] * 2


def test_a_new_node_that_is_slow_to_start_is_waited_for(tmp_path, monkeypatch):
    network = Simulation(diamond(), tmp_path, start_wait=60.0, recovery_rounds=0)
    network.settle()
    network.wait(100)
    with monkeypatch.context() as patch:
        patch.setattr(network, "start", lambda name: None)
        network.apply(diamond(extra_links=[("a", "z", 1)]))
        network.wait(30)
    assert ("a", "z is silent, and is written off") in logged(network)
    network.settle()
    assert [result.status for result in network.published()] == ["converged"] * 2


def test_a_finished_network_sends_only_heartbeats(tmp_path):
    network = Simulation(diamond(), tmp_path, write_off=10.0, recovery_rounds=0)
    network.settle()
    before = network.collector.state().nodes["d"]
    network.wait(100)
    after = network.collector.state().nodes["d"]
    assert after.round == before.round
    assert after.bytes_sent - before.bytes_sent <= 101 * 3 * 10  # seconds, neighbours, bytes


@pytest.mark.parametrize("payload", [None, 7, "text", b"abc", [[1, 2], 3], {"a": 1}])
@pytest.mark.parametrize("step", [0, 2, 9, 30, 70])
def test_a_frame_with_a_wrong_payload_costs_at_most_a_fresh_start(
    payload, step, tmp_path, monkeypatch
):
    receive, spoiled = Node.receive, []

    def spoil(node, sender, data, now):
        packet = wire.read_packet(data)
        if packet.exchange == step and not spoiled:
            spoiled.append(step)
            data = wire.encode((packet.kind, packet.incarnation, packet.epoch, step, payload))
        receive(node, sender, data, now)

    monkeypatch.setattr(Node, "receive", spoil)
    scenario = scenario_of([("a", "b", 3), ("b", "c", 2)], [("a", "c", VIDEO)])
    result = Simulation(scenario, tmp_path).settle()
    assert spoiled
    assert (result.status, result.rates) == ("converged", {"f0": 2})


@pytest.mark.slow
@pytest.mark.timeout(1200)
def test_a_thousand_changes_leave_memory_flat(tmp_path):
    def line(change):
        utility = ladder([1 + change * 1e-4], [1])
        return scenario_of([("a", "b", 3 + change * 1e-3)], [("a", "b", utility)])

    def held_by_nodes():
        gc.collect()
        snapshot = tracemalloc.take_snapshot().filter_traces(
            [tracemalloc.Filter(True, "*/node_daemon/*")]
        )
        return sum(trace.size for trace in snapshot.traces)

    network, changes, held = Simulation(line(0), tmp_path), itertools.count(1), []
    tracemalloc.start()
    try:
        for count in (300, 1000):  # the first fill the bounded caches
            for change in itertools.islice(changes, count):
                network.apply(line(change))
                assert network.settle().revision == change + 1
                network.collector.flush()
            held.append(held_by_nodes())
    finally:
        tracemalloc.stop()
    assert held[1] - held[0] < 20_000  # bytes: twenty for each change
