"""Networks that nothing was tuned on: against the bound, against HiGHS, and by routing.

Pairs are the median and the worst.
"""

import argparse
import sys
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from benchmarks.common import (
    ROUTINGS,
    median_and_most,
    median_and_worst,
    on_every_core,
    print_table,
    share,
    shown,
)
from benchmarks.direct import solve
from benchmarks.networks import GRAPHS, LARGE_LADDERS, RECIPES, Recipe, scenario_of
from dpda.reference import solve_exact

HIGHS_SECONDS = 10
# HiGHS works on the `downhill` next hops, and the large ladders are there to be held against it.
SETS = {"mixed": (RECIPES, ROUTINGS), "ladders": (LARGE_LADDERS, ROUTINGS[:1])}
FIGURES = "of its bound", "of HiGHS", "of `downhill`", "rounds"


class Measured(NamedTuple):
    description: Sequence[object]
    status: str
    shares: Sequence[float | None]  # as in FIGURES; None where there is nothing to compare with
    rounds: int


def measure(recipe: Recipe, routings: Sequence[str], highs_seconds: float) -> list[Measured]:
    """For each routing. A run that finds no allocation has earned nothing, and still counts."""
    scenario = scenario_of(recipe)
    runs = {routing: solve(scenario.with_routing(routing)).result for routing in routings}
    size = len(scenario.node_names), len(scenario.flows)
    description = recipe.graph, *size, recipe.mix, f"{max(recipe.speeds):g}×", f"{recipe.load:g}"
    highs = solve_exact(scenario, highs_seconds).utility
    measured = []
    for routing, run in runs.items():
        others = (highs, None) if routing == "downhill" else (None, runs["downhill"].utility)
        shares = [share(run.utility or 0.0, whole) for whole in (run.upper_bound, *others)]
        measured.append(Measured(description, run.status, shares, run.rounds))
    return measured


def summary(runs: Sequence[Measured]) -> Sequence[object]:
    return (
        f"{sum(run.status == 'converged' for run in runs)} of {len(runs)}",
        *map(median_and_worst, zip(*(run.shares for run in runs), strict=True)),
        median_and_most(run.rounds for run in runs),
    )


def cells(routing: str, run: Measured) -> Sequence[object]:
    shares = (shown(one, ".2%") for one in run.shares)
    return *run.description, f"`{routing}`", run.status, *shares, run.rounds


def main(arguments: Sequence[str] = ()) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", metavar="GRAPH", nargs="*", default=GRAPHS)
    parser.add_argument("--set", action="append", choices=SETS, help="may be repeated")
    parser.add_argument("--highs", type=float, default=HIGHS_SECONDS, help="its seconds for each")
    parser.add_argument("--each", action="store_true", help="a row for each network too")
    options = parser.parse_args(arguments)
    if unknown := set(options.names).difference(GRAPHS):
        parser.error(f"no network {min(unknown)!r}; there are {', '.join(GRAPHS)}")
    each, summaries = [], []
    for name in options.set or SETS:
        recipes, routings = SETS[name]
        chosen = [recipe for recipe in recipes if recipe.graph in options.names]
        run = partial(measure, routings=routings, highs_seconds=options.highs)
        by_routing = zip(*on_every_core(run, chosen), strict=True)
        for routing, runs in zip(routings, by_routing, strict=True):
            each += [cells(routing, one) for one in runs]
            summaries.append((name, f"`{routing}`", *summary(runs)))
    if options.each:
        network = "graph", "nodes", "flows", "utilities", "capacities span", "load"
        print_table((*network, "routing", "status", *FIGURES), each)
    print_table(("set", "routing", "converged", *FIGURES), summaries)


if __name__ == "__main__":
    main(sys.argv[1:])
