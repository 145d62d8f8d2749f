"""The rates that the baseline's flows choose among."""

import numpy as np
from scipy.optimize import isotonic_regression

from dpda.reference.outline import Chain
from dpda.reference.routes import Routes
from dpda.scenario import Flow
from node_daemon.model.arrays import Floats, Indices, Mask
from node_daemon.model.utility import Ladder, Piecewise, Shape

CURVE_GRID = np.union1d(np.geomspace(1e-9, 1, 64), np.linspace(0, 1, 192))  # of a curve's range


class Demand:
    def __init__(self, routes: Routes) -> None:
        self.rungs = [
            _rungs(flow, routes.scenario.shape(flow), reach)
            for flow, reach in zip(routes.flows, routes.reach, strict=True)
        ]
        """For each flow, its rates in order, with their utilities."""
        width = max(len(own.rates) for own in self.rungs)
        self._rates, self._values = (
            np.array([np.pad(row, (0, width - len(row)), "edge") for row in rows])
            for rows in zip(*self.rungs, strict=True)
        )
        # The prices at which each rung gives way to the one below, and last to none above.
        self._limits = np.full((len(self.rungs), width + 1), -np.inf)
        for limits, own in zip(self._limits, self.rungs, strict=True):
            limits[: len(own.rates)] = np.inf, *envelope_slopes(*own)

    def ranges(self, flows: Indices, prices: Floats) -> tuple[Floats, Floats, Floats]:
        """Some flows' best responses, and the least and greatest prices at which those hold."""
        best = (self._limits[flows] > prices[:, None]).argmin(axis=1) - 1
        return self._rates[flows, best], self._limits[flows, best + 1], self._limits[flows, best]

    def at(self, prices: Floats) -> tuple[Floats, Floats]:
        """The flows' best responses to these prices, and their utilities."""
        surplus = self._values - prices[:, None] * self._rates
        best = np.arange(len(prices)), surplus.argmax(axis=1)
        return self._rates[best], self._values[best]


class Choices:
    """Best responses with hysteresis: a flow keeps its rate until its price is well past the range
    in which that rate is the best."""

    def __init__(self, demand: Demand, hysteresis: float) -> None:
        self._demand, self._margin = demand, 1 + hysteresis
        self.rates, self._cheapest, self._dearest = np.zeros((3, len(demand.rungs)))

    def follow(self, prices: Floats, on: Mask, arrived: Mask) -> None:
        """Flows that are not on send nothing."""
        flows = np.flatnonzero(
            on & (arrived | (prices < self._cheapest) | (prices > self._dearest))
        )
        self.rates = self.rates * on
        if flows.size:
            self.rates[flows], cheapest, dearest = self._demand.ranges(flows, prices[flows])
            self._cheapest[flows] = cheapest / self._margin
            self._dearest[flows] = dearest * self._margin


def _rungs(flow: Flow, shape: Shape, high: float) -> Chain:
    """A ladder's own. For any other utility, the points of a grid that lie on its envelope."""
    low = flow.min_rate
    corners = shape.rates if isinstance(shape, Piecewise) else ()
    grid = () if isinstance(shape, Ladder) else low + (high - low) * CURVE_GRID
    rates = np.unique(np.clip([low, *corners, *grid], low, high))
    rates = rates[np.isfinite(shape.value(rates))]
    values = flow.weight * shape.value(rates)
    if isinstance(shape, Ladder) or len(rates) == 1:
        return Chain(rates, values)
    envelope = values[0] + np.r_[0, (envelope_slopes(rates, values) * np.diff(rates)).cumsum()]
    touching = np.isclose(values, envelope, rtol=1e-9, atol=1e-12)
    return Chain(rates[touching], values[touching])


def envelope_slopes(rates: Floats, values: Floats) -> Floats:
    widths = np.diff(rates)
    if not widths.size:
        return widths
    fitted = isotonic_regression(np.diff(values) / widths, weights=widths, increasing=False)
    return np.asarray(fitted.x)
