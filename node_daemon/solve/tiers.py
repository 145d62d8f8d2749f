"""Flows that are worth so much that a tolerance of the whole would hide all the others."""

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.agreement.tree import Sum
from node_daemon.model.arrays import Floats, Mask, sums_by
from node_daemon.solve.problem import Problem


def dominant(problem: Problem, rates: Floats) -> Program[Mask | None]:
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
