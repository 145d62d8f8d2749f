"""Seeded schedules of loss, duplication, reordering, crashes, pauses and partitions.

Odd seeds run under `adaptive`. `make test-faults` runs thousands. A failure's name holds its seed;
this replays it:

    DPDA_SEED=1234 pytest tests/node_daemon/core/test_fault_schedules.py
"""

import functools
import os
import random
from operator import itemgetter

import pytest

import dpda
from dpda.scenario.churn import with_churn
from node_daemon.model.plan import Impairment
from tests.networks import audit, random_scenario
from tests.node_daemon.core.in_force import CheckedSimulation
from tests.simulation import Simulation

NETWORKS = 50
SCHEDULES = int(os.environ.get("DPDA_SCHEDULES", 24))
SEEDS = [int(os.environ["DPDA_SEED"])] if "DPDA_SEED" in os.environ else range(SCHEDULES)
CHURN_SEEDS = SEEDS[5::9] or SEEDS  # fewer, since these nodes are never quiet


@functools.cache
def fault_free(number):
    routing = "adaptive" if number % 2 else "downhill"
    scenario = random_scenario(number, nodes=(3, 5), flows=(2, 4), routing=routing)
    return scenario, dpda.solve(scenario, engine="memory")


def schedule(chance, scenario, network):
    """Faults and their ends, as (time, action, arguments)."""
    names = scenario.node_names
    for _ in range(chance.randint(1, 4)):
        begin = chance.uniform(0, 5)
        end = begin + chance.choice([0.01, 0.3, 1.9, 2.1, 6])  # the write-off is at 2
        match chance.choice(["crash", "crash", "pause", "partition", "one way"]):
            case "crash":
                undo, targets = (network.crash, network.start), [(chance.choice(names),)]
            case "pause":
                undo, targets = (network.pause, network.resume), [(chance.choice(names),)]
            case "partition":
                side = chance.sample(names, chance.randint(1, len(names) - 1))
                undo = network.cut, network.heal
                targets = [(a, b) for a in side for b in names if b not in side]
            case "one way":
                link = chance.choice(scenario.links)
                undo, targets = (network.block, network.unblock), [(link.tail, link.head)]
        for target in targets:
            yield from ((begin, undo[0], target), (end, undo[1], target))


@pytest.mark.parametrize("seed", SEEDS, ids="seed={}".format)
def test_the_network_outlives_its_faults(seed, tmp_path):
    chance = random.Random(seed)
    scenario, expected = fault_free(seed % NETWORKS)
    impairment = Impairment(0.002, 0.01, chance.uniform(0, 0.2), chance.uniform(0, 0.1), seed)
    network = Simulation(scenario, tmp_path, impairment)
    for moment, action, target in sorted(schedule(chance, scenario, network), key=lambda e: e[0]):
        network.run_until(moment)
        action(*target)
    result = network.settle()

    for published in network.published():
        if published.utility is not None:
            audit(scenario, published)
    assert result.status == expected.status
    if expected.status == "converged":
        assert result.utility >= expected.utility - 0.01 * abs(expected.utility)


@pytest.mark.parametrize("seed", CHURN_SEEDS, ids="seed={}".format)
def test_what_is_in_force_is_safe_while_flows_come_and_go_during_faults(seed, tmp_path):
    chance = random.Random(seed)
    routing = "adaptive" if seed % 2 else "downhill"
    still = random_scenario(seed, nodes=(3, 5), flows=(2, 5), guarantees=0.3, routing=routing)
    scenario = with_churn(still, stay=5, duration=11, seed=seed)
    start, *later = moments = [moment for _, moment in scenario.over_time()]
    impairment = Impairment(0.001, 0.004, chance.uniform(0, 0.1), chance.uniform(0, 0.1), seed)
    network = CheckedSimulation(start, tmp_path, impairment)
    steps = zip(scenario.timeline, later, strict=True)
    arrivals = [(step.at, network.apply, (moment,)) for step, moment in steps]
    for at, action, target in sorted(
        [*schedule(chance, start, network), *arrivals], key=itemgetter(0)
    ):
        network.run_until(at)
        action(*target)
    result = network.settle()

    for published in network.published():
        if published.utility is not None:
            audit(moments[published.revision - 1], published)
    assert result.status == dpda.solve(later[-1], engine="memory", recovery_rounds=0).status
    if result.status == "converged":
        assert [set(component) for component in network.answered] == [set(start.node_names)]
        assert network.checks
