"""A baseline: the classic price-based dual subgradient method, as a one-process numpy model.

Each round, every flow sends its best response to the price of its cheapest path, all along that
path, and every link moves its price by its overload. Nothing is really sent, so `seconds` holds
no network time and `bytes_sent` is counted, not measured. Smooth curves are read from a grid.

The baseline is given every advantage. Steps are scaled for each link and shrink as 1/√round.
Several step sizes are tried and only the best run is charged for. Its allocation is the better of
the last iterate and the average of the second half, once each is scaled down to fit, stepped down
to rungs and refilled greedily. That last part sees the whole network, and costs no rounds or bytes.
"""

import math
import sys
import time
from dataclasses import dataclass

import numpy as np

from benchmarks.demand import Demand
from benchmarks.refill import refilled
from dpda.reference.routes import Routes
from dpda.scenario import Scenario, load
from node_daemon.model.arrays import Floats, ratio

STEPS = (0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0)
# For each class and round, a price goes back and a rate forward. Framing is left out.
BYTES_PER_HOP = 16


@dataclass(frozen=True)
class Record:
    rounds: int
    seconds: float
    bytes_sent: int
    utility: float | None  # None if scaling cannot make the allocation meet the guarantees
    step: float


class Paths:
    """The cheapest paths, by Bellman and Ford, from the destinations back."""

    def __init__(self, routes: Routes) -> None:
        self.ahead = np.zeros(routes.stops + 1)
        """The price of the cheapest path from each stop."""
        self._routes, self._by_hop = routes, np.zeros(len(routes.link))
        self._first_hops = np.flatnonzero(np.diff(routes.tail, prepend=-1))

    def pass_back(self, prices: Floats) -> None:
        """Each stop hears what its next hops last knew."""
        self._by_hop = prices[self._routes.link] + self.ahead[self._routes.head]
        self.ahead[:-1] = np.minimum.reduceat(self._by_hop, self._first_hops)

    def find(self, prices: Floats) -> None:
        """Pass prices back until every stop has heard them all."""
        self.ahead[:], before = 0, None
        while before is None or (before != self.ahead).any():
            before = self.ahead.copy()
            self.pass_back(prices)

    def splits(self) -> Floats:
        """Evenly over each stop's cheapest hops."""
        return self._routes.splits(1.0 * (self._by_hop == self.ahead[self._routes.tail]))


def repriced(prices: Floats, step_sizes: Floats, loads: Floats, targets: Floats) -> Floats:
    return np.maximum(prices + step_sizes * np.minimum(loads / targets - 1, 1), 0)


def solve(scenario: Scenario, rounds: int) -> Record:
    if scenario.routing == "adaptive":
        raise ValueError("the baseline needs given next hops")
    routes = Routes(scenario)
    demand = Demand(routes)
    records = [_run(routes, demand, rounds, step) for step in STEPS]
    return max(records, key=lambda record: -math.inf if record.utility is None else record.utility)


def _run(routes: Routes, demand: Demand, rounds: int, step: float) -> Record:
    steps = step * usual_prices(routes, demand)
    paths = Paths(routes)
    prices = np.zeros(len(routes.links))
    rate_sum, hop_sum = np.zeros(len(routes.sources)), np.zeros(len(routes.link))
    start = time.perf_counter()
    for round_ in range(1, rounds + 1):
        paths.find(prices)
        rates, _ = demand.at(paths.ahead[routes.sources])
        splits = paths.splits()
        hop_rates = routes.spread(rates, splits)

        loads = routes.loads(hop_rates)
        prices = repriced(prices, steps / math.sqrt(round_), loads, routes.capacities)
        if round_ > rounds // 2:
            rate_sum += rates
            hop_sum += hop_rates

    iterates = [(rates, splits), (rate_sum / (rounds - rounds // 2), routes.splits(hop_sum))]
    utilities = [
        float(routes.utilities(allocation.rates).sum())
        for rates, splits in iterates
        for allocation in refilled(routes, demand, rates, splits, prices, paths.ahead)
    ]
    seconds = time.perf_counter() - start
    sent = rounds * BYTES_PER_HOP * len(routes.link)
    return Record(rounds, seconds, sent, max(utilities, default=None), step)


def usual_prices(routes: Routes, demand: Demand) -> Floats:
    """For each link, what its flows gain for each unit of the rate that they would like."""
    rates, values = demand.at(np.zeros(len(routes.sources)))
    gains = (values - routes.utilities(np.maximum(rates / 10, routes.min_rates))).clip(0)
    evenly = routes.splits(np.ones(len(routes.link)))
    gained, carried = (routes.loads(routes.spread(sent, evenly)) for sent in (gains, rates))
    usual = ratio(gained, carried)
    return np.where(usual > 0, usual, usual.max() or 1.0)


def main() -> None:
    """`python -m benchmarks.subgradient [SCENARIO [ROUNDS]]`"""
    scenario = load(sys.argv[1] if len(sys.argv) > 1 else "paper")
    print(solve(scenario, int(sys.argv[2]) if len(sys.argv) > 2 else 1_000))


if __name__ == "__main__":
    main()
