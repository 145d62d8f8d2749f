"""The flows that a node asks rates for at one moment."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from node_daemon.model.plan import Flow, Plan
from node_daemon.model.plan_digest import PlanDigest


@dataclass(frozen=True)
class FlowSet:
    digest: PlanDigest  # of the plan
    asked: tuple[Flow, ...] = ()  # beside the plan's, or in place of those with the same name
    serial: int = field(default=0, compare=False)  # counts the node's changes of flows

    @classmethod
    def of(cls, plan: Plan) -> "FlowSet":
        return cls(PlanDigest.of(plan))

    def planning(self, plan: Plan) -> "FlowSet":
        return replace(self, digest=self.digest.moved_to(plan), serial=self.serial + 1)

    def asking(self, flows: Iterable[Flow]) -> "FlowSet":
        return replace(self, asked=tuple(flows), serial=self.serial + 1)

    @property
    def plan(self) -> str:
        return self.digest.text

    @property
    def planned(self) -> tuple[Flow, ...]:
        return self.digest.flows

    @cached_property
    def by_name(self) -> dict[str, Flow]:
        return {flow.name: flow for flow in (*self.planned, *self.asked)}

    @cached_property
    def opened(self) -> set[str]:
        """The names of those that the plan does not have."""
        return self.by_name.keys() - {flow.name for flow in self.planned}
