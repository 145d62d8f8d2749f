"""Names for the array types used throughout."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def ratio(top: Floats | float, bottom: Floats, otherwise: float = 0.0) -> Floats:
    """`top / bottom`, or `otherwise` where `bottom` is not positive."""
    quotients = np.full(bottom.shape, otherwise)
    np.divide(top, bottom, out=quotients, where=bottom > 0)
    return quotients


def marked(mask: Mask) -> list[int]:
    """The indices to loop over."""
    indices: list[int] = np.flatnonzero(mask).tolist()
    return indices
