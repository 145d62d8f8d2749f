"""Strictly concave utilities as formulas. Unlike an envelope's table, they hold at any size."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from node_daemon.model.arrays import Floats
from node_daemon.model.plan import Flow
from node_daemon.model.utility import AlphaFair, Log


@dataclass(frozen=True)
class Curves:
    """For each flow, U′(r) = weight × ((r + shift) / unit)^−alpha, within [low, high]."""

    weight: Floats
    alpha: Floats
    shift: Floats
    unit: Floats
    low: Floats
    high: Floats

    @classmethod
    def of(cls, flows: Sequence[Flow], low: Floats, high: Floats) -> "Curves":
        """A flow of any other shape must have a fixed rate."""

        def terms(flow: Flow) -> tuple[float, float, float, float]:
            match flow.shape:
                case AlphaFair(alpha, scale) if alpha:
                    return flow.weight / scale, alpha, 0.0, scale
                case Log(scale):
                    return flow.weight / scale, 1.0, scale, scale
            return 1.0, 1.0, 1.0, 1.0

        weight, alpha, shift, unit = np.array(list(map(terms, flows)), float).reshape(-1, 4).T
        return cls(weight, alpha, np.asarray(np.where(high > 0, shift, unit)), unit, low, high)

    def slopes(self, rates: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return self.weight * ((rates + self.shift) / self.unit) ** -self.alpha

    def demand(self, prices: Floats) -> Floats:
        with np.errstate(all="ignore"):
            rates = self.unit * (self.weight / prices) ** (1 / self.alpha) - self.shift
        return np.fmax(np.minimum(rates, self.high), self.low)

    def proximal(self, steps: Floats, near: Floats) -> Callable[[Floats], Floats]:
        """As an envelope table's. Each answer starts from the last, and the first from `near`.

        With y = r + shift it solves y − step × U′ = target + shift by Newton's method, in
        logarithms and with both sides kept positive, where it converges from any start.
        """
        alpha, unit, shift, gain = self.alpha, self.unit, self.shift, steps * self.weight
        y = np.where(near > 0, near, self.high) + shift

        def step_to(targets: Floats) -> Floats:
            nonlocal y
            above, below = np.maximum(targets + shift, 0), np.maximum(-targets - shift, 0)
            with np.errstate(all="ignore"):
                for _ in range(2):
                    pull = gain * (y / unit) ** -alpha
                    left, right = y + below, pull + above
                    better = y * (right / left) ** (1 / (y / left + alpha * pull / right))
                    y = np.where((better > 0) & (better < np.inf), better, y)
            return np.maximum(np.minimum(y - shift, self.high), self.low)

        return step_to
