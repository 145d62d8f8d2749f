"""Twenty networks that nothing was tuned on: against the bound, against HiGHS, and by routing."""

import statistics
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import dpda
from benchmarks.common import on_every_core, print_table, share, shown
from benchmarks.networks import GRAPHS, RECIPES, Recipe, scenario_of
from dpda.reference import solve_exact

HIGHS_SECONDS = 15
SHARES = (
    "`downhill`, of its bound",
    "`downhill`, of HiGHS",
    "`adaptive`, of its bound",
    "`adaptive`, of `downhill`",
)


class Measured(NamedTuple):
    description: Sequence[object]
    shares: Sequence[float | None]  # as in SHARES; None where HiGHS or the bound is missing


def measure(recipe: Recipe) -> Measured:
    scenario = scenario_of(recipe)
    downhill = dpda.solve(scenario, engine="memory")
    adaptive = dpda.solve(scenario.with_routing("adaptive"), engine="memory")
    highs = solve_exact(scenario, HIGHS_SECONDS)
    unfinished = "".join(
        f" (`{run.routing}`: {run.status})"
        for run in (downhill, adaptive)
        if run.status != "converged"
    )
    size = len(scenario.node_names), len(scenario.flows)
    kind = recipe.mix, f"{max(recipe.speeds):g}×", f"{recipe.load:g}"
    # A run that finds no allocation has earned nothing, and is not left out of the worst.
    given, chosen = downhill.utility or 0.0, adaptive.utility or 0.0
    shares = (
        share(given, downhill.upper_bound),
        share(given, highs.utility),
        share(chosen, adaptive.upper_bound),
        share(chosen, given),
    )
    return Measured((recipe.graph + unfinished, *size, *kind), shares)


def rows(networks: Iterable[Measured]) -> Iterator[Sequence[object]]:
    """Each network, then the median and the worst of each share."""
    measured = []
    for network in networks:
        measured.append(network.shares)
        yield *network.description, *(shown(one, ".2%") for one in network.shares)
    columns = [[one for one in column if one is not None] for column in zip(*measured, strict=True)]
    blank = [""] * (len(network.description) - 1)
    for label, summary in (("**median**", statistics.median), ("**worst**", min)):
        yield label, *blank, *(f"{summary(column):.2%}" if column else None for column in columns)


def main(names: Sequence[str] = ()) -> None:
    if unknown := set(names).difference(GRAPHS):
        sys.exit(f"no network {min(unknown)!r}; there are {', '.join(GRAPHS)}")
    recipes = [recipe for recipe in RECIPES if recipe.graph in (names or GRAPHS)]
    header = "graph", "nodes", "flows", "utilities", "capacities span", "load", *SHARES
    print_table(header, rows(on_every_core(measure, recipes)))


if __name__ == "__main__":
    main(sys.argv[1:])
