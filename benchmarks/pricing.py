"""The rival under churn: the classic price-based dual method, with 20 ms on each hop.

In each tick, prices go one hop back and traffic one hop forward. Links move their prices by their
overload, nodes shift traffic towards their cheapest next hop, and flows send their best response.
A newcomer starts at once, at the price that its source knows. Links have buffers, and drop what
overflows from all flows alike. The score is the true utility of what is not dropped.

It starts from the central relaxation's prices, and its settings are tuned on the very timeline that
it is scored on. It needs given next hops, so it runs under `downhill`.
"""

import argparse
import functools
import sys
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from benchmarks.common import BACKBONES, on_every_core, print_table
from benchmarks.demand import Choices
from benchmarks.subgradient import Paths, repriced, usual_prices
from benchmarks.timelines import DELAY, STAYS, Churn, Timeline, add_options
from dpda.reference.routes import Routes
from node_daemon.model.arrays import Floats, ratio
from node_daemon.model.plan import NOTICEABLE_CHANGE

BUFFER = 0.1  # seconds at the link's capacity
WARM_UP = 250  # ticks with the first flows, which are not scored
SCORED_EVERY = 10  # ticks


class Tuning(NamedTuple):
    step_size: float  # of the link's usual price, for each tick of 100% overload
    utilisation: float  # that prices aim at
    shift: float  # the share of a node's traffic that moves to its cheapest hop in a tick
    hysteresis: float  # as a share of the price


FIRST_TUNING = Tuning(0.03, 0.95, 0.03, 0.1)
CHOICES = {
    "step_size": (0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3),
    "utilisation": (0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 1.0),
    "shift": (0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0),
    "hysteresis": (0.0, 0.03, 0.1, 0.3, 1.0, 3.0),
}


class Record(NamedTuple):
    mean_utility: float
    lowerings: float  # of the rates that flows send, for each flow and minute
    tuning: Tuning


class Links:
    """Traffic on its way, and in the links' buffers."""

    def __init__(self, routes: Routes) -> None:
        self._routes = routes
        self._queued = np.zeros(len(routes.links))  # in rate times ticks
        self._kept = np.ones(len(routes.link))  # the share of each hop's traffic
        self._in_flight = np.zeros(len(routes.link))

    def carry(self, rates: Floats, splits: Floats) -> Floats:
        """Move all traffic on by one hop, and give the load that each link is offered."""
        routes = self._routes
        arriving = routes.at_stops(routes.sources, rates)
        arriving += routes.at_stops(routes.head, self._in_flight)
        offered = splits * arriving[routes.tail]
        loads = routes.loads(offered)
        backlog = np.maximum(self._queued + loads - routes.capacities, 0)
        self._queued = np.minimum(backlog, routes.capacities * (BUFFER / DELAY))
        self._kept = 1 - ratio(backlog - self._queued, loads)[routes.link]
        self._in_flight = offered * self._kept
        return loads

    def delivered(self, rates: Floats, splits: Floats) -> Floats:
        """What is left of each rate after the present losses along its paths."""
        routes, lost = self._routes, np.zeros(self._routes.stops + 1)
        while True:
            by_hop = 1 - self._kept * (1 - lost[routes.head])
            before, lost = lost, routes.at_stops(routes.tail, splits * by_hop)
            if (before == lost).all():
                return np.asarray(rates * (1 - lost[routes.sources]).clip(0))


def run(timeline: Timeline, prices: Floats, tuning: Tuning) -> Record:
    """From these link prices."""
    routes, on = timeline.routes, timeline.on
    links, paths, choices = (
        Links(routes),
        Paths(routes),
        Choices(timeline.demand, tuning.hysteresis),
    )
    step_sizes = tuning.step_size * usual_prices(routes, timeline.demand)
    targets = tuning.utilisation * routes.capacities
    paths.find(prices)
    splits, was_on = paths.splits(), np.zeros_like(on[0])
    delivered, lowerings = [], 0
    for tick in range(-WARM_UP, len(on)):
        is_on, before = on[max(tick, 0)], choices.rates
        paths.pass_back(prices)
        splits += tuning.shift * (paths.splits() - splits)
        choices.follow(paths.ahead[routes.sources], is_on, is_on & ~was_on)
        prices = repriced(prices, step_sizes, links.carry(choices.rates, splits), targets)
        was_on = is_on
        if tick >= 0:
            lowered = is_on & (choices.rates < before * (1 - NOTICEABLE_CHANGE))
            lowerings += int(lowered.sum())
            if tick % SCORED_EVERY == 0:
                delivered.append(links.delivered(choices.rates, splits))
    utilities = routes.utilities(np.transpose(delivered)).T
    mean_utility = utilities[on[::SCORED_EVERY]].sum() / len(delivered)
    return Record(float(mean_utility), float(lowerings / (on.sum() * DELAY / 60)), tuning)


def best_run(timeline: Timeline) -> Record:
    _, prices = timeline.optimum(0)
    return tuned(functools.cache(functools.partial(run, timeline, prices)))


def tuned(attempt: Callable[[Tuning], Record]) -> Record:
    """Move one setting at a time to a neighbouring choice, until no such move earns more."""
    best, before = attempt(FIRST_TUNING), None
    while best != before:
        before = best
        for setting, values in CHOICES.items():
            for direction in (-1, 1):
                index = values.index(getattr(best.tuning, setting))
                for value in values[index::direction][1:]:
                    record = attempt(best.tuning._replace(**{setting: value}))
                    if record.mean_utility <= best.mean_utility:
                        break
                    best = record
    return best


def row(churn: Churn) -> Sequence[object]:
    timeline = Timeline(churn.scenario())
    best = best_run(timeline)
    share = best.mean_utility / timeline.mean_optimum()
    return churn.name, f"{churn.stay:g} s", f"{share:.1%}", f"{best.lowerings:.2f}", *best.tuning


def main(arguments: Sequence[str] = ()) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", metavar="SCENARIO", nargs="*", default=BACKBONES)
    add_options(parser)
    options = parser.parse_args(arguments)
    churns = [
        Churn(name, stay, options.seconds, options.seed)
        for name in options.names
        for stay in options.stay or STAYS
    ]
    figures = "of the central relaxation", "lowerings a flow a minute"
    settings = (setting.replace("_", " ") for setting in Tuning._fields)
    print_table(("scenario", "mean stay", *figures, *settings), on_every_core(row, churns))


if __name__ == "__main__":
    main(sys.argv[1:])
