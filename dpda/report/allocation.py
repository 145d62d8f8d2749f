"""The scenario joined with its result: what the pages and the figures draw.

Links and flows refer to nodes by their index, which keeps a large page small. A live run's
scenario is replaced an instant before its result, so the two are joined by name and may differ.
"""

from collections import defaultdict
from collections.abc import Mapping

from msgspec import Struct
from msgspec.structs import replace

from coordinator.storage.result import FlowResult, Result
from dpda.report.classes import TrafficClass, classes_of, links_used
from dpda.report.curves import Curve, curve_of
from dpda.report.formatting import rounded
from dpda.report.layout import positions
from dpda.report.outcome import caveats, remarks, sentence
from dpda.scenario import Scenario
from node_daemon.model.utility import Shape

TRICKLE = 1e-7  # of its limit: a polynomial can have a small peak just above a rate of zero


class Node(Struct, frozen=True):
    name: str
    x: float
    y: float
    lost: bool


class Link(Struct, frozen=True):
    """One capacity, or the whole of a link that is down."""

    tail: int
    head: int
    capacity: float
    shared: bool
    paired: bool  # another capacity runs the other way
    load: float | None = None
    price: float = 0.0
    lost: bool = False
    at_fault: bool = False  # too small for the guarantees

    @property
    def down(self) -> bool:
        return self.capacity == 0


class Flow(Struct, frozen=True):
    name: str
    source: int
    destination: int
    min_rate: float
    max_rate: float
    weight: float
    curve: int
    rate: float | None = None
    utility: float | None = None
    traffic_class: int | None = None
    links_used: int = 0
    path_length: float | None = None
    shortest_length: float | None = None


class Totals(Struct, frozen=True):
    status: str
    method: str
    routing: str | None
    revision: int
    utility: float | None
    upper_bound: float | None
    rounds: int
    seconds: float
    simulated_seconds: float | None


class AllocationView(Struct, frozen=True):
    name: str
    unit: str
    sentence: str
    remarks: list[str]
    caveats: list[str]
    totals: Totals | None
    nodes: list[Node]
    links: list[Link]
    flows: list[Flow]
    classes: list[TrafficClass]
    curves: list[Curve]


def allocation_of(scenario: Scenario, result: Result | None) -> AllocationView:
    lost = set(result.lost_nodes if result else ())
    nodes = [Node(name, x, y, name in lost) for name, (x, y) in positions(scenario).items()]
    index = {node.name: place for place, node in enumerate(nodes)}
    classes = classes_of(result, index) if result else []
    flows, curves = _flows(scenario, result.flows if result else {}, index, classes)
    return AllocationView(
        scenario.name,
        scenario.unit,
        sentence(result, sum((flow.rate or 0) > TRICKLE * flow.max_rate for flow in flows)),
        remarks(result) if result else [],
        caveats(result),
        Totals(*(getattr(result, name) for name in Totals.__struct_fields__)) if result else None,
        nodes,
        _links(scenario, result, index),
        flows,
        classes,
        curves,
    )


def _links(scenario: Scenario, result: Result | None, index: Mapping[str, int]) -> list[Link]:
    carried = {(link.tail, link.head): link for link in result.links} if result else {}
    lost_links = {frozenset(ends) for ends in result.lost_links} if result else set()
    lost_nodes = set(result.lost_nodes if result else ())
    cause = result.infeasibility if result else None
    at_fault = {(link.tail, link.head) for link in cause.links} if cause else set()
    arcs = {(tail, head) for tail, head, _, _ in scenario.capacities()}
    links = [
        Link(index[link.tail], index[link.head], 0.0, shared=link.mode == "shared", paired=False)
        for link in scenario.links
        if not link.is_up
    ]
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
    scenario: Scenario,
    results: Mapping[str, FlowResult],
    index: Mapping[str, int],
    classes: list[TrafficClass],
) -> tuple[list[Flow], list[Curve]]:
    keys = [(scenario.shape(f), f.min_rate, scenario.max_rate(f)) for f in scenario.flows]
    rates_on: defaultdict[tuple[Shape, float, float], list[float]] = defaultdict(list)
    for flow, key in zip(scenario.flows, keys, strict=True):
        rates_on[key].append(results[flow.name].rate if flow.name in results else 0.0)
    curve_index = {key: place for place, key in enumerate(rates_on)}
    class_index = {one.name: place for place, one in enumerate(classes)}
    used = {one.name: links_used(one.splits) for one in classes}

    flows = []
    for flow, key in zip(scenario.flows, keys, strict=True):
        ends = index[flow.source], index[flow.destination]
        drawn = Flow(flow.name, *ends, key[1], key[2], flow.weight, curve_index[key])
        if given := results.get(flow.name):
            drawn = replace(
                drawn,
                rate=rounded(given.rate),
                utility=_if_known(given.utility),
                traffic_class=class_index.get(given.traffic_class),
                links_used=used.get(given.traffic_class, {}).get(ends[0], 0) if given.rate else 0,
                path_length=_if_known(given.path_length),
                shortest_length=_if_known(given.shortest_length),
            )
        flows.append(drawn)
    return flows, [curve_of(*key, rates) for key, rates in rates_on.items()]


def _if_known(value: float | None) -> float | None:
    return None if value is None else rounded(value)
