"""Flows that come and go, over 20 ms links: what the rates in force earn, as a mean over time.

Each row is a timed replay on the memory engine. The bound is the central relaxation's optimum for
the flows that are on, so it does not depend on what the nodes have proved at that moment.
"""

import argparse
import statistics
import sys
from collections.abc import Sequence
from typing import NamedTuple

import dpda
from benchmarks.common import BACKBONES, ROUTINGS, median_and_worst, on_every_core, print_table
from benchmarks.direct import solve
from benchmarks.networks import GRAPHS, named
from benchmarks.timelines import STAYS, Churn, Timeline, add_options
from dpda.studies.records import TimedReplay

UNTUNED = GRAPHS[:10]


class Measured(NamedTuple):
    of_bound: float
    lowerings: float  # for each flow and minute
    wait: float  # the median, in seconds
    long_wait: float  # the 95th percentile

    def cells(self) -> Sequence[str]:
        waits = f"{self.wait:.1f} s", f"{self.long_wait:.1f} s"
        return f"{self.of_bound:.1%}", f"{self.lowerings:.2f}", *waits


def measure(churn: Churn, routing: str) -> Measured:
    scenario = churn.scenario().with_routing(routing)
    replay = dpda.replay(scenario, engine="memory")
    assert isinstance(replay, TimedReplay) and replay.mean_utility and replay.mean_flows
    assert replay.wait.median and replay.wait.p95
    return Measured(
        replay.mean_utility / Timeline(scenario).mean_optimum(),
        replay.lowerings / (replay.mean_flows * replay.duration / 60),
        replay.wait.median,
        replay.wait.p95,
    )


def cold_share(name: str, routing: str) -> float:
    result = solve(named(name).with_routing(routing)).result
    assert result.utility and result.upper_bound
    return result.utility / result.upper_bound


def print_each(runs: Sequence[tuple[Churn, str]]) -> None:
    measured = on_every_core(measure, *zip(*runs, strict=True))
    figures = "of the bound", "lowerings a flow a minute", "median wait", "95th percentile"
    rows = (
        (churn.name, f"`{routing}`", f"{churn.stay:g} s", *one.cells())
        for (churn, routing), one in zip(runs, measured, strict=True)
    )
    print_table(("scenario", "routing", "mean stay", *figures), rows)


def untuned_row(churns: Sequence[Churn], routing: str) -> Sequence[object]:
    routings = [routing] * len(churns)
    measured = list(on_every_core(measure, churns, routings))
    cold = on_every_core(cold_share, (churn.name for churn in churns), routings)
    lowerings, waits = [one.lowerings for one in measured], [one.wait for one in measured]
    return (
        f"`{routing}`",
        median_and_worst(one.of_bound / part for one, part in zip(measured, cold, strict=True)),
        f"{statistics.median(lowerings):.2f} / {max(lowerings):.2f}",
        f"{statistics.median(waits):.1f} / {max(waits):.1f} s",
    )


def main(arguments: Sequence[str] = ()) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", metavar="SCENARIO", nargs="*", help="by default, both tables'")
    parser.add_argument("--routing", action="append", choices=ROUTINGS, help="may be repeated")
    add_options(parser)
    options = parser.parse_args(arguments)
    stays, routings = options.stay or STAYS, options.routing or ROUTINGS
    print_each(
        [
            (Churn(name, stay, options.seconds, options.seed), routing)
            for name in options.names or BACKBONES
            for stay in stays
            for routing in (routings if stay == stays[0] else routings[:1])
        ]
    )
    if not options.names:
        churns = [Churn(name, stays[0], options.seconds, options.seed) for name in UNTUNED]
        figures = "of a cold solve's share of its bound", "lowerings a flow a minute", "median wait"
        print_table(("routing", *figures), (untuned_row(churns, one) for one in routings))


if __name__ == "__main__":
    main(sys.argv[1:])
