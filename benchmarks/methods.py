"""Both methods beside a price-based subgradient method and two central solves."""

import sys
from collections.abc import Iterator, Sequence

import dpda
from benchmarks import subgradient
from benchmarks.common import BEST_KNOWN, case, print_table
from dpda.reference import solve_exact, solve_relaxation
from node_daemon.model.plan import Method

SUBGRADIENT_ROUNDS = 1000
EXACT_SECONDS = 20


def rows(name: str) -> Iterator[Sequence[object]]:
    scenario = case(name)

    def quality(utility: float | None) -> tuple[str | None, str | None]:
        if utility is None:
            return None, None
        return f"{utility:.6g}", f"{utility / BEST_KNOWN[name]:.2%}"

    methods: list[Method] = ["fast", "dpda"] if scenario.method == "dpda" else ["fast"]
    for method in methods:
        run = dpda.solve(scenario, method)
        effort = (
            run.relaxation_rounds,
            run.rounds,
            f"{run.seconds:.1f}",
            f"{run.bytes_sent / 1e6:.1f}",
        )
        yield name, f"`{method}`", *effort, *quality(run.utility), f"{run.upper_bound:.6g}"
    plain = subgradient.solve(scenario, SUBGRADIENT_ROUNDS)
    effort = None, plain.rounds, f"{plain.seconds:.1f}", f"{plain.bytes_sent / 1e6:.1f}"
    yield name, "subgradient", *effort, *quality(plain.utility), None
    relaxed = solve_relaxation(scenario)
    seconds = f"{relaxed.seconds:.1f}"
    yield (
        name,
        "central relaxation",
        None,
        None,
        seconds,
        None,
        None,
        None,
        f"{relaxed.utility:.6g}",
    )
    exact = solve_exact(scenario, time_limit=EXACT_SECONDS)
    seconds = f"{exact.seconds:.1f}"
    bound = exact.upper_bound and f"{exact.upper_bound:.6g}"
    yield name, "central exact", None, None, seconds, None, *quality(exact.utility), bound


def main(names: Sequence[str] = ()) -> None:
    effort = "relaxation rounds", "all rounds", "seconds", "MB sent"
    header = "scenario", "solver", *effort, "true utility", "of best known", "upper bound"
    print_table(header, (row for name in names or BEST_KNOWN for row in rows(name)))


if __name__ == "__main__":
    main(sys.argv[1:])
