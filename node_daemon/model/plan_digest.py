"""The digest by which a node and the collector check that they speak of the same plan.

It is a sum over the plan's parts, so a change to one flow of thousands is cheap to follow.
"""

import itertools
import operator
from collections.abc import Iterable
from dataclasses import dataclass

from msgspec.structs import replace

from node_daemon.model.plan import Flow, Plan, digest


@dataclass(frozen=True)
class PlanDigest:
    text: str = ""
    flows: tuple[Flow, ...] = ()
    total: int = 0  # over the flows

    @classmethod
    def of(cls, plan: Plan) -> "PlanDigest":
        return cls().moved_to(plan)

    def moved_to(self, plan: Plan) -> "PlanDigest":
        """The digest of another plan, which may share flows with this one's."""
        head = _shared(self.flows, plan.flows)
        old, new = self.flows[head:], plan.flows[head:]
        tail = _shared(old[::-1], new[::-1])
        old, new = old[: len(old) - tail], new[: len(new) - tail]
        total = self.total - _sum(old) + _sum(new) if head + tail > len(old) else _sum(plan.flows)
        return PlanDigest(digest((replace(plan, flows=()), f"{total:x}")), plan.flows, total)


def _shared(some: tuple[Flow, ...], others: tuple[Flow, ...]) -> int:
    """How many flows at their heads are the very same objects."""
    differing = itertools.compress(itertools.count(), map(operator.is_not, some, others))
    return next(differing, min(len(some), len(others)))


def _sum(flows: Iterable[Flow]) -> int:
    return sum(int(digest(flow), 16) for flow in flows)
