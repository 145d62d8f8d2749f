"""One node's ends of its wires, each shaped to its link's capacity and a margin.

    wire ─┬─ control       CONTROL_RATE
          └─ data ─┬─ flows    the capacity, and never more
                   ├─ small    half of the margin: acknowledgements, pings
                   ├─ tcp      a quarter: the rest of the TCP that is no flow's
                   └─ other    a quarter: all else, in a queue with room for the largest send

Each is sure of its own rate. All but the flows may borrow what is idle, in this order, and the
last two alike.
"""

import contextlib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from node_daemon.model.plan import Plan
from node_daemon.process.kernel import queues
from node_daemon.process.kernel.addressing import (
    CONTROL_NETWORK,
    Addressing,
    control_address,
    hardware_address,
    interface,
)
from node_daemon.process.kernel.tools import KernelError, Tools

MARGIN, LEAST_MARGIN = 0.05, 64e3  # of the capacity, and in bit/s
CONTROL_RATE = 1e6  # bit/s. Control messages do not shrink with the rates.
BURST_SECONDS = 0.05  # longer than the shapers', so that a full link keeps no standing queue
QUEUE_SECONDS, QUEUE_PACKETS = 0.15, 50  # with fewer, TCP connections on a slow link starve

WIRE, CONTROL, DATA, FLOWS, SMALL, OTHER, TCP = range(2, 9)
FILTERS = [  # the first that matches
    ("all", "match u32 0x00010000 0xffff0000 at -12", FLOWS),  # its Ethernet address is a tag's
    ("ip", f"match ip dst {CONTROL_NETWORK} match ip protocol 6 0xff", CONTROL),
    ("ip", "match u16 0 0xff80 at 2", SMALL),  # under 128 bytes
    ("ip", "match ip protocol 6 0xff", TCP),
    ("ip", "match u32 0 0", OTHER),
    ("ipv6", "match u16 0 0xff80 at 4", SMALL),  # after its header
    ("ipv6", "match ip6 protocol 6 0xff", TCP),
    ("ipv6", "match u32 0 0", OTHER),
]

SYSCTLS = {
    "net.ipv4.ip_forward": 1,
    "net.ipv4.icmp_ratemask": 0,  # or traceroute shows stars
    "net.ipv4.tcp_no_metrics_save": 1,  # one measurement must not colour the next
    **{
        f"net.ipv4.conf.{which}.{name}": value
        for which in ("all", "default")
        # Paths are not symmetric, and a node's own packets come back to it from its shapers.
        for name, value in (("rp_filter", 0), ("accept_local", 1), ("send_redirects", 0))
    },
}
# A kernel may lack these.
OPTIONAL_SYSCTLS = {
    "net.ipv4.ipfrag_max_dist": 0,  # a slow flow's fragments come far apart among a fast one's
    "net.ipv6.conf.all.disable_ipv6": 0,
    "net.ipv6.conf.all.forwarding": 1,
    "net.ipv6.icmp.ratelimit": 0,
}


def forwards_ipv6() -> bool:
    """Whether this process's network namespace does."""
    settings = Path("/proc/sys/net/ipv6/conf/default")
    try:
        Tools().run("ip", "-6", "rule")  # a kernel may have IPv6 without its routing rules
        return [int((settings / name).read_text()) for name in ("disable_ipv6", "forwarding")] == [
            0,
            1,
        ]
    except OSError:
        return False


def silence_ipv6(tools: Tools, devices: Iterable[str]) -> None:
    """Give these no address of their own, and so no chatter. A kernel without IPv6 refuses."""
    with contextlib.suppress(KernelError):
        tools.ip([f"link set {name} addrgenmode none" for name in devices])


@dataclass(frozen=True)
class WireEnd:
    capacity: float  # bit/s, of the way out
    margin: float
    shared: bool  # then the end with the lower number queues both directions

    @property
    def segments(self) -> int:
        """The most in a batch. Further on, a batch would be charged for one header."""
        return 0xFFFF if self.capacity >= queues.FAST else 1

    def widened(self, other: "WireEnd") -> "WireEnd":
        """An end that carries whatever either of the two does."""
        return WireEnd(
            max(self.capacity, other.capacity),
            max(self.margin, other.margin),
            self.shared and other.shared,
        )


def wire_ends(plan: Plan, addressing: Addressing) -> dict[int, WireEnd]:
    """By the neighbour's number. Against a one-way link there is only the margin."""
    scale = addressing.bits_per_unit
    return {
        addressing.numbers[link.neighbour]: WireEnd(
            (link.capacity_out or 0) * scale,
            max(MARGIN * (link.capacity_out or link.capacity_in or 0) * scale, LEAST_MARGIN),
            link.shared,
        )
        for link in plan.links
    }


def device(own: int, neighbour: int) -> str:
    """How `ip link add` is to make a wire's end."""
    return f"name {interface(neighbour)} address {hardware_address(own)} mtu {queues.MTU}"


