"""The two ways of dividing a class among its next hops."""

import random
from collections import Counter

import pytest

from node_daemon.process.kernel.splitting import SLOTS, cycles
from tests.coordinator.engines.lab.support import (
    EAST,
    NORTH,
    SOUTH,
    WEST,
    WIDE,
    diamond,
    flow,
    lab,
    ladder,
)
from tests.node_daemon.process.kernel.datagrams import Place
from tests.stalls import assert_throughput


@pytest.mark.parametrize("seed", range(20))
def test_turns_follow_the_shares_closely_at_every_moment(seed):
    chance = random.Random(seed)
    weights = [chance.random() ** 4 for _ in range(chance.randint(2, 5))]
    shares = {hop: weight / sum(weights) for hop, weight in enumerate(weights)}
    tables = list(cycles(shares))

    got, passing = Counter(), 1.0
    for table in tables:
        for hop in table.values():
            got[hop] += passing / SLOTS
        passing *= 1 - len(table) / SLOTS
    got[max(shares, key=shares.get)] += passing
    assert {hop: got[hop] for hop in shares} == pytest.approx(shares, abs=3e-4)

    for hop, share in shares.items():
        for end in range(SLOTS):
            taken = sum(tables[0].get(slot) == hop for slot in range(end))
            assert abs(taken - share * end) < 3


@pytest.fixture(scope="module")
def hashing(kernel, tmp_path_factory):
    scenario = diamond()
    scenario["nodes"] = {
        WEST: {"prefixes": ["10.1.0.0/24", "2001:db8:1::/48"]},
        EAST: {"prefixes": ["10.2.0.0/24", "2001:db8:2::/48"]},
    }
    with lab(scenario, tmp_path_factory.mktemp("hash") / "run", "--split", "hash") as network:
        yield network


def by_path(network):
    carried = network.carried()
    return Counter({hop: carried[WEST, hop] for hop in (NORTH, SOUTH)})


@pytest.mark.lab
def test_a_hash_keeps_a_connection_to_one_path_and_spreads_many(hashing):
    hashing.megabits(WIDE, "--time", 2)
    lesser, greater = sorted(by_path(hashing).values())
    assert lesser < 5_000 < 200_000 < greater  # iperf3 has a second connection, for control
    assert_throughput(lambda: hashing.delivered()[WIDE] > 3.5, True)


@pytest.mark.lab
def test_a_hash_keeps_fragments_with_their_connection(hashing):
    scenario = diamond() | {"nodes": hashing.scenario["nodes"]}
    scenario["flows"][0] = flow(WIDE, WEST, EAST, ladder(1, 2, 4), match={"destination_port": 9000})
    hashing.apply(scenario)
    for source, destination in [
        (Place(hashing, WEST), Place(hashing, EAST)),
        (Place(hashing, WEST, "10.1.0.5"), Place(hashing, EAST, "10.2.0.5")),
        (Place(hashing, WEST, "2001:db8:1::5"), Place(hashing, EAST, "2001:db8:2::5")),
    ]:
        taken = set()
        for port in range(5000, 5010):
            before = Place(hashing, WEST).counters().sent
            sizes = [100, 6000, 1000, 3000]
            assert source.send(destination, 9000, sizes, source_port=port) == sorted(sizes)
            after = Place(hashing, WEST).counters().sent
            (wire,) = [wire for wire in after if after[wire] != before.get(wire)]
            taken.add(wire)
        assert len(taken) == 2
