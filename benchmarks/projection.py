"""The projection onto the moment set: SCS called directly, against SCS behind cvxpy.

Both project the same points, at the same tolerance and each warm-started from its last. The
points are those of a source with the paper's utility, under a price that rises and falls.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from math import comb
from typing import Any

import cvxpy as cp
import numpy as np

from benchmarks.common import print_table
from node_daemon.model.arrays import Floats
from node_daemon.solve.methods.moment_set import TOLERANCE, MomentSet

COEFFICIENTS = np.array([0, 1.763, -20.718, 88.568, -169.102, 145.167, -44.677])
ORDER, MAX_RATE, FIRST_HOPS = 6, 10.0, np.array([10.0, 10.0])
STEP = 0.3
REPEATS = 3


@dataclass(frozen=True)
class Figures:
    direct_microseconds: float
    cvxpy_microseconds: float
    ratio: float
    largest_difference: float


class CvxpyMomentSet:
    """`MomentSet` as a parametrised cvxpy problem, compiled once."""

    def __init__(
        self, order: int, min_rate: float, max_rate: float, capacities: Floats, **options: Any
    ) -> None:
        self._options = options
        a, b = min_rate ** (1 / order), max_rate ** (1 / order)
        centre, radius = (a + b) / 2, (b - a) / 2
        # Moments of u = (y - centre) / radius, whose Hankel matrices are better conditioned.
        centred = cp.Variable(order + 1)
        binomials = [
            [comb(j, k) * centre ** max(j - k, 0) * radius**k for k in range(order + 1)]
            for j in range(order + 1)
        ]
        moments = np.array(binomials) @ centred
        hops, rate = cp.Variable(len(capacities), nonneg=True), cp.Variable()

        def hankel(first: int, side: int) -> cp.Expression:
            return centred[first + np.add.outer(range(side), range(side))]

        half = order // 2
        if order % 2:
            blocks = [hankel(0, half + 1) + sign * hankel(1, half + 1) for sign in (1, -1)]
        else:
            blocks = [hankel(0, half + 1), hankel(0, half) - hankel(2, half)]
        constraints = [block >> 0 for block in blocks]
        constraints += [centred[0] == 1, moments[order] <= rate, hops <= capacities]
        constraints += [cp.sum(hops) == rate, min_rate <= rate, rate <= max_rate]
        self._nearest = cp.hstack([hops, moments, rate])
        self._point = cp.Parameter(self._nearest.size)
        distance = cp.sum_squares(self._nearest - self._point)
        self._problem = cp.Problem(cp.Minimize(distance), constraints)

    def project(self, point: Floats) -> Floats:
        self._point.value = point
        self._problem.solve(**self._options)
        return np.asarray(self._nearest.value)


def measure(projections: int = 300) -> Figures:
    points = _points(projections)
    same: dict[str, Any] = {"eps_abs": TOLERANCE, "eps_rel": TOLERANCE, "solver": cp.SCS}
    direct = MomentSet(ORDER, 0.0, MAX_RATE, FIRST_HOPS)
    modelled = CvxpyMomentSet(
        ORDER, 0.0, MAX_RATE, FIRST_HOPS, linear_solver="qdldl", warm_start=True, **same
    )
    ours, our_answers = _timed(direct.project, points)
    theirs, their_answers = _timed(modelled.project, points)
    difference = float(abs(our_answers - their_answers).max())
    return Figures(ours, theirs, theirs / ours, difference)


def _points(number: int) -> list[Floats]:
    moment_set, points = MomentSet(ORDER, 0.0, MAX_RATE, FIRST_HOPS), []
    iterate = np.zeros(len(FIRST_HOPS) + ORDER + 2)
    for round_ in range(number):
        prices = 0.6 + 0.5 * np.sin(round_ / np.array([20, 31]))
        points.append(iterate + STEP * np.r_[-prices, COEFFICIENTS, 0])
        iterate = moment_set.project(points[-1])
    return points


def _timed(project: Callable[[Floats], Floats], points: list[Floats]) -> tuple[float, Floats]:
    """Microseconds a projection, in the best of a few passes: the first also pays to compile."""
    passes = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        answers = [project(point) for point in points]
        passes.append(time.perf_counter() - start)
    return 1e6 * min(passes) / len(points), np.array(answers)


def main() -> None:
    figures = measure()
    row = {
        "SCS directly (µs)": f"{figures.direct_microseconds:.0f}",
        "through cvxpy (µs)": f"{figures.cvxpy_microseconds:.0f}",
        "ratio": f"{figures.ratio:.1f}",
        "largest difference": f"{figures.largest_difference:.1e}",
    }
    print_table(list(row), [list(row.values())])


if __name__ == "__main__":
    main()
