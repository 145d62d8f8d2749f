"""Both methods beside a price-based subgradient method and two central solves."""

import argparse
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, get_args

import dpda
from benchmarks import subgradient
from benchmarks.common import BEST_KNOWN, case, print_table, share, shown
from dpda.reference import solve_exact, solve_relaxation
from node_daemon.model.plan import Method

SOLVERS = ("nodes", "subgradient", "relaxation", "exact")
SUBGRADIENT_ROUNDS = 1000
EXACT_SECONDS = 20


class Row(NamedTuple):
    solver: str
    seconds: float
    utility: float | None = None
    upper_bound: float | None = None
    rounds: int | None = None
    bytes_sent: int | None = None
    relaxation_rounds: int | None = None


def measure(scenario: dpda.Scenario, solvers: Collection[str]) -> Iterator[Row]:
    if "nodes" in solvers:
        for method in get_args(Method) if scenario.method == "dpda" else ("fast",):
            run = dpda.solve(scenario, method)
            effort = run.rounds, run.bytes_sent, run.relaxation_rounds
            yield Row(f"`{method}`", run.seconds, run.utility, run.upper_bound, *effort)
    if "subgradient" in solvers:
        plain = subgradient.solve(scenario, SUBGRADIENT_ROUNDS)
        yield Row("subgradient", plain.seconds, plain.utility, None, plain.rounds, plain.bytes_sent)
    if "relaxation" in solvers:
        relaxed = solve_relaxation(scenario)
        yield Row("central relaxation", relaxed.seconds, upper_bound=relaxed.upper_bound)
    if "exact" in solvers:
        exact = solve_exact(scenario, time_limit=EXACT_SECONDS)
        yield Row("central exact", exact.seconds, exact.utility, exact.upper_bound)


def cells(name: str, row: Row) -> Sequence[object]:
    return (
        name,
        row.solver,
        row.relaxation_rounds,
        row.rounds,
        f"{row.seconds:.1f}",
        shown(share(row.bytes_sent, 1e6), ".1f"),
        shown(row.utility, ".6g"),
        shown(share(row.utility, BEST_KNOWN.get(name)), ".2%"),
        shown(row.upper_bound, ".6g"),
    )


def main(names: Sequence[str] = (), solvers: Collection[str] = SOLVERS) -> None:
    effort = "relaxation rounds", "all rounds", "seconds", "MB sent"
    header = "scenario", "solver", *effort, "true utility", "of best known", "upper bound"
    rows = (cells(n, row) for n in names or BEST_KNOWN for row in measure(case(n), solvers))
    print_table(header, rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", metavar="SCENARIO", nargs="*")
    parser.add_argument("--solver", action="append", choices=SOLVERS, help="may be repeated")
    chosen = parser.parse_args()
    main(chosen.names, chosen.solver or SOLVERS)
