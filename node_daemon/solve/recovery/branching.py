"""The open ends of a branch-and-bound search, which suits a few flows or equal ones.

The nodes branch only on agreed figures, so all walk the same search tree, each knowing the holds
on its own flows alone.
"""

import math
from types import SimpleNamespace

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.agreement.tree import Max, Sum
from node_daemon.model.arrays import marked, ratio
from node_daemon.model.utility import Ladder
from node_daemon.solve.certificate import Certificate
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem
from node_daemon.solve.recovery import tuning


def envelope_gaps(problem: Problem, point: Certificate) -> Program[SimpleNamespace]:
    """How far the envelopes are above the true utilities: in `total`, and the `largest`."""
    gaps = problem.sources.envelope_gaps(problem.sources.envelopes.within(point.iterate.rates))
    return problem.routes.tree.agree(total=Sum(gaps.sum()), largest=Max(gaps.max(initial=0)))


class Branches:
    def __init__(self) -> None:
        self._waiting: list[tuple[float, Problem, Iterate]] = []  # each with its bound

    @property
    def best_bound(self) -> float:
        return max((bound for bound, _, _ in self._waiting), default=-math.inf)

    def take_next(self, incumbent: float) -> tuple[float, Problem, Iterate]:
        """The latest branch that promises nearly as much over the `incumbent` as any.

        Equal flows give many branches with one bound, and the latest has the most decided.
        """
        best = self.best_bound
        promise = best - incumbent if -math.inf < incumbent < best else 0.0
        least = best - tuning.NEARLY_BEST * promise
        place = max(place for place, (bound, _, _) in enumerate(self._waiting) if bound >= least)
        return self._waiting.pop(place)

    def split(self, problem: Problem, point: Certificate, largest_gap: float) -> Program[Problem]:
        """Hold one flow below and above its rate. Returns the side that is nearer to that rate.

        Of the flows whose envelope gap matters, it takes the one whose step is
        largest: as in packing, the large pieces are best decided first.
        """
        sources, tree = problem.sources, problem.routes.tree
        rates = sources.envelopes.within(point.iterate.rates)
        below, above = sources.envelopes.bridges(rates)
        gaps, along = sources.envelope_gaps(rates), ratio(rates - below, above - below)
        steps = ratio(gaps, along) * (gaps > tuning.BRANCH_ON * largest_gap)
        largest = yield from tree.largest(steps.max(initial=0))
        chosen = (steps == largest) & (steps > 0)
        low = np.where(chosen, rates, sources.low)
        for index in marked(chosen):
            if isinstance(shape := sources.flows[index].shape, Ladder):
                low[index] = min(shape.rung_above(rates[index]), above[index])
        near = problem.held(sources.low, np.where(chosen, rates, sources.high))
        far = problem.held(low, sources.high)
        if (yield from tree.anyone((along[chosen] > 0.5).any())):
            near, far = far, near
        self._waiting.append((point.upper_bound, far, point.iterate))
        return near
