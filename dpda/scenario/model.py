"""The scenario: a whole network, known to be consistent, with its defaults resolved on request."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Any, Self, get_args

import networkx as nx
from pydantic import Field, ModelWrapValidatorHandler, field_validator, model_validator

from dpda.errors import InputError
from dpda.scenario import graphs, limits, units
from dpda.scenario.classes import class_name
from dpda.scenario.consistency import inconsistencies
from dpda.scenario.diagnosis import build
from dpda.scenario.faults import count, printable, quote, raise_any, some, suggest
from dpda.scenario.fields import Name, Part, Unit, scenario_unit
from dpda.scenario.matching import matching_faults
from dpda.scenario.parts import Capacity, Flow, Impairment, Link, Node
from dpda.scenario.presets import preset
from dpda.scenario.routing import Network, reachable
from dpda.scenario.timeline import START, State, Step, timeline_faults
from dpda.scenario.utilities import PolynomialSpec, Spec, TableSpec, Utility
from node_daemon.model.plan import Method, RoutingRule
from node_daemon.model.utility import AnyShape, stretch

VERSION = 1
METHODS: tuple[str, ...] = get_args(Method)
ROUTINGS: tuple[str, ...] = get_args(RoutingRule)


class Scenario(Part):
    """A network, and the flows that compete for it."""

    version: int = Field(default=VERSION, json_schema_extra={"const": VERSION})
    name: Name = "scenario"
    """By default the file's stem."""
    unit: Unit = units.DEFAULT_UNIT
    """The unit of every bare rate, of utilities' r, and of results."""
    method: Method = "fast"
    """`dpda` is the paper's method, for polynomial utilities only."""
    routing: RoutingRule = "downhill"
    """Default next hops: any neighbour nearer the destination, shortest paths only, or any link."""
    impairment: Impairment | None = None
    """Applies to every link that has none of its own."""
    nodes: dict[Name, Node] = Field(default={}, max_length=limits.NODES)
    """Optional details. It is the links that name the nodes."""
    links: tuple[Link, ...] = Field(max_length=limits.LINKS)
    utilities: dict[Name, Utility] = Field(default={})
    """Utilities that flows refer to by name."""
    flows: tuple[Flow, ...] = Field(max_length=limits.FLOWS)
    timeline: tuple[Step, ...] = Field(default=(), max_length=limits.STEPS)
    """Changes for `dpda replay`. Each step builds on the one before."""

    @classmethod
    def from_networkx(
        cls, graph: nx.Graph, flows: Iterable[Flow | Mapping[str, Any]], **settings: Any
    ) -> "Scenario":
        """A scenario from a graph whose edges have a `capacity`, and flows as a file gives them.

        Directed edges are one-way links, and parallel edges add up. `settings` are any other
        fields of a scenario, such as `unit` or `utilities`.
        """
        return build(cls, graphs.scenario_data(graph, flows, settings), graphs.ORIGIN)

    def with_routing(self, routing: str | None) -> Self:
        """The scenario under another routing. None keeps its own."""
        if routing is None or routing == self.routing:
            return self
        if routing not in ROUTINGS:
            raise InputError(f"unknown routing {quote(routing)}{suggest(routing, ROUTINGS)}")
        return self.model_copy(update={"routing": routing})

    def at_start(self) -> Self:
        """The scenario without its timeline."""
        return self.model_copy(update={"timeline": ()}) if self.timeline else self

    def over_time(self) -> Iterator[tuple[str, Self]]:
        """The start and then each step: its name, and the scenario as it stands then."""
        yield START, self.at_start()
        state = State(self.links, self.flows, self.utilities)
        for index, step in enumerate(self.timeline):
            state.take(step)
            yield step.label(index), self.in_state(state)

    def in_state(self, state: State) -> Self:
        """The scenario with the links and flows that some of its steps have left."""
        parts = {"links": tuple(state.links), "flows": tuple(state.flows.values())}
        return self.model_copy(update=parts | {"timeline": ()})

    @property
    def is_timed(self) -> bool:
        """Whether the timeline's steps have times."""
        return bool(self.timeline) and self.timeline[0].at is not None

    @cached_property
    def live_links(self) -> tuple[Link, ...]:
        """The links that are not down."""
        return tuple(link for link in self.links if link.is_up)

    @cached_property
    def network(self) -> Network:
        """Every node, and the links that are not down."""
        return Network(self.links, self.routing)

    @cached_property
    def node_names(self) -> tuple[str, ...]:
        """Every node that a link names, in order of first mention."""
        return tuple(self.network.graph)

    def capacities(self) -> tuple[Capacity, ...]:
        """The capacity constraints: two for a duplex link, and none for one that is down."""
        return tuple(capacity for link in self.live_links for capacity in link.capacities())

    def traffic_class(self, flow: Flow) -> str:
        """The name of the flow's class: its destination, unless it has next hops of its own."""
        return class_name(flow, self.network.graph)

    def classes(self) -> Mapping[str, tuple[Flow, ...]]:
        """The flows of each class. Classes are sorted by name, and flows keep their order."""
        members: defaultdict[str, list[Flow]] = defaultdict(list)
        for flow in self.flows:
            members[self.traffic_class(flow)].append(flow)
        return {name: tuple(members[name]) for name in sorted(members)}

    def next_hops(self, flow: Flow) -> Mapping[str, tuple[str, ...]]:
        """Where each node that the flow can visit may forward it. The destination is left out.

        Every hop is up and leads on to the destination, so a stranded flow has no entry at all.
        Under `adaptive` these are all the links that the nodes choose among, loops included.
        """
        hops_of = self._hops_of(flow, self.network)
        return reachable(flow.source, flow.destination, hops_of) if hops_of(flow.source) else {}

    def is_stranded(self, flow: Flow) -> bool:
        """Whether links that are down leave the flow no route."""
        if flow.next_hops is None:
            return not self.network.reaches(flow.source, flow.destination)
        return not self._hops_of(flow, self.network)(flow.source)

    def utility(self, flow: Flow) -> Spec:
        """The flow's utility as written, wherever it is defined."""
        return self._spec(flow.utility)

    def shape(self, flow: Flow) -> AnyShape:
        """The flow's utility with its headroom and before its weight, in the scenario's unit."""
        if not isinstance(flow.utility, str):
            shape = flow.utility.shape()
        elif flow.utility in self._named_shapes:
            shape = self._named_shapes[flow.utility]
        else:
            shape = self._named_shapes[flow.utility] = self.utility(flow).shape()
        return shape if flow.headroom == 1 else shape.stretched(flow.headroom)

    def max_rate(self, flow: Flow) -> float:
        """The flow's `max_rate` or its default, which gives way to a guarantee above it."""
        if flow.max_rate is not None:
            return flow.max_rate
        if isinstance(utility := self.utility(flow), TableSpec):
            return max(flow.min_rate, stretch(utility.rates[-1], flow.headroom))
        # A stranded flow gets nothing whatever its limit, but solvers scale by the limit.
        return max(flow.min_rate, self._first_hop_capacity(flow)) or 1.0

    def check_method(self, method: str) -> None:
        """Raise `InputError` unless the method can solve this scenario, at every step."""
        if method not in METHODS:
            raise InputError(f"unknown method {quote(method)}{suggest(method, METHODS)}")
        if method != "dpda":
            return
        given = [(flow.name, flow.utility) for flow in self.flows] + [
            (f"{name} at {step.label(index)}", change["utility"])
            for index, step in enumerate(self.timeline)
            for name, change in step.flows.items()
            if change and "utility" in change
        ]
        unfit = [name for name, it in given if not isinstance(self._spec(it), PolynomialSpec)]
        if unfit:
            raise InputError(
                f"{printable(self.name)}: method dpda needs polynomial utilities, and finds "
                f"another type in {count(len(unfit), 'flow')} ({some(unfit)}); "
                "make polynomials with `dpda fit`, or use `--method fast`"
            )

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        copy = super().model_copy(update=update, deep=deep)
        for cached in vars(copy).keys() - type(self).model_fields.keys():
            del vars(copy)[cached]  # it would describe the original
        return copy

    @cached_property
    def _named_shapes(self) -> dict[str, AnyShape]:
        return {}

    @cached_property
    def _whole_network(self) -> Network:
        """The network with the links that are down."""
        if len(self.live_links) == len(self.links):
            return self.network
        return Network(self.links, self.routing, with_down_links=True)

    def _spec(self, utility: Spec | str) -> Spec:
        if not isinstance(utility, str):
            return utility
        return self.utilities.get(utility) or preset(utility, self.unit)

    def _hops_of(self, flow: Flow, network: Network) -> Callable[[str], tuple[str, ...]]:
        if flow.next_hops is None:
            return lambda node: network.hops(node, flow.destination)
        if network is self._whole_network:
            return flow.next_hops.__getitem__
        return network.usable(flow.next_hops, flow.destination).__getitem__

    def _first_hop_capacity(self, flow: Flow) -> float:
        """A hop still counts when a link further on is down, so that few limits change then."""
        whole = self._whole_network
        arcs = whole.graph.succ[flow.source]
        if flow.next_hops is None and self.routing == "adaptive":
            first_hops = tuple(arcs)
        else:
            first_hops = self._hops_of(flow, whole)(flow.source)
            if whole is not self.network:
                first_hops += self._hops_of(flow, self.network)(flow.source)
        return sum(float(arcs[hop]["capacity"]) for hop in dict.fromkeys(first_hops))

    @field_validator("version")
    @classmethod
    def _check_version(cls, version: int) -> int:
        if version != VERSION:
            raise ValueError(f"this release reads version {VERSION}, not {version}")
        return version

    @field_validator("links")
    @classmethod
    def _check_not_empty(cls, parts: tuple[Part, ...]) -> tuple[Part, ...]:
        if not parts:
            raise ValueError("needs at least one entry")
        return parts

    @model_validator(mode="wrap")
    @classmethod
    def _check(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        with rates_in_unit_of(data):
            self = handler(data)
        links, flows = dict(enumerate(self.links)), dict(enumerate(self.flows))
        raise_any(inconsistencies(self._whole_network, self.nodes, links, self.utilities, flows))
        raise_any(matching_faults(self.nodes, self.flows))
        if self.timeline:
            state = State(self.links, self.flows, self.utilities)
            raise_any(timeline_faults(state, self.timeline, self.nodes))
        return self


@contextmanager
def rates_in_unit_of(data: object) -> Iterator[None]:
    """Within this, rates written with a unit are converted to the one that `data` states."""
    try:
        unit = units.parse_unit(data.get("unit") if isinstance(data, Mapping) else None)
    except InputError:
        unit = units.DEFAULT_UNIT  # none is stated, or the field reports its own fault
    token = scenario_unit.set(unit)
    try:
        yield
    finally:
        scenario_unit.reset(token)
