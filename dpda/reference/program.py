"""What the two central models share: the network's constraints in cvxpy, and the solvers.

Every variable and row is scaled to about 1, so that a solver's tolerances mean the same in any
unit, and for a small flow beside a large one.
"""

import math
import time
import warnings
from collections.abc import Sequence
from typing import Any, Literal

import cvxpy as cp
import numpy as np
import scs
from numpy.typing import ArrayLike
from scipy import sparse

from dpda.errors import RunError
from dpda.reference.outline import Chain
from dpda.reference.routes import Routes
from dpda.reference.solution import Status
from node_daemon.model.arrays import Floats

Solver = Literal["SCS", "HiGHS"]

FEASIBILITY = 1e-9
SCS_TOLERANCE = 1e-7
SCS_ITERATIONS = 200_000


class Clock:
    def __init__(self, time_limit: float | None) -> None:
        self._start = time.perf_counter()
        self._limit = math.inf if time_limit is None else time_limit

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._start

    @property
    def left(self) -> float:
        return max(self._limit - self.elapsed, 0.0)


class Traffic:
    """Flows' rates, routed over their classes' hops within the links' capacities."""

    def __init__(self, routes: Routes) -> None:
        self._routes = routes
        units, sources = _stop_units(routes), routes.sources
        self._hop_units = np.minimum(units[routes.tail], routes.capacities[routes.link])
        self._hops = cp.Variable(len(routes.link), nonneg=True)
        self.rates = cp.Variable(len(routes.reach), bounds=[routes.min_rates / routes.reach, 1])
        """Each as a share of the flow's reach."""

        leaving = summing(routes.tail, self._hop_units / units[routes.tail], routes.stops)
        arriving = summing(routes.head, self._hop_units / units[routes.head], routes.stops + 1)[:-1]
        entering = summing(sources, routes.reach / units[sources], routes.stops)
        of_link = self._hop_units / routes.capacities[routes.link]
        self._capacity = summing(routes.link, of_link, len(routes.links)) @ self._hops <= 1
        conservation = (leaving - arriving) @ self._hops == entering @ self.rates
        self.constraints = [conservation, self._capacity]

    def hop_rates(self) -> Floats:
        return np.asarray(self._hops.value * self._hop_units)

    def prices(self) -> Floats:
        """In the objective's units per unit of rate."""
        return np.asarray(self._capacity.dual_value.clip(0) / self._routes.capacities)


def _stop_units(routes: Routes) -> Floats:
    """About the most that each stop can hold, and last 1 for the destinations."""
    starting = routes.at_stops(routes.sources, routes.reach)[:-1]
    of_class = np.bincount(routes.traffic_class, starting)[routes.traffic_class]
    entering = starting + routes.at_stops(routes.head, routes.capacities[routes.link])[:-1]
    return np.append(np.minimum.reduce([of_class, entering, routes.most_carried]), 1.0)


class Pieces:
    """The straight pieces of many chains."""

    def __init__(self, chains: Sequence[Chain]) -> None:
        counts = [len(chain.rates) - 1 for chain in chains]
        self.chain = np.repeat(np.arange(len(chains)), counts)
        self.first_rates = np.array([chain.rates[0] for chain in chains])
        self.first_values = np.array([chain.values[0] for chain in chains])
        self.widths = np.concatenate([np.diff(chain.rates) for chain in chains])
        self.rises = np.concatenate([np.diff(chain.values) for chain in chains])


def summing(groups: ArrayLike, factors: Floats, size: int) -> sparse.csr_array:
    """The matrix that adds each entry of a vector, times its factor, to its group's sum."""
    return sparse.csr_array((factors, (groups, np.arange(len(factors)))), (size, len(factors)))


def typical(spans: ArrayLike) -> float:
    """A unit for the objective, from how much each flow's utility can vary."""
    spans = np.asarray(spans)
    # Not far under the largest, lest a crowd of negligible flows make its cost overflow.
    return float(max(np.median(spans), 1e-6 * spans.max())) or 1.0


def check_guarantees(routes: Routes, clock: Clock) -> Status:
    """`converged` if the guarantees fit. Asked of HiGHS alone, whose answer is the sharpest."""
    if not routes.min_rates.any():
        return "converged"
    return solve(cp.Problem(cp.Minimize(0), Traffic(routes).constraints), "HiGHS", clock)


def solve(problem: cp.Problem, solver: Solver, clock: Clock, **options: Any) -> Status:
    """Solve in place, in the time that is left once the problem is compiled."""
    data, chain, inverse = problem.get_problem_data(solver.upper(), solver_opts={})
    if not clock.left:
        return "time_limit"
    if solver == "SCS":
        options |= {"eps_abs": SCS_TOLERANCE, "eps_rel": SCS_TOLERANCE, "max_iters": SCS_ITERATIONS}
        options |= {"linear_solver": "qdldl", "time_limit_secs": min(clock.left, 1e9)}
    else:
        options |= {"time_limit": clock.left, "primal_feasibility_tolerance": FEASIBILITY}
    answer = chain.solve_via_data(problem, data, solver_opts=options)
    if solver == "SCS" and answer["info"]["status_val"] == scs.SIGINT:
        raise KeyboardInterrupt  # SCS swallowed it
    try:
        with warnings.catch_warnings(action="ignore"):  # the status says it all
            problem.unpack_results(answer, chain, inverse)
    except (cp.SolverError, ValueError):
        word = answer["info"]["status"] if solver == "SCS" else answer["model_status"]
        raise RunError(f"{solver} could not solve the central model: {word}") from None
    if problem.status == cp.OPTIMAL:
        return "converged"
    if solver == "HiGHS":
        return "time_limit" if problem.status == cp.USER_LIMIT else "infeasible"
    return "round_limit" if clock.left else "time_limit"
