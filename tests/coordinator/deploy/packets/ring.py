"""Four routers in a ring, which run OSPF and a firewall, with a host behind each node.

   a ── ash ──── birch ── b
         │         │  an MTU of 1,400
d, e ── dogwood ── cedar ── c
"""

import contextlib
import csv
import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from tests.coordinator.deploy.machines import Machines, Started
from tests.coordinator.deploy.support import Folder, Json, deploy, saved, wait_for

ROUTERS = ["ash", "birch", "cedar", "dogwood"]
HOMES = {"a": "ash", "b": "birch", "c": "cedar", "d": "dogwood", "e": "dogwood"}
NUMBERS = {node: number for number, node in enumerate(HOMES, 1)}
# No two paths cost the same, so that routes are symmetric, as strict rp_filter needs.
COSTS = {
    ("ash", "birch"): 10,
    ("birch", "cedar"): 11,
    ("cedar", "dogwood"): 13,
    ("dogwood", "ash"): 17,
}
WRITE_OFF = 5  # seconds

OSPF = """
protocol kernel {{ scan time 1; ipv{version} {{ export all; }}; }}
protocol ospf v{edition} {{ ipv{version} {{ import all; }}; area 0 {{
    interface "lo", "lan*" {{ stub; }};
    {interfaces}
}}; }}
"""
FIREWALL = """
table inet wall {{
    chain input {{
        type filter hook input priority 0; policy drop;
        ct state established,related accept
        iifname {{ lo, "lan*", "dpda*" }} accept
        meta l4proto {{ ospf, icmp, icmpv6 }} accept
        {allowed}
    }}
    chain forward {{
        type filter hook forward priority 0; policy drop;
        iifname {{ "to-*", "lan*", "dpda*" }} accept
    }}
}}
"""
STATE = (
    "ip -details link; ip address; ip route show table all; ip -6 route show table all; ip rule; "
    "ip -6 rule; tc qdisc; nft list ruleset; ss -Hlun; grep -rs . /proc/sys/net/ipv[46]/conf; true"
)


def host(node: str, version: int = 4, last: int = 2) -> str:
    """Its router has the address that ends in 1."""
    return f"10.{NUMBERS[node]}.1.{last}" if version == 4 else f"2001:db8:{NUMBERS[node]}:1::{last}"


def scenario() -> Json:
    """`bulk` needs both ways round the ring. The IPv6 prefixes are shorter than OSPF's routes."""

    def flow(name: str, ends: str, rungs: list[float], **match: object) -> Json:
        utility = {"type": "ladder", "rates": rungs, "values": [10, 11][: len(rungs)]}
        return {
            "name": name,
            "source": ends[0],
            "destination": ends[1],
            "utility": utility,
            "match": match,
        }

    capacities = {"ab": 8, "bc": 8, "cd": 8, "da": 8, "de": 8}
    return {
        "name": "ring",
        "nodes": {
            node: {"host": HOMES[node], "prefixes": [f"10.{n}.1.0/24", f"2001:db8:{n}::/48"]}
            for node, n in NUMBERS.items()
        },
        "links": [{"from": a, "to": b, "capacity": c} for (a, b), c in capacities.items()],
        "flows": [
            flow("bulk", "ac", [4, 10], protocol="udp", destination_port=5001),
            flow("six", "ca", [3], destination=host("a", 6), destination_port=5002),
            flow("download", "eb", [2], protocol="tcp", destination_port=5003),
            flow("next door", "de", [5], destination_port=5004),
        ],
    }


