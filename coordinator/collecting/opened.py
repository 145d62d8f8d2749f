"""The flows that the nodes have answered and no plan holds: opened, or with measured demand."""

from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from coordinator.collecting.shares import Group
from coordinator.storage.network import Network
from coordinator.storage.records import OpenedState
from coordinator.storage.result import OpenedFlow
from node_daemon.model.reports import Share


def as_answered(network: Network, groups: Sequence[Group]) -> tuple[Network, list[Group]]:
    """The network with the flows that these shares answer, and the shares in its names."""
    if not any(share.asked for group in groups for share in group.values()):
        return network, list(groups)
    plans, names, renamed = dict(network.plans), dict.fromkeys(network.flows), []
    for group in groups:
        shares = dict(group)
        for node, share in group.items():
            flows = {flow.name: flow for flow in plans[node].flows}
            for name in sorted({flow.name for flow in share.asked} - flows.keys()):
                free = name
                while free in names:  # a scenario may give any name, to a flow from any node
                    free += "'"
                names[free] = None
                share = shares[node] = share if free == name else _renamed(share, name, free)
            flows |= {flow.name: flow for flow in share.asked}
            plans[node] = replace(plans[node], flows=tuple(flows.values()))
        renamed.append(shares)
    return replace(network, plans=plans, flows=tuple(names)), renamed


def _renamed(share: Share, old: str, new: str) -> Share:
    def name(each: str) -> str:
        return {old: new, new: old}.get(each, each)

    return replace(
        share,
        asked=tuple(replace(flow, name=name(flow.name)) for flow in share.asked),
        rates={name(flow): rate for flow, rate in share.rates.items()},
        stranded=list(map(name, share.stranded)),
        refused=tuple(map(name, share.refused)),
    )


def opened_flows(planned: Network, answered: Network) -> dict[str, OpenedFlow]:
    if answered is planned:
        return {}
    known = set(planned.flows)
    return {
        flow.name: OpenedFlow(
            node, flow.destination or node, flow.shape, flow.weight, flow.min_rate, flow.max_rate
        )
        for node, plan in answered.plans.items()
        for flow in plan.flows
        if flow.name not in known
    }


def opened_states(network: Network, shares: Mapping[str, Share]) -> dict[str, OpenedState]:
    """By each node's own latest share, which need not wait for the others'."""
    states = {}
    for node, share in sorted(shares.items()):
        planned = {flow.name for flow in network.plans[node].flows} if share.asked else set()
        for flow in share.asked:
            if flow.name not in planned:
                states[flow.name] = OpenedState(
                    node,
                    flow.destination or node,
                    "refused" if flow.name in share.refused else "allocated",
                    share.rates.get(flow.name, 0.0),
                )
    return states
