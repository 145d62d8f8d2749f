"""A model's rates and splits, written out as the flows, forwarding and links of a solution."""

import math
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from coordinator.collecting.forwarding import ClassPaths
from coordinator.storage.result import ClassResult, FlowResult
from dpda.reference.routes import Routes
from dpda.reference.solution import LinkLoad, Solution, relative_gap
from dpda.scenario import Flow, Scenario
from node_daemon.model.arrays import Floats


class ModelPoint(NamedTuple):
    rates: Floats
    utilities: Floats
    splits: Floats
    prices: Floats | None = None


NOTHING = ModelPoint(np.empty(0), np.empty(0), np.empty(0))  # where every flow is stranded


def completed(
    solution: Solution, routes: Routes, allocation: ModelPoint | None, bound: float
) -> Solution:
    """`solution` with what was found. `bound` is infinite if unknown, and omits stranded flows."""
    scenario = routes.scenario
    stranded = [flow for flow in scenario.flows if scenario.is_stranded(flow)]
    idle = {flow.name: _idle_utility(scenario, flow) for flow in stranded}
    # As in a run's result, a utility of minus infinity is left out of the totals.
    idle_total = math.fsum(utility or 0.0 for utility in idle.values())
    solution = replace(solution, stranded_flows=list(idle))
    if allocation is None:
        return replace(solution, upper_bound=bound + idle_total if bound < math.inf else None)

    utility = float(allocation.utilities.sum()) + idle_total
    if bound < math.inf:
        bound = max(bound + idle_total, utility)
        solution = replace(solution, upper_bound=bound, gap=relative_gap(utility, bound))
    hop_rates = routes.spread(allocation.rates, allocation.splits)
    forwarding = _forwarding(routes, allocation.splits * (hop_rates > 0))
    flows = _flows(routes, allocation, forwarding)
    for flow in stranded:
        flows[flow.name] = FlowResult(0.0, idle[flow.name], [], scenario.traffic_class(flow))
    return replace(
        solution,
        utility=utility,
        flows={flow.name: flows[flow.name] for flow in scenario.flows},
        forwarding=forwarding,
        links=_links(routes, hop_rates, allocation.prices),
    )


def _idle_utility(scenario: Scenario, flow: Flow) -> float | None:
    utility = flow.weight * scenario.shape(flow).at(0.0)
    return utility if math.isfinite(utility) else None


def _forwarding(routes: Routes, splits: Floats) -> dict[str, ClassResult]:
    classes = routes.scenario.classes().items()
    tables = {name: ClassResult(flows[0].destination, {}) for name, flows in classes}
    for (name, node, next_hop), share in zip(routes.hops, splits.tolist(), strict=True):
        if share > 0:
            tables[name].splits.setdefault(node, {})[next_hop] = share
    return tables


def _flows(
    routes: Routes, allocation: ModelPoint, forwarding: dict[str, ClassResult]
) -> dict[str, FlowResult]:
    scenario = routes.scenario
    weights = {(a, b): weight for a, b, weight in scenario.network.graph.edges(data="weight")}
    paths = {name: ClassPaths(table.splits) for name, table in forwarding.items()}
    lengths = {name: own.mean_lengths(weights) for name, own in paths.items()}
    flows = {}
    for flow, rate, utility in zip(
        routes.flows, allocation.rates.tolist(), allocation.utilities.tolist(), strict=True
    ):
        name = scenario.traffic_class(flow)
        flows[flow.name] = FlowResult(
            rate,
            utility,
            paths[name].hops(flow.source, rate),
            name,
            path_length=lengths[name].get(flow.source) if rate else None,
            shortest_length=scenario.network.distances(flow.destination)[flow.source],
        )
    return flows


def _links(routes: Routes, hop_rates: Floats, prices: Floats | None) -> list[LinkLoad]:
    listed = [None] * len(routes.links) if prices is None else prices.tolist()
    return [
        LinkLoad(link.tail, link.head, link.capacity, float(load), price, link.shared)
        for link, load, price in zip(routes.links, routes.loads(hop_rates), listed, strict=True)
    ]
