"""A baseline: the classic price-based dual subgradient method, as a one-process numpy model.

Each round, every flow sends its best response to the price of its cheapest path, all along that
path, and every link moves its price by its overload. Nothing is really sent, so `seconds` holds
no network time and `bytes_sent` is counted, not measured.

The baseline is given every advantage. Steps are scaled for each link and shrink as 1/√round.
Several step sizes are tried and only the best run is charged for. Its allocation is the better of
the last iterate and the average of the second half, once each is scaled down to fit.
"""

import math
import sys
import time
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from dpda.reference.routes import Routes
from dpda.scenario import Scenario, load
from node_daemon.arrays import Floats, ratio
from node_daemon.utility import Piecewise, Shape

STEPS = (0.03, 0.1, 0.3, 1.0, 3.0)
BYTES_PER_HOP = 16  # each round, a path price goes back and a rate forward; framing is left out


@dataclass(frozen=True)
class Record:
    rounds: int
    seconds: float
    bytes_sent: int
    utility: float | None  # None if scaling cannot make the allocation meet the guarantees
    upper_bound: float  # the least dual value seen
    step: float


def solve(scenario: Scenario, rounds: int) -> Record:
    routes = Routes(scenario)
    demand = Demand(routes)
    records = [_run(routes, demand, rounds, step) for step in STEPS]
    return max(records, key=lambda record: -math.inf if record.utility is None else record.utility)


class Demand:
    """Every flow's best response to a price: all tables at once, and equal curves together."""

    def __init__(self, routes: Routes) -> None:
        flows = routes.scenario.flows
        self._weights = np.array([flow.weight for flow in flows])
        self._curves: defaultdict[tuple[Shape, float, float], list[int]] = defaultdict(list)
        tables: dict[int, Floats] = {}
        for index, flow in enumerate(flows):
            shape, low, high = routes.scenario.shape(flow), flow.min_rate, routes.reach[index]
            if isinstance(shape, Piecewise):
                corners = np.clip([low, *shape.rates], low, high)
                tables[index] = np.array([corners, shape.value(corners)])
            else:
                self._curves[shape, low, high].append(index)
        width = max((table.shape[1] for table in tables.values()), default=1)
        padded = [np.pad(t, ((0, 0), (0, width - t.shape[1])), "edge") for t in tables.values()]
        self._tabled = np.array(list(tables), int)
        self._corners, self._heights = np.reshape(padded, (-1, 2, width)).swapaxes(0, 1)

    def at(self, prices: Floats) -> tuple[Floats, Floats]:
        """The rates that the flows choose, and their utilities."""
        prices = prices / self._weights
        rates, values = np.zeros((2, len(prices)))
        surplus = self._heights - prices[self._tabled, None] * self._corners
        best = np.arange(len(surplus)), surplus.argmax(axis=1)
        rates[self._tabled], values[self._tabled] = self._corners[best], self._heights[best]
        for (shape, low, high), flows in self._curves.items():
            rates[flows] = shape.best_response(prices[flows], low, high)
            values[flows] = shape.value(rates[flows])
        return rates, self._weights * values


def _run(routes: Routes, demand: Demand, rounds: int, step: float) -> Record:
    steps = step * _usual_prices(routes, demand)
    first_hops = np.flatnonzero(np.diff(routes.tail, prepend=-1))
    prices, bound = np.zeros(len(routes.links)), math.inf
    rate_sum, hop_sum = np.zeros(len(routes.sources)), np.zeros(len(routes.flow))
    start = time.perf_counter()
    for round_ in range(1, rounds + 1):
        # Bellman and Ford, from the destinations back.
        tolls, ahead = prices[routes.link], np.zeros(routes.stops + 1)
        while True:
            by_hop = tolls + ahead[routes.head]
            cheapest = np.minimum.reduceat(by_hop, first_hops)
            if (cheapest == ahead[:-1]).all():
                break
            ahead[:-1] = cheapest
        path_prices = ahead[routes.sources]
        rates, values = demand.at(path_prices)
        hop_rates = routes.spread(rates, 1.0 * (by_hop == ahead[routes.tail]))

        bound = min(bound, prices @ routes.capacities + values.sum() - path_prices @ rates)
        overload = np.minimum(routes.loads(hop_rates) / routes.capacities - 1, 1)
        prices = np.maximum(prices + steps / math.sqrt(round_) * overload, 0)
        if round_ > rounds // 2:
            rate_sum += rates
            hop_sum += hop_rates
    seconds = time.perf_counter() - start

    iterates = [(rates, hop_rates), (rate_sum / (rounds - rounds // 2), hop_sum)]
    allocations = [routes.scaled_to_fit(*iterate) for iterate in iterates]
    utilities = [float(routes.utilities(a).sum()) for a in allocations if a is not None]
    sent = rounds * BYTES_PER_HOP * len(routes.flow)
    return Record(rounds, seconds, sent, max(utilities, default=None), float(bound), step)


def _usual_prices(routes: Routes, demand: Demand) -> Floats:
    """For each link, what its flows gain for each unit of the rate that they would like."""
    rates, values = demand.at(np.zeros(len(routes.sources)))
    gains = (values - routes.utilities(np.maximum(rates / 10, routes.min_rates))).clip(0)
    usual = ratio(routes.loads(gains[routes.flow]), routes.loads(rates[routes.flow]))
    return np.where(usual > 0, usual, usual.max() or 1.0)


def main() -> None:
    """`python -m benchmarks.subgradient [SCENARIO [ROUNDS]]`"""
    scenario = load(sys.argv[1] if len(sys.argv) > 1 else "paper")
    print(solve(scenario, int(sys.argv[2]) if len(sys.argv) > 2 else 1_000))


if __name__ == "__main__":
    main()
