"""Splitting a scenario into one plan for each node, which holds only that node's part."""

import math
from collections import defaultdict

import msgspec

from coordinator.storage.network import Capacity, Network
from dpda.errors import InputError
from dpda.scenario import Impairment, Link, Scenario, dump
from node_daemon.model import plan


def settings_for(scenario: Scenario, **chosen: object) -> plan.Settings:
    """The run's settings. One that is chosen as None takes its default."""
    given = {name: value for name, value in chosen.items() if value is not None}
    for name, value in given.items():
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(f"{name}: {value} is not a finite number")
    try:
        return msgspec.convert(
            {"method": scenario.method, "routing": scenario.routing, **given}, plan.Settings
        )
    except msgspec.ValidationError as error:
        cause, _, place = str(error).partition(" - at `$.")
        raise InputError(f"{place.rstrip('`')}: {cause}") from None


def split(
    scenario: Scenario, settings: plan.Settings, hops: bool = True, routing_chosen: bool = False
) -> Network:
    """`routing_chosen` says that an option set the routing, which then outlasts changes."""
    scenario = scenario.at_start().with_routing(settings.routing)
    scenario.check_method(settings.method)
    carried: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
    own: defaultdict[str, list[plan.Flow]] = defaultdict(list)
    # Sorted, so that the order of a file changes no plan and no result.
    for flow in sorted(scenario.flows, key=lambda flow: flow.name):
        given = None if flow.next_hops is None else scenario.traffic_class(flow)
        limits = scenario.max_rate(flow), flow.min_rate
        own[flow.source].append(
            plan.Flow(
                flow.name, scenario.shape(flow), *limits, flow.weight, flow.destination, given
            )
        )
        if given:
            for node, next_hops in scenario.next_hops(flow).items():
                for next_hop in next_hops:
                    carried[node, next_hop].add(given)

    directions: dict[tuple[str, str], Link] = {}
    neighbours: defaultdict[str, set[str]] = defaultdict(set)
    for link in scenario.live_links:
        directions[link.tail, link.head] = link
        if link.mode != "oneway":
            directions[link.head, link.tail] = link
        neighbours[link.tail].add(link.head)
        neighbours[link.head].add(link.tail)

    def link_plan(node: str, neighbour: str) -> plan.Link:
        out, back = directions.get((node, neighbour)), directions.get((neighbour, node))
        # Of two one-way links, the first by name speaks for the pair's control messages.
        pair = [link for link in ((out, back) if node < neighbour else (back, out)) if link]
        impairments = [link.impairment for link in pair if link.impairment]
        return plan.Link(
            neighbour,
            capacity_out=out.capacity if out else None,
            capacity_in=back.capacity if back else None,
            shared=pair[0].mode == "shared",
            classes_out=tuple(sorted(carried[node, neighbour])),
            classes_in=tuple(sorted(carried[neighbour, node])),
            impairment=_impairment(impairments[0] if impairments else scenario.impairment),
            weight=out.weight if out else 1.0,
        )

    plans = {
        node: plan.Plan(
            node,
            tuple(link_plan(node, neighbour) for neighbour in sorted(neighbours[node])),
            tuple(own[node]),
            settings,
        )
        for node in scenario.node_names
    }
    return Network(
        scenario.name,
        scenario.unit,
        settings,
        plans,
        tuple(flow.name for flow in scenario.flows),
        tuple(Capacity(c.tail, c.head, c.capacity, c.shared) for c in scenario.capacities()),
        dump(scenario),
        hops=hops,
        routing_chosen=routing_chosen,
    )


def _impairment(given: Impairment | None) -> plan.Impairment | None:
    return msgspec.convert(given.model_dump(), plan.Impairment) if given else None
