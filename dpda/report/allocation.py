"""The scenario joined with its result: what the pages and the figures draw.

Links and flows refer to nodes by their index, which keeps a large page small. A live run's
scenario is replaced an instant before its result, so the two are joined by name and may differ.
"""

from collections import defaultdict
from collections.abc import Mapping

from msgspec import Struct

from coordinator.result import FlowResult, Result
from dpda.report.curves import Curve, curve_of
from dpda.report.formatting import rounded
from dpda.report.layout import positions
from dpda.report.outcome import caveats, sentence
from dpda.scenario import Scenario
from node_daemon.model.utility import Shape

TRICKLE = 1e-7  # of its limit: a polynomial can have a small peak just above a rate of zero


class Node(Struct, frozen=True):
    name: str
    x: float
    y: float
    lost: bool


class Link(Struct, frozen=True):
    """One capacity."""

    tail: int
    head: int
    capacity: float
    shared: bool
    paired: bool  # another capacity runs the other way
    load: float | None
    price: float
    lost: bool
    at_fault: bool  # too small for the guarantees


class Hop(Struct, frozen=True, array_like=True):
    tail: int
    head: int
    rate: float


class Flow(Struct, frozen=True):
    name: str
    source: int
    destination: int
    min_rate: float
    max_rate: float
    weight: float
    curve: int
    rate: float | None
    utility: float | None
    hops: list[Hop]


class Totals(Struct, frozen=True):
    status: str
    method: str
    revision: int
    utility: float | None
    upper_bound: float | None
    rounds: int
    seconds: float


class Allocation(Struct, frozen=True):
    name: str
    unit: str
    sentence: str
    caveats: list[str]
    totals: Totals | None
    nodes: list[Node]
    links: list[Link]
    flows: list[Flow]
    curves: list[Curve]


def allocation_of(scenario: Scenario, result: Result | None) -> Allocation:
    lost = set(result.lost_nodes if result else ())
    nodes = [Node(name, x, y, name in lost) for name, (x, y) in positions(scenario).items()]
    index = {node.name: place for place, node in enumerate(nodes)}
    flows, curves = _flows(scenario, result.flows if result else {}, index)
    return Allocation(
        scenario.name,
        scenario.unit,
        sentence(result, sum((flow.rate or 0) > TRICKLE * flow.max_rate for flow in flows)),
        caveats(result),
        Totals(*(getattr(result, name) for name in Totals.__struct_fields__)) if result else None,
        nodes,
        _links(scenario, result, index),
        flows,
        curves,
    )


def _links(scenario: Scenario, result: Result | None, index: Mapping[str, int]) -> list[Link]:
    carried = {(link.tail, link.head): link for link in result.links} if result else {}
    lost_links = {frozenset(ends) for ends in result.lost_links} if result else set()
    lost_nodes = set(result.lost_nodes if result else ())
    cause = result.infeasibility if result else None
    at_fault = {(link.tail, link.head) for link in cause.links} if cause else set()
    arcs = {(tail, head) for tail, head, _, _ in scenario.capacities()}
    links = []
    for tail, head, capacity, shared in scenario.capacities():
        used = carried.get((tail, head))
        links.append(
            Link(
                index[tail],
                index[head],
                capacity,
                shared,
                paired=(head, tail) in arcs,
                load=rounded(used.load) if used else None,
                price=rounded(used.price) if used else 0.0,
                lost=frozenset((tail, head)) in lost_links or bool({tail, head} & lost_nodes),
                at_fault=(tail, head) in at_fault,
            )
        )
    return links


def _flows(
    scenario: Scenario, results: Mapping[str, FlowResult], index: Mapping[str, int]
) -> tuple[list[Flow], list[Curve]]:
    keys = [(scenario.shape(f), f.min_rate, scenario.max_rate(f)) for f in scenario.flows]
    rates_on: defaultdict[tuple[Shape, float, float], list[float]] = defaultdict(list)
    for flow, key in zip(scenario.flows, keys, strict=True):
        rates_on[key].append(results[flow.name].rate if flow.name in results else 0.0)
    curve_index = {key: place for place, key in enumerate(rates_on)}

    flows = []
    for flow, key in zip(scenario.flows, keys, strict=True):
        given = results.get(flow.name)
        hops = [
            Hop(index[hop.tail], index[hop.head], rounded(hop.rate))
            for hop in (given.hops or () if given else ())
            if hop.rate > 0 and hop.tail in index and hop.head in index
        ]
        flows.append(
            Flow(
                flow.name,
                index[flow.source],
                index[flow.destination],
                min_rate=key[1],
                max_rate=key[2],
                weight=flow.weight,
                curve=curve_index[key],
                rate=rounded(given.rate) if given else None,
                utility=rounded(given.utility) if given and given.utility is not None else None,
                hops=hops,
            )
        )
    return flows, [curve_of(*key, rates) for key, rates in rates_on.items()]
