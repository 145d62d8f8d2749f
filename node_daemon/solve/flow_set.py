"""The flows that a node asks rates for at one moment."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from node_daemon.model.plan import Flow, Plan, digest


@dataclass(frozen=True)
class FlowSet:
    plan: str  # its digest
    planned: tuple[Flow, ...]
    asked: tuple[Flow, ...]  # beside the plan's, or in place of those with the same name
    serial: int = field(default=0, compare=False)  # counts the node's sets

    @classmethod
    def of(cls, plan: Plan) -> "FlowSet":
        return cls(digest(plan), plan.flows, ())

    def planning(self, plan: Plan) -> "FlowSet":
        return FlowSet(digest(plan), plan.flows, self.asked, self.serial + 1)

    def asking(self, flows: Iterable[Flow]) -> "FlowSet":
        return FlowSet(self.plan, self.planned, tuple(flows), self.serial + 1)

    @cached_property
    def by_name(self) -> dict[str, Flow]:
        return {flow.name: flow for flow in (*self.planned, *self.asked)}

    @cached_property
    def opened(self) -> set[str]:
        """The names of those that the plan does not have."""
        return self.by_name.keys() - {flow.name for flow in self.planned}
