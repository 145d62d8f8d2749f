"""`dpda deploy hosts --packets`, on routers that are network namespaces.

The tests share one running ring, and each leaves it whole, until the last.
"""

import itertools
import json
import os
import re
import signal
import statistics
import time

import psutil
import pytest

from benchmarks.video.media import make_title
from benchmarks.video.players import play, player_environment
from benchmarks.video.requirements import missing_packages
from tests.coordinator.deploy.packets.ring import HOMES, ROUTERS, host, scenario, site
from tests.coordinator.deploy.support import invoke, saved, wait_for
from tests.dpda.video.support import streaming
from tests.needs import lacking, require_program

pytestmark = [pytest.mark.deploy, pytest.mark.timeout(600)]

RATES = {"bulk": 10, "six": 3, "download": 2, "next door": 5}
STATED_TIME = 5  # seconds in which a killed bundle's machine is as it was


def as_the_unit_would(bundle):
    """For root, who keeps only the capabilities in its bounding set."""
    [unit] = bundle.glob("*.service")
    names = re.search(r"^CapabilityBoundingSet=(.*)", unit.read_text(), re.MULTILINE)[1]
    kept = ",".join(f"+{name.removeprefix('CAP_').lower()}" for name in names.split())
    return "setpriv", "--no-new-privs", f"--bounding-set=-all,{kept}"


@pytest.fixture(scope="module")
def started(root, tmp_path_factory):
    require_program("bird", "bird2")
    for program in "curl", "iperf3", "traceroute":
        require_program(program, program)
    with site(tmp_path_factory.mktemp("ring")) as made:
        for name in ROUTERS:
            made.start(name, through=as_the_unit_would(made.out / name) if name == "cedar" else ())
        yield made


def await_whole(ring):
    def is_whole():
        assert all(bundle.process.poll() is None for bundle in ring.bundles.values())
        far = [(name, node) for name in ROUTERS for node, home in HOMES.items() if home != name]
        return all(ring.diverts(*pair) for pair in far)

    wait_for("every route", is_whole)
    ring.folder.settled("converged", lost_links=[], lost_nodes=[])


@pytest.fixture
def ring(started):
    await_whole(started)
    return started


def process_of(ring, node):
    return ring.folder.status["nodes"][node]["pid"]


def test_traffic_between_prefixes_crosses_the_tunnels(ring):
    for (source, node), version in itertools.product(itertools.permutations(HOMES, 2), (4, 6)):
        assert ring.reaches(source, host(node, version)), (source, node, version)
    address = {name: node["address"] for name, node in ring.folder.status["nodes"].items()}
    assert ring.hops("a", host("b"))[1:3] == [address["a"], address["b"]]
    assert ring.hops("e", host("d"))[1:3] == [address["e"], address["d"]]
    assert ring.hops("ash", host("b"))[:2] == [address["a"], address["b"]]
    for version in 4, 6:  # OSPF's route would take three hops, and the two nodes add two
        assert len(ring.hops("a", host("b", version))) == 5
        assert ring.reaches("ash", host("c", version))


def test_matched_flows_get_their_rates(ring):
    assert {n: f["rate"] for n, f in ring.folder.result["flows"].items()} == pytest.approx(RATES)
    flood = "--udp", "--length", 1000, "--time", 7, "--bitrate"
    reports = {
        "bulk": ring.iperf("a", "c", 4, 5001, *flood, "15M"),
        "six": ring.iperf("c", "a", 6, 5002, *flood, "6M"),
        "download": ring.iperf("e", "b", 4, 5003, "--set-mss", 1012, "--time", 7),
        "next door": ring.iperf("d", "e", 4, 5004, *flood, "8M"),
    }
    headers = {"bulk": 28, "six": 48, "download": 52, "next door": 28}  # on each 1,000 bytes
    received = {}
    for name, report in reports.items():
        seconds = [each["sum"]["bits_per_second"] for each in report()["intervals"][2:7]]
        received[name] = statistics.fmean(seconds) * (1000 + headers[name]) / 1e9
    print(received)
    assert received == pytest.approx(RATES, rel=0.02)

    def counted():
        flows = json.loads(invoke("status", ring.folder.path, "--json").stdout)["flows"]
        return all(flows[n]["delivered"]["bytes"] > 5e6 / 8 * rate for n, rate in RATES.items())

    wait_for("the counters", counted)
    page = ring.machines.run(
        "ash", "curl", "-s", "--noproxy", "*", ring.folder.status["url"] + "metrics"
    )
    assert re.search(r'delivered_bytes_total\{[^}]*flow="bulk"[^}]*\} [1-9]', page.stdout)


