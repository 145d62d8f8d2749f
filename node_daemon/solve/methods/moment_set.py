"""The paper's set A_s, and the Euclidean projection onto it: a small SDP, solved by SCS.

A point is (x, m, r): the first hops' rates, the moments m_0 … m_ℓ of y = rate^(1/ℓ), and the
flow's rate. It lies in the set when

    0 ≤ x ≤ capacities,   Σ x = r,   min_rate ≤ r ≤ max_rate,   m_ℓ ≤ r,

and m holds the moments of a distribution on [a, b] = [min_rate^(1/ℓ), max_rate^(1/ℓ)], which
takes two PSD blocks. The paper's m_j ≤ r^(j/ℓ) follow from these by Jensen's inequality.

Distance is measured on the point as given. The solver works in better-conditioned coordinates,
which change neither the set nor the projection.
"""

import signal
from typing import Any

import numpy as np
import scs
from numpy.polynomial import chebyshev
from scipy import sparse

from node_daemon.model.arrays import Floats

TOLERANCE = 1e-9
THINNEST_AXIS = 1e-2  # axes of the set that are thinner than this are not stretched any further
SETTINGS = {
    "linear_solver": "qdldl",  # MKL is slower at this size, and costs memory
    "verbose": False,
    "scale": 1.0,
    "max_iters": 2_000,
    "eps_abs": TOLERANCE,
    "eps_rel": TOLERANCE,
    "eps_infeas": 0.0,  # the set is neither empty nor unbounded, however far the point
}
NEAR_A_STALL = 0.05  # of the set's size: such a point would stall too, so it skips the first tries
# Tried in turn, from cold, when a solve stalls. SCS seldom stalls on one point in two ways.
RETRIES: tuple[dict[str, Any], ...] = (
    {},
    {"normalize": False},
    {"acceleration_lookback": 0, "max_iters": 10_000},
    {"eps_abs": 1e-6, "eps_rel": 1e-6, "max_iters": 20_000},
    {"eps_abs": 1e-6, "eps_rel": 1e-6, "max_iters": 20_000, "normalize": False},
    {"eps_abs": 1e-5, "eps_rel": 1e-5, "max_iters": 100_000, "acceleration_lookback": 0},
)


class ProjectionError(ArithmeticError):
    """The projection could not be computed."""


