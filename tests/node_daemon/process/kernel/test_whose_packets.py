"""Prefixes and matches, large sends, and flows that have no rate yet, in one lab."""

import subprocess
import sys
import time

import psutil
import pytest

import dpda
from tests.conftest import eventually
from tests.coordinator.engines.lab.support import flow, lab, ladder, link
from tests.node_daemon.process.kernel.datagrams import Place
from tests.stalls import assert_throughput

pytestmark = pytest.mark.lab

ORIGIN, CORE, HOME = "origin", "core", "home"
SERVER, TV, PHONE, SERVER_6, TV_6 = (
    "10.1.0.2",
    "10.7.0.12",
    "10.7.0.13",
    "2001:db8:1::2",
    "2001:db8:7::12",
)
IN_CORE = "10.7.0.200"  # a longer prefix takes it from HOME
MATCHES = {
    "any udp": {"protocol": "udp"},
    "to tv": {"protocol": "udp", "destination": TV},
    "range": {"protocol": "udp", "destination": TV, "destination_port": "5000-5010"},
    "voice": {"protocol": "udp", "destination": TV, "destination_port": 5005, "dscp": "ef"},
    "six": {"protocol": "udp", "source": SERVER_6, "source_port": 443},
    "six voice": {"protocol": "udp", "source": SERVER_6, "source_port": 443, "dscp": 46},
    "download": {"protocol": "tcp", "source_port": 8080},
}
RATES = dict.fromkeys(MATCHES, 2) | {"range": 0.5, "by port": 0.5}


@pytest.fixture(scope="module")
def network(kernel, tmp_path_factory):
    flows = [
        flow(name, ORIGIN, HOME, ladder(RATES[name]), match=MATCHES.get(name)) for name in RATES
    ]
    scenario = {
        "nodes": {
            ORIGIN: {"prefixes": ["10.1.0.0/24", "2001:db8:1::/48"]},
            CORE: {"prefixes": ["10.7.0.128/25"]},
            HOME: {"prefixes": ["10.7.0.0/24", "2001:db8:7::/48"]},
        },
        "links": [link(ORIGIN, CORE, 20), link(CORE, HOME, 20, "shared")],
        "flows": flows,
    }
    with lab(scenario, tmp_path_factory.mktemp("hosts") / "run", "--write-off", "1h") as running:
        assert running.rates == pytest.approx(RATES)
        yield running


def place(network, address):
    """A node by its name, or a host by its address."""
    node = {SERVER: ORIGIN, SERVER_6: ORIGIN, IN_CORE: CORE}.get(address, HOME)
    return Place(network, address) if address.isalpha() else Place(network, node, address)


def gains(network, send):
    """The bytes that pass each flow's shaper while `send` runs."""
    origin = Place(network, ORIGIN)
    before = origin.counters().passed
    send()
    after = origin.counters().passed
    keys = {name: str(port) for name, port in origin.ports.items()}
    gained = {name: after.get(key, 0) - before.get(key, 0) for name, key in keys.items()}
    return {name: count for name, count in gained.items() if count}


@pytest.mark.parametrize(
    ("source", "destination", "port", "more", "owner"),
    [
        (SERVER, PHONE, 5005, {}, "any udp"),
        (ORIGIN, HOME, 5005, {}, "any udp"),
        (SERVER, TV, 5011, {"dscp": 46}, "to tv"),
        (SERVER, TV, 5005, {}, "range"),
        (ORIGIN, TV, 5010, {}, "range"),
        (SERVER, TV, 5005, {"dscp": 46}, "voice"),
        (SERVER_6, TV_6, 5005, {"source_port": 443}, "six"),
        (SERVER_6, TV_6, 5005, {"source_port": 443, "dscp": 46}, "six voice"),
        (SERVER_6, TV_6, 5005, {}, "any udp"),
        (ORIGIN, TV_6, 5005, {"source_port": 443}, "any udp"),
        (SERVER, IN_CORE, 5005, {}, None),
        (IN_CORE, TV, 5005, {}, None),
        (TV_6, SERVER_6, 5005, {}, None),
    ],
)
def test_a_packet_belongs_to_the_most_specific_match(
    network, source, destination, port, more, owner
):
    def send():
        assert place(network, source).send(place(network, destination), port, [500], **more) == [
            500
        ]

    size = 548 if ":" in destination else 528
    assert gains(network, send) == ({owner: size} if owner else {})


def test_a_flows_port_wins_over_any_match(network):
    port = network.status["flows"]["by port"]["port"]
    origin, home = place(network, ORIGIN), place(network, HOME)
    assert gains(network, lambda: origin.send(home, port, [72])) == {"by port": 100}


@pytest.mark.parametrize(
    ("source", "destination", "owner", "size", "segment"),
    [
        (ORIGIN, TV, "range", 65_507, 0),
        (SERVER, TV, "range", 8192, 0),
        (ORIGIN, TV, "range", 19_200, 1200),
        (SERVER, PHONE, "any udp", 64_000, 1000),
        (SERVER_6, TV_6, "six", 65_527, 0),
        (ORIGIN, TV_6, "any udp", 64_800, 1200),
        (TV, SERVER, None, 65_507, 0),
        (HOME, SERVER_6, None, 64_800, 1200),
    ],
)
def test_any_single_send_gets_through_as_its_flows(
    network, source, destination, owner, size, segment
):
    def send():
        to = place(network, destination)
        assert (
            sum(place(network, source).send(to, 5000, [size], source_port=443, segment=segment))
            == size
        )

    gained = gains(network, send)
    assert list(gained) == [owner] * bool(owner)
    assert all(count > size for count in gained.values())