@pytest.mark.parametrize("version", [4, 6])
def test_full_size_packets_find_the_narrowest_tunnel(ring, version):
    """The first tunnel from `a` takes 1,450 bytes, and the one from `b` to `c` 1,350."""
    headers = {4: 28, 6: 48}[version]
    for size, limit in (1500, 1450), (1450, 1350):
        ping = "ping", "-c1", "-W2", "-Mdo", "-s", size - headers, host("c", version)
        said = ring.machines.run("a", *ping, check=False).stdout
        assert re.search(rf"mtu ?= ?{limit}", said), said
    assert ring.reaches("a", host("c", version), "-Mdo", "-s", 1350 - headers)
    ring.machines.run("a", "ip", f"-{version}", "route", "flush", "cache")
    sent = ring.iperf("a", "c", version, 5100, "--time", 2)()
    assert sent["end"]["sum_received"]["bytes"] > 500_000


def test_a_node_takes_tunnel_packets_only_from_its_neighbours(ring):
    """A second tunnel to `a`, made on its host, whose packets the firewall lets in."""
    numbers = json.loads((ring.out / "ash/nodes/a.json").read_text())["addressing"]["numbers"]
    low, high = sorted((numbers["a"], numbers["b"]))
    ash, birch = ring.machines.addresses["ash"], ring.machines.addresses["birch"]
    own, neighbours, strangers = (
        f"02:00:00:00:00:{n:02x}" for n in (numbers["a"], numbers["b"], 99)
    )

    def arrives(sender, local, mac):
        def echoes():
            counts = ring.machines.run("a", "nstat", "-asz", "IcmpInEchos").stdout
            return int(counts.split()[-2])

        before = echoes()
        ring.machines.ip(
            sender,
            f"link add v up address {mac} type vxlan id {low << 12 | high} dstport 7100"
            f" local {local} remote {ash}",
            "address add 10.2.1.99/32 dev v",
            "route add 10.1.1.2 via 169.254.0.9 dev v onlink table 9",
            f"neighbour add 169.254.0.9 dev v lladdr {own}",
            "rule add from 10.2.1.99 table 9",
        )
        ring.machines.run(sender, "ping", "-c1", "-W0.3", "-I", "10.2.1.99", host("a"), check=False)
        ring.machines.ip(sender, "link delete v", "rule delete table 9")
        return echoes() > before

    ring.machines.add("stranger")
    ring.machines.cable("ash", "lan-x", "stranger", "eth0")
    ring.machines.ip("ash", "address add 10.97.0.1/24 dev lan-x")
    addresses = (f"address add {each} dev eth0" for each in ("10.97.0.2/24", f"{birch}/32"))
    ring.machines.ip("stranger", *addresses, "route add default via 10.97.0.1")
    ring.machines.run("ash", "sysctl", "net.ipv4.conf.lan-x.rp_filter=2")
    try:
        assert not arrives("stranger", "10.97.0.2", neighbours)
        assert not arrives("stranger", "10.97.0.2", strangers)
        assert arrives("stranger", birch, neighbours)  # so nothing else stood in their way
    finally:
        ring.machines.ip("ash", "link delete lan-x")


def test_a_player_watches_through_dpda_stream(ring, tmp_path):
    """The server is on a router, and the viewer is a host. The link has room for 3 but not 9."""
    if missing := missing_packages():
        lacking(f"needs the packages {', '.join(missing)}")
    make_title(tmp_path / "title", [0.5, 3, 9], 10)
    socket, at = ring.folder.status["nodes"]["b"]["socket"], ring.machines.entrance
    listen = f"{host('b', last=1)}:8080"
    with streaming(tmp_path / "title", socket, listen=listen, place=at("birch")) as url:
        # So short a title could be fetched whole before the viewer's flow has its answer.
        def has_rate():
            ring.machines.run("a", "curl", "--silent", "--fail", "--noproxy", "*", url)
            return any(flow["rate"] for flow in ring.folder.status["opened"].values())

        environment = player_environment(tmp_path)
        wait_for("the viewer's rate", has_rate)
        frames = play(url, 40, at("a"), environment)
    assert len(frames) == 50
    assert frames[-1].rung == 1


