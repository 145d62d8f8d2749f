"""Reading prefixes and a flow's `match`, and what can be wrong with them."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from ipaddress import ip_interface
from typing import Any

from node_daemon.model.match import PROTOCOLS, Match, Protocol, Span, node_behind, overlap, prefix
from node_daemon.model.rules.faults import Fault, Faults, quote, raise_any, suggest

PREFIXES = 1_000  # of one node

# Where the nodes' own addresses come from: set aside for benchmarks, by RFC 2544 and RFC 5180.
NODES_OWN = "198.18.0.0/15", "2001:2::/48"
NOT_FORWARDED = "127.0.0.0/8", "169.254.0.0/16", "224.0.0.0/4", "::/127", "fe80::/10", "ff00::/8"
PROTOCOL_NUMBERS = dict(zip(("6", "17", "132", "1", "47", "50"), PROTOCOLS, strict=True))
DSCP_NAMES = (
    {"ef": 46}
    | {f"cs{rank}": 8 * rank for rank in range(8)}
    | {f"af{rank}{drop}": 8 * rank + 2 * drop for rank in range(1, 5) for drop in range(1, 4)}
)


def parse_addresses(value: object) -> str:
    """An address or a prefix, as a prefix in its usual spelling."""
    try:
        if not isinstance(value, str) or "%" in value:
            raise ValueError
        written = ip_interface(value.strip())
    except ValueError:
        expected = "an address or a prefix, such as 10.7.0.0/24"
        raise ValueError(f"expected {expected}, not {quote(value)}") from None
    if written.ip != written.network.network_address:
        raise ValueError(f"{quote(value)} has host bits set; did you mean {written.network}?")
    # A socket that listens on both families names its IPv4 peers in this way.
    if mapped := getattr(written.ip, "ipv4_mapped", None):
        return f"{mapped}/{written.network.prefixlen - 96}"
    return str(written.network)


def parse_prefix(value: object) -> str:
    """One of a node's `prefixes`."""
    found = parse_addresses(value)
    if _lies_in(found, NODES_OWN):
        raise ValueError(f"{found} is kept for the nodes' own addresses")
    return found


def is_forwarded(addresses: str) -> bool:
    """Only where the nodes carry packets must a prefix be."""
    return not _lies_in(addresses, NOT_FORWARDED)


def parse_protocol(value: object) -> Protocol:
    name = str(value).lower()
    for protocol in PROTOCOLS:
        if protocol in (name, PROTOCOL_NUMBERS.get(name)):
            return protocol
    raise ValueError(f"cannot be {quote(value)}{suggest(name, PROTOCOLS)}")


def parse_ports(value: object) -> Span:
    """One port, or a range written as `5000-5010` or `[5000, 5010]`."""
    ends = value if isinstance(value, list | tuple) else re.split(r"-|:|\.\.", str(value))
    ports = [_whole(end, 0xFFFF) for end in ends[:3]]
    if not (1 <= len(ports) <= 2 and ports[0] and ports[-1]):
        expected = "a port from 1 to 65535, or a range such as 5000-5010"
        raise ValueError(f"expected {expected}, not {quote(value)}")
    if ports[0] > ports[-1]:
        raise ValueError(f"a range starts with its lower end, but {ports[-1]} follows {ports[0]}")
    return ports[0], ports[-1]


def parse_dscp(value: object) -> int:
    dscp = DSCP_NAMES.get(str(value).lower(), _whole(value, 63))
    if dscp is None:
        raise ValueError(f"expected 0 to 63, or a name such as ef or af41, not {quote(value)}")
    return dscp


READERS: dict[str, Callable[[object], Any]] = {
    "protocol": parse_protocol,
    "source": parse_addresses,
    "destination": parse_addresses,
    "source_port": parse_ports,
    "destination_port": parse_ports,
    "dscp": parse_dscp,
}


def parse_match(value: object) -> Match:
    if not isinstance(value, Mapping):
        raise ValueError(f"expected a mapping, not {quote(value)}")
    fields, faults = {}, []
    for key, entry in value.items():
        if key not in READERS:
            faults.append(Fault((key,), f"unknown key {quote(key)}", key, READERS))
        elif entry is not None:
            try:
                fields[key] = READERS[key](entry)
            except ValueError as error:
                faults.append(Fault((key,), str(error)))
    raise_any(faults)
    try:
        return Match(**fields)
    except ValueError as error:
        raise Faults([Fault((), str(error))]) from None


def match_faults(
    match: Match, source: str, destination: str, prefixes: Mapping[str, Iterable[str]]
) -> Iterator[Fault]:
    """Addresses that no packet between these two nodes can have. `prefixes` are by node."""
    for end, node in (("source", source), ("destination", destination)):
        addresses = getattr(match, end)
        if addresses is None or any(overlap(addresses, each) for each in NODES_OWN):
            continue
        if any(_lies_in(own, [addresses]) for own in prefixes.get(node, ())):
            continue
        if (holder := node_behind(addresses, prefixes)) != node:
            instead = f", but behind {quote(holder)}" if holder else ""
            cause = f"{addresses} is not in the prefixes of {quote(node)}{instead}"
            yield Fault(("match", end), cause)


def tie_fault(other: str) -> Fault:
    cause = f"ties with the match of flow {quote(other)}: a packet can fit both, and neither is"
    return Fault(("match",), f"{cause} more specific; make one lie within the other, or apart")


def _lies_in(inner: str, outers: Iterable[str]) -> bool:
    length = prefix(inner).prefixlen
    return any(overlap(inner, outer) and prefix(outer).prefixlen <= length for outer in outers)


def _whole(value: object, most: int) -> int | None:
    digits = re.fullmatch(r"\s*([0-9]{1,5})(\.0)?\s*", str(value))
    return int(digits[1]) if digits and int(digits[1]) <= most else None
