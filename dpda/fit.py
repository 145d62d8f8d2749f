"""Any utility in the paper's form: a polynomial in y = rate^(1/order).

The fit has the least worst error among polynomials with moderate coefficients. Left free, they
reach 10⁶ times the utility for a slightly better fit, and then cancel beyond any SDP solver's
accuracy.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import isotonic_regression, linprog

from dpda.errors import InputError, RunError
from dpda.scenario import Flow, Scenario, limits
from dpda.scenario.faults import quote
from dpda.scenario.utilities import PolynomialSpec
from node_daemon.model.arrays import Floats
from node_daemon.model.utility import (
    RUNG_SLACK,
    Ladder,
    Piecewise,
    Points,
    Polynomial,
    Shape,
    Smooth,
)

DEFAULT_ORDER = 6  # the paper's
LARGEST_TERM = 1e3  # at the top rate, in multiples of the utility's span
TERM_COST = 1e-6  # of two equally good fits, takes the one with the smaller terms
FITTED_RATES = 100
CHECKED_RATES = 4_000
DIGITS = 12


@dataclass(frozen=True)
class Fit:
    """A polynomial, and how far it is from the utility. It is meaningless outside its rates."""

    coefficients: tuple[float, ...]
    min_rate: float
    max_rate: float
    span: float  # the utility's greatest value less its least
    worst_error: float
    worst_rate: float
    envelope_error: float  # the worst between the concave envelopes: all that the relaxation sees

    def share(self, error: float) -> float:
        return error / self.span if self.span else 0.0


@lru_cache(maxsize=1024)
def fit_utility(shape: Shape, min_rate: float, max_rate: float, order: int = DEFAULT_ORDER) -> Fit:
    rates = _rates(shape, min_rate, max_rate, order, CHECKED_RATES)
    values = shape.value(rates)
    if (wild := ~(abs(values) < limits.MAGNITUDE / LARGEST_TERM)).any():
        rate = rates[wild][0]
        remedy = "raise min_rate" if values[wild][0] < 0 else "lower max_rate"
        raise InputError(f"no polynomial can follow the utility at rate {rate:g}; {remedy}")

    target = _without_jumps(shape, min_rate, max_rate)
    samples = _rates(target, min_rate, max_rate, order, FITTED_RATES)
    terms = _minimax((samples / max_rate) ** (1 / order), target.value(samples), order)
    exact = terms / max_rate ** (np.arange(order + 1) / order)
    if abs(exact).max() > limits.MAGNITUDE:
        raise InputError("the coefficients would be too large; state the rates in a smaller unit")
    coefficients = tuple(float(f"{coefficient:.{DIGITS}g}") + 0.0 for coefficient in exact)

    fitted = Polynomial(coefficients).value(rates)
    errors = abs(fitted - values)
    return Fit(
        coefficients,
        min_rate,
        max_rate,
        span=float(np.ptp(values)),
        worst_error=float(errors.max()),
        worst_rate=float(rates[errors.argmax()]),
        envelope_error=float(abs(_envelope(rates, fitted) - _envelope(rates, values)).max()),
    )


def fit_scenario(
    scenario: Scenario,
    order: int = DEFAULT_ORDER,
    progress: Callable[[list[Flow]], Iterable[Flow]] = iter,
) -> tuple[Scenario, dict[str, Fit]]:
    """The scenario with polynomial utilities only, and the fit of each flow that needed one.

    A timeline is left out: its steps could bring back other utilities, or rates that no fit covers.
    """
    unfit = [flow for flow in scenario.flows if not isinstance(scenario.shape(flow), Polynomial)]
    fits: dict[str, Fit] = {}
    named: defaultdict[str, set[Fit]] = defaultdict(set)
    for flow in progress(unfit):
        try:
            fit = fit_utility(scenario.shape(flow), flow.min_rate, scenario.max_rate(flow), order)
        except InputError as error:
            raise InputError(f"flow {quote(flow.name)}: {error}") from None
        fits[flow.name] = fit
        if isinstance(flow.utility, str):
            named[flow.utility].add(fit)

    # A name survives if all its flows share one fit; otherwise each flow holds its own.
    utilities = {n: u for n, u in scenario.utilities.items() if isinstance(u, PolynomialSpec)}
    utilities |= {name: _spec(*shared) for name, shared in named.items() if len(shared) == 1}

    def rewritten(flow: Flow) -> Flow:
        if (fit := fits.get(flow.name)) is None:
            return flow
        utility = flow.utility if flow.utility in utilities else _spec(fit)
        # A table's default max_rate is its last rate; a polynomial's would be another.
        # The fit has the headroom in it already.
        changed = {"utility": utility, "max_rate": fit.max_rate, "headroom": 1.0}
        return flow.model_copy(update=changed)

    flows = tuple(map(rewritten, scenario.flows))
    return scenario.at_start().model_copy(update={"utilities": utilities, "flows": flows}), fits


def _spec(fit: Fit) -> PolynomialSpec:
    return PolynomialSpec(coefficients=fit.coefficients)


def _without_jumps(shape: Shape, low: float, high: float) -> Shape:
    """A ladder with its rungs joined by lines, which has the ladder's own concave envelope.

    A fit to the steps themselves would pass through their middles, and halve the top one's worth.
    """
    if not isinstance(shape, Ladder):
        return shape
    corners = np.unique(np.clip([low, *shape.rates], low, high))
    return Points(tuple(corners), tuple(shape.value(corners)))


def _rates(shape: Shape, low: float, high: float, order: int, number: int) -> Floats:
    """Rates spaced evenly in y, where the polynomial bends, and in r, where the utility does."""
    in_y = np.linspace(low ** (1 / order), high ** (1 / order), number) ** order
    features = np.empty(0)
    if isinstance(shape, Piecewise):
        features = np.outer(shape.rates, [1 - 2 * RUNG_SLACK, 1]).ravel()  # both sides of a jump
    elif isinstance(shape, Smooth):
        # Closing in on each inflection from both sides, since a sigmoid may be all but a jump.
        offsets = np.geomspace(1e-9, 1, number // 4)
        features = np.outer(shape.inflections(), 1 + np.r_[-offsets, offsets]).ravel()
    inner = np.r_[in_y[1:-1], features]
    return np.unique(np.r_[np.linspace(low, high, number), inner.clip(low, high)])


def _minimax(y: Floats, values: Floats, order: int) -> Floats:
    """Coefficients for y in [0, 1], by an LP in their positive and negative parts and the error."""
    least, span = values.min(), np.ptp(values) or 1.0
    target = (values - least) / span
    powers, error = np.vander(y, order + 1, increasing=True), np.ones((len(y), 1))
    answer = linprog(
        np.r_[np.full(2 * (order + 1), TERM_COST), 1.0],
        A_ub=np.block([[powers, -powers, -error], [-powers, powers, -error]]),
        b_ub=np.r_[target, -target],
        bounds=(0, LARGEST_TERM),
    )
    if not answer.success:
        raise RunError(f"HiGHS could not fit the utility: {answer.message}")
    positive, negative = answer.x[:-1].reshape(2, -1)
    terms: Floats = span * (positive - negative)
    terms[0] += least
    return terms


def _envelope(rates: Floats, values: Floats) -> Floats:
    """The least non-decreasing concave curve above these points."""
    if len(rates) == 1:
        return values
    widths = np.diff(rates)
    slopes = isotonic_regression(np.diff(values) / widths, weights=widths, increasing=False).x
    return np.asarray(values[0] + np.r_[0, np.cumsum(slopes.clip(0) * widths)])
