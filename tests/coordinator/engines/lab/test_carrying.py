"""One lab, whose allocation stays as it is: what its packets do."""

import json
import re
import urllib.request

import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.conftest import eventually
from tests.coordinator.engines.lab.support import (
    DIAMOND_RATES,
    EAST,
    LOCAL,
    NORTH,
    SOUTH,
    WEST,
    WIDE,
    Transfer,
    diamond,
    lab,
)
from tests.dpda.report.browser import open_browser
from tests.stalls import assert_throughput

pytestmark = pytest.mark.lab

NO_FLOWS_PORT = 5201


@pytest.fixture(scope="module")
def network(kernel, tmp_path_factory):
    with lab(diamond(), tmp_path_factory.mktemp("lab") / "run") as running:
        assert running.rates == pytest.approx(DIAMOND_RATES)
        yield running


def test_a_flow_is_held_to_its_rate_and_then_split(network):
    before = network.carried()
    assert_throughput(
        lambda: network.megabits(WIDE, *Transfer.udp(8, 4)), pytest.approx(4, rel=0.02)
    )
    carried = {ends: count - before[ends] for ends, count in network.carried().items()}
    assert carried[WEST, NORTH] / carried[WEST, SOUTH] == pytest.approx(3, rel=0.01)
    assert carried[WEST, NORTH] == carried[NORTH, EAST]
    assert carried[EAST, NORTH] == 0  # the server's answers are no flow's


def test_tcp_fills_a_split_flow(network):
    assert_throughput(lambda: network.megabits(WIDE, "--time", 4), pytest.approx(3.85, abs=0.25))


def test_floods_harm_no_other_flow_and_ping_gets_through(network):
    def flooded():
        with (
            network.iperf(LOCAL, *Transfer.udp(30, 14), port=NO_FLOWS_PORT) as stray,
            network.iperf(LOCAL, *Transfer.udp(30, 13)) as flood,
            network.iperf(WIDE, *Transfer.udp(3.99, 8)) as wide,
        ):
            pinged = network.at(WEST, "ping", "-c", 10, "-i", 0.1, network.address(EAST)).stdout
            traced = network.at(SOUTH, "traceroute", "-n", network.address(NORTH)).stdout
            beside = []
            while wide.process.poll() is None:
                beside.append(network.at(SOUTH, "ping", "-c", 1, network.address(EAST)).stdout)
        assert wide.lost < 0.01
        assert 0 < stray.megabits < 2  # what was idle before and after, and the margin
        assert " 10 received" in pinged
        assert beside
        assert "*" not in traced
        assert re.findall(r"^ *\d+ +(\S+)", traced, re.MULTILINE)[1:] == [network.address(NORTH)]
        assert network.result["revision"] == 1
        assert not (network.folder / "history").exists()  # no neighbour was given up
        return flood.megabits

    assert_throughput(flooded, pytest.approx(3, rel=0.02))


def test_exec_passes_streams_and_status(network):
    script = 'read line; echo "$line $1"; echo said >&2; exit 7'
    done = network.at(EAST, "sh", "-c", script, "--", "--help", input="heard\n", check=False)
    assert (done.stdout, done.stderr, done.returncode) == ("heard --help\n", "said\n", 7)
    assert network.at(EAST, "no-such-program", check=False).returncode == 127
    assert network.at(EAST, "sh", "-c", "yes | head -n 1").stderr == ""  # SIGPIPE works


def test_the_lab_has_no_way_out(network):
    routes = json.loads(network.at(WEST, "ip", "-json", "route", "show", "table", "all").stdout)
    inside = "198.18.", "198.19.", "127.", "::1", "fe80:", "ff00:"
    assert routes
    assert [route for route in routes if not route["dst"].startswith(inside)] == []


def test_a_forwarder_knows_no_flow(network):
    rules = network.at(NORTH, "nft", "list", "table", "inet", "dpda").stdout
    assert network.address(EAST) in rules
    assert not [
        each
        for each in network.status["flows"].values()
        if re.search(rf"\b{each['port']}\b", rules)
    ]


@pytest.mark.parametrize(
    ("command", "said"),
    [
        (("exec", "nowhere", "--", "true"), "has no node 'nowhere'"),
        (("exec", WEST), "Give a command"),
        (("link", NORTH, SOUTH, "down"), "has no link between"),
        (("link", NORTH, "nowhere", "up"), "has no node 'nowhere'"),
        (("traffic", "--overload", "nan"), "not a number"),
    ],
)
def test_mistakes_are_named(network, command, said):
    done = network.dpda(command[0], network.folder, *command[1:], check=False)
    assert done.returncode == 2
    assert said in done.stderr


def test_the_pages_and_the_metrics_show_what_is_measured(network):
    def measured(browser, table):
        column = browser.texts(f"#{table}-table th").index("measured") + 1
        cells = browser.texts(f"#{table}-table td:nth-child({column})")
        return [float(cell) for cell in cells if cell != "–"]

    url, full = network.status["url"], [0] * 3 + [0.5, 1, 3, 3, 4]
    with open_browser() as browser:
        browser.open(url)
        with network.iperf(LOCAL, *Transfer.udp(2, 6)):
            eventually(lambda: measured(browser, "flows") == pytest.approx([0, 2, 0], rel=0.1))
        assert browser.console_errors() == []
        browser.leave()

        network.traffic()
        browser.open((network.folder / "report.html").as_uri())
        assert measured(browser, "flows") == pytest.approx([4, 3, 0.5], rel=0.03)
        assert sorted(measured(browser, "links")) == pytest.approx(full, rel=0.05)
        assert len(browser.all("#measured-flows .point")) == 3
        assert browser.console_errors() == []

    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    carried = network.carried()
    families = text_string_to_metric_families(opener.open(f"{url}metrics").read().decode())
    counts = {(s.name, *s.labels.values()): s.value for each in families for s in each.samples}
    assert counts["dpda_link_carried_bytes_total", WEST, NORTH] == carried[WEST, NORTH] > 1e6
    delivered = counts["dpda_flow_delivered_bytes_total", LOCAL]
    assert 1e6 < delivered < counts["dpda_flow_offered_bytes_total", LOCAL]