class MomentSet:
    """One flow's set. Each projection starts from the one before."""

    def __init__(
        self, order: int, min_rate: float, max_rate: float, first_hop_capacities: Floats
    ) -> None:
        hops = len(first_hop_capacities)
        self._hop_limits = np.minimum(first_hop_capacities, max_rate)
        self._rate_limits = (min_rate, max_rate)
        reach = min(max_rate, float(self._hop_limits.sum()))
        self._unit = reach or 1.0
        # Where the rate has no room, m_ℓ ≤ r leaves one distribution: all its mass at a.
        top = max_rate if reach > min_rate else min_rate
        to_moments = _chebyshev_to_monomial(order, min_rate ** (1 / order), top ** (1 / order))
        to_moments /= self._unit
        axes = _principal_axes(to_moments[1:, 1:])

        # The solver's variables v are the hop rates and the Chebyshev moments along `axes`.
        # They stand for the point unit · (origin + basis · v), so m_0 = 1 and Σ x = r for free.
        self._origin = np.r_[np.zeros(hops), to_moments[:, 0], 0.0]
        self._basis = np.zeros((hops + order + 2, hops + order))
        self._basis[:hops, :hops] = np.eye(hops)
        self._basis[hops:-1, hops:] = to_moments[:, 1:] @ axes
        self._basis[-1, :hops] = 1.0

        # Each constraint says that `offset + rows · v` lies in a cone.
        hop_rates, last_moment, rate = self._basis[:hops], self._basis[-2], self._basis[-1]
        constraints: list[tuple[Floats | float, Floats]] = [
            (np.zeros(hops), hop_rates),
            (self._hop_limits / self._unit, -hop_rates),
            (-min_rate / self._unit, rate),
            (max_rate / self._unit, -rate),
            (-self._origin[-2], rate - last_moment),
        ]
        sides = []
        for weight in _interval_weights(order):
            side, block = _weighted_moment_matrix(order, weight)
            sides.append(side)
            constraints.append((block[:, 0], np.pad(block[:, 1:] @ axes, ((0, 0), (hops, 0)))))
        self._cones = {"l": 2 * hops + 3, "s": sides}
        self._problem = {
            "P": sparse.csc_matrix(np.triu(self._basis.T @ self._basis)),
            "A": sparse.csc_matrix(-np.vstack([rows for _, rows in constraints])),
            "b": np.hstack([offset for offset, _ in constraints]),
        }
        self._stalled_at = np.zeros(hops + order)
        self._solver = self._new_solver(self._stalled_at)
        self._rescuer: scs.SCS | None = None  # the one that got past the last stall

    def project(self, point: Floats) -> Floats:
        """The nearest point of the set to [first-hop rates…, m_0 … m_order, r]."""
        if not np.isfinite(point).all():
            raise ProjectionError("the point to project is not finite")
        variables = self._solve((self._origin - point / self._unit) @ self._basis)
        nearest: Floats = self._unit * (self._origin + self._basis @ variables)
        # The solver meets bounds only to its tolerance, and a rate must never be negative.
        hop_rates = nearest[: len(self._hop_limits)]
        hop_rates.clip(0.0, self._hop_limits, out=hop_rates)
        nearest[-1] = min(max(hop_rates.sum(), self._rate_limits[0]), self._rate_limits[1])
        return nearest

    def _solve(self, cost: Floats) -> Floats:
        solver = self._solver
        if self._rescuer and abs(cost - self._stalled_at).max() < NEAR_A_STALL:
            solver = self._rescuer
        solver.update(c=cost)
        variables, status = _run(solver)
        if variables is not None:
            return variables
        # A stalled solver has adapted itself to the stall, so later points get a new one.
        self._solver, self._stalled_at = self._new_solver(cost), cost
        for changes in RETRIES:
            self._rescuer = self._new_solver(cost, **changes)
            variables, status = _run(self._rescuer)
            if variables is not None:
                return variables
        raise ProjectionError(f"SCS could not project onto the moment set: {status}")

    def _new_solver(self, cost: Floats, **changes: Any) -> scs.SCS:
        return scs.SCS(self._problem | {"c": cost}, self._cones, **(SETTINGS | changes))


def _run(solver: scs.SCS) -> tuple[Floats | None, str]:
    """The solution, if there is one, and SCS's word on it."""
    answer = solver.solve()
    code = answer["info"]["status_val"]
    if code == scs.SIGINT:
        signal.raise_signal(signal.SIGINT)  # SCS swallowed it; it was meant for the process
    solved = code == scs.SOLVED and np.isfinite(answer["x"]).all()
    return (answer["x"] if solved else None), answer["info"]["status"]


def _chebyshev_to_monomial(order: int, low: float, high: float) -> Floats:
    """The matrix whose row j is y^j in the Chebyshev basis of [low, high]."""
    y = [(high + low) / 2, (high - low) / 2]
    return _stacked([chebyshev.chebpow(y, j, maxpower=order) for j in range(order + 1)], order)


def _principal_axes(matrix: Floats) -> Floats:
    """Columns that `matrix` maps to orthogonal vectors, of length 1 unless very short."""
    _, lengths, directions = np.linalg.svd(matrix)
    return np.asarray(directions.T / np.maximum(lengths, THINNEST_AXIS))


def _interval_weights(order: int) -> list[list[float]]:
    """With [a, b] mapped to u in [-1, 1]: 1 ± u for odd order, else 1 and 1 - u²."""
    return [[1.0, 1.0], [1.0, -1.0]] if order % 2 else [[1.0], [0.5, 0.0, -0.5]]


def _weighted_moment_matrix(order: int, weight: list[float]) -> tuple[int, Floats]:
    """The side of the matrix E[weight · T_i · T_j], and its entries in the Chebyshev moments.

    Entries come in SCS's order: the lower triangle by columns, off-diagonals times √2.
    """
    side = int(order - len(weight) + 1) // 2 + 1
    basis = np.eye(side)
    entries = [
        chebyshev.chebmul(weight, chebyshev.chebmul(basis[i], basis[j])) * (1 if i == j else 2**0.5)
        for j in range(side)
        for i in range(j, side)
    ]
    return side, _stacked(entries, order)


def _stacked(series: list[Any], order: int) -> Floats:
    return np.array([np.pad(terms, (0, order + 1 - len(terms))) for terms in series])
