"""The nodes' rates and splits put side by side, with the hops, loads and lengths that follow."""

import math
from collections import defaultdict
from collections.abc import Mapping

import networkx as nx

from coordinator.collecting.forwarding import ClassPaths, Ends
from coordinator.storage.network import Network
from coordinator.storage.result import ClassResult, FlowResult
from node_daemon.model.plan import Flow
from node_daemon.model.reports import Share


class MergedShares:
    def __init__(self, network: Network, shares: Mapping[str, Share]) -> None:
        self._network = network
        self._rates = {f: rate for share in shares.values() for f, rate in share.rates.items()}
        self.forwarding = {
            name: ClassResult(destination, {})
            for name, destination in sorted(network.destinations().items())
        }
        for node, share in shares.items():
            for name, splits in share.splits.items():
                if name in self.forwarding:  # nodes keep the routes of flows that have left
                    self.forwarding[name].splits[node] = splits
        self._weights = {
            (node, link.neighbour): link.weight
            for node, share in shares.items()
            for link in network.plans[node].links
            if link.capacity_out and link.neighbour not in share.lost
        }
        self._flows_of: defaultdict[str, list[tuple[str, Flow]]] = defaultdict(list)
        for node, plan in network.plans.items():
            for flow in plan.flows:
                self._flows_of[flow.traffic_class].append((node, flow))

    def flows(self) -> dict[str, FlowResult]:
        backwards = nx.DiGraph()
        backwards.add_nodes_from(self._network.plans)
        backwards.add_weighted_edges_from((b, a, w) for (a, b), w in self._weights.items())
        results = {}
        for name, flows in self._flows_of.items():
            table = self.forwarding[name]
            paths = ClassPaths(table.splits)
            lengths = paths.mean_lengths(self._weights)
            backwards.add_node(table.destination)  # an application may name one that is no node
            shortest = nx.single_source_dijkstra_path_length(backwards, table.destination)
            for source, flow in flows:
                rate = self._rates.get(flow.name, 0.0)
                utility = flow.utility(rate)
                results[flow.name] = FlowResult(
                    rate,
                    utility if math.isfinite(utility) else None,
                    paths.hops(source, rate) if self._network.hops else None,
                    name,
                    lengths[source] if rate else None,
                    float(shortest[source]) if source in shortest else None,
                )
        return {flow: results[flow] for flow in self._network.flows}

    def loads(self) -> dict[Ends, float]:
        loads: defaultdict[Ends, float] = defaultdict(float)
        for name, flows in self._flows_of.items():
            sent: defaultdict[str, float] = defaultdict(float)
            for source, flow in flows:
                sent[source] += self._rates.get(flow.name, 0.0)
            for ends, rate in ClassPaths(self.forwarding[name].splits).push(sent).items():
                loads[ends] += rate
        return loads
