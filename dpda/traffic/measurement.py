"""What `dpda traffic` found, as it prints it and as `traffic.json` holds it."""

from typing import Literal

from msgspec import Struct, field

from coordinator.storage.result import Result

ALLOWANCE = 0.02  # a flow that is this close to a rate counts as having it

Regime = Literal["allocated", "unmanaged_udp", "unmanaged_tcp"]


class MeasuredFlow(Struct, frozen=True):
    allocated: float
    offered: float
    delivered: float
    utility: float | None  # None where it is minus infinity

    @property
    def got_allocation(self) -> bool:
        return abs(self.delivered - self.allocated) <= ALLOWANCE * self.allocated


class MeasuredLink(Struct, frozen=True, rename={"tail": "from", "head": "to"}):
    tail: str
    head: str
    allocated: float
    carried: float


class Measurement(Struct, frozen=True, kw_only=True):
    """Rates are in `unit`, whatever the rate scale."""

    version: Literal[1] = 1
    regime: Regime
    unit: str
    seconds: float
    utility: float | None
    computed_utility: float | None
    kept_up: bool  # the machine could send all that it was asked to
    flows: dict[str, MeasuredFlow]
    links: list[MeasuredLink]
    unsent: dict[str, str] = field(default_factory=dict)  # why; they are in neither utility
    tcp: "Measurement | None" = None  # with `--unmanaged`, the second of its two

    def is_of(self, result: Result) -> bool:
        """Whether this allocation is the one that was measured."""
        rates = {name: flow.allocated for name, flow in self.flows.items()}
        loads = [(link.tail, link.head, link.allocated) for link in self.links]
        sent = {name: rate for name, rate in result.rates.items() if name not in self.unsent}
        return rates == sent and loads == [(x.tail, x.head, x.load) for x in result.links]
