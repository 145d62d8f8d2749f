"""Diving: decide the flows with the largest steps, solve on for a while, and go on to smaller.

As in packing, the large pieces are placed first and the small ones fill the gaps. A *step* is the
utility between two rates at which a flow meets its envelope: two rungs, say.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from node_daemon.agreement.lockstep import Program, during, idle
from node_daemon.model.arrays import Floats, marked, ratio
from node_daemon.model.utility import Ladder
from node_daemon.solve.methods.fast import Fast
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem
from node_daemon.solve.recovery import tuning
from node_daemon.solve.sources import Sources

BESIDE = 1e-6  # of a rate: far enough from a knot to be on the next piece


@dataclass(frozen=True)
class Standing:
    """Where each flow's relaxed rate lies."""

    rates: Floats
    below: Floats
    above: Floats
    along: Floats  # from 0 at `below` to 1 at `above`
    steps: Floats  # 0 for a flow that is as good as at one end

    @classmethod
    def of(cls, sources: Sources, rates: Floats) -> "Standing":
        envelopes = sources.envelopes
        rates = envelopes.within(rates)
        below, above = envelopes.bridges(rates)
        along = ratio(rates - below, above - below)
        undecided = (along > tuning.ALMOST) & (along < 1 - tuning.ALMOST)
        steps = (envelopes.values(above) - envelopes.values(below)) / sources.boost
        return cls(rates, below, above, along, steps * undecided)


def stage_rounds(problem: Problem) -> int:
    return tuning.STAGE_ROUNDS * (problem.routes.longest + 2)


def largest_rise(problem: Problem, rates: Floats) -> Program[float]:
    """Of any flow that is undecided."""
    return problem.routes.tree.largest(Standing.of(problem.sources, rates).steps.max(initial=0))


def dive(
    problem: Problem, point: Iterate, attempt: int, tol: float, affords: Callable[[int], bool]
) -> Program[tuple[Problem, Iterate]]:
    """Returns the holds, and the point reached under them. `tol` is in utility."""
    tree, allowed = problem.routes.tree, math.inf
    rounds = stage_rounds(problem)

    def watch(method: Fast) -> Program[float]:
        yield from idle(rounds - 2 * tree.height)
        return (yield from largest_rise(problem, method.current().rates))

    largest, settled_stages = (yield from largest_rise(problem, point.rates)), 0
    for stage in range(tuning.STAGES):
        settled_stages = settled_stages + 1 if stage and not largest else 0
        if settled_stages == tuning.SETTLED_STAGES:
            break
        largest = min(largest or math.inf, allowed)
        if not tuning.SMALLEST_STEP * tol < largest < math.inf or not affords(rounds):
            break
        allowed = tuning.SHRINK * largest
        sources = decide(
            problem.sources, point.rates, largest, problem.sources.draws(attempt, stage)
        )
        problem = replace(problem, sources=sources)
        method = Fast(problem, replace(point, primal_weight=tuning.PRIMAL_WEIGHT))
        largest = yield from during(watch(method), method.run())
        point = method.current()
    return problem, point


def decide(sources: Sources, rates: Floats, largest: float, draws: Floats) -> Sources:
    """Send the flows with large open steps up or down, and let no other take a larger one."""
    standing, envelopes = Standing.of(sources, rates), sources.envelopes
    decided = standing.steps > tuning.LARGE_STEP * largest
    threshold = tuning.ROUND_UP + tuning.ROUND_UP_SPREAD * (draws - 0.5)
    up = decided & (sources.boost == 1) & (standing.along > threshold)
    high = np.where(up, standing.above, np.where(decided, standing.rates, sources.high))
    boost = np.where(up, tuning.BOOST, np.where(decided, 1.0, sources.boost))

    settled = standing.steps == 0
    rates = np.where(standing.along > 0.5, standing.above, standing.below)
    lower, _ = envelopes.bridges(rates * (1 - BESIDE))
    _, upper = envelopes.bridges(np.nextafter(rates * (1 + BESIDE), np.inf))
    here, limit = envelopes.values(rates), largest * sources.boost
    for index in marked(settled & (envelopes.values(upper) - here > limit)):
        flow, high[index] = sources.flows[index], rates[index]
        if isinstance(flow.shape, Ladder):  # it may have smaller rungs under its envelope
            most = flow.utility(rates[index]) + largest
            small = (r for r in flow.shape.rates if r < upper[index] and flow.utility(r) <= most)
            high[index] = max([rates[index], *small])
    at_top = np.minimum(high, envelopes.peak) <= rates
    kept_up = settled & at_top & (here - envelopes.values(lower) > limit)
    return sources.held(sources.low, high, np.where(kept_up, tuning.BOOST, boost))
