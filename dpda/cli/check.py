"""`dpda check`: validate a scenario and summarise it."""

from collections import Counter
from collections.abc import Iterable, Iterator

import click
import networkx as nx

from dpda.cli.files import load_aloud
from dpda.scenario import Scenario
from dpda.scenario.faults import count, some
from dpda.scenario.model import ROUTINGS


@click.command("check")
@click.argument("path", metavar="SCENARIO")
@click.option("--routing", type=click.Choice(ROUTINGS), help="[default: the scenario's]")
def command(path: str, routing: str | None) -> None:
    """Validate and summarise a scenario and its timeline: a file, or a bundled example's name."""
    scenario = load_aloud(path).with_routing(routing)
    scenario.check_method(scenario.method)
    if spare := [node for node in scenario.nodes if node not in scenario.network.graph]:
        click.echo(f"warning: no link names {some(spare)}, so no run will include them", err=True)
    if stranded := [flow.name for flow in scenario.flows if scenario.is_stranded(flow)]:
        click.echo(f"warning: links that are down leave no route for {some(stranded)}", err=True)
    click.echo(f"{scenario.name} is valid")
    for label, value in _summary(scenario):
        click.echo(f"  {label:<11}{value}")


def _summary(scenario: Scenario) -> Iterator[tuple[str, str]]:
    links, flows, unit = scenario.links, scenario.flows, scenario.unit
    parts = nx.number_weakly_connected_components(scenario.network.graph)
    apart = f", in {parts:,} separate parts" if parts > 1 else ""
    yield "nodes", f"{len(scenario.node_names):,}{apart}"
    modes = _tally(link.mode if link.is_up else "down" for link in links)
    yield "links", f"{len(links):,} ({modes})"
    kinds = _tally(scenario.utility(flow).type for flow in flows)
    yield "flows", f"{len(flows):,} ({kinds or 'for applications to open'})"
    capacity = sum(constraint.capacity for constraint in scenario.capacities())
    yield "capacity", f"{capacity:,.10g} {unit}, counting a duplex link twice"
    if guarantees := [flow.min_rate for flow in flows if flow.min_rate]:
        yield "guaranteed", f"{sum(guarantees):,.10g} {unit} to {count(len(guarantees), 'flow')}"
    routes = ("own next hops" if flow.next_hops else scenario.routing for flow in flows)
    yield "routing", _tally(routes) or scenario.routing
    yield "classes", f"{len(scenario.classes()):,}"
    yield "method", scenario.method
    if steps := scenario.timeline:
        to_flows = count(sum(len(step.flows) for step in steps), "change")
        changes = f"{to_flows} to flows and {sum(len(step.links) for step in steps):,} to links"
        span = f" over {steps[-1].at:,.10g} s" if scenario.is_timed else ""
        yield "timeline", f"{count(len(steps), 'step')}{span}, with {changes}"


def _tally(kinds: Iterable[str]) -> str:
    counts = Counter(kinds).most_common()
    if len(counts) == 1:
        return counts[0][0]
    return ", ".join(f"{number:,} {kind}" for kind, number in counts)
