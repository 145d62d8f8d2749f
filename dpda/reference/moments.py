"""The paper's moment relaxation of one polynomial utility, in cvxpy."""

import cvxpy as cp
import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.polynomial.chebyshev import chebvander

from node_daemon.model.arrays import Floats
from node_daemon.model.utility import Polynomial as PolynomialUtility


class Moments:
    """The moments of a distribution of y = rate^(1/ℓ), on [min_rate^(1/ℓ), max_rate^(1/ℓ)].

    They are taken in the Chebyshev basis of that interval: the paper's set under a linear map,
    and one on which SCS stays accurate when the coefficients are large.
    """

    def __init__(self, shape: PolynomialUtility, weight: float, low: float, high: float) -> None:
        self._order = order = shape.order
        a, b = low ** (1 / order), high ** (1 / order)
        u = Chebyshev([0, 1])
        y = (a + b) / 2 + (b - a) / 2 * u
        self._moments = cp.Variable(order)  # the zeroth is 1

        terms = self._terms(weight * Polynomial(shape.coefficients)(y))
        self.span = float(abs(terms[1:]).sum())
        """About how much the utility varies."""
        self.utility = self._mean(terms)
        self.mean_rate = self._mean(self._terms(y**order))
        weights = [1 + u, 1 - u] if order % 2 else [u**0, 1 - u**2]
        self.constraints = [self._moment_matrix(weight) >> 0 for weight in weights]

    def _moment_matrix(self, weight: Chebyshev) -> cp.Expression:
        """The means of weight · T_i · T_j, for as many i and j as the order allows."""
        side = (self._order - weight.degree()) // 2 + 1
        # A polynomial's terms follow from its values at as many points.
        points = np.cos(np.linspace(0, np.pi, self._order + 1))
        basis = chebvander(points, side - 1)
        products = np.einsum("p,pi,pj->pij", weight(points), basis, basis).reshape(len(points), -1)
        terms = np.linalg.solve(chebvander(points, self._order), products).T.round(12)
        return cp.reshape(self._mean(terms), (side, side), order="C")

    def _terms(self, series: Chebyshev) -> Floats:
        return np.pad(series.coef, (0, self._order + 1 - len(series.coef)))

    def _mean(self, terms: Floats) -> cp.Expression:
        return terms[..., 0] + terms[..., 1:] @ self._moments
