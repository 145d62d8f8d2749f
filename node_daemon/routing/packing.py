"""Arrays as payloads. Both ends of a link know the order, so messages hold no names."""

import math
from itertools import pairwise

import numpy as np

from node_daemon.agreement.lockstep import Payloads, PeerError
from node_daemon.model.arrays import Floats

WIRE_FLOAT = np.dtype("<f8")

Spans = list[tuple[int, int, int]]  # of an array: a line, and where its part starts and stops


def spans_of(edges: list[int]) -> Spans:
    """From where each line's part starts, and the last one stops. Empty parts are left out."""
    parts = enumerate(pairwise(edge - edges[0] for edge in edges))
    return [(line, start, stop) for line, (start, stop) in parts if start < stop]


def packed(values: Floats) -> bytes:
    return values.astype(WIRE_FLOAT, copy=False).tobytes()


def unpacked(payloads: Payloads, shape: tuple[int, ...]) -> Floats:
    """The neighbours' payloads, end to end, as one read-only array."""
    try:
        data = b"".join(payloads)
    except TypeError:
        raise PeerError("malformed message: not an array") from None
    if len(data) != WIRE_FLOAT.itemsize * math.prod(shape):
        raise PeerError("malformed message: an array of the wrong length")
    return np.ndarray(shape, WIRE_FLOAT, data)