def test_packets_flow_while_a_node_restarts(ring):
    pid = process_of(ring, "a")
    pings = ring.machines.spawn("a", "ping", "-q", "-i0.02", "-c250", host("b"))
    os.kill(pid, signal.SIGKILL)
    while pings.poll() is None:
        assert ring.diverts("ash", "b")
        assert ring.diverts("birch", "a")
        time.sleep(0.05)
    assert " 0% packet loss" in pings.stdout.read()
    assert process_of(ring, "a") != pid


def test_traffic_for_a_node_that_hangs_takes_its_ordinary_routes(ring):
    node = psutil.Process(process_of(ring, "c"))
    node.suspend()
    try:
        wait_for(
            "its routes to go",
            lambda: not (ring.diverts("cedar", "b") or ring.diverts("birch", "c")),
        )
        assert ring.reaches("b", host("c"))
        assert len(ring.hops("b", host("c"))) == 3
    finally:
        node.resume()


def test_traffic_returns_when_a_link_is_cut(ring):
    # OSPF takes the tunnel the other way round the ring.
    ring.machines.ip("ash", "link set to-birch down")
    wait_for("a way round", lambda: ring.reaches("a", host("b")) and ring.diverts("ash", "b"))
    ring.machines.ip("ash", "link set to-birch up")
    ring.await_ospf()
    await_whole(ring)

    # The tunnel itself fails, and the nodes go round.
    rule = f"ip saddr {ring.machines.addresses['ash']} udp dport 7100 drop"
    chain = f"chain in {{ type filter hook input priority -1; {rule}; }}"
    ring.machines.run("birch", "nft", "-f-", input=f"table inet cut {{\n{chain}\n}}")
    try:
        result = ring.folder.settled("degraded", lost_nodes=[])
        assert [sorted(each) for each in result["lost_links"]] == [["a", "b"]]
        assert result["flows"]["bulk"]["rate"] == pytest.approx(4)
        assert len(ring.hops("a", host("b"))) == 7
    finally:
        ring.machines.run("birch", "nft", "delete table inet cut")


def test_traffic_returns_when_a_machine_is_lost(ring):
    cables = "link set to-ash {0}\nlink set to-cedar {0}"
    ring.machines.ip("birch", cables.format("down"))
    ring.bundles["birch"].kill_all()
    killed = time.monotonic()
    wait_for(
        "its devices to go", lambda: "dpda" not in ring.machines.run("birch", "ip", "link").stdout
    )
    assert time.monotonic() - killed < STATED_TIME

    ring.folder.settled("degraded", lost_nodes=["b"])
    wait_for(
        "a way round", lambda: ring.reaches("a", host("c")) and ring.reaches("a", host("c", 6))
    )
    assert ring.diverts("ash", "c")
    ring.machines.ip("birch", cables.format("up"))
    ring.await_ospf()
    assert ring.changes("birch") == []
    assert not ring.diverts("ash", "b")
    assert len(ring.hops("a", host("b"))) == 3
    ring.start("birch")


def test_a_change_adds_a_tunnel_and_a_prefix(ring):
    changed = scenario()
    changed["links"][4] = {"from": "e", "to": "c", "capacity": 8}
    changed["nodes"]["c"]["prefixes"].append("10.33.0.0/16")
    for each in changed, scenario():
        file = saved(each, ring.out / "changed.json")
        applied = invoke("apply", file, "--run", ring.folder.path, "--json")
        assert json.loads(applied.stdout)["status"] == "converged"

        def follows(each=each):
            routes = ring.machines.run("ash", "ip", "route", "show", "root", "10.33.0.0/16").stdout
            return bool(routes) == (each is changed)

        wait_for("the prefix", follows)
        assert len(ring.hops("d", host("e"))) == (6 if each is changed else 5)


def test_afterwards_each_machine_is_as_it_was(ring):
    ring.bundles["dogwood"].process.kill()  # the supervisor alone, of the one that has rules
    killed = time.monotonic()
    wait_for("its machine", lambda: not ring.changes("dogwood"))
    assert time.monotonic() - killed < STATED_TIME
    assert ring.bundles["cedar"].stop() == 0
    assert ring.changes("cedar") == []

    ring.folder.settled("degraded", lost_nodes=["c", "d", "e"])
    assert invoke("stop", ring.folder.path).stdout == "degraded\n"
    assert [ring.bundles[name].wait() for name in ("ash", "birch")] == [0, 0]
    assert [line for name in ROUTERS for line in ring.changes(name)] == []
    assert all(ring.reaches("a", host(node, version)) for node in "bcde" for version in (4, 6))
    assert not any("Traceback" in bundle.output for bundle in ring.bundles.values())
