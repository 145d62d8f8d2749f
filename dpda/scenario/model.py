"""The scenario: a whole network, known to be consistent, with its defaults resolved on request."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Any, Literal, Self

import networkx as nx
from pydantic import Field, ModelWrapValidatorHandler, field_validator, model_validator

from dpda.errors import InputError
from dpda.scenario import limits, units
from dpda.scenario.consistency import inconsistencies
from dpda.scenario.faults import count, printable, quote, raise_any, some, suggest
from dpda.scenario.fields import Name, Part, Unit, scenario_unit
from dpda.scenario.parts import Capacity, Flow, Impairment, Link, Node
from dpda.scenario.presets import preset
from dpda.scenario.routing import Network, Routing, reachable
from dpda.scenario.utilities import PolynomialSpec, Spec, TableSpec, Utility
from node_daemon.model.utility import AnyShape

VERSION = 1
METHODS = ("fast", "dpda")


class Scenario(Part):
    """A network, and the flows that compete for it."""

    version: int = Field(default=VERSION, json_schema_extra={"const": VERSION})
    name: Name = "scenario"
    """By default the file's stem."""
    unit: Unit = units.DEFAULT_UNIT
    """The unit of every bare rate, of utilities' r, and of results."""
    method: Literal["fast", "dpda"] = "fast"
    """`dpda` is the paper's method, for polynomial utilities only."""
    routing: Routing = "downhill"
    """Default next hops: every neighbour nearer the destination, or shortest paths only."""
    impairment: Impairment | None = None
    """Applies to every link that has none of its own."""
    nodes: dict[Name, Node] = Field(default={}, max_length=limits.NODES)
    """Optional details. It is the links that name the nodes."""
    links: tuple[Link, ...] = Field(max_length=limits.LINKS)
    utilities: dict[Name, Utility] = Field(default={})
    """Utilities that flows refer to by name."""
    flows: tuple[Flow, ...] = Field(max_length=limits.FLOWS)

    @classmethod
    def from_networkx(
        cls, graph: nx.Graph, flows: Iterable[Flow | Mapping[str, Any]], **settings: Any
    ) -> "Scenario":
        """A scenario from a graph whose edges have a `capacity`, and flows as a file gives them.

        Directed edges are one-way links, and parallel edges add up. `settings` are any other
        fields of a scenario, such as `unit` or `utilities`.
        """
        from dpda.scenario.graphs import from_networkx  # which itself builds on this module

        return from_networkx(graph, flows, settings)

    @cached_property
    def network(self) -> Network:
        return Network(self.links, self.routing)

    @cached_property
    def node_names(self) -> tuple[str, ...]:
        """Every node that a link names, in order of first mention."""
        return tuple(self.network.graph)

    def capacities(self) -> tuple[Capacity, ...]:
        """One entry for each capacity constraint: two for a duplex link, one for any other."""
        return tuple(capacity for link in self.links for capacity in link.capacities())

    def next_hops(self, flow: Flow) -> Mapping[str, tuple[str, ...]]:
        """Where each node that the flow can visit may forward it. The destination is left out."""
        return reachable(flow.source, flow.destination, self._hop_table(flow).__getitem__)

    def utility(self, flow: Flow) -> Spec:
        """The flow's utility as written, wherever it is defined."""
        if not isinstance(flow.utility, str):
            return flow.utility
        return self.utilities.get(flow.utility) or preset(flow.utility, self.unit)

    def shape(self, flow: Flow) -> AnyShape:
        """The flow's utility before its weight, for rates in the scenario's unit."""
        return self.utility(flow).shape()

    def max_rate(self, flow: Flow) -> float:
        """The flow's `max_rate` or its default, which gives way to a guarantee above it."""
        if flow.max_rate is not None:
            return flow.max_rate
        if isinstance(utility := self.utility(flow), TableSpec):
            return max(flow.min_rate, utility.rates[-1])
        arcs = self.network.graph.succ[flow.source]
        first_hops = self._hop_table(flow)[flow.source]
        return max(flow.min_rate, sum(float(arcs[hop]["capacity"]) for hop in first_hops))

    def check_method(self, method: str) -> None:
        """Raise `InputError` unless the method can solve this scenario."""
        if method not in METHODS:
            raise InputError(f"unknown method {quote(method)}{suggest(method, METHODS)}")
        if method == "fast":
            return
        unfit = [f.name for f in self.flows if not isinstance(self.utility(f), PolynomialSpec)]
        if unfit:
            raise InputError(
                f"{printable(self.name)}: method dpda needs polynomial utilities, and finds "
                f"another type in {count(len(unfit), 'flow')} ({some(unfit)}); "
                "make polynomials with `dpda fit`, or use `--method fast`"
            )

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        copy = super().model_copy(update=update, deep=deep)
        for cached in ("network", "node_names"):  # they would describe the links of the original
            vars(copy).pop(cached, None)
        return copy

    def _hop_table(self, flow: Flow) -> Mapping[str, tuple[str, ...]]:
        return flow.next_hops or self.network.towards(flow.destination)

    @field_validator("version")
    @classmethod
    def _check_version(cls, version: int) -> int:
        if version != VERSION:
            raise ValueError(f"this release reads version {VERSION}, not {version}")
        return version

    @field_validator("links", "flows")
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
        raise_any(inconsistencies(self.network, self.nodes, links, self.utilities, flows))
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
