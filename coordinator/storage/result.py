"""The result record, as `result.json` holds it. `docs/run-folder.md` explains each field."""

from os import PathLike
from pathlib import Path
from typing import Any, Literal

import msgspec

from node_daemon.model.plan import Method, RoutingRule, Settings
from node_daemon.model.reports import Iterates, RecoveryEnd
from node_daemon.model.utility import AnyShape
from node_daemon.process.config import as_json, read_record

RunStatus = Literal[
    "converged",
    "infeasible",
    "round_limit",
    "time_limit",
    "interrupted",
    "degraded",
    "unsettled",
    "imprecise",
]


class _Directed(msgspec.Struct, frozen=True, rename={"tail": "from", "head": "to"}):
    tail: str
    head: str


class Hop(_Directed, frozen=True):
    """The part of a flow that goes from `tail` to its next hop, `head`."""

    rate: float


class FlowResult(msgspec.Struct, frozen=True):
    rate: float
    utility: float | None  # None where it is minus infinity
    hops: list[Hop] | None  # None with `--no-hops`
    traffic_class: str = msgspec.field(default="", name="class")
    # In link weights: the mean over the flow's paths, and the least that the network allows.
    path_length: float | None = None
    shortest_length: float | None = None


class OpenedFlow(msgspec.Struct, frozen=True):
    """What an application asked for, in a scenario's keys. Any headroom is in the utility."""

    source: str
    destination: str
    utility: AnyShape
    weight: float
    min_rate: float
    max_rate: float


class ClassResult(msgspec.Struct, frozen=True):
    """How the nodes forward one class."""

    destination: str
    splits: dict[str, dict[str, float]]  # node, next hop, share


class Changed(msgspec.Struct, frozen=True):
    """How many flows' rates differ by over 1% from the run's previous result."""

    raised: int
    lowered: int
    cut_off: int  # of the lowered, those that fell to 0


class LinkResult(_Directed, frozen=True):
    """One capacity: a direction of a duplex link, or the whole of another."""

    capacity: float
    load: float
    price: float  # utility per unit of rate
    shared: bool


class Bottleneck(_Directed, frozen=True):
    capacity: float


class Infeasibility(msgspec.Struct, frozen=True):
    """The guarantees of `flows` need more than `links` can carry."""

    links: list[Bottleneck]
    flows: list[str]


class Result(msgspec.Struct, frozen=True, kw_only=True):
    """An allocation that can be installed, and the proof of how good it is.

    `utility` is the true utility of `flows`, and no allocation can beat `upper_bound`. A run that
    has no allocation has a `utility` of None, and no `flows`.
    """

    version: Literal[1, 2, 3] = 3
    name: str
    status: RunStatus
    method: Method
    routing: RoutingRule | None = None  # None in version 1, which did not store it
    unit: str
    revision: int
    utility: float | None
    upper_bound: float | None
    gap: float | None
    rounds: int
    relaxation_rounds: int | None
    first_allocation_rounds: int | None = None
    recovery_end: RecoveryEnd | None = None
    changed: Changed | None = None
    exchanges: int
    seconds: float
    # By the nodes' own clock, which the memory engine simulates. None in earlier releases.
    network_seconds: float | None = None
    bytes_sent: int
    lost_nodes: list[str]
    lost_links: list[tuple[str, str]]
    stranded_flows: list[str]
    refused_flows: list[str] = []
    imprecise_flows: list[str] = []
    infeasibility: Infeasibility | None
    iterates: Iterates | None
    settings: Settings
    versions: dict[str, str]
    flows: dict[str, FlowResult]
    opened: dict[str, OpenedFlow] = {}  # those of `flows` that the scenario does not have
    forwarding: dict[str, ClassResult] = {}
    links: list[LinkResult]

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Result":
        """Read a `result.json`, or the one in a run folder."""
        path = Path(path)
        result = read_record(path / "result.json" if path.is_dir() else path, cls)
        return _with_flows_as_classes(result) if result.version == 1 else result

    @property
    def rates(self) -> dict[str, float]:
        """Each flow's rate, in `unit`."""
        return {name: flow.rate for name, flow in self.flows.items()}

    @property
    def simulated_seconds(self) -> float | None:
        """`network_seconds`, where that is simulated and says something that `seconds` does not."""
        return (self.network_seconds or None) if self.network_seconds != self.seconds else None

    def to_json(self) -> str:
        return as_json(self).decode()

    def to_dict(self) -> dict[str, Any]:
        """The record as plain data, with the field names of `result.json`."""
        record: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(self))
        return record

    def __repr__(self) -> str:
        return (
            f"Result({self.name!r}, {self.status}, utility={self.utility}, "
            f"upper_bound={self.upper_bound}, rounds={self.rounds}, {len(self.flows)} flows)"
        )


def _with_flows_as_classes(result: Result) -> Result:
    """Version 1 routed every flow by itself, and stored only its hops."""
    flows, forwarding = {}, {}
    for name, flow in result.flows.items():
        flows[name] = msgspec.structs.replace(flow, traffic_class=name)
        onward: dict[str, dict[str, float]] = {}
        for hop in flow.hops or ():
            onward.setdefault(hop.tail, {})[hop.head] = hop.rate
        if ends := [hop.head for hop in flow.hops or () if hop.head not in onward]:
            splits = {
                node: {head: rate / sum(rates.values()) for head, rate in rates.items()}
                for node, rates in onward.items()
            }
            forwarding[name] = ClassResult(ends[0], splits)
    return msgspec.structs.replace(result, flows=flows, forwarding=forwarding)
