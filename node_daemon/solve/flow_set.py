"""The flows that a node asks rates for at one moment."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from node_daemon.model.plan import Flow, Plan, digest


@dataclass(frozen=True)
class FlowSet:
    plan: str  # its digest
    planned: tuple[Flow, ...]
    asked: tuple[Flow, ...]  # beside the plan's, or in place of those with the same name

    @classmethod
    def of(cls, plan: Plan, asked: tuple[Flow, ...] = ()) -> "FlowSet":
        return cls(digest(plan), plan.flows, asked)

    def asking(self, flows: Iterable[Flow]) -> "FlowSet":
        return replace(self, asked=tuple(flows))

    @cached_property
    def by_name(self) -> dict[str, Flow]:
        return {flow.name: flow for flow in (*self.planned, *self.asked)}

    @cached_property
    def opened(self) -> set[str]:
        """The names of those that the plan does not have."""
        return self.by_name.keys() - {flow.name for flow in self.planned}
