"""The numbers by which the kernel knows nodes, flows and classes."""

from collections.abc import Iterable, Mapping
from ipaddress import IPv4Network, IPv6Network
from typing import Annotated, Literal, NamedTuple

from msgspec import Meta

from node_daemon.model.match import Prefix
from node_daemon.model.plan import Plan, Record, digest
from node_daemon.model.utility import Positive

# Both are set aside for benchmarks of networks (RFC 2544), so they are nobody's real addresses.
DATA_NETWORK = IPv4Network("198.18.0.0/16")
CONTROL_NETWORK = IPv4Network("198.19.0.0/16")  # never forwarded: it reaches neighbours only
CONTROL_PORT = 7200

FLOW_PORTS = range(10_001, 32_768)  # below those that Linux gives to clients
OPENED_PORTS = range(61_000, 65_536)  # above them: a source gives these to flows opened at it

# A flow's packet crosses each wire with a tag, which with its destination names its class. The tag
# is in the Ethernet address, since Linux may forbid an ordinary user's rules to rewrite packets.
PLAIN, UNMANAGED = 1, 2
GIVEN_TAGS = range(3, 0xFFFF)  # for one destination's classes with given next hops

# A socket with this mark sends past the shapers, on shortest paths, in the flows' capacity.
UNMANAGED_MARK = 1

# Whoever joins hosts to a node gives the device a name that begins so, and routes to them by it.
HOSTS_DEVICE = "host"
FROM_HOSTS, TO_A_WIRE = f'iifname "{HOSTS_DEVICE}*"', 'oifname "to*"'
IS_TAGGED = "ether daddr 03:00:00:01:00:00/32"

SplitRule = Literal["packet", "hash"]
Number = Annotated[int, Meta(ge=1, le=0x7FFF)]
Port = Annotated[int, Meta(ge=FLOW_PORTS.start, lt=FLOW_PORTS.stop)]


class Family(NamedTuple):
    """A version of IP."""

    version: int
    header: str  # in the words of nftables
    address_type: str
    nodes: Prefix  # their own addresses, by number
    # Gateways, to which no packet is addressed: one for each neighbour, and one for each tag.
    neighbours: Prefix
    tags: Prefix
    address_options: str = ""  # in the words of `ip`
    route_options: str = ""


IPV4 = Family(
    4,
    "ip",
    "ipv4_addr",
    DATA_NETWORK,
    CONTROL_NETWORK,
    IPv4Network("169.254.0.0/16"),
    route_options="onlink",
)
IPV6 = Family(
    6,
    "ip6",
    "ipv6_addr",
    IPv6Network("2001:2::/112"),
    IPv6Network("fe80::/112"),
    IPv6Network("fe80::1:0/112"),
    address_options="nodad",
)
FAMILIES = {4: IPV4, 6: IPV6}


class Label(Record, frozen=True):
    """What a class's packets look like."""

    destination: Number
    tag: Annotated[int, Meta(ge=PLAIN, lt=GIVEN_TAGS.stop)]


class Addressing(Record, frozen=True):
    """One node's part of the address book."""

    numbers: dict[str, Number]  # of every node
    given: dict[str, Label]  # the classes with given next hops that pass this node
    ports: dict[str, Port]  # of its own flows
    bits_per_unit: Positive  # bit/s on the wire for a rate of 1
    split: SplitRule = "packet"
    # In a container, the node makes its own ends of the wires: tunnels to its neighbours' hosts.
    tunnels: dict[str, str] | None = None
    on_machine: bool = False  # a user's: then its bundle makes them

    def label(self, traffic_class: str) -> Label | None:
        if traffic_class in self.numbers:
            return Label(self.numbers[traffic_class], PLAIN)
        return self.given.get(traffic_class)

    def key(self, flow: str) -> str:
        """What a source's counters call one of its flows."""
        return str(self.ports.get(flow) or digest(flow))

    def with_nodes(
        self, nodes: Iterable[str], prefixes: Mapping[str, Iterable[str]]
    ) -> dict[str, tuple[str, ...]]:
        """Of each of these nodes that has a number: its own IPv4 address, and its `prefixes`."""
        return {
            node: (f"{address(self.numbers[node])}/32", *prefixes.get(node, ()))
            for node in nodes
            if node in self.numbers
        }

    def check_covers(self, plan: Plan) -> None:
        for node in (plan.name, *(link.neighbour for link in plan.links)):
            if node not in self.numbers:
                raise ValueError(f"`addressing` has no number for node {node!r}")
        for flow in plan.flows:
            if flow.name not in self.ports or not self.label(flow.traffic_class):
                raise ValueError(f"`addressing` has no port or no class for {flow.name!r}")


def address(number: int) -> str:
    return str(DATA_NETWORK[number])


def control_address(number: int) -> str:
    return str(CONTROL_NETWORK[number])


def hardware_address(number: int) -> str:
    """The same on all of a node's interfaces, so that no neighbour has to ask."""
    return f"02:00:00:00:{number >> 8:02x}:{number & 0xFF:02x}"


def tag_address(tag: int) -> str:
    """A group address, which an interface takes in though it is not its own."""
    return f"03:00:00:01:{tag >> 8:02x}:{tag & 0xFF:02x}"


def interface(neighbour: int) -> str:
    return f"to{neighbour}"
