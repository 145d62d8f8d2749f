"""Flows that are worth so much that a tolerance of the whole would hide all the others.

They are settled first. They then keep their rates, and the rest are solved again on their own
scale, as the next *tier*.
"""

from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from node_daemon.agreement.lockstep import Program, either, idle
from node_daemon.agreement.tree import Sum
from node_daemon.model.arrays import Floats, Mask, sums_by
from node_daemon.solve.allocation import Allocation
from node_daemon.solve.certificate import Certificate
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem, pose
from node_daemon.solve.relaxation import Relaxation
from node_daemon.solve.rounds import Rounds

T = TypeVar("T")

PATIENCE = 1000  # rounds for each hop of the longest route: a tier that takes longer has stalled


class Imprecise(Exception):
    """The numbers cannot carry a tier. Raised at every node in the same exchange."""

    def __init__(self, tier: Problem) -> None:
        free = zip(tier.sources.flows, tier.sources.low < tier.sources.high, strict=True)
        self.flows = [flow.name for flow, is_free in free if is_free]


@dataclass(frozen=True)
class Tier:
    problem: Problem  # in which the flows of higher tiers are held
    root: Certificate  # that solves its relaxation
    anchored: Iterate  # near the solution with bonuses, but for its class prices

    def anchored_start(self) -> Program[Iterate]:
        cheapest = yield from self.problem.routes.cheapest(self.anchored.link_prices)
        return replace(self.anchored, class_prices=cheapest.rows)


def tier_below(tier: Tier, best: Allocation, rounds: Rounds) -> Program[Tier | None]:
    """None if no flows dominate the rest."""
    sources, arcs = tier.problem.sources, best.routes.arcs
    if (kept := (yield from _dominant(tier.problem, best.rates))) is None:
        return None
    held = sources.held(*np.where(kept, best.rates, [sources.low, sources.high]))
    problem = yield from pose(best.routes, held, tier.problem.tol)
    start = Iterate(best.rates, best.arc_rates, np.zeros(arcs.pools), np.zeros(arcs.rows))
    relaxation = Relaxation(problem, start, rounds)
    root = yield from patiently(problem, relaxation.run())
    return Tier(relaxation.problem, root, root.iterate)


def patiently(tier: Problem, program: Program[T]) -> Program[T]:
    found = yield from either(program, idle(PATIENCE * (tier.routes.longest + 2)))
    if found is None:
        raise Imprecise(tier)
    return found


def _dominant(problem: Problem, rates: Floats) -> Program[Mask | None]:
    """The fewest flows that are each worth more than all lesser ones together, if there are any.

    Worths are compared to within a factor of two, so that two agreements are enough.
    """
    sources, tree = problem.sources, problem.routes.tree
    worth = sources.worth(np.where(sources.alphas > 1, rates, problem.reach))
    edges = (yield from tree.largest(worth.max(initial=0))) / 2.0 ** np.arange(1, 54)
    totals = sums_by((-edges).searchsorted(-worth), worth, len(edges) + 1)
    agreed = yield from tree.agree(**{str(place): Sum(part) for place, part in enumerate(totals)})
    lesser = np.cumsum([*vars(agreed).values()][:0:-1])[::-1]  # all under each edge, together
    cuts = edges[(lesser > 0) & (lesser <= edges)]
    return worth > cuts[0] if len(cuts) else None
