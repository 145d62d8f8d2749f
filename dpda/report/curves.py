"""A utility and its concave envelope, as lines to draw."""

import numpy as np
from msgspec import Struct

from dpda.report.formatting import rounded
from node_daemon.model.arrays import Floats
from node_daemon.model.envelope import Envelope, envelope_of
from node_daemon.model.utility import Ladder, Piecewise, Shape

SAMPLES = 48
NEARLY_ALL = 0.995  # of the utility to be had: beyond that rate a curve shows nothing new
MARGIN = 1.2
COARSE = 1.0  # slope error. Bridges are exact whatever it is, and arcs are sampled here.


class Line(Struct, frozen=True, array_like=True):
    rates: list[float]
    values: list[float]


class Curve(Struct, frozen=True):
    """Before a flow's weight."""

    utility: Line
    envelope: Line


def curve_of(shape: Shape, low: float, high: float, rates: list[float]) -> Curve:
    """The curve for flows limited to [low, high], drawn wide enough to hold their `rates`."""
    envelope = envelope_of(shape, low, high, COARSE)
    right = MARGIN * max([_saturation(envelope), *rates]) or high
    if isinstance(shape, Piecewise):
        samples = np.unique(np.clip([0.0, *shape.rates, right], 0.0, right))
    else:
        right = min(right, high)
        # Denser towards zero, where roots and logarithms bend most.
        samples = right * np.linspace(0, 1, SAMPLES) ** 1.5
        if not np.isfinite(shape.value(0.0)):
            left = min([right / 20, *(rate / MARGIN for rate in rates if rate > 0)])
            samples = np.geomspace(left, right, SAMPLES)
        samples = np.union1d(samples, _bridge_ends(envelope).clip(samples[0], right))

    allowed = np.unique(samples.clip(low, high))
    return Curve(_utility(shape, samples), _line(allowed, _heights(envelope, allowed)))


def _saturation(envelope: Envelope) -> float:
    gains = envelope.values - envelope.values[0]
    if isinstance(envelope.shape, Piecewise) or not np.isfinite(envelope.shape.value(0.0)):
        return float(envelope.rates[-1])
    return float(envelope.rates[np.argmax(gains >= NEARLY_ALL * gains[-1])])


def _bridge_ends(envelope: Envelope) -> Floats:
    bridges = ~envelope.follows
    return np.concatenate([envelope.rates[:-1][bridges], envelope.rates[1:][bridges]])


def _heights(envelope: Envelope, rates: Floats) -> Floats:
    """On a bridge the chord is the higher of the two, and on an arc the utility is."""
    chords = np.interp(rates, envelope.rates, envelope.values)
    return np.asarray(np.maximum(chords, envelope.shape.value(rates)))


def _utility(shape: Shape, rates: Floats) -> Line:
    values = shape.value(rates)
    if isinstance(shape, Ladder):  # level up to each rung, then straight up
        return _line(rates.repeat(2)[1:-1], values.repeat(2)[:-2])
    return _line(rates, values)


def _line(rates: Floats, values: Floats) -> Line:
    finite = np.isfinite(values)
    return Line(*(list(map(rounded, part[finite].tolist())) for part in (rates, values)))
