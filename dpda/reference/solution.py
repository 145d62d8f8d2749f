"""What a central solve found, under the names that `result.json` uses."""

import math
from typing import Literal

import msgspec

from coordinator.storage.result import ClassResult, FlowResult
from node_daemon.model.plan import RoutingRule

Status = Literal["converged", "infeasible", "round_limit", "time_limit"]


class LinkLoad(msgspec.Struct, frozen=True, rename={"tail": "from", "head": "to"}):
    tail: str
    head: str
    capacity: float
    load: float
    price: float | None  # a mixed-integer model has none
    shared: bool


class Solution(msgspec.Struct, frozen=True, kw_only=True):
    version: int = 1
    name: str
    unit: str
    method: Literal["relaxation", "exact"]
    routing: RoutingRule
    solver: Literal["SCS", "HiGHS"]
    status: Status
    utility: float | None = None  # the relaxation's value, or the true utility of `flows`
    upper_bound: float | None = None
    gap: float | None = None
    sampled: bool  # smooth curves stood in the model as straight pieces that lie above them
    rounds: int = 0  # solves: sampled curves are refined between one and the next
    seconds: float  # building the models included
    stranded_flows: list[str] = []
    unproved_flows: list[str] = []  # strictly concave, and their prices do not confirm their rates
    flows: dict[str, FlowResult] = {}
    forwarding: dict[str, ClassResult] = {}
    links: list[LinkLoad] = []

    def to_json(self) -> str:
        """Strict JSON: a number that is unknown or infinite is null."""
        return msgspec.json.format(msgspec.json.encode(self).decode())


def relative_gap(utility: float, bound: float) -> float:
    return (bound - utility) / (max(abs(utility), abs(bound)) or math.inf)
