"""Cuts, changes and restarts, under load."""

import json
import os
import signal
import time

import psutil
import pytest

from tests.conftest import eventually
from tests.coordinator.engines.lab.support import (
    DIAMOND_RATES,
    EAST,
    LOCAL,
    NORTH,
    SOUTH,
    WEST,
    WIDE,
    Network,
    Transfer,
    diamond,
    flow,
    lab,
    ladder,
    link,
)
from tests.stalls import assert_throughput

pytestmark = pytest.mark.lab

SHAPERS = "tc", "class", "show", "dev", "shaper"


@pytest.fixture
def network(kernel, tmp_path):
    # So long that only a lost carrier can be what the nodes notice.
    with lab(diamond(), tmp_path / "run", "--write-off", "1h") as running:
        yield running


def test_a_cut_link_is_routed_round_and_taken_back(network):
    network.link(WEST, NORTH, "down")
    network.settle(lambda result: result["lost_links"])
    assert network.rates == pytest.approx(DIAMOND_RATES | {WIDE: 1})
    assert_throughput(network.delivered, pytest.approx(network.rates, rel=0.02))
    assert "ttl=62" in network.at(WEST, "ping", "-c", 1, network.address(NORTH)).stdout

    network.link(NORTH, WEST, "up")
    network.settle(lambda result: not result["lost_links"])
    assert_throughput(network.delivered, pytest.approx(DIAMOND_RATES, rel=0.02))
    assert "ttl=64" in network.at(WEST, "ping", "-c", 1, network.address(NORTH)).stdout
    assert network.expired() == 0


def test_a_change_spares_the_flows_whose_rate_stays(network):
    ports = {name: each["port"] for name, each in network.status["flows"].items()}
    with (
        network.iperf(WIDE, *Transfer.udp(8, 10)),
        network.iperf(LOCAL, *Transfer.udp(2.99, 10)) as local,
    ):
        network.apply(diamond(north=1))
        assert network.rates == pytest.approx(DIAMOND_RATES | {WIDE: 2})
        network.apply(diamond(north=2) | {"flows": diamond()["flows"][::-1]})
        assert local.process.poll() is None
    assert local.lost < 0.01
    assert network.expired() == 0
    assert {name: each["port"] for name, each in network.status["flows"].items()} == ports
    assert_throughput(network.delivered, pytest.approx(DIAMOND_RATES | {WIDE: 2}, rel=0.02))


def test_a_lower_max_rate_is_in_force_before_the_nodes_have_agreed(network):
    capped = diamond()
    capped["flows"][0]["max_rate"] = 2
    path = network.folder.with_name("capped.json")
    path.write_text(json.dumps(capped))
    late = psutil.Process(network.status["nodes"][NORTH]["pid"])
    late.suspend()  # its kernel forwards, but no solve can end
    with network.start("apply", path, "--run", network.folder) as applying:
        try:
            eventually(lambda: "rate 2Mbit" in network.at(WEST, *SHAPERS).stdout)
            halved = pytest.approx(2, rel=0.1)
            assert_throughput(lambda: network.megabits(WIDE, *Transfer.udp(4, 3)), halved)
            assert applying.poll() is None
        finally:
            late.resume()
        complaints = applying.communicate()[1]
    assert applying.returncode == 0, complaints
    assert network.rates == pytest.approx(DIAMOND_RATES | {WIDE: 2})


def test_nodes_and_links_come_and_go(network):
    grown = diamond()
    grown["links"][0] = link("joiner", EAST, 2, "shared")  # in place of the link to NORTH
    grown["flows"].append(flow("new", "joiner", SOUTH, ladder(1.5)))
    network.apply(grown)
    assert network.rates == pytest.approx(DIAMOND_RATES | {WIDE: 1, "new": 1.5})
    assert_throughput(network.delivered, pytest.approx(network.rates, rel=0.02))
    network.at(SOUTH, "ping", "-c", 1, network.address("joiner"))  # SOUTH's plan has not changed
    wires = json.loads(network.at(NORTH, "ip", "-json", "link").stdout)
    assert sum(wire["ifname"].startswith("to") for wire in wires) == 1

    network.apply(diamond())
    assert_throughput(network.delivered, pytest.approx(DIAMOND_RATES, rel=0.02))
    assert "shared" not in network.at(EAST, "ip", "link").stdout


def test_nodes_that_restart_keep_forwarding(network):
    # Both paths are needed for this rate, and a sender that was held up has room to catch up.
    with network.iperf(WIDE, *Transfer.udp(3.5, 10)) as wide:
        eventually(lambda: network.status["flows"][WIDE]["delivered"]["bytes"] > 1e4)
        pids = {node: network.status["nodes"][node]["pid"] for node in (WEST, NORTH)}
        for pid in pids.values():
            os.kill(pid, signal.SIGKILL)
        killed = time.time()
        network.settle(lambda _: (network.folder / "result.json").stat().st_mtime > killed)
        assert wide.process.poll() is None
    assert all(network.status["nodes"][node]["pid"] != pid for node, pid in pids.items())
    assert wide.lost < 0.002
    assert network.status["flows"][WIDE]["offered"]["bytes"] > 3e6  # the counters went on too


def test_a_timeline_is_replayed(kernel, tmp_path):
    steps = [
        {"name": "cut", "links": [{"from": WEST, "to": NORTH, "capacity": 0}]},
        {"name": "mended", "links": [{"from": WEST, "to": NORTH, "capacity": 3}]},
    ]
    path = tmp_path / "day.json"
    path.write_text(json.dumps(diamond() | {"timeline": steps}))
    options = "--engine", "lab", "--out", tmp_path / "run", "--json"
    printed = Network(tmp_path / "run").dpda("replay", path, *options).stdout
    assert [step["utility"] for step in json.loads(printed)["steps"]] == [32, 30, 32]
