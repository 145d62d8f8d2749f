"""`dpda traffic`, on real packets."""

import json

import pytest

from tests.coordinator.engines.lab.support import (
    BACK,
    DIAMOND_RATES,
    LOCAL,
    NORTH,
    WEST,
    WIDE,
    diamond,
    flow,
    lab,
    ladder,
)
from tests.stalls import assert_throughput

pytestmark = pytest.mark.lab


@pytest.fixture(scope="module")
def network(kernel, tmp_path_factory):
    with lab(diamond(), tmp_path_factory.mktemp("traffic") / "run") as running:
        yield running


def test_it_counts_what_arrives(network):
    def measure():
        found = network.traffic()
        flows = found["flows"]
        assert {name: flows[name]["allocated"] for name in flows} == pytest.approx(DIAMOND_RATES)
        rates = {(name, key): flows[name][key] for name in flows for key in times}
        return found["utility"], rates, [link["carried"] for link in found["links"]]

    times = {"offered": 2, "delivered": 1}
    rates = {(name, key): n * r for name, r in DIAMOND_RATES.items() for key, n in times.items()}
    loads = [link["load"] for link in network.result["links"]]
    utility = pytest.approx(network.result["utility"])
    assert_throughput(measure, (utility, pytest.approx(rates, 0.02), pytest.approx(loads, 0.05)))


def test_unmanaged_traffic_takes_one_path_and_meets_no_shaper(network):
    def measure():
        udp = network.traffic("--unmanaged")
        for found in (udp, udp["tcp"]):
            assert 0 < found["flows"][WIDE]["delivered"] < 3.2
            assert found["utility"] < network.result["utility"]
        return udp["flows"][LOCAL]["offered"], udp["tcp"]["flows"][BACK]["delivered"] > 2.5

    assert_throughput(measure, (pytest.approx(9, rel=0.02), True))  # BACK was allocated 0.5


def test_it_names_what_it_cannot_send_and_wakes_measured_flows(network):
    scenario = diamond()
    scenario["flows"][1]["demand"] = "measured"
    scenario["flows"].append(flow("tv", NORTH, WEST, ladder(1), match={"source_port": 443}))
    network.apply(scenario)
    network.settle(lambda result: result["flows"][LOCAL]["rate"] == 0)

    def measure():
        done = network.dpda("traffic", network.folder, "--json", "--seconds", 3)
        found = json.loads(done.stdout)
        assert "cannot send flow 'tv'" in done.stderr
        assert (list(found["unsent"]), found["computed_utility"]) == (["tv"], 32)
        return {name: each["delivered"] for name, each in found["flows"].items()}

    assert_throughput(measure, pytest.approx(DIAMOND_RATES, rel=0.02))
    assert network.status["flows"]["tv"]["offered"]["bytes"] == 0
