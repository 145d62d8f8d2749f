"""The faults that lie between a scenario's parts: duplicates, unknown names and broken routes."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from dpda.scenario import limits
from dpda.scenario.faults import Fault, Place, nearest, printable, quote
from dpda.scenario.parts import Arc, Flow, Link
from dpda.scenario.presets import PRESETS
from dpda.scenario.routing import Network, reachable

WEIGHT_SPAN = 1e15  # past this, adding the least weight to a distance may leave it unchanged


def inconsistencies(
    network: Network,
    nodes: Collection[str],
    links: Mapping[int, Link],
    utilities: Collection[str],
    flows: Mapping[int, Flow],
) -> Iterator[Fault]:
    """Links and flows come by their index, so that a faulty file's sound ones can be checked.

    `network` has the links that are down too: a flow that only they cut off is no mistake.
    """
    if len(network.graph) > limits.NODES:
        yield Fault(("links",), f"{len(network.graph):,} nodes, past the limit of {limits.NODES:,}")
        return
    yield from _node_faults(network, nodes)
    yield from link_faults(links)
    known_utilities = dict.fromkeys([*utilities, *PRESETS])
    first_use: dict[str, int] = {}
    for index, flow in flows.items():
        place = ("flows", index)
        if (first := first_use.setdefault(flow.name, index)) != index:
            cause = f"duplicate name {quote(flow.name)}: flows[{first}] has it too"
            yield Fault((*place, "name"), cause)
        yield from flow_faults(network, known_utilities, flow, place)


def flow_faults(
    network: Network, utilities: Collection[str], flow: Flow, place: Place
) -> Iterator[Fault]:
    if isinstance(flow.utility, str) and flow.utility not in utilities:
        cause = f"unknown utility {quote(flow.utility)}"
        yield Fault((*place, "utility"), cause, flow.utility, utilities)
    yield from route_faults(network, flow, place)


def _node_faults(network: Network, nodes: Collection[str]) -> Iterator[Fault]:
    """A spare node is harmless, unless it looks like the other spelling of a linked one."""
    spare = [node for node in nodes if node not in network.graph]
    undescribed = [node for node in network.graph if node not in nodes]
    for node in spare[:20]:
        if close := nearest(node, undescribed):
            yield unknown_node(network, ("nodes", node), node)._replace(choices=[close])


def link_faults(links: Mapping[int, Link]) -> Iterator[Fault]:
    carrier: dict[Arc, int] = {}
    total_weight = sum(link.weight for link in links.values())
    for index, link in links.items():
        if taken := [arc for arc in link.arcs() if carrier.setdefault(arc, index) != index]:
            tail, head = taken[0]
            yield Fault(
                ("links", index),
                f"duplicate link: links[{carrier[tail, head]}] already carries traffic from "
                f"{quote(tail)} to {quote(head)}; add the capacities up, or use `mode: oneway`",
            )
        if link.weight * WEIGHT_SPAN < total_weight:
            cause = f"{link.weight:g} is lost beside weights that add up to {total_weight:g}"
            yield Fault(("links", index, "weight"), cause)


def route_faults(network: Network, flow: Flow, place: Place) -> Iterator[Fault]:
    ends = {"source": flow.source, "destination": flow.destination}
    if unknown := [end for end, node in ends.items() if node not in network.graph]:
        yield from (unknown_node(network, (*place, end), ends[end]) for end in unknown)
    elif not network.reaches(flow.source, flow.destination):
        yield Fault(
            (*place, "destination"),
            f"{quote(flow.destination)} is unreachable for flow {quote(flow.name)}: "
            f"no path of links leads there from {quote(flow.source)}",
        )
    elif flow.next_hops is not None:
        place = (*place, "next_hops")
        for node, hops in flow.next_hops.items():
            yield from _hop_faults(network, node, hops, (*place, node))
        yield from _path_faults(network, flow, flow.next_hops, place)


def _hop_faults(network: Network, node: str, hops: Sequence[str], place: Place) -> Iterator[Fault]:
    if node not in network.graph:
        yield unknown_node(network, place, node)
        return
    first_use: dict[str, int] = {}
    for index, hop in enumerate(hops):
        if hop not in network.graph:
            yield unknown_node(network, (*place, index), hop)
        elif not network.graph.has_edge(node, hop):
            cause = f"no link carries traffic from {quote(node)} to {quote(hop)}"
            yield Fault((*place, index), cause)
        elif first_use.setdefault(hop, index) != index:
            yield Fault((*place, index), f"duplicate next hop {quote(hop)}")


def _path_faults(
    network: Network, flow: Flow, next_hops: Mapping[str, tuple[str, ...]], place: Place
) -> Iterator[Fault]:
    visited = reachable(flow.source, flow.destination, lambda node: next_hops.get(node, ()))
    for node, hops in visited.items():
        if not hops and node in network.graph:
            yield Fault(
                place,
                f"flow {quote(flow.name)} has no next hop at {quote(node)}, "
                f"so {quote(flow.destination)} is unreachable from there",
            )
    try:
        TopologicalSorter(next_hops).prepare()
    except CycleError as error:
        loop = error.args[1][::-1]
        cause = f"routing loop in flow {quote(flow.name)}: {printable(' -> '.join(loop), 400)}"
        yield Fault((*place, loop[-2]), cause)


def unknown_node(network: Network, place: Place, node: str) -> Fault:
    return Fault(place, f"unknown node {quote(node)}: no link names it", node, network.graph)
