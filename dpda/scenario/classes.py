"""Traffic classes: the flows that nodes forward alike."""

from collections.abc import Container

from dpda.scenario.parts import Flow
from node_daemon.model.rules.flows import given_class


def class_name(flow: Flow, nodes: Container[str]) -> str:
    """The destination or, for given next hops, a name such as `d via b, c #52f1c09e7ab3`.

    It depends on no other flow, so it stays the same as they come and go.
    """
    if flow.next_hops is None:
        return flow.destination
    name = given_class(flow.destination, flow.next_hops)
    while name in nodes:  # a node's name is taken by the class of plain flows to it
        name += "'"
    return name
