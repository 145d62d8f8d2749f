"""The open ends of a branch-and-bound search, which suits a few flows or equal ones.

The nodes branch only on agreed figures, so all walk the same search tree, each knowing the holds
on its own flows alone.
"""

import heapq
import itertools
import math

import numpy as np

from node_daemon.certificate import Certificate
from node_daemon.lockstep import Program
from node_daemon.methods.iterate import Iterate
from node_daemon.problem import Problem
from node_daemon.utility import Ladder


def overrated(problem: Problem, point: Certificate) -> Program[list[float]]:
    """By how much the relaxation overrates all flows together, and the most overrated one."""
    overrating = problem.sources.overrating(problem.sources.within(point.iterate.rates))
    return problem.routes.tree.agree([overrating.sum()], [overrating.max(initial=0)])


class Branches:
    def __init__(self) -> None:
        self._waiting: list[tuple[float, int, Problem, Iterate]] = []
        self._serials = itertools.count()

    @property
    def best_bound(self) -> float:
        return -self._waiting[0][0] if self._waiting else -math.inf

    def take_best(self) -> tuple[Problem, Iterate]:
        _, _, problem, start = heapq.heappop(self._waiting)
        return problem, start

    def split(self, problem: Problem, point: Certificate, worst: float) -> Program[Problem]:
        """Hold the most overrated flow below and above its rate. Returns the nearer side."""
        sources = problem.sources
        rates = sources.within(point.iterate.rates)
        below, above = sources.bridges(rates)
        chosen = sources.overrating(rates) == worst
        low = np.where(chosen, rates, sources.low)
        for index in np.flatnonzero(chosen):
            if isinstance(shape := sources.flows[index].shape, Ladder):
                low[index] = min(shape.rung_above(rates[index]), above[index])
        near = problem.held(sources.low, np.where(chosen, rates, sources.high))
        far = problem.held(low, sources.high)
        nearer_top = (chosen & (rates - below > above - rates)).any()
        if (yield from problem.routes.tree.agree(maxima=[nearer_top]))[0]:
            near, far = far, near
        heapq.heappush(self._waiting, (-point.upper_bound, next(self._serials), far, point.iterate))
        return near
