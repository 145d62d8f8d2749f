"""The rates that the baseline's flows choose among."""

import numpy as np
from scipy.optimize import isotonic_regression

from dpda.reference.outline import Chain
from dpda.reference.routes import Routes
from dpda.scenario import Flow
from node_daemon.model.arrays import Floats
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

    def at(self, prices: Floats) -> tuple[Floats, Floats]:
        """The flows' best responses to these prices, and their utilities."""
        surplus = self._values - prices[:, None] * self._rates
        best = np.arange(len(prices)), surplus.argmax(axis=1)
        return self._rates[best], self._values[best]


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
    widths = np.diff(rates)
    slopes = isotonic_regression(np.diff(values) / widths, weights=widths, increasing=False).x
    envelope = values[0] + np.r_[0, (slopes * widths).cumsum()]
    touching = np.isclose(values, envelope, rtol=1e-9, atol=1e-12)
    return Chain(rates[touching], values[touching])
