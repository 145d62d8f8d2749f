"""Traffic classes: the flows that nodes forward alike."""

import hashlib
import json
from collections.abc import Container

from dpda.scenario.faults import printable
from dpda.scenario.parts import Flow

NODES_NAMED = 3  # in a class's name; its fingerprint stands for the rest


def class_name(flow: Flow, nodes: Container[str]) -> str:
    """The destination or, for given next hops, a name such as `d via b, c #52f1c09e7ab3`.

    It depends on no other flow, so it stays the same as they come and go.
    """
    if flow.next_hops is None:
        return flow.destination
    table = {
        node: sorted(hops)
        for node, hops in flow.next_hops.items()
        if hops and node != flow.destination
    }
    route = json.dumps([flow.destination, table], sort_keys=True)
    fingerprint = hashlib.blake2b(route.encode(), digest_size=6).hexdigest()
    transit = sorted({hop for hops in table.values() for hop in hops} - {flow.destination})
    shown = [printable(node, 20) for node in transit[:NODES_NAMED]]
    via = ", ".join(shown + ["..."] * (len(transit) > NODES_NAMED))
    name = f"{flow.destination} {f'via {via}' if via else 'direct'} #{fingerprint}"
    while name in nodes:  # a node's name is taken by the class of plain flows to it
        name += "'"
    return name
