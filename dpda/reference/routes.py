"""Every flow's routes as arrays.

A *stop* is one flow at one node that may forward it, and a *hop* leads from a stop to the next,
or to the flow's destination. Hops are ordered by flow, and within a flow by stop.
"""

from graphlib import TopologicalSorter

import numpy as np

from dpda.reference.solution import FlowRate, HopRate, LinkLoad
from dpda.scenario import Flow, Scenario
from node_daemon.model.arrays import Floats, Indices, ratio

ROUNDING = 5e-10  # a load this little over its capacity fits: sums of floats are not exact


class Routes:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.links = scenario.capacities()
        self.capacities = np.array([link.capacity for link in self.links])
        self.min_rates = np.array([flow.min_rate for flow in scenario.flows])
        self.max_rates = np.array([scenario.max_rate(flow) for flow in scenario.flows])
        self._link_of = {(link.tail, link.head): n for n, link in enumerate(self.links)}
        self._link_of |= {(k.head, k.tail): n for n, k in enumerate(self.links) if k.shared}

        stops: dict[tuple[int, str], int] = {}
        self._hops: list[tuple[int, str, str]] = []
        for index, flow in enumerate(scenario.flows):
            for node, next_hops in scenario.next_hops(flow).items():
                stops[index, node] = len(stops)
                self._hops += [(index, node, hop) for hop in next_hops]
        self.stops = len(stops)
        self.sources = np.array([stops[n, flow.source] for n, flow in enumerate(scenario.flows)])
        self.flow: Indices = np.array([flow for flow, _, _ in self._hops])
        self.link: Indices = np.array([self._link_of[tail, head] for _, tail, head in self._hops])
        self.tail: Indices = np.array([stops[flow, tail] for flow, tail, _ in self._hops])
        # Every destination is one extra stop, numbered after the others.
        self.head: Indices = np.array([stops.get((f, h), self.stops) for f, _, h in self._hops])

        carried = [self._most_carried(flow) for flow in scenario.flows]
        self.reach: Floats = np.clip(carried, self.min_rates, self.max_rates)
        """For each flow, a rate that it cannot pass even with the network to itself."""

    def loads(self, hop_rates: Floats) -> Floats:
        return np.asarray(np.bincount(self.link, hop_rates, len(self.links)), float)

    def spread(self, rates: Floats, pattern: Floats) -> Floats:
        """Hop rates that carry `rates` exactly, split at each stop as `pattern` splits."""
        pattern = pattern.clip(0)
        pattern = pattern + (np.bincount(self.tail, pattern)[self.tail] == 0)
        splits = pattern / np.bincount(self.tail, pattern)[self.tail]
        hop_rates = np.zeros(len(splits))
        arriving = np.bincount(self.sources, rates, self.stops + 1)
        while (leaving := splits * arriving[self.tail]).any():
            hop_rates += leaving
            arriving = np.bincount(self.head, leaving, self.stops + 1)
        return hop_rates

    def scaled_to_fit(self, rates: Floats, pattern: Floats, floors: Floats) -> Floats | None:
        """`rates`, with what passes each floor cut by the flow's most overloaded link.

        None if the floors alone, split as `pattern` splits, overload a link.
        """
        kept = self.loads(self.spread(floors, pattern))
        limits = self.capacities * (1 + ROUNDING)
        if (kept > limits).any():
            return None
        hop_rates = self.spread(rates, pattern)
        loads = self.loads(hop_rates)
        fitting = ratio((self.capacities - kept).clip(0), loads - kept)
        cuts = np.where(loads > limits, 1 - fitting, 0.0)
        cut = np.zeros(len(rates))
        np.maximum.at(cut, self.flow, cuts[self.link] * (hop_rates > 0))
        fitted: Floats = rates - cut * (rates - floors)
        return fitted.clip(floors)

    def utilities(self, rates: Floats) -> Floats:
        """Each flow's true utility."""
        pairs = zip(self.scenario.flows, rates, strict=True)
        return np.array([flow.weight * self.scenario.shape(flow).value(r) for flow, r in pairs])

    def describe(
        self, rates: Floats, utilities: Floats, pattern: Floats, prices: Floats | None = None
    ) -> tuple[dict[str, FlowRate], list[LinkLoad]]:
        """An allocation, as `flows` and `links` of a result."""
        hop_rates = self.spread(rates, pattern)
        hops: list[list[HopRate]] = [[] for _ in rates]
        for (flow, tail, head), rate in zip(self._hops, hop_rates.tolist(), strict=True):
            if rate > 0:
                hops[flow].append(HopRate(tail, head, rate))
        names = (flow.name for flow in self.scenario.flows)
        flows = map(FlowRate, rates.tolist(), utilities.tolist(), hops)
        listed = [None] * len(self.links) if prices is None else prices.tolist()
        links = [
            LinkLoad(link.tail, link.head, link.capacity, float(load), price, link.shared)
            for link, load, price in zip(self.links, self.loads(hop_rates), listed, strict=True)
        ]
        return dict(zip(names, flows, strict=True)), links

    def _most_carried(self, flow: Flow) -> float:
        """At least the maximum flow: paths that meet again are counted as if they did not."""
        next_hops = self.scenario.next_hops(flow)
        most = {flow.destination: np.inf}
        for node in TopologicalSorter(next_hops).static_order():
            if node != flow.destination:
                most[node] = sum(
                    min(self.links[self._link_of[node, hop]].capacity, most[hop])
                    for hop in next_hops[node]
                )
        return most[flow.source]
