"""Nodes that exchange frames through the test, which decides what arrives and when."""

import random

import pytest
from msgspec.structs import replace

from dpda.running.plans import settings_for, split
from node_daemon.core import wire
from node_daemon.core.node import Node
from node_daemon.model.reports import Share
from tests.networks import ladder, scenario_of

RING = scenario_of(
    [("a", "b", 5), ("b", "c", 4), ("c", "d", 6), ("d", "e", 3), ("e", "f", 5), ("f", "a", 4)],
    [("a", "d", ladder([2, 6], [3, 5])), ("b", "d", ladder([3], [4]))],
)


def started(packets=False):
    plans = split(RING, settings_for(RING, recovery_rounds=0, packets=packets)).plans
    return {name: Node(plan, incarnation=1, now=0.0) for name, plan in plans.items()}


def deliveries(nodes, chance, loss=0.0):
    """Deliver in any order, pausing after each message. Time passes only when none is left."""
    now, on_the_way = 0.0, []
    while not all(node.status().finished for node in nodes.values()):
        for name, node in nodes.items():
            on_the_way += [(name, *sent) for sent in node.outgoing if chance.random() >= loss]
            node.outgoing.clear()
        if on_the_way:
            sender, receiver, data = on_the_way.pop(chance.randrange(len(on_the_way)))
            nodes[receiver].receive(sender, data, now)
            yield wire.read_packet(data)
        else:
            now = min(node.deadline for node in nodes.values())
            for node in nodes.values():
                node.tick(now)


def last_shares(nodes):
    shares = {n: [r for _, r in node.reports if isinstance(r, Share)] for n, node in nodes.items()}
    return {name: (each[-1].rates, each[-1].splits) for name, each in shares.items()}


@pytest.mark.parametrize("seed", range(3))
def test_frames_of_a_node_that_has_gone_ahead_are_sent_again_when_lost(seed):
    undisturbed, lossy = started(), started()
    kinds = {packet.kind for packet in deliveries(undisturbed, random.Random(seed))}
    assert kinds == {wire.FRAME}
    packets = list(deliveries(lossy, random.Random(seed), loss=0.2))
    assert wire.REPEAT in {packet.kind for packet in packets}
    assert {packet.epoch for packet in packets} == {1}
    assert last_shares(lossy) == last_shares(undisturbed)


def test_a_node_keeps_few_frames_however_long_it_runs():
    nodes, most = started(), 0
    for _ in deliveries(nodes, random.Random(1)):
        kept = (line for node in nodes.values() for line in node._frames.unacknowledged)
        most = max(most, *map(len, kept))
    assert 2 < most < 10 < nodes["a"].round / 5


@pytest.mark.parametrize("seed", range(3))
def test_no_node_passes_a_barrier_before_all_have_reached_it(seed):
    """Installing ends with one, so whoever has finished knows that all have installed."""
    nodes, installed = started(packets=True), []
    for _ in deliveries(nodes, random.Random(seed)):
        if any(node.status().finished for node in nodes.values()):
            installed.append([len(node.to_install) for node in nodes.values()])
    assert installed[0] == installed[-1]
    assert min(installed[0]) > 0


@pytest.mark.parametrize("max_rate", [1, None], ids=["capped", "removed"])
def test_a_source_cuts_its_own_flow_before_it_hears_from_anyone(max_rate):
    nodes = started(packets=True)
    list(deliveries(nodes, random.Random(1)))
    source = nodes["a"]
    (flow,), before = source.plan.flows, source.to_install[-1]
    assert before.rates[flow.name] >= 2
    source.to_install.clear()

    source.replan(source.plan, now=1.0)
    assert source.to_install == []
    flows = [replace(flow, max_rate=max_rate)] if max_rate else []
    source.replan(replace(source.plan, flows=flows), now=2.0)
    (cut,) = source.to_install
    assert (cut.rates, cut.splits) == ({flow.name: max_rate} if max_rate else {}, before.splits)
