"""Every class's routes as arrays.

A *stop* is one class at one node that may forward it, and a *hop* leads from a stop to the next,
or to the class's destination. Hops are ordered by class, and within a class by stop. Under
`adaptive` routing the hops form loops, which `loops.py` takes out of a solution.
"""

from collections.abc import Iterable

import numpy as np

from dpda.scenario import Flow, Scenario
from node_daemon.model.arrays import Floats, Indices, ratio

ROUNDING = 5e-10  # a load this little over its capacity fits: sums of floats are not exact


class Routes:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.flows = [flow for flow in scenario.flows if not scenario.is_stranded(flow)]
        """The flows that have a route. Arrays of flows hold only these."""
        self.min_rates = np.array([flow.min_rate for flow in self.flows])
        self.max_rates = np.array([scenario.max_rate(flow) for flow in self.flows])
        self.links = scenario.capacities()
        self.capacities = np.array([link.capacity for link in self.links])
        link_of = {(link.tail, link.head): n for n, link in enumerate(self.links)}
        link_of |= {(k.head, k.tail): n for n, k in enumerate(self.links) if k.shared}

        stops: dict[tuple[str, str], int] = {}
        self.hops: list[tuple[str, str, str]] = []
        """The names of each hop's class, tail and head."""
        class_of_stop = []
        for number, (name, flows) in enumerate(scenario.classes().items()):
            for node, next_hops in _next_hops(scenario, flows).items():
                stops[name, node] = len(stops)
                class_of_stop.append(number)
                self.hops += [(name, node, hop) for hop in next_hops]
        self.stops = len(stops)
        self.traffic_class = _indices(class_of_stop)
        """Of each stop."""
        self.sources = _indices(stops[scenario.traffic_class(f), f.source] for f in self.flows)
        self.link = _indices(link_of[tail, head] for _, tail, head in self.hops)
        self.tail = _indices(stops[name, tail] for name, tail, _ in self.hops)
        # Every destination is one extra stop, numbered after the others.
        self.head = _indices(stops.get((name, head), self.stops) for name, _, head in self.hops)

        self.most_carried = self._most_carried()
        """For each stop, at least the maximum flow from it to its destination."""
        self.reach: Floats = self.most_carried[self.sources].clip(self.min_rates, self.max_rates)
        """For each flow, a rate that it cannot pass even with the network to itself."""

    def loads(self, hop_rates: Floats) -> Floats:
        return np.asarray(np.bincount(self.link, hop_rates, len(self.links)), float)

    def at_stops(self, stops: Indices, amounts: Floats) -> Floats:
        """The sum of the amounts at each stop, and last at the destinations."""
        return np.asarray(np.bincount(stops, amounts, self.stops + 1), float)

    def splits(self, pattern: Floats) -> Floats:
        """Each hop's share of what `pattern` sends from its stop."""
        return ratio(pattern, self.at_stops(self.tail, pattern)[self.tail])

    def spread(self, rates: Floats, splits: Floats) -> Floats:
        """The hop rates that carry `rates`, along splits that have no loop."""
        hop_rates = np.zeros(len(splits))
        arriving = self.at_stops(self.sources, rates)
        while (leaving := splits * arriving[self.tail]).any():
            hop_rates += leaving
            arriving = self.at_stops(self.head, leaving)
        return hop_rates

    def scaled_to_fit(self, rates: Floats, splits: Floats, floors: Floats) -> Floats | None:
        """`rates`, with what passes each floor cut by the flow's most overloaded link.

        None if the floors alone overload a link.
        """
        kept = self.loads(self.spread(floors, splits))
        limits = self.capacities * (1 + ROUNDING)
        if (kept > limits).any():
            return None
        loads = self.loads(self.spread(rates, splits))
        fitting = ratio((self.capacities - kept).clip(0), loads - kept)
        cuts = np.where(loads > limits, 1 - fitting, 0.0)[self.link]
        worst = np.zeros(self.stops + 1)  # on the way from each stop
        while (
            (ahead := np.maximum(cuts, worst[self.head]) * (splits > 0)) > worst[self.tail]
        ).any():
            np.maximum.at(worst, self.tail, ahead)
        fitted: Floats = rates - worst[self.sources] * (rates - floors)
        return fitted.clip(floors)

    def utilities(self, rates: Floats) -> Floats:
        """Each flow's true utility."""
        pairs = zip(self.flows, rates, strict=True)
        return np.array([flow.weight * self.scenario.shape(flow).value(r) for flow, r in pairs])

    def _most_carried(self) -> Floats:
        """Paths that meet again are counted as if they did not, up to what can arrive."""
        capacities, arrives = self.capacities[self.link], self.head == self.stops
        can_arrive = np.bincount(self.traffic_class[self.tail], capacities * arrives)
        most = np.append(can_arrive[self.traffic_class], np.inf)
        for _ in self.scenario.node_names:
            onward = self.at_stops(self.tail, np.minimum(capacities, most[self.head]))
            if (onward[:-1] >= most[:-1]).all():
                break
            most[:-1] = np.minimum(most, onward)[:-1]
        return most[:-1]


def _next_hops(scenario: Scenario, flows: Iterable[Flow]) -> dict[str, tuple[str, ...]]:
    """Of every node that the flows of one class can visit."""
    found: dict[str, tuple[str, ...]] = {}
    for flow in flows:
        if flow.source not in found:
            found |= scenario.next_hops(flow)
    return found


def _indices(numbers: Iterable[int]) -> Indices:
    return np.fromiter(numbers, np.intp)
