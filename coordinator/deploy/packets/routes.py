"""Which routes lead a machine's packets to its nodes. Nothing here touches the machine.

They stand beside the ordinary routes, which are never changed. Each prefix is routed as its two
halves, so that it wins whatever the metrics, and a routing daemon keeps its own route in place.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from coordinator.deploy.packets.overlay import IpAddress
from node_daemon.model.match import Prefix, prefix
from node_daemon.process.kernel.addressing import DATA_NETWORK
from node_daemon.process.kernel.machine import GATEWAYS, Needs

PROTOCOL = 77  # marks our routes, for `ip route show proto 77`
MAIN = 254
# Just before the main table's, so that the machine's own rules come first.
LEAVING_PRIORITY, ENTERING_PRIORITY = 32_764, 32_765


class Gate(NamedTuple):
    """The machine's way into one node."""

    device: str
    table: int  # used only if the machine has several nodes with prefixes


class Ordinary(NamedTuple):
    """One of the machine's own routes."""

    destination: Prefix
    kind: Literal["onward", "connected", "refusing"]


@dataclass(frozen=True)
class Surroundings:
    routes: Collection[Ordinary]  # of the main table
    addresses: Collection[IpAddress]
    filters_sources: bool  # by rp_filter


class Route(NamedTuple):
    destination: Prefix
    device: str
    table: int = MAIN
    source: IpAddress | None = None  # for what the machine itself sends

    def command(self, add: bool) -> str:
        version = self.destination.version
        # Before any route that is just as long. For IPv6, a metric of 0 would stand for 1024.
        way = f"via {GATEWAYS[version]} dev {self.device} onlink metric {int(version == 6)}"
        source = f" src {self.source}" * bool(add and self.source)
        table = f" table {self.table}" * (self.table != MAIN)
        verb = "prepend" if add else "delete"
        return f"route {verb} {self.destination} {way} proto {PROTOCOL}{source}{table}"


class Rule(NamedTuple):
    version: int
    text: str

    def command(self, add: bool) -> str:
        return f"-{self.version} rule {'add' if add else 'delete'} {self.text}"


def wanted_routes(nodes: Mapping[Gate, Needs], around: Surroundings) -> list[Route]:
    """The main table gives each prefix to the first of the machine's nodes that reaches it."""
    nodes = _with_prefixes(nodes)
    local = {needs.node for needs in nodes.values()}
    homes = [each for needs in nodes.values() for each in _regions(needs, {needs.node})]
    routes: dict[tuple[Prefix, int], Route] = {}
    sources = {version: _source(version, homes, around) for version in (4, 6)}
    # The nodes' ICMP errors would be filtered if nothing led back to their addresses.
    leads_back = any(_holds(each.destination, DATA_NETWORK) for each in around.routes)
    for gate, needs in nodes.items():
        for region in _regions(needs, set(needs.in_reach) - local):
            for piece in _overriding(region, around.routes):
                route = Route(piece, gate.device, source=sources[piece.version])
                routes.setdefault((piece, MAIN), route)
        if len(nodes) > 1:
            for region in _regions(needs, set(needs.in_reach) - {needs.node}):
                routes[region, gate.table] = Route(region, gate.device, gate.table)
        if needs.in_reach and around.filters_sources and not leads_back:
            routes.setdefault((DATA_NETWORK, MAIN), Route(DATA_NETWORK, gate.device))
    return list(routes.values())


def wanted_rules(nodes: Mapping[Gate, Needs]) -> list[Rule]:
    """Where nodes share a machine, a packet's source says which it enters, and it enters once."""
    nodes = _with_prefixes(nodes)
    if len(nodes) < 2:
        return []
    sources = {gate: list(_regions(needs, {needs.node})) for gate, needs in nodes.items()}
    versions = sorted({each.version for own in sources.values() for each in own})
    leaving = [
        Rule(version, f"iif {gate.device} table main priority {LEAVING_PRIORITY}")
        for gate in nodes
        for version in versions
    ]
    return leaving + [
        Rule(each.version, f"from {each} table {gate.table} priority {ENTERING_PRIORITY}")
        for gate, own in sources.items()
        for each in own
    ]


def _with_prefixes(nodes: Mapping[Gate, Needs]) -> dict[Gate, Needs]:
    return {gate: needs for gate, needs in nodes.items() if needs.prefixes.get(needs.node)}


def _regions(needs: Needs, chosen: Collection[str]) -> Iterator[Prefix]:
    """The addresses behind the chosen nodes. Where prefixes nest, the longest decides."""
    owned = [(node, prefix(each)) for node, own in needs.prefixes.items() for each in own]
    others = [each for node, each in owned if node not in chosen]
    for node, each in owned:
        if node in chosen:
            yield from _less(each, [other for other in others if _holds(each, other)])


def _overriding(region: Prefix, ordinary: Collection[Ordinary]) -> Iterator[Prefix]:
    """Prefixes that win over the ordinary routes into `region`, however long those are.

    A network that the machine is on, or a part that it refuses to route, is left to it.
    """
    inside = [route for route in ordinary if _holds(region, route.destination)]
    spared = [
        destination
        for destination, kind in inside
        if kind == "connected" or (kind == "refusing" and destination != region)
    ]
    for whole in (region, *(destination for destination, kind in inside if kind == "onward")):
        for part in _less(whole, spared):
            yield from part.subnets()


def _less(whole: Prefix, holes: Iterable[Prefix]) -> Iterator[Prefix]:
    holes = [hole for hole in holes if _holds(whole, hole) or _holds(hole, whole)]
    if not holes:
        yield whole
    elif not any(_holds(hole, whole) for hole in holes):
        for half in whole.subnets():
            yield from _less(half, holes)


def _holds(outer: Prefix, inner: Prefix) -> bool:
    return outer.prefixlen <= inner.prefixlen and inner.network_address in outer


def _source(version: int, homes: Iterable[Prefix], around: Surroundings) -> IpAddress | None:
    """An address of the machine within its nodes' prefixes, so that replies cross the tunnels."""
    within = (each for home in homes for each in around.addresses if each in home)
    return next((each for each in within if each.version == version), None)
