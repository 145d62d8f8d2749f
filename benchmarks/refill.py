"""What a user of the baseline would do with its rates: fit them, step down to rungs, and refill."""

import heapq
from collections.abc import Iterator

import numpy as np

from benchmarks.demand import Demand
from dpda.reference.routes import ROUNDING, Routes
from node_daemon.model.arrays import Floats


class Packing:
    """Rates that fit, and the capacity that they leave."""

    def __init__(self, routes: Routes, rates: Floats, splits: Floats, hop_costs: Floats) -> None:
        self.rates, self.hop_rates = rates.copy(), routes.spread(rates, splits)
        self._routes = routes
        self._spare = (routes.capacities * (1 + ROUNDING) - routes.loads(self.hop_rates)).clip(0)
        self._cheapest_first: list[list[int]] = [[] for _ in range(routes.stops)]
        for hop in hop_costs.argsort(kind="stable").tolist():
            self._cheapest_first[routes.tail[hop]].append(hop)

    def raise_to(self, flow: int, rate: float) -> bool:
        """Carry the extra over as many of the flow's paths as it takes, or change nothing."""
        spare = self._spare.copy()
        taken: list[tuple[int, float]] = []
        if self._left_over(self._routes.sources[flow], rate - self.rates[flow], taken, set()):
            self._spare = spare
            return False
        for hop, amount in taken:
            self.hop_rates[hop] += amount
        self.rates[flow] = rate
        return True

    def _left_over(
        self, stop: int, amount: float, taken: list[tuple[int, float]], full: set[int]
    ) -> float:
        """Send `amount` on from a stop, and give what found no room."""
        if stop == self._routes.stops:
            return 0.0
        for hop in self._cheapest_first[stop]:
            link, head = self._routes.link[hop], self._routes.head[hop]
            if head not in full and (offered := min(amount, self._spare[link])) > 0:
                sent = offered - self._left_over(head, offered, taken, full)
                self._spare[link] -= sent
                taken.append((hop, sent))
                if not (amount := amount - sent):
                    return 0.0
        full.add(stop)
        return amount


def refilled(
    routes: Routes, demand: Demand, rates: Floats, splits: Floats, prices: Floats, ahead: Floats
) -> Iterator[Packing]:
    """One allocation for each greedy order, or none if the guarantees do not fit these splits.

    `prices` are the links', and `ahead` is the price of the cheapest path from each stop.
    """
    fitted = routes.scaled_to_fit(rates, splits, routes.min_rates)
    if fitted is None:
        return
    stepped = np.array(
        [
            max(own.rates[own.rates <= rate * (1 + 1e-12)], default=rate)
            for own, rate in zip(demand.rungs, fitted, strict=True)
        ]
    )
    hop_costs, path_prices = prices[routes.link] + ahead[routes.head], ahead[routes.sources]
    # By gain for each unit of rate, and by gain for each unit of price.
    for costs in np.ones(len(rates)), path_prices + (1e-3 * path_prices.mean() or 1.0):
        packing = Packing(routes, stepped, splits, hop_costs)
        _fill(packing, demand, costs)
        yield packing


def _fill(packing: Packing, demand: Demand, costs: Floats) -> None:
    """Make the step up that gains most for its cost, until no step fits."""
    steps: list[tuple[float, int, int]] = []
    out_of_reach = [len(own.rates) for own in demand.rungs]  # the lowest rung that did not fit

    def offer(flow: int) -> None:
        (rates, values), rate = demand.rungs[flow], packing.rates[flow]
        higher = np.arange(rates.searchsorted(rate, "right"), out_of_reach[flow])
        gains = (values[higher] - np.interp(rate, rates, values)) / (rates[higher] - rate)
        if (gains > 0).any():
            heapq.heappush(steps, (-gains.max() / costs[flow], flow, int(higher[gains.argmax()])))

    for flow in range(len(costs)):
        offer(flow)
    while steps:
        _, flow, rung = heapq.heappop(steps)
        if not packing.raise_to(flow, demand.rungs[flow].rates[rung]):
            out_of_reach[flow] = rung
        offer(flow)
