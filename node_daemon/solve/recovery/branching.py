"""The open ends of a branch-and-bound search, which suits a few flows or equal ones.

The nodes branch only on agreed figures, so all walk the same search tree, each knowing the holds
on its own flows alone.
"""

import math

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.agreement.tree import Sum
from node_daemon.model.arrays import marked, ratio
from node_daemon.model.utility import Ladder
from node_daemon.solve.certificate import Certificate
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem
from node_daemon.solve.recovery import tuning


def envelope_gap(problem: Problem, point: Certificate) -> Program[float]:
    """How far the envelopes are above the true utilities, in all."""
    gaps = problem.sources.envelope_gaps(problem.sources.envelopes.within(point.iterate.rates))
    return float((yield from problem.routes.tree.agree(total=Sum(gaps.sum()))).total)


class Branches:
    def __init__(self) -> None:
        self._waiting: list[tuple[float, Problem, Iterate]] = []  # each with its bound

    @property
    def best_bound(self) -> float:
        return max((bound for bound, _, _ in self._waiting), default=-math.inf)

    def keep(self, problem: Problem, point: Certificate) -> None:
        """To take up later, unless an allocation has reached its bound by then."""
        self._waiting.append((point.upper_bound, problem, point.iterate))

    def take_next(self, incumbent: float) -> tuple[float, Problem, Iterate]:
        """The latest branch that promises nearly as much over the `incumbent` as any.

        Equal flows give many branches with one bound, and the latest has the most decided.
        """
        best = self.best_bound
        promise = best - incumbent if -math.inf < incumbent < best else 0.0
        least = best - tuning.NEARLY_BEST * promise
        place = max(place for place, (bound, _, _) in enumerate(self._waiting) if bound >= least)
        return self._waiting.pop(place)

    def split(self, problem: Problem, point: Certificate) -> Program[Problem]:
        """Hold one flow below and above its rate. Returns the side that is nearer to that rate.

        It takes the flow with the largest rise: as in packing, large pieces are best decided first.
        """
        sources, tree = problem.sources, problem.routes.tree
        rates = sources.envelopes.within(point.iterate.rates)
        below, above = sources.envelopes.bridges(rates)
        gaps, along = sources.envelope_gaps(rates), ratio(rates - below, above - below)
        rises = ratio(gaps, along) * (
            gaps > problem.tol * point.magnitude / (2 * problem.scale.flows)
        )
        chosen = (rises == (yield from tree.largest(rises.max(initial=0)))) & (rises > 0)
        low = np.where(chosen, rates, sources.low)
        for index in marked(chosen):
            if isinstance(shape := sources.flows[index].shape, Ladder):
                low[index] = min(shape.rung_above(rates[index]), above[index])
        near = problem.held(sources.low, np.where(chosen, rates, sources.high))
        far = problem.held(low, sources.high)
        if (yield from tree.anyone((along[chosen] > 0.5).any())):
            near, far = far, near
        self.keep(far, point)
        return near