class Site:
    def __init__(self, machines: Machines, out: Path) -> None:
        self.machines, self.out = machines, out
        self.folder = Folder(out / "ash" / "runs" / "hosts")
        self.bundles: dict[str, Started] = {}
        file = saved(scenario(), out / "ring.json")
        hosts = ",".join(ROUTERS)
        deploy("hosts", file, "--out", out, "--packets", "--hosts", hosts, "--write-off", WRITE_OFF)
        self._wire()
        for name in ROUTERS:
            self._guard(name)
            self._route(name)
        self.await_ospf()
        self.before = {name: self.state(name) for name in ROUTERS}

    def _wire(self) -> None:
        site = self.machines
        for name, address in site.addresses.items():
            settings = "ipv4.ip_forward=1 ipv6.conf.all.forwarding=1 ipv4.conf.all.rp_filter=1"
            settings += " ipv6.conf.default.accept_dad=0"
            site.run(name, "sysctl", *(f"net.{each}" for each in settings.split()))
            site.ip(name, f"address add {address}/32 dev lo")
        for index, (one, other) in enumerate(COSTS):
            site.cable(one, f"to-{other}", other, f"to-{one}")
            mtu = 1400 if (one, other) == ("birch", "cedar") else 1500
            for last, (near, far) in enumerate([(one, other), (other, one)], 1):
                address = f"address add 10.98.{index}.{last}/30 dev to-{far}"
                site.ip(near, address, f"link set to-{far} mtu {mtu}")
        for node, home in HOMES.items():
            site.add(node)
            site.cable(home, f"lan-{node}", node, "eth0")
            for name, device, last in (home, f"lan-{node}", 1), (node, "eth0", 2):
                four, six = f"{host(node, 4, last)}/24", f"{host(node, 6, last)}/64 nodad"
                site.ip(name, *(f"address add {each} dev {device}" for each in (four, six)))
            site.ip(node, *(f"route add default via {host(node, v, 1)}" for v in (4, 6)))

    def _guard(self, name: str) -> None:
        """Nothing gets in but what connections.csv lists."""
        with (self.out / "connections.csv").open() as file:
            rows = [row for row in csv.DictReader(file) if row["to"] == name]
        at = self.machines.addresses
        allowed = [
            # A tunnel comes from the machine's own address, and a connection from any of them.
            f"ip saddr {at[row['from']] if row['protocol'] == 'udp' else '10.98.0.0/15'} "
            f"{row['protocol']} dport {row['port']} accept"
            for row in rows
        ]
        self.machines.run(name, "nft", "-f-", input=FIREWALL.format(allowed="\n".join(allowed)))

    def _route(self, name: str) -> None:
        interfaces = "\n".join(
            f'interface "to-{far}" {{ type ptp; cost {cost}; hello 1; dead 10; retransmit 2; }};'
            for ends, cost in COSTS.items()
            for near, far in (ends, ends[::-1])
            if near == name
        )
        config = self.out / f"{name}.bird"
        config.write_text(
            f"router id {self.machines.addresses[name]}; protocol device {{ }}"
            + OSPF.format(version=4, edition=2, interfaces=interfaces)
            + OSPF.format(version=6, edition=3, interfaces=interfaces)
        )
        self.machines.spawn(name, "bird", "-f", "-c", config, "-s", config.with_suffix(".ctl"))

    def await_ospf(self) -> None:
        """Until every route is the cheapest."""
        ways = {"ash": "b:birch c:birch d:dogwood", "birch": "a:ash c:cedar d:cedar"}
        ways |= {"cedar": "a:birch b:birch d:dogwood", "dogwood": "a:ash b:cedar c:cedar"}

        def has(name: str, node: str, far: str, version: int) -> bool:
            matching = "route", "show", "match", host(node, version), "proto", "bird"
            return f"to-{far}" in self.machines.run(name, "ip", f"-{version}", *matching).stdout

        for name, listed in ways.items():
            for way in listed.split():
                wait_for(
                    "OSPF", lambda n=name, w=way: all(has(n, *w.split(":"), v) for v in (4, 6))
                )

    def state(self, name: str) -> Counter[str]:
        return Counter(self.machines.run(name, "sh", "-c", STATE).stdout.splitlines())

    def changes(self, name: str) -> list[str]:
        """The lines of a router's state that have come or gone since before the start."""
        now, before = self.state(name), self.before[name]
        return [*(f"+ {line}" for line in now - before), *(f"- {line}" for line in before - now)]

    def start(self, name: str, **options: object) -> None:
        self.bundles[name] = self.machines.start(name, self.out / name, **options)

    def diverts(self, name: str, node: str) -> bool:
        """Whether this router leads the packets for `node`'s host into a node of its own."""
        return "dev dpda" in self.machines.run(name, "ip", "route", "get", host(node)).stdout

    def reaches(self, name: str, address: str, *options: object) -> bool:
        ping = "ping", "-c1", "-W1", *options, address
        return self.machines.run(name, *ping, check=False).returncode == 0

    def hops(self, name: str, address: str) -> list[str]:
        traced = self.machines.run(name, "traceroute", "-nI", "-q1", "-N1", "-w1", address).stdout
        return [line.split()[1] for line in traced.splitlines()[1:]]

    def iperf(self, source: str, node: str, version: int, port: int, *options: object):
        """Start a transfer. The function that it gives waits for the receiver's report."""
        serve = "iperf3", "--server", "--one-off", "--json", "--port", port
        server = self.machines.spawn(node, *serve)
        wait_for("iperf3", lambda: self.machines.run(node, "ss", "-Hltn", f"sport = {port}").stdout)
        self.machines.spawn(source, "iperf3", "-c", host(node, version), "--port", port, *options)

        def report() -> Json:
            whole = json.loads(server.communicate(timeout=60)[0])
            assert "error" not in whole, whole["error"]
            return whole

        return report


@contextlib.contextmanager
def site(scratch: Path) -> Iterator[Site]:
    with contextlib.ExitStack() as cleanup:
        yield Site(Machines(ROUTERS, scratch, cleanup), scratch)
