"""What a change costs on a running network, beside a solve of the same scenario from cold.

Pairs are the median and the worst.
"""

import argparse
import itertools
import random
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import dpda
from benchmarks.common import (
    BACKBONES,
    ROUTINGS,
    median_and_most,
    median_and_worst,
    on_every_core,
    print_table,
    share,
    shown,
)
from benchmarks.direct import solve
from benchmarks.networks import GRAPHS, named

Fields = dict[str, Any]
Row = Sequence[object]

SCENARIOS = (*BACKBONES, *GRAPHS[1:4])
FEW = 0.01  # of the flows: a small change should lower no more than these, or else one


class Trial(NamedTuple):
    kind: str
    of_cold: float | None  # None if neither solve can meet the guarantees
    flows: int
    lowered: int
    rounds: int


def fields_of(scenario: dpda.Scenario) -> Fields:
    return scenario.model_dump(by_alias=True, exclude_none=True)


def rescaled(scenario: dpda.Scenario, link: int, factor: float) -> dpda.Scenario:
    fields = fields_of(scenario)
    fields["links"][link]["capacity"] *= factor
    return dpda.Scenario.model_validate(fields)


def small_changes(scenario: dpda.Scenario, link: int) -> Iterator[dpda.Scenario]:
    """A flow from the smallest tenth arrives, another leaves, and the link gains 1%."""
    fields, chance = fields_of(scenario), random.Random(link)
    by_size = sorted(
        zip(map(scenario.max_rate, scenario.flows), range(len(scenario.flows)), strict=True)
    )
    model, leaving = chance.sample([index for _, index in by_size[: len(by_size) // 10]], 2)
    flows, (source, destination) = list(fields["flows"]), chance.sample(scenario.node_names, 2)
    arriving = {**flows[model], "name": "new", "source": source, "destination": destination}
    for changed in ([*flows, arriving], flows[:leaving] + flows[leaving + 1 :]):
        yield dpda.Scenario.model_validate({**fields, "flows": changed})
    yield rescaled(scenario, link, 1.01)


def busiest_first(scenario: dpda.Scenario, result: dpda.Result) -> list[int]:
    """The links, by what their capacity is worth at its price."""
    worth = {(k.tail, k.head): k.price * k.capacity for k in result.links}
    both_ways = [worth[k.tail, k.head] + worth.get((k.head, k.tail), 0) for k in scenario.links]
    return sorted(range(len(both_ways)), key=lambda link: -both_ways[link])


def single_changes(name: str, routing: str, links: int, small: int) -> list[Trial]:
    """Each change meets the intact network."""
    scenario = named(name).with_routing(routing)
    intact = solve(scenario)
    busiest = busiest_first(scenario, intact.result)
    sample = busiest[:: -(-len(busiest) // links)] if links else []
    changes = {
        "small": [change for link in busiest[:small] for change in small_changes(scenario, link)],
        "halved": [rescaled(scenario, link, 0.5) for link in sample],
        "cut": [rescaled(scenario, link, 0) for link in sample],
    }
    trials = []
    for kind, scenarios in changes.items():
        for changed in scenarios:
            result = solve(changed, intact).result
            of_cold = share_of_cold(changed, result)
            trials.append(Trial(kind, of_cold, len(changed.flows), lowered(result), result.rounds))
    return trials


def share_of_cold(changed: dpda.Scenario, result: dpda.Result) -> float | None:
    """A run that finds no allocation where a cold solve does has earned nothing."""
    return share(result.utility or 0.0, solve(changed).result.utility)


def lowered(result: dpda.Result) -> int:
    return result.changed.lowered if result.changed else 0


def summary(trials: Sequence[Trial]) -> Row:
    """Of trials of one kind."""
    few = sum(trial.lowered <= max(FEW * trial.flows, 1) for trial in trials)
    return (
        len(trials),
        median_and_worst(trial.of_cold for trial in trials),
        median_and_most(trial.lowered for trial in trials),
        f"{few} of {len(trials)}" if trials[0].kind == "small" else None,
        median_and_most(trial.rounds for trial in trials),
    )


def random_changes(scenario: dpda.Scenario, seed: int) -> Iterator[dpda.Scenario]:
    """Each gives a link 50 to 150% of its first capacity, or stops or starts a flow."""
    first, chance, stopped = fields_of(scenario), random.Random(seed), set[int]()
    links = list(first["links"])
    while True:
        if chance.random() < 0.5:
            index = chance.randrange(len(links))
            capacity = first["links"][index]["capacity"] * chance.uniform(0.5, 1.5)
            links[index] = {**links[index], "capacity": capacity}
        else:
            stopped ^= {chance.randrange(len(first["flows"]))}
        flows = [flow for index, flow in enumerate(first["flows"]) if index not in stopped]
        yield dpda.Scenario.model_validate({**first, "links": links, "flows": flows})


def long_run(name: str, routing: str, steps: int, seed: int) -> Row:
    scenario = changed = named(name).with_routing(routing)
    solved, results = solve(scenario), []
    for changed in itertools.islice(random_changes(scenario, seed), steps):
        solved = solve(changed, solved)
        results.append(solved.result)
    return (
        name,
        f"`{routing}`",
        steps,
        shown(share_of_cold(changed, solved.result), ".2%"),
        median_and_most(map(lowered, results)),
        median_and_most(result.rounds for result in results),
    )


def main(arguments: Sequence[str] = ()) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", metavar="SCENARIO", nargs="*", default=SCENARIOS)
    parser.add_argument("--links", type=int, default=2, help="to halve and cut, from the busiest")
    parser.add_argument(
        "--small", type=int, default=1, help="trials of each of three small changes"
    )
    parser.add_argument("--steps", type=int, default=30, help="of the first scenario's long run")
    parser.add_argument("--seed", type=int, default=1, help="of the long run's changes")
    parser.add_argument("--each", action="store_true", help="rows for each scenario")
    options = parser.parse_args(arguments)
    if options.links or options.small:
        runs = list(itertools.product(options.names, ROUTINGS))
        measure = partial(single_changes, links=options.links, small=options.small)
        measured = on_every_core(measure, *zip(*runs, strict=True))
        groups = defaultdict(list)
        for (name, routing), trials in zip(runs, measured, strict=True):
            for trial in trials:
                groups[name if options.each else "all", f"`{routing}`", trial.kind].append(trial)
        figures = "trials", "share of cold", "flows lowered", "at most 1%, or one", "rounds"
        rows = ((*group, *summary(trials)) for group, trials in groups.items())
        print_table(("scenario", "routing", "change", *figures), rows)
    if options.steps:
        run = partial(long_run, options.names[0], steps=options.steps, seed=options.seed)
        figures = "scenario", "routing", "changes", "share of cold at the end", "flows lowered"
        print_table((*figures, "rounds"), on_every_core(run, ROUTINGS))


if __name__ == "__main__":
    main(sys.argv[1:])
