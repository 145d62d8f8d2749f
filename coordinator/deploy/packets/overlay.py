"""What every machine of a deployment is told about the others."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address, ip_address
from typing import Annotated

from msgspec import Meta

from coordinator.deploy.placement import checked_host
from coordinator.storage.network import Network
from node_daemon.model.match import prefix
from node_daemon.model.plan import Record
from node_daemon.process.config import Address, ConfigError, check_ports

IpAddress = IPv4Address | IPv6Address
Prefixes = Mapping[str, Sequence[str]]  # by node

MOST_NODES = 2**12 - 1  # a tunnel's identifier has 24 bits, for the numbers of its two ends


class Overlay(Record, frozen=True):
    port: Annotated[int, Meta(ge=1, le=0xFFFF)]  # UDP, of every tunnel
    collector: Address
    hosts: dict[str, str]  # each node's machine
    prefixes: dict[str, tuple[str, ...]]  # as deployed; the nodes tell each other of changes

    def __post_init__(self) -> None:
        check_ports(self.collector)
        for host in (self.collector.rpartition(":")[0], *self.hosts.values()):
            checked_host(host, "a machine")
        for own in self.prefixes.values():
            for each in own:
                prefix(each)


def prefixes_of(network: Network) -> dict[str, tuple[str, ...]]:
    return {node: plan.prefixes for node, plan in network.plans.items() if plan.prefixes}


def literal(host: str) -> IpAddress | None:
    """None for a host name."""
    with suppress(ValueError):
        return ip_address(host.strip("[]"))
    return None


def captures(prefixes: Prefixes, ends: Mapping[str, IpAddress]) -> Iterator[str]:
    """A complaint for each prefix that holds the end of a tunnel. `ends` are by host."""
    for node, own in prefixes.items():
        for each in own:
            for host, address in ends.items():
                if address in prefix(each):
                    machine = address if literal(host) else f"{host} ({address})"
                    yield (
                        f"the prefix {each} of node {node!r} would capture the tunnels' own "
                        f"packets to {machine}; give that machine an address outside every prefix"
                    )


def check_network(network: Network) -> None:
    """Refuse what no machines could carry. Each looks the host names up for itself, later."""
    assert network.book and network.book.hosts
    if len(network.plans) > MOST_NODES:
        raise ConfigError(f"{network.name}: tunnels can join at most {MOST_NODES:,} nodes")
    ends = {host: address for host in network.book.hosts.values() if (address := literal(host))}
    if len({address.version for address in ends.values()}) > 1:
        raise ConfigError(f"{network.name}: its machines must be all on IPv4, or all on IPv6")
    for complaint in captures(prefixes_of(network), ends):
        raise ConfigError(f"{network.name}: {complaint}")
