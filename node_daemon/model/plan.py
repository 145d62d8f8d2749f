"""All that a node is told about the network: its own links, and the flows that start at it."""

import hashlib
from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from node_daemon.model.match import Match, prefix
from node_daemon.model.utility import AnyShape, NonNegative, Positive

Method = Literal["fast", "dpda"]
RoutingRule = Literal["downhill", "ecmp", "adaptive"]
Demand = Literal["declared", "measured"]

NOTICEABLE_CHANGE = 0.01  # of a flow's rate: a smaller change does not count as one


class Record(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Immutable data that is checked when it is read from a file or a message."""


class Settings(Record, frozen=True):
    """The same at every node of a run."""

    method: Method = "fast"
    # The certified relative gap at which the relaxation counts as solved.
    tol: Positive = 1e-3
    # Rounds after which a run that has not finished ends as `round_limit`.
    max_rounds: Annotated[int, Meta(ge=1)] = 50_000
    # Rounds to spend on improving the allocation. None: by the length of the longest route.
    recovery_rounds: Annotated[int, Meta(ge=0)] | None = None
    # Seconds of silence after which a neighbour is written off.
    write_off: Positive = 10.0
    # Seconds to wait for a neighbour that has not started yet.
    start_wait: Positive = 600.0
    # The next hops of the classes that have none given.
    routing: RoutingRule = "downhill"
    # After a change, what lowering a flow must gain, as a share of that flow's utility.
    disturbance_price: NonNegative = 0.1
    # The nodes carry packets, so they bring each allocation into force in a safe order.
    packets: bool = False

    @property
    def heartbeat(self) -> float:
        """Seconds between signs of life: so many that loss alone does not look like silence."""
        return min(self.write_off / 10, 1.0)


class Impairment(Record, frozen=True):
    """What to do to the control messages sent over a link."""

    delay: NonNegative = 0.0  # seconds
    jitter: NonNegative = 0.0  # up to this many seconds more, which reorders messages
    loss: NonNegative = 0.0  # probability
    duplication: NonNegative = 0.0  # probability
    seed: int = 0


class Link(Record, frozen=True):
    neighbour: str
    capacity_out: Positive | None = None  # None: no traffic may go this way
    capacity_in: Positive | None = None
    shared: bool = False  # both directions draw on one capacity
    # The classes whose given next hops use this link. The stored keys are those of version 1,
    # where every flow was such a class.
    classes_out: tuple[str, ...] = msgspec.field(default=(), name="flows_out")
    classes_in: tuple[str, ...] = msgspec.field(default=(), name="flows_in")
    impairment: Impairment | None = None
    weight: Positive = 1.0  # the length of the way out

    def __post_init__(self) -> None:
        if self.classes_out and self.capacity_out is None:
            raise ValueError("`flows_out` needs a `capacity_out`")
        if self.classes_in and self.capacity_in is None:
            raise ValueError("`flows_in` needs a `capacity_in`")
        if set(self.classes_out).intersection(self.classes_in):
            raise ValueError("a name in both `flows_out` and `flows_in` would make a loop")

    def seen_from_far_end(self, near_end: str) -> "Link":
        return msgspec.structs.replace(
            self,
            neighbour=near_end,
            capacity_out=self.capacity_in,
            capacity_in=self.capacity_out,
            classes_out=self.classes_in,
            classes_in=self.classes_out,
        )


class Flow(Record, frozen=True):
    name: str
    shape: AnyShape
    max_rate: NonNegative
    min_rate: NonNegative = 0.0
    weight: Positive = 1.0
    destination: str | None = None  # None in version 1
    given_class: str | None = None  # the class that its own next hops put it in
    match: Match | None = None  # None: its packets are those to its port
    demand: Demand = "declared"

    def __post_init__(self) -> None:
        if self.min_rate > self.max_rate:
            raise ValueError("`min_rate` is above `max_rate`")

    @property
    def has_given_next_hops(self) -> bool:
        return self.given_class is not None or self.destination is None

    @property
    def traffic_class(self) -> str:
        """A flow without next hops of its own is in the class named after its destination."""
        return self.given_class or self.destination or self.name

    def utility(self, rate: float) -> float:
        return self.weight * self.shape.at(rate)


class Plan(Record, frozen=True):
    name: str
    links: tuple[Link, ...] = ()
    flows: tuple[Flow, ...] = ()
    settings: Settings = Settings()
    prefixes: tuple[str, ...] = ()  # of the hosts behind the node
    unit: str = "Mbit/s"  # of its rates; only applications need it

    def __post_init__(self) -> None:
        if len({self.name, *(link.neighbour for link in self.links)}) <= len(self.links):
            raise ValueError("each of `links` needs a neighbour of its own, other than this node")
        if len({flow.name for flow in self.flows}) < len(self.flows):
            raise ValueError("two of `flows` have the same name")
        for each in self.prefixes:
            prefix(each)

    @property
    def classes_ending(self) -> set[str]:
        """The classes with given next hops whose destination is this node."""
        entering = {name for link in self.links for name in link.classes_in}
        return entering.difference(*(link.classes_out for link in self.links))


def digest(value: object) -> str:
    """A short fingerprint, by which two processes check that they hold the same thing."""
    return hashlib.blake2b(msgspec.json.encode(value), digest_size=8).hexdigest()


def draw(*names: object) -> float:
    """A number in [0, 1) that depends only on `names`: it breaks ties alike in every run."""
    return int(digest(names), 16) / 2**64
