"""Flows and wires so fast that batches of segments pass whole."""

import json

import psutil
import pytest

from tests.conftest import eventually
from tests.coordinator.engines.lab.support import flow, lab, ladder, link
from tests.stalls import assert_throughput

pytestmark = pytest.mark.lab

FAST, SLOW = 600, 20  # Mbit/s


def line(rate, capacity=1000):
    links = [link("a", "b", capacity), link("b", "c", capacity)]
    return {"links": links, "flows": [flow("bulk", "a", "c", ladder(rate))]}


def check_rate(network, rate):
    """Give the mean size of what reached the destination meanwhile, be it packet or batch."""

    def arrived():
        devices = json.loads(network.at("c", "ip", "-json", "-statistics", "link").stdout)
        [wire] = (each["stats64"]["rx"] for each in devices if each["ifname"].startswith("to"))
        return wire["bytes"], wire["packets"]

    def megabits():
        return network.megabits("bulk", "--omit", 1, "--time", 3)

    before = arrived()
    # A batch that was charged for one header would get 3.6% too much.
    assert_throughput(megabits, pytest.approx(rate, rel=0.02))
    size, count = (now - then for now, then in zip(arrived(), before, strict=True))
    return size / count


def test_a_flow_has_its_rate_whether_its_batches_are_cut_or_not(kernel, tmp_path):
    with lab(line(FAST), tmp_path / "run", "--write-off", "1h") as network:
        assert check_rate(network, FAST) > 10_000
        network.apply(line(SLOW))
        assert check_rate(network, SLOW) <= 1514
        left = network.at("a", "tc", "class", "show", "dev", "inlet-fast").stdout
        assert left.count("class htb") == 1  # that which discards

        network.apply(line(FAST))
        pid = network.status["nodes"]["a"]["pid"]
        psutil.Process(pid).kill()
        assert check_rate(network, FAST) > 10_000  # while its source restarts
        eventually(lambda: network.status["nodes"]["a"]["pid"] != pid)
        network.apply(line(SLOW))  # by a process that did not make the flow's rule
        assert check_rate(network, SLOW) <= 1514


def test_a_wire_passes_batches_only_while_it_is_fast(kernel, tmp_path):
    def segments():
        devices = json.loads(network.at("b", "ip", "-json", "-details", "link").stdout)
        return {each["gso_max_segs"] for each in devices if each["ifname"].startswith("to")}

    with lab(line(SLOW, capacity=100), tmp_path / "run") as network:
        assert segments() == {1}
        network.apply(line(SLOW))
        assert min(segments()) > 1
        network.apply(line(SLOW, capacity=100))
        eventually(lambda: segments() == {1})
