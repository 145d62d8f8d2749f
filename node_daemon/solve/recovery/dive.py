"""Diving: decide the flows with the largest rises, solve on for a while, and go on to smaller.

As in packing, the large pieces are placed first and the small ones fill the gaps. A *rise* is the
utility between two rates at which a flow meets its envelope: two rungs, say.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from node_daemon.agreement.lockstep import Program, during, idle
from node_daemon.model.arrays import Floats, ratio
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
    rises: Floats  # 0 for a flow that is as good as at one end

    @classmethod
    def of(cls, sources: Sources, rates: Floats) -> "Standing":
        envelopes = sources.envelopes
        rates = envelopes.within(rates)
        below, above = envelopes.bridges(rates)
        along = ratio(rates - below, above - below)
        undecided = (along > tuning.ALMOST) & (along < 1 - tuning.ALMOST)
        rises = (envelopes.values(above) - envelopes.values(below)) / sources.boost
        return cls(rates, below, above, along, rises * undecided)


def stage_rounds(problem: Problem) -> int:
    return tuning.STAGE_ROUNDS * (problem.routes.longest + 2)


def largest_rise(problem: Problem, rates: Floats) -> Program[float]:
    """Of any flow that is undecided."""
    return problem.routes.tree.largest(Standing.of(problem.sources, rates).rises.max(initial=0))


def dive(
    problem: Problem, point: Iterate, attempt: int, affords: Callable[[int], bool]
) -> Program[tuple[Problem, Iterate]]:
    """Returns the holds, and the point reached under them."""
    tree, allowed = problem.routes.tree, math.inf
    rounds = stage_rounds(problem)

    def watch(method: Fast) -> Program[float]:
        yield from idle(rounds - 2 * tree.height)
        return (yield from largest_rise(problem, method.current().rates))

    largest, decided_for = (yield from largest_rise(problem, point.rates)), 0
    for stage in range(tuning.STAGES):
        decided_for = decided_for + 1 if stage and not largest else 0
        largest = min(largest or math.inf, allowed)
        if decided_for == tuning.DECIDED_STAGES or largest == math.inf or not affords(rounds):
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
    """Send the flows with large open rises up or down, and let no other take a larger one."""
    standing, envelopes = Standing.of(sources, rates), sources.envelopes
    decided = standing.rises > tuning.LARGE_RISE * largest
    threshold = tuning.ROUND_UP + tuning.ROUND_UP_SPREAD * (draws - 0.5)
    up = decided & (sources.boost == 1) & (standing.along > threshold)
    high = np.where(up, standing.above, np.where(decided, standing.rates, sources.high))
    boost = np.where(up, tuning.BOOST, np.where(decided, 1.0, sources.boost))

    # A flow that stands on a rung may not leave it by a larger rise, up or down.
    rates = np.where(standing.along > 0.5, standing.above, standing.below)
    lower, _ = envelopes.bridges(rates * (1 - BESIDE))
    _, upper = envelopes.bridges(np.nextafter(rates * (1 + BESIDE), np.inf))
    here, limit, on_rung = envelopes.values(rates), largest * sources.boost, standing.rises == 0
    high = np.where(on_rung & (envelopes.values(upper) - here > limit), rates, high)
    at_top = np.minimum(high, envelopes.peak) <= rates
    kept_up = on_rung & at_top & (here - envelopes.values(lower) > limit)
    return sources.held(sources.low, high, np.where(kept_up, tuning.BOOST, boost))
