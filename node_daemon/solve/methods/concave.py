"""The `fast` method where all utilities are strictly concave.

Rates and prices can then span many powers of ten, and a small one hangs on the last digits of the
large. So each takes its size from how far it has lately moved. Those that have come to rest
shrink, which lengthens their neighbours' steps until they too arrive. This needs no agreement.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NoReturn

import numpy as np

from node_daemon.agreement.lockstep import Program, idle
from node_daemon.model.arrays import NOISE, Floats, ratio
from node_daemon.solve.methods.fast import CHECK_EVERY, Fast
from node_daemon.solve.methods.iterate import Iterate, Trace
from node_daemon.solve.methods.scaling import Scaling
from node_daemon.solve.problem import Problem


class Concave(Fast):
    @classmethod
    def begin(cls, problem: Problem, start: Iterate, trace: Trace | None) -> Program["Concave"]:
        arcs, usual = problem.routes.arcs, problem.scale.price
        at_rows, at_links = abs(start.class_prices) + usual, start.link_prices + usual
        scaling = start.scaling or (
            yield from Scaling.of(arcs, problem.sizes, problem.reach, at_rows, at_links)
        )
        rates = np.minimum(start.rates, problem.reach)
        return cls(problem, replace(start, rates=rates, primal_weight=1.0, scaling=scaling), trace)

    def _proximal_map(self, steps: Floats) -> Callable[[Floats], Floats]:
        return self._problem.curves.proximal(steps, self._image[self._ends[0] : self._primal])

    def _restarts(self) -> Program[NoReturn]:
        arcs, scale = self._arcs, self._problem.scale
        # What stands at zero must still be able to start.
        unit = self._problem.curves.shift
        least = [arcs.capacity[arcs.all.pool], unit, np.full(arcs.rows + arcs.pools, scale.least)]
        floor = np.concatenate(least)
        while True:
            before, now = self._image.copy(), self._scaling
            yield from idle(CHECK_EVERY - 1)
            sizes = np.concatenate([now.arc_rates, now.rates, now.class_prices, now.link_prices])
            sizes *= np.sqrt(ratio(abs(self._image - before), sizes).clip(0.1, 100))
            sizes = np.maximum(sizes, NOISE / 10 * np.maximum(abs(self._image), floor))
            self._rescale((yield from Scaling.of(arcs, *np.split(sizes, self._ends[:-1]))))
            self._restart_due = True
