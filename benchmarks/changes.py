"""What a change costs on a running network, beside a solve of the same scenario from cold."""

import argparse
import itertools
import math
import random
import statistics
import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import dpda
from benchmarks.common import case, on_every_core, print_table
from benchmarks.direct import solve

Fields = dict[str, Any]
Row = Sequence[object]

SCENARIOS, ROUTINGS = ("abilene", "uneven", "geant"), ("downhill", "adaptive")
ASKED = {"small": 0.985, "halved": 0.985, "cut": 0.98}  # of a cold solve's utility
SMALL_TRIALS = 3  # of each kind of small change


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


def single_changes(name: str, routing: str, sample: int | None) -> list[Row]:
    scenario = case(name).with_routing(routing)
    intact = solve(scenario)
    links = busiest_first(scenario, intact.result)
    small = [change for link in links[:SMALL_TRIALS] for change in small_changes(scenario, link)]
    links = links[:: -(-len(links) // (sample or len(links)))]

    def row(kind: str, changes: Sequence[dpda.Scenario]) -> Row:
        results = [solve(change, intact).result for change in changes]
        shares = map(share_of_cold, changes, results, [ASKED[kind]] * len(changes))
        return (
            name,
            f"`{routing}`",
            f"{kind} ({len(results)})",
            spread([result.first_allocation_rounds or 0 for result in results]),
            *rounds_and_lowered(results),
            least_share(share for share in shares if share),
        )

    return [
        row("small", small),
        row("halved", [rescaled(scenario, link, 0.5) for link in links]),
        row("cut", [rescaled(scenario, link, 0) for link in links]),
    ]


class Share(NamedTuple):
    of_cold: float
    at_least: bool  # it is the share of the bound, which no cold solve can pass


def share_of_cold(changed: dpda.Scenario, result: dpda.Result, enough: float) -> Share | None:
    """None if the guarantees cannot be met. A cold solve must then say the same."""
    if result.utility is None:
        assert cold(changed).status == result.status == "infeasible"
        return None
    assert result.upper_bound
    if result.utility >= enough * result.upper_bound:
        return Share(result.utility / result.upper_bound, at_least=True)
    return Share(result.utility / (cold(changed).utility or math.nan), at_least=False)


def least_share(shares: Iterable[Share]) -> str:
    least = min(shares)
    return f"{'≥ ' * least.at_least}{least.of_cold:.2%}"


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
    scenario = changed = case(name).with_routing(routing)
    solved, results = solve(scenario), []
    for changed in itertools.islice(random_changes(scenario, seed), steps):
        solved = solve(changed, solved)
        results.append(solved.result)
    share = (solved.result.utility or 0) / (cold(changed).utility or 1)
    return name, f"`{routing}`", *rounds_and_lowered(results), f"{share:.2%}"


def cold(scenario: dpda.Scenario) -> dpda.Result:
    return solve(scenario).result


def rounds_and_lowered(results: Sequence[dpda.Result]) -> tuple[str, str]:
    lowered = [result.changed.lowered for result in results if result.changed]
    return spread([result.rounds for result in results]), spread(lowered)


def spread(counts: Sequence[int]) -> str:
    return f"{statistics.median(counts):g} / {max(counts)}"


def main(arguments: Sequence[str] = ()) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=SCENARIOS)
    parser.add_argument("--links", type=int, help="so many, from the busiest down; 0 for none")
    parser.add_argument("--steps", type=int, default=200, help="of the long run; 0 for none")
    parser.add_argument("--seed", type=int, default=1, help="of the long run's changes")
    options = parser.parse_args(arguments)
    names, routings = zip(*((n, r) for n in options.names for r in ROUTINGS), strict=True)
    if options.links != 0:
        header = "scenario", "routing", "change", "rounds until safe", "rounds", "flows lowered"
        tables = on_every_core(partial(single_changes, sample=options.links), names, routings)
        print_table(
            (*header, "least share of cold"),
            (row for table in tables for row in table),
        )
    if options.steps:
        run = partial(long_run, steps=options.steps, seed=options.seed)
        print_table(
            ("scenario", "routing", "rounds", "flows lowered", "share of cold at the end"),
            on_every_core(run, names, routings),
        )


if __name__ == "__main__":
    main(sys.argv[1:])
