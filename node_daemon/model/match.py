"""Whose packets are a flow's: a node's prefixes, and a flow's `match`.

Of the flows between two nodes, a packet belongs to the one whose match is *most specific*: it lies
within every other match that fits the packet. Two matches *tie* if some packet fits both, and
neither lies strictly within the other.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from ipaddress import IPv4Network, IPv6Network, ip_network
from typing import Annotated, Literal

import msgspec
from msgspec import Meta

Prefix = IPv4Network | IPv6Network
Protocol = Literal["tcp", "udp", "sctp", "icmp", "gre", "esp"]
Port = Annotated[int, Meta(ge=0, le=0xFFFF)]
Span = tuple[int, int]  # the first and the last

# In this order, so that a match with ports and no protocol spans the first two.
PROTOCOLS: tuple[Protocol, ...] = ("tcp", "udp", "sctp", "icmp", "gre", "esp")
WITH_PORTS = PROTOCOLS[:3]
FIRST_ADDRESS = {4: 0, 6: 2**32}  # the two families, one after the other
EVERY_ADDRESS, EVERY_PORT = (0, 2**32 + 2**128 - 1), (0, 0xFFFF)


@lru_cache(maxsize=2**12)
def prefix(text: str) -> Prefix:
    return ip_network(text)


class Match(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """What is None may be anything. Ports without a protocol are TCP's or UDP's."""

    protocol: Protocol | None = None
    source: str | None = None  # a prefix
    destination: str | None = None
    source_port: tuple[Port, Port] | None = None
    destination_port: tuple[Port, Port] | None = None
    dscp: Annotated[int, Meta(ge=0, le=63)] | None = None

    def __post_init__(self) -> None:
        if len({prefix(end).version for end in (self.source, self.destination) if end}) > 1:
            raise ValueError("`source` and `destination` mix IPv4 and IPv6")
        if self.has_ports and self.protocol not in (None, *WITH_PORTS):
            raise ValueError(f"{self.protocol} has no ports")
        if any(ports[0] > ports[1] for ports in (self.source_port, self.destination_port) if ports):
            raise ValueError("a range of ports must start with its lower end")

    @property
    def has_ports(self) -> bool:
        return bool(self.source_port or self.destination_port)

    @property
    def family(self) -> int | None:
        """4 or 6, if an address decides it."""
        end = self.source or self.destination
        return prefix(end).version if end else None

    @lru_cache(maxsize=2**12)  # noqa: B019 (a match is small, and never changes)
    def spans(self) -> tuple[Span, ...]:
        """The packets that it fits, as a range of values for each field."""
        if self.protocol:
            protocols = (PROTOCOLS.index(self.protocol),) * 2
        else:
            protocols = (0, 1 if self.has_ports else 0xFF)
        anywhere = {4: "0.0.0.0/0", 6: "::/0", None: None}[self.family]
        return (
            protocols,
            _addresses(self.source or anywhere),
            _addresses(self.destination or anywhere),
            self.source_port or EVERY_PORT,
            self.destination_port or EVERY_PORT,
            (0, 63) if self.dscp is None else (self.dscp, self.dscp),
        )

    def ties_with(self, other: "Match") -> bool:
        return _tie(_spans(self), _spans(other))


_spans = lru_cache(maxsize=2**12)(Match.spans)  # each flow that opens is held against all the rest


def ties(matches: Mapping[str, Match]) -> Iterator[tuple[str, str]]:
    """Among the matches of one pair of nodes: some flows, each with one that it ties with."""
    boxes = {name: match.spans() for name, match in matches.items()}
    if len(boxes) < 2:
        return
    # Sweep along the field that tells most of them apart, so that few pairs are compared.
    fields = list(zip(*boxes.values(), strict=True))
    along = max(range(len(fields)), key=lambda field: len(set(fields[field])))
    reached: list[str] = []
    for name in sorted(boxes, key=lambda name: boxes[name][along][0]):
        reached = [other for other in reached if boxes[other][along][1] >= boxes[name][along][0]]
        if tied := next((other for other in reached if _tie(boxes[name], boxes[other])), None):
            yield name, tied
        else:
            reached.append(name)


def node_behind(addresses: str, prefixes: Mapping[str, Iterable[str]]) -> str | None:
    """The node with the longest prefix that holds all of `addresses`, itself a prefix."""
    wanted = _addresses(addresses)
    holders = [
        (prefix(each).prefixlen, node)
        for node, own in prefixes.items()
        for each in own
        if _within(wanted, _addresses(each))
    ]
    return max(holders)[1] if holders else None


def overlap(one: str, other: str) -> bool:
    """Whether two prefixes have an address in common."""
    return _meet(_addresses(one), _addresses(other))


def _addresses(text: str | None) -> Span:
    if text is None:
        return EVERY_ADDRESS
    network = prefix(text)
    first = FIRST_ADDRESS[network.version] + int(network.network_address)
    return first, first + 2 ** (network.max_prefixlen - network.prefixlen) - 1


def _tie(one: tuple[Span, ...], other: tuple[Span, ...]) -> bool:
    if not all(map(_meet, one, other)):
        return False
    return all(map(_within, one, other)) == all(map(_within, other, one))


def _meet(one: Span, other: Span) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]


def _within(inner: Span, outer: Span) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]
