"""From cold: how soon most of the final utility is in force, and where the nodes settle."""

import argparse
import itertools
import sys
from collections.abc import Mapping, Sequence

import numpy as np

import dpda
from benchmarks.common import (
    BACKBONES,
    ROUTINGS,
    best_known,
    on_every_core,
    print_table,
    share,
    shown,
)
from benchmarks.direct import solve
from benchmarks.networks import named
from dpda.reference.routes import Routes

MOST = 0.97  # of the final utility


def course(scenario: dpda.Scenario) -> tuple[dpda.Result, list[tuple[int, float]]]:
    """The result, and for each allocation the round by which it was in force, and its utility."""
    routes, allocations = Routes(scenario), []

    def note(round_: int, rates: Mapping[str, float]) -> None:
        utilities = routes.utilities(np.array([rates.get(f.name, 0.0) for f in routes.flows]))
        allocations.append((round_, float(utilities.sum())))

    return solve(scenario, in_force=note).result, allocations


def row(name: str, routing: str) -> Sequence[object]:
    result, allocations = course(named(name).with_routing(routing))
    _, final = allocations[-1]
    enough = final - (1 - MOST) * abs(final)
    return (
        name,
        f"`{routing}`" + ("" if result.status == "converged" else f" ({result.status})"),
        next((round_ for round_, utility in allocations if utility >= enough), None),
        result.rounds,
        shown(result.utility, ".6g"),
        shown(share(result.utility, best_known(name, routing)), ".2%"),
    )


def main(arguments: Sequence[str] = ()) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", metavar="SCENARIO", nargs="*", default=BACKBONES)
    runs = itertools.product(parser.parse_args(arguments).names, ROUTINGS)
    figures = f"{MOST:.0%} in force by round", "all rounds", "settled utility", "of best known"
    print_table(("scenario", "routing", *figures), on_every_core(row, *zip(*runs, strict=True)))


if __name__ == "__main__":
    main(sys.argv[1:])
