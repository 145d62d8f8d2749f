"""Flows that are worth so much, alone or together, that a tolerance would hide all the others.

They are settled first. They then keep their rates, and the rest are solved again on their own
scale, as the next *tier*.
"""

from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from node_daemon.agreement.lockstep import Program, both, either, idle
from node_daemon.agreement.tree import Max, Sum, Tree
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
    """None if no flows hide the rest."""
    sources, arcs = tier.problem.sources, best.routes.arcs
    worth = sources.worth(np.where(sources.alphas > 1, best.rates, tier.problem.reach))
    dominant, unopposed = yield from both(
        _dominant(best.routes.tree, worth), _unopposed(tier.problem, worth)
    )
    if (kept := dominant if unopposed is None else unopposed) is None:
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


def _dominant(tree: Tree, worth: Floats) -> Program[Mask | None]:
    """The fewest flows that are each worth more than all lesser ones together, if there are any.

    Worths are compared to within a factor of two, so that two agreements are enough.
    """
    edges = (yield from tree.largest(worth.max(initial=0))) / 2.0 ** np.arange(1, 54)
    totals = sums_by((-edges).searchsorted(-worth), worth, len(edges) + 1)
    agreed = yield from tree.agree(**{str(place): Sum(part) for place, part in enumerate(totals)})
    lesser = np.cumsum([*vars(agreed).values()][:0:-1])[::-1]  # all under each edge, together
    cuts = edges[(lesser > 0) & (lesser <= edges)]
    return worth > cuts[0] if len(cuts) else None


def _unopposed(problem: Problem, worth: Floats) -> Program[Mask | None]:
    """The flows that compete with no other on any path, if the rest are better solved alone.

    They are if they are worth less, or if they could then have exact rates.
    """
    routes, sources = problem.routes, problem.sources
    arcs, out, free = routes.arcs, routes.arcs.out, sources.low < sources.high
    # All that might cross each arc, and how many flows with a choice.
    most = yield from routes.push(np.column_stack([problem.reach, free]), np.ones(len(out.row)))
    contested = (arcs.loads(most[:, 0]) > arcs.capacity) & (arcs.loads(most[:, 1]) > 1)

    def contests(ahead: Floats) -> Floats:
        return out.per_row(ahead + contested[out.pool]).clip(max=1)

    ahead = yield from routes.upstream_by_row(contests)
    rest = free & (contests(ahead)[arcs.flow_row] > 0)
    agreed = yield from routes.tree.agree(
        kept=Sum(worth[~rest].sum()),
        rest=Sum(worth[rest].sum()),
        need_search=Max((rest & ~sources.strictly_concave).any()),
    )
    helps = agreed.kept > agreed.rest or not agreed.need_search
    return ~rest if helps and agreed.kept and agreed.rest else None
