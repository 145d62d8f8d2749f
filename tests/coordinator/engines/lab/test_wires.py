"""The links' modes, classes that share a destination, and the two ways of splitting."""

import pytest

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
    link,
)
from tests.stalls import again_if_stalled

pytestmark = [pytest.mark.lab, again_if_stalled]


def spokes(*modes):
    """Links of 20 from a hub, each with flows that want 30 in each way that it allows."""
    flows = [flow(f"out {n}", "hub", f"n{n}", ladder(5, 30)) for n in range(len(modes))]
    flows += [flow(f"in {n}", f"n{n}", "hub", ladder(5, 30)) for n in range(2)]
    links = [link("hub", f"n{n}", 20, mode) for n, mode in enumerate(modes)]
    return {"links": links, "flows": flows}


def test_each_mode_is_shaped_to_its_capacity(kernel, tmp_path):
    def check(duplex, shared):
        udp = network.traffic("--unmanaged", seconds=2)
        rates = {name: each["delivered"] for name, each in udp["flows"].items()}
        both_ways = rates.pop(f"out {shared}"), rates.pop(f"in {shared}")
        assert sum(both_ways) == pytest.approx(20, rel=0.02)
        assert min(both_ways) > 2
        assert rates == pytest.approx({f"out {duplex}": 20, f"in {duplex}": 20, "out 2": 20}, 0.02)
        assert udp["tcp"]["flows"]["out 2"]["delivered"] > 18  # acknowledged against the one way

    scenario = spokes("duplex", "shared", "oneway")
    with lab(scenario, tmp_path / "run", "--rate-scale", 0.1) as network:
        check(duplex=0, shared=1)
        network.at("n2", "ping", "-c", 1, network.address("n1"))
        network.apply(spokes("shared", "duplex", "oneway"))
        check(duplex=1, shared=0)


def test_classes_with_one_destination_keep_to_their_own_next_hops(kernel, tmp_path):
    def by(middle):
        return {"home": [WEST], WEST: [middle], middle: [EAST]}

    scenario = {
        "links": [link("home", WEST, 9), *diamond()["links"]],
        "flows": [
            flow("by north", "home", EAST, ladder(2), next_hops=by(NORTH)),
            flow("by south", "home", EAST, ladder(0.5), next_hops=by(SOUTH)),
            flow("plain", SOUTH, EAST, ladder(1)),
            flow("refused", "home", NORTH, ladder(50)),
        ],
    }
    with lab(scenario, tmp_path / "run") as network:
        found = network.traffic()
        carried = {(each["from"], each["to"]): each["carried"] for each in found["links"]}
        wanted = {(WEST, NORTH): 2, (WEST, SOUTH): 0.5, (SOUTH, EAST): 1.5}
        assert {ends: carried[ends] for ends in wanted} == pytest.approx(wanted, rel=0.05)

        port = network.status["flows"]["refused"]["port"]
        network.at("home", "bash", "-c", f"echo > /dev/udp/{network.address(NORTH)}/{port}")
        network.carried()
        refused = network.status["flows"]["refused"]
        assert (refused["offered"]["bytes"], refused["delivered"]["bytes"]) == (29, 0)


def test_a_hash_keeps_a_connection_to_one_path_and_spreads_many(kernel, tmp_path):
    with lab(diamond(), tmp_path / "run", "--split", "hash") as network:
        with network.iperf(WIDE, "--time", 2):
            pass
        carried = network.carried()
        lesser, greater = sorted([carried[WEST, NORTH], carried[WEST, SOUTH]])
        assert lesser < 5_000 < 200_000 < greater  # iperf3 has a second connection, for control
        assert network.delivered()[WIDE] > 3.5