@pytest.mark.parametrize("source", [ORIGIN, SERVER])
def test_batches_are_held_to_the_rate(network, source):
    def measure():
        return place(network, source).stream(place(network, PHONE), 6000, 4, 3, size=200, batch=16)

    assert_throughput(measure, pytest.approx(2, rel=0.015))


@pytest.mark.parametrize(("server", "viewer"), [(SERVER, TV), (SERVER_6, TV_6)])
def test_a_download_gets_its_rate(network, server, viewer, tmp_path):
    (tmp_path / "film").write_bytes(bytes(500_000))
    serve = (
        sys.executable,
        "-m",
        "http.server",
        "8080",
        "--bind",
        server,
        "--directory",
        str(tmp_path),
    )
    url = f"http://[{server}]:8080/film" if ":" in server else f"http://{server}:8080/film"
    fetch = "curl", "-sf", "--noproxy", "*", "-o", "/dev/null", "-w", "%{speed_download}", url

    def megabits():
        return (
            float(network.dpda("exec", network.folder, HOME, "--host", viewer, "--", *fetch).stdout)
            * 8e-6
        )

    origin = place(network, server)
    with subprocess.Popen([*origin.entrance, *serve], stderr=subprocess.DEVNULL) as process:
        try:
            eventually(lambda: origin.run("ss", "-Hltn", "sport = 8080"))
            assert_throughput(megabits, pytest.approx(1.85, abs=0.15))  # less the headers
        finally:
            process.kill()


@pytest.mark.parametrize(("source", "destination"), [(TV, SERVER), (TV_6, SERVER_6)])
def test_every_node_on_the_way_can_answer_a_host(network, source, destination):
    traced = place(network, source).run("traceroute", "-n", "-q", 1, destination).splitlines()[1:]
    assert [line.split()[1][-1] for line in traced] == ["3", "2", "1", "2"]


def test_a_forwarder_knows_prefixes_and_no_flow(network):
    rules = place(network, CORE).run("nft", "list", "ruleset")
    assert "10.7.0.0 " in rules
    assert [word for word in (f"{TV} ", SERVER_6, "8080", "5000-5010") if word in rules] == []


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ((HOME, "--host", "10.9.0.1"), "not in the prefixes of 'home' (10.7.0.0/24, 2001"),
        ((HOME, f"--host={IN_CORE}"), "but behind 'core'"),
        (("--host", "../tv", HOME), "is not an IP address"),
    ],
)
def test_a_wrong_host_is_named(network, arguments, said):
    done = network.dpda("exec", network.folder, *arguments, "--", "true", check=False)
    assert (done.returncode, said in done.stderr) == (2, True)


def test_an_opened_flow_is_other_traffic_until_it_is_answered_and_after_it_is_closed(network):
    socket, tv, core = (
        network.status["nodes"][CORE]["socket"],
        place(network, TV),
        place(network, CORE),
    )

    def is_carried():
        return core.send(tv, 7000, [100], patience=0.3) == [100]

    late = psutil.Process(network.status["nodes"][HOME]["pid"])
    late.suspend()  # its kernel forwards, but no pass can end
    try:
        match = {"destination": TV, "destination_port": 7000}
        held = dpda.open_flow(socket, utility=ladder(50), match=match)  # it can get nothing
        eventually(lambda: is_carried() and core.counters().offered)
        assert (held.state, core.counters().passed) == ("pending", {})
    finally:
        late.resume()
    with held:
        eventually(lambda: held.state == "allocated")
        assert (held.rate, is_carried()) == (0, False)
        with pytest.raises(dpda.InputError, match="ties with the match of flow"):
            dpda.open_flow(socket, utility=ladder(1), match={"destination": TV, "dscp": 1})
        late.suspend()
    try:
        eventually(is_carried)
    finally:
        late.resume()


def test_a_measured_flow_gives_up_its_rate_and_gets_it_back(network):
    socket, tv, core = (
        network.status["nodes"][CORE]["socket"],
        place(network, TV),
        place(network, CORE),
    )
    match = {"destination": TV, "destination_port": 7001}
    with dpda.open_flow(socket, utility=ladder(1, 2, 4), match=match, demand="measured") as held:
        eventually(lambda: held.rate == 4)
        eventually(lambda: core.stream(tv, 7001, 1.5, 1) and held.rate == 2)
        eventually(lambda: core.stream(tv, 7001, 6, 1) and held.rate == 4)
        silent = time.monotonic()
        eventually(lambda: held.rate == 0)
        assert time.monotonic() - silent > 5  # a pause between segments is no silence
        assert core.send(tv, 7001, [100]) == [100]
        eventually(lambda: core.stream(tv, 7001, 6, 1) and held.rate == 4)
