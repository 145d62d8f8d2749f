"""The timelines on which flows come and go, and the most that could be earned on them."""

import argparse
import statistics
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array, hstack

import dpda
from benchmarks.demand import Demand, envelope_slopes
from benchmarks.networks import named
from benchmarks.subgradient import Paths
from dpda.reference.routes import Routes
from dpda.scenario import Impairment
from dpda.scenario.churn import with_churn
from dpda.scenario.timeline import State
from node_daemon.model.arrays import Floats, Indices, Mask

DELAY = 0.02  # seconds, on each link
STAYS = (120.0, 30.0, 600.0)
# More flows cost more to simulate, and need less time for a steady mean.
SECONDS = {"abilene": 180.0, "uneven": 90.0, "geant": 60.0}
OTHERS_SECONDS = 90.0
CENTRAL_SOLVES = 12


class Churn(NamedTuple):
    name: str
    stay: float
    seconds: float | None = None  # None for the network's default
    seed: int = 1

    def scenario(self) -> dpda.Scenario:
        slow = named(self.name).model_copy(update={"impairment": Impairment(delay=DELAY)})
        seconds = self.seconds or SECONDS.get(self.name, OTHERS_SECONDS)
        return with_churn(slow, self.stay, seconds, self.seed)


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stay", type=float, action="append", help="in seconds; may be repeated")
    parser.add_argument("--seconds", type=float, help="how long each timeline lasts")
    parser.add_argument("--seed", type=int, default=1, help="of the arrivals and departures")


class Timeline:
    """A timeline of `with_churn` as arrays, with a tick for each link delay."""

    def __init__(self, timed: dpda.Scenario) -> None:
        state, steps = State(timed.links, timed.flows, timed.utilities), timed.timeline
        ever = dict(state.flows)
        for step in steps:
            state.take(step)
            ever |= {name: state.flows[name] for name in step.flows if name in state.flows}
        self.routes = Routes(timed.at_start().model_copy(update={"flows": tuple(ever.values())}))
        """Of every flow that is ever on."""
        self.demand = Demand(self.routes)

        column = {flow.name: index for index, flow in enumerate(self.routes.flows)}
        self.on: Mask = np.zeros((_tick(steps[-1].at), len(column)), bool)
        """By tick and flow."""
        self.on[:, [column[flow.name] for flow in timed.flows]] = True
        for step in steps:
            for name, change in step.flows.items():
                self.on[_tick(step.at) :, column[name]] = change is not None

    def optimum(self, tick: int) -> tuple[float, Floats]:
        """The central relaxation's value and link prices, for the flows that are on.

        Smooth curves are read from the grid of `Demand`. `dpda reference` refines them instead,
        which takes many times as long.
        """
        routes, flows = self.routes, np.flatnonzero(self.on[tick])
        chains = [self.demand.rungs[flow] for flow in flows]
        # The variables are the hops' rates, and how much of each piece of an envelope is filled.
        widths = np.concatenate([np.diff(chain.rates) for chain in chains])
        slopes = np.concatenate([envelope_slopes(*chain) for chain in chains])
        sources = routes.sources[flows].repeat([len(chain.rates) - 1 for chain in chains])
        floors = routes.at_stops(routes.sources[flows], np.array([c.rates[0] for c in chains]))
        hops, stops, links = len(routes.link), routes.stops + 1, len(routes.links)
        leaving = _summing(routes.tail, stops) - _summing(routes.head, stops)
        solved = linprog(
            np.r_[np.zeros(hops), -slopes],
            A_ub=hstack([_summing(routes.link, links), csr_array((links, len(widths)))]),
            b_ub=routes.capacities,
            A_eq=hstack([leaving, -_summing(sources, stops)], "csr")[:-1],
            b_eq=floors[:-1],
            bounds=np.c_[np.zeros(hops + len(widths)), np.r_[np.full(hops, np.inf), widths]],
            options={"presolve": False},
        )
        assert solved.success, solved.message
        return sum(chain.values[0] for chain in chains) - solved.fun, -solved.ineqlin.marginals

    def mean_optimum(self, solves: int = CENTRAL_SOLVES) -> float:
        """The mean over time of `optimum`, from a few evenly spaced solves.

        Those moments may have more flows than usual, or fewer. At fixed prices each flow adds its
        surplus to the optimum, so the difference in surplus corrects for that.
        """
        ticks = ((np.arange(solves) + 0.5) * len(self.on) / solves).astype(int)
        optima, prices = zip(*map(self.optimum, ticks), strict=True)
        paths = Paths(self.routes)
        paths.find(np.mean(prices, axis=0))
        path_prices = paths.ahead[self.routes.sources]
        rates, values = self.demand.at(path_prices)
        missed = self.on.mean(axis=0) - self.on[ticks].mean(axis=0)
        return statistics.fmean(optima) + float(missed @ (values - path_prices * rates))


def _summing(rows: Indices, height: int) -> csr_array:
    """The matrix that adds each variable into its row."""
    return csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))), (height, len(rows)))


def _tick(seconds: float | None) -> int:
    return round((seconds or 0.0) / DELAY)
