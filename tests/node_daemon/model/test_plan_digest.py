"""A plan's digest, when it is followed through changes."""

import random

from node_daemon.model import plan_digest
from node_daemon.model.plan import Flow, Link, Plan
from node_daemon.model.plan_digest import PlanDigest
from node_daemon.model.utility import Log


def flow(number, max_rate=1.0):
    return Flow(f"f{number}", Log(1.0), max_rate, destination="b")


def test_it_depends_on_the_plan_and_not_on_the_way_there():
    chance, flows, followed, seen = random.Random(0), {}, PlanDigest(), {}
    for _ in range(500):
        for number in chance.sample(range(8), chance.randint(0, 2)):
            flows[number] = chance.choice([None, flow(number), flow(number, 2.0)])
        links = (Link("b", chance.choice([1.0, 2.0])),)
        plan = Plan("a", links, tuple(filter(None, map(flows.get, sorted(flows)))))
        followed = followed.moved_to(plan)
        assert followed.text == PlanDigest.of(plan).text
        assert seen.setdefault(followed.text, plan) == plan


def test_one_change_among_many_flows_is_all_that_it_reads(monkeypatch):
    flows, read, digest = [flow(number) for number in range(100)], [], plan_digest.digest
    before = PlanDigest.of(Plan("a", flows=tuple(flows)))
    monkeypatch.setattr(plan_digest, "digest", lambda part: read.append(part) or digest(part))
    gone = flows.pop(40)
    before.moved_to(Plan("a", flows=tuple(flows)))
    assert [part for part in read if isinstance(part, Flow)] == [gone]
