"""The links' modes, and classes that share a destination."""

import pytest

from tests.coordinator.engines.lab.support import (
    EAST,
    NORTH,
    SOUTH,
    WEST,
    diamond,
    flow,
    lab,
    ladder,
    link,
)
from tests.stalls import assert_throughput

pytestmark = pytest.mark.lab


def spokes(*modes):
    """Links of 20 from a hub, each with flows that want 30 in each way that it allows."""
    flows = [flow(f"out {n}", "hub", f"n{n}", ladder(5, 30)) for n in range(len(modes))]
    flows += [flow(f"in {n}", f"n{n}", "hub", ladder(5, 30)) for n in range(2)]
    links = [link("hub", f"n{n}", 20, mode) for n, mode in enumerate(modes)]
    return {"links": links, "flows": flows}


def test_each_mode_is_shaped_to_its_capacity(kernel, tmp_path):
    def check(duplex, shared):
        def measure():
            udp = network.traffic("--unmanaged", seconds=2)
            rates = {name: each["delivered"] for name, each in udp["flows"].items()}
            both_ways = rates.pop(f"out {shared}"), rates.pop(f"in {shared}")
            assert min(both_ways) > 2
            return rates | {"shared": sum(both_ways)}, udp["tcp"]["flows"]["out 2"][
                "delivered"
            ] > 18

        # The TCP is acknowledged against the one way.
        full = dict.fromkeys([f"out {duplex}", f"in {duplex}", "out 2", "shared"], 20)
        assert_throughput(measure, (pytest.approx(full, rel=0.02), True))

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
        wanted = {(WEST, NORTH): 2, (WEST, SOUTH): 0.5, (SOUTH, EAST): 1.5}

        def carried():
            links = {(each["from"], each["to"]): each for each in network.traffic()["links"]}
            return {ends: links[ends]["carried"] for ends in wanted}

        assert_throughput(carried, pytest.approx(wanted, rel=0.05))

        port = network.status["flows"]["refused"]["port"]
        network.at("home", "bash", "-c", f"echo > /dev/udp/{network.address(NORTH)}/{port}")
        network.carried()
        refused = network.status["flows"]["refused"]
        assert (refused["offered"]["bytes"], refused["delivered"]["bytes"]) == (29, 0)
