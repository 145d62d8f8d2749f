"""The parts of a scenario. Each checks itself here; `consistency` checks how they fit together."""

from typing import Literal, NamedTuple, Self

from pydantic import Field, model_validator

from dpda.scenario.faults import Fault, quote, raise_any
from dpda.scenario.fields import (
    Addresses,
    Dscp,
    Duration,
    Headroom,
    IpProtocol,
    Name,
    Number,
    Part,
    Ports,
    Positive,
    PositiveRate,
    Prefix,
    Rate,
    Share,
)
from dpda.scenario.utilities import UtilityOrName
from node_daemon.model import match
from node_daemon.model.plan import Demand
from node_daemon.model.rules.flows import flow_faults
from node_daemon.model.rules.matches import PREFIXES, parse_match

Mode = Literal["duplex", "shared", "oneway"]
Arc = tuple[str, str]


class Impairment(Part):
    """What a link does to control messages. The flows' traffic is not affected."""

    delay: Duration = 0.0
    """Seconds, or text such as 20ms."""
    jitter: Duration = 0.0
    """Seconds by which the delay varies."""
    loss: Share = 0.0
    """The share of messages lost, such as 0.05 or 5%."""
    seed: int = Field(default=0, ge=0, lt=2**63)


class Node(Part):
    position: tuple[Number, Number] | None = None
    """Where to draw the node: x and y, or longitude and latitude."""
    host: Name | None = None
    """The machine that `dpda deploy` puts the node on."""
    prefixes: tuple[Prefix, ...] = Field(default=(), max_length=PREFIXES)
    """The addresses of the hosts behind the node, such as 10.7.0.0/24."""


class Capacity(NamedTuple):
    """One capacity constraint: on traffic from tail to head, and back again if `shared`."""

    tail: str
    head: str
    capacity: float
    shared: bool


class Link(Part):
    tail: Name = Field(validation_alias="from", serialization_alias="from")
    head: Name = Field(validation_alias="to", serialization_alias="to")
    capacity: Rate
    """In the scenario's unit, or text such as 10 Gbit/s. At 0 the link is down."""
    mode: Mode = "duplex"
    """The capacity holds each way (duplex), for both ways together (shared), or one way only."""
    weight: Positive = 1.0
    """The link's length, for default routing."""
    impairment: Impairment | None = None
    """Replaces the scenario's impairment on this link."""
    groups: tuple[Name, ...] = ()
    """What it shares with other links, such as a conduit, for `dpda whatif --groups`."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.tail == self.head:
            raise ValueError(f"joins {quote(self.tail)} to itself")
        return self

    @property
    def is_up(self) -> bool:
        return self.capacity > 0

    def arcs(self) -> tuple[Arc, ...]:
        """The directions in which the link carries traffic."""
        forward, back = (self.tail, self.head), (self.head, self.tail)
        return (forward,) if self.mode == "oneway" else (forward, back)

    def capacities(self) -> tuple[Capacity, ...]:
        if self.mode == "shared":
            return (Capacity(self.tail, self.head, self.capacity, shared=True),)
        return tuple(Capacity(*arc, self.capacity, shared=False) for arc in self.arcs())


class Match(Part):
    """Which of the packets between a flow's two nodes, and the hosts behind them, are its own."""

    protocol: IpProtocol | None = None
    source: Addresses | None = None
    """An address or a prefix."""
    destination: Addresses | None = None
    source_port: Ports | None = None
    """One port, or a range such as 5000-5010. Without a `protocol`, TCP's or UDP's."""
    destination_port: Ports | None = None
    dscp: Dscp | None = None
    """0 to 63, or a name such as ef or af41."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.for_nodes()
        return self

    def for_nodes(self) -> match.Match:
        """As a node's plan holds it."""
        return parse_match(vars(self))


class Flow(Part):
    name: Name
    source: Name
    destination: Name
    utility: UtilityOrName
    """The name of one of `utilities` or of a preset, or the utility itself."""
    weight: Positive = 1.0
    """Multiplies the utility."""
    headroom: Headroom = 1.0
    """The flow needs this many times a rate to earn its utility. Its rate and limits include it."""
    min_rate: Rate = 0.0
    """A guarantee."""
    max_rate: PositiveRate | None = None
    """By default a ladder's or curve's last rate, or else what the first hops can carry."""
    next_hops: dict[Name, tuple[Name, ...]] | None = None
    """Where each node may forward the flow. By default the scenario's `routing` decides."""
    match: Match | None = None
    """Which packets are the flow's. By default, those to the port that it is given."""
    demand: Demand = "declared"
    """With `measured`, a source that carries packets asks only for about what the flow sends."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        raise_any(self.faults())
        return self

    def faults(self) -> list[Fault]:
        """What is wrong between the flow's own fields."""
        return list(flow_faults(self.source, self.destination, self.min_rate, self.max_rate))
