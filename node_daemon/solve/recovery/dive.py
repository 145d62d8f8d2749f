"""Diving: settle every flow that is between rungs, solve on for a while, and do it again.

Each stage leaves fewer and smaller flows undecided. It suits a backbone, where dozens are.
"""

from collections.abc import Callable

import numpy as np

from node_daemon.agreement.lockstep import Program, during, idle
from node_daemon.model.arrays import ratio
from node_daemon.solve.methods.fast import Fast
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem
from node_daemon.solve.recovery.rounding import ALMOST

STAGE = 4  # rounds in a stage, for each hop of the longest route
STAGES = 20  # at most: on a smooth curve a flow can be held down for ever
UPWARD = 0.7  # of a bridge: a flow further along than this is sent up,
SPREAD = 0.25  # give or take half of this, by luck
FAVOUR = 4.0  # on the utility of a flow sent up. Unlike a hold, it cannot make a stage infeasible.


def dive(
    problem: Problem,
    iterate: Iterate,
    attempt: int,
    negligible: float,
    affords: Callable[[int], bool],
) -> Program[tuple[Problem, Iterate]]:
    """Returns the holds, and a point whose undecided flows are overrated by `negligible` in all."""
    tree = problem.routes.tree
    rounds = STAGE * (problem.routes.longest + 2)
    for stage in range(STAGES):
        sources = problem.sources
        rates = sources.within(iterate.rates)
        below, above = sources.bridges(rates)
        along = ratio(rates - below, above - below)
        undecided = (along > ALMOST) & (along < 1 - ALMOST)
        (overrated,) = yield from tree.agree([sources.overrating(rates)[undecided].sum()])
        if (stage and overrated <= negligible) or not affords(rounds):
            break
        threshold = UPWARD + SPREAD * (sources.luck(attempt, stage) - 0.5)
        up = undecided & (sources.favour == 1) & (along > threshold)
        problem = problem.held(
            sources.low,
            np.select([up, undecided], [above, rates], sources.high),
            np.select([up, undecided], [FAVOUR, 1.0], sources.favour),
        )
        method = Fast(problem, iterate)
        yield from during(idle(rounds, tree.neighbours), method.run())
        iterate = method.current()
    return problem, iterate
