"""Which flows are left out, when the guarantees cannot all be met."""

from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.agreement.tree import Sum, Tree
from node_daemon.model.arrays import Floats, Mask
from node_daemon.model.plan import Flow
from node_daemon.solve.flow_set import FlowSet
from node_daemon.solve.guarantees import Infeasibility
from node_daemon.solve.memory import Position


@dataclass(frozen=True)
class Proof:
    """That the guarantees of the nodes' plans cannot all be met."""

    link_prices: Floats
    flows: list[str]  # the own flows at fault


class Refusals:
    """The flows that are left out, so that every other guarantee can be met."""

    def __init__(self) -> None:
        self.proof: Proof | None = None  # at every node, if one is a flow of some node's plan
        self._own: set[str] = set()
        self._anywhere = False

    def names(self) -> tuple[str, ...]:
        return tuple(sorted(self._own))

    def admitted(self, flows: FlowSet) -> list[Flow]:
        return [flow for name, flow in flows.by_name.items() if name not in self._own]

    def refuse(self, proof: Infeasibility, start: Position, flows: FlowSet) -> Program[None]:
        """A guarantee that is in force goes last, and one that an application asked for first."""
        sources, tree = start.sources, start.routes.tree
        names = np.array([flow.name for flow in sources.flows], object)
        opened = np.array([name in flows.opened for name in names], bool)
        new = sources.misses_guarantee(start.in_force.rates if start.in_force else 0 * sources.low)
        chosen = yield from _choose(tree, proof, 2.0 * new + opened)
        self._own.update(names[chosen])
        self._anywhere = True
        if (yield from tree.anyone((chosen & ~opened).any())) and self.proof is None:
            self.proof = Proof(proof.link_prices, list(names[proof.costs > 0]))

    def reconsider(self, tree: Tree, earlier: FlowSet, flows: FlowSet) -> Program[None]:
        """All get another try when any guarantee has been given up."""

        def guarantees(of: FlowSet) -> set[tuple[str, str, float]]:
            return {
                (f.name, f.traffic_class, f.min_rate) for f in of.by_name.values() if f.min_rate
            }

        if self._anywhere and (
            yield from tree.anyone(bool(guarantees(earlier) - guarantees(flows)))
        ):
            self.proof, self._own, self._anywhere = None, set(), False


def _choose(tree: Tree, proof: Infeasibility, ranks: Floats) -> Program[Mask]:
    """Marks own flows to refuse: the highest ranks first, until the rest escape the `proof`.

    `ranks` are whole numbers. Within a rank the dearest guarantee goes first, and no two may cost
    the same.
    """
    dearest = yield from tree.largest(proof.costs.max(initial=0))
    keys = np.where(proof.costs > 0, ranks + proof.costs / dearest / 2, -np.inf)
    low, high = 0.0, (yield from tree.largest(keys.max(initial=0))) + 1
    from_low, from_high = np.inf, 0.0  # how many keys are at least that
    while from_low - from_high > 1 and low < (middle := (low + high) / 2) < high:
        chosen = keys >= middle
        agreed = yield from tree.agree(cost=Sum(proof.costs @ chosen), count=Sum(chosen.sum()))
        if agreed.cost >= proof.excess:
            low, from_low = middle, agreed.count
        else:
            high, from_high = middle, agreed.count
    return keys >= low
