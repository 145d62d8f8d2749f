"""Splitting a scenario into one plan for each node, which holds only that node's part."""

import math
from collections import Counter, defaultdict

import msgspec

from coordinator.storage.network import Capacity, Network
from dpda.errors import InputError
from dpda.scenario import Flow, Impairment, Link, Scenario, dump
from dpda.scenario.parts import Arc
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
    planner = Planner(scenario, settings)
    return Network(
        scenario.name,
        scenario.unit,
        settings,
        {node: planner.plan_of(node) for node in scenario.node_names},
        tuple(flow.name for flow in scenario.flows),
        planner.capacities,
        dump(scenario),
        hops=hops,
        routing_chosen=routing_chosen,
    )


class Planner:
    """Makes the nodes' plans for a scenario's links, and for flows that may come and go."""

    def __init__(self, scenario: Scenario, settings: plan.Settings) -> None:
        self.capacities = tuple(Capacity(*capacity) for capacity in scenario.capacities())
        self._scenario, self._settings = scenario, settings
        self._own: defaultdict[str, dict[str, plan.Flow]] = defaultdict(dict)
        # The classes with given next hops on each arc, and how many flows each has there.
        self._carried: defaultdict[Arc, Counter[str]] = defaultdict(Counter)
        self._directions: dict[Arc, Link] = {}
        self._neighbours: defaultdict[str, set[str]] = defaultdict(set)
        for link in scenario.live_links:
            self._directions |= dict.fromkeys(link.arcs(), link)
            self._neighbours[link.tail].add(link.head)
            self._neighbours[link.head].add(link.tail)
        for flow in scenario.flows:
            self.add(flow)

    def add(self, flow: Flow) -> set[str]:
        """Returns the nodes whose plans change: the source, and those that a new class passes."""
        scenario = self._scenario
        given = None if flow.next_hops is None else scenario.traffic_class(flow)
        limits = scenario.max_rate(flow), flow.min_rate
        self._own[flow.source][flow.name] = plan.Flow(
            flow.name,
            scenario.shape(flow),
            *limits,
            flow.weight,
            flow.destination,
            given,
            flow.match.for_nodes() if flow.match else None,
            flow.demand,
        )
        return self._carry(flow, given, 1)

    def remove(self, flow: Flow) -> set[str]:
        """Undo `add`, and return the nodes whose plans change."""
        return self._carry(flow, self._own[flow.source].pop(flow.name).given_class, -1)

    def planned(self, flow: Flow) -> plan.Flow:
        return self._own[flow.source][flow.name]

    def plan_of(self, node: str) -> plan.Plan:
        # Sorted, so that the order of a file changes no plan and no result.
        own = self._own[node]
        links = (self._link(node, neighbour) for neighbour in sorted(self._neighbours[node]))
        flows = map(own.__getitem__, sorted(own))
        prefixes = self._scenario.nodes[node].prefixes if node in self._scenario.nodes else ()
        return plan.Plan(
            node,
            tuple(links),
            tuple(flows),
            self._settings,
            prefixes=prefixes,
            unit=self._scenario.unit,
        )

    def _carry(self, flow: Flow, given: str | None, change: int) -> set[str]:
        concerned = {flow.source}
        if given:
            for node, next_hops in self._scenario.next_hops(flow).items():
                for next_hop in next_hops:
                    flows = self._carried[node, next_hop]
                    if not flows[given] or not flows[given] + change:
                        concerned |= {node, next_hop}
                    flows[given] += change
                    if not flows[given]:
                        del flows[given]
        return concerned

    def _link(self, node: str, neighbour: str) -> plan.Link:
        out, back = self._directions.get((node, neighbour)), self._directions.get((neighbour, node))
        # Of two one-way links, the first by name speaks for the pair's control messages.
        pair = [link for link in ((out, back) if node < neighbour else (back, out)) if link]
        impairments = [link.impairment for link in pair if link.impairment]
        return plan.Link(
            neighbour,
            capacity_out=out.capacity if out else None,
            capacity_in=back.capacity if back else None,
            shared=pair[0].mode == "shared",
            classes_out=tuple(sorted(self._carried[node, neighbour])),
            classes_in=tuple(sorted(self._carried[neighbour, node])),
            impairment=_impairment(impairments[0] if impairments else self._scenario.impairment),
            weight=out.weight if out else 1.0,
        )


def _impairment(given: Impairment | None) -> plan.Impairment | None:
    return msgspec.convert(given.model_dump(), plan.Impairment) if given else None