class Wires:
    """A change widens wires at once, and narrows them when the nodes have made room."""

    def __init__(self, tools: Tools, own: int, left: Collection[int] = ()) -> None:
        """`left` are the neighbours to which an earlier process has shaped an end."""
        self._tools, self._own = tools, own
        self.ends: dict[int, WireEnd | None] = dict.fromkeys(left)  # None: its shape is unknown

    def widen(self, wanted: Mapping[int, WireEnd]) -> None:
        """The devices must exist. Those that are new here are brought up."""
        new = [neighbour for neighbour in wanted if neighbour not in self.ends]
        known = {n: end.widened(wanted[n]) for n, end in self.ends.items() if end and n in wanted}
        self._shape(known | {neighbour: wanted[neighbour] for neighbour in new})
        silence_ipv6(self._tools, map(interface, new))
        script = []
        for neighbour in new:
            name, peer = interface(neighbour), control_address(neighbour)
            script.append(f"address add {control_address(self._own)} peer {peer} dev {name}")
            script.append(f"link set {name} up")
        self._tools.ip(script)

    def narrow(self, wanted: Mapping[int, WireEnd]) -> list[int]:
        """Give the neighbours whose devices are now to be deleted."""
        self._shape(wanted)
        gone = [neighbour for neighbour in self.ends if neighbour not in wanted]
        for neighbour in gone:
            self._unshape(neighbour)
        return gone

    def _shape(self, ends: Mapping[int, WireEnd]) -> None:
        devices, script = [], []
        for neighbour, end in ends.items():
            before, name = self.ends.get(neighbour), interface(neighbour)
            if end == before:
                continue
            if neighbour in self.ends and (not before or before.shared != end.shared):
                self._unshape(neighbour)
            is_new, self.ends[neighbour] = neighbour not in self.ends, end
            if not before or before.segments != end.segments:
                devices.append(f"link set {name} gso_max_segs {end.segments}")
            if not end.shared:
                script += _tree(name, end, is_new)
            elif self._own < neighbour:
                script += _tree(_common_queue(neighbour), end, is_new)
                if is_new:
                    devices.append(f"link add {_common_queue(neighbour)} up type ifb")
                    script += _redirect(name, _common_queue(neighbour))
        self._tools.ip(devices)
        self._tools.tc(script)

    def _unshape(self, neighbour: int) -> None:
        del self.ends[neighbour]
        name = interface(neighbour)
        present = self._tools.run("tc", "qdisc", "show", "dev", name)
        if "qdisc htb" in present:
            self._tools.tc([f"qdisc delete dev {name} root"])
        if "qdisc clsact" in present:
            self._tools.tc([f"qdisc delete dev {name} clsact"])
            self._tools.ip([f"link delete {_common_queue(neighbour)}"])


def _common_queue(neighbour: int) -> str:
    return f"shared{neighbour}"


def _redirect(name: str, queue: str) -> list[str]:
    everything = f"protocol all u32 match u32 0 0 action mirred egress redirect dev {queue}"
    ways = [f"filter add dev {name} {way} {everything}" for way in ("ingress", "egress")]
    return [f"qdisc add dev {name} clsact", *ways]


def _tree(name: str, end: WireEnd, is_new: bool) -> list[str]:
    data = end.capacity + end.margin
    whole = data + CONTROL_RATE
    buckets = [  # number, parent, rate, ceiling
        (WIRE, 0, whole, whole),
        (CONTROL, WIRE, CONTROL_RATE, whole),
        (DATA, WIRE, data, data),
        (FLOWS, DATA, end.capacity, end.capacity),
        (SMALL, DATA, end.margin / 2, data),
        (OTHER, DATA, end.margin / 4, data),
        (TCP, DATA, end.margin / 4, data),
    ]
    limits = {
        CONTROL: queues.size(whole, 1.0),
        FLOWS: queues.size(end.capacity, QUEUE_SECONDS, QUEUE_PACKETS) if end.capacity else 0,
        SMALL: queues.size(end.margin, QUEUE_SECONDS, 2),
        OTHER: queues.size(data, QUEUE_SECONDS / 3) + queues.LARGEST_SEND,
        TCP: queues.size(data, QUEUE_SECONDS / 3, 4),
    }
    script = [
        queues.bucket(
            name,
            number,
            rate,
            BURST_SECONDS,
            parent=parent,
            ceiling=ceiling,
            priority=min(number, OTHER),
        )
        for number, parent, rate, ceiling in buckets
    ]
    script += [queues.queue(name, number, limit) for number, limit in limits.items()]
    if not is_new:
        return script
    filters = [
        f"filter add dev {name} parent 1: protocol {kind} prio {order} u32 {match} flowid 1:{n}"
        for order, (kind, match, n) in enumerate(FILTERS, 1)
    ]
    return [queues.root(name, CONTROL), *script, *filters]  # what is not IP is ARP
