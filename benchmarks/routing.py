"""The three routings on the backbones, with the default method on the memory engine."""

import itertools
import sys
from collections.abc import Sequence

import dpda
from benchmarks.common import (
    BEST_KNOWN_ADAPTIVE,
    best_known,
    case,
    mean_stretch,
    on_every_core,
    print_table,
    share,
    shown,
)
from dpda.scenario.model import ROUTINGS


def row(name: str, routing: str) -> Sequence[object]:
    run = dpda.solve(case(name).with_routing(routing), engine="memory")
    return (
        name,
        f"`{routing}`" + ("" if run.status == "converged" else f" ({run.status})"),
        shown(run.utility, ".6g"),
        shown(share(run.utility, best_known(name, routing)), ".2%"),
        shown(run.upper_bound, ".6g"),
        run.relaxation_rounds,
        run.rounds,
        f"{run.bytes_sent / 1e6:.1f}",
        shown(mean_stretch(run), ".3f"),
    )


def main(names: Sequence[str] = ()) -> None:
    quality = "true utility", "of best known", "upper bound"
    effort = "relaxation rounds", "all rounds", "MB sent"
    runs = itertools.product(names or BEST_KNOWN_ADAPTIVE, ROUTINGS)
    rows = on_every_core(row, *zip(*runs, strict=True))
    print_table(("scenario", "routing", *quality, *effort, "mean path stretch"), rows)


if __name__ == "__main__":
    main(sys.argv[1:])
