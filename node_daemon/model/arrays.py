"""Names for the array types used throughout."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

NOISE = 1e-14  # of a figure: what rounding leaves of it after some sums


def ratio(top: Floats | float, bottom: Floats, otherwise: float = 0.0) -> Floats:
    """`top / bottom`, or `otherwise` where `bottom` is not positive."""
    quotients = np.empty(bottom.shape)
    quotients.fill(otherwise)
    np.divide(top, bottom, out=quotients, where=bottom > 0)
    return quotients


def sums_by(groups: Indices, values: Floats, count: int) -> Floats:
    """The sum of `values` in each of `count` groups. Columns are summed apart."""
    if values.ndim == 1:
        return np.bincount(groups, values, count).astype(float, copy=False)
    sums = np.zeros((count, values.shape[1]))
    np.add.at(sums, groups, values)
    return sums


def first_least_by(groups: Indices, *keys: Floats | Mask) -> Indices:
    """In each group that has members, the one with the least key. Later keys break ties."""
    order = np.lexsort((*reversed(keys), groups))
    ordered, first = groups[order], np.ones(len(order), bool)
    np.not_equal(ordered[1:], ordered[:-1], out=first[1:])
    return order[first]


def marked(mask: Mask) -> list[int]:
    """The indices to loop over."""
    indices: list[int] = mask.nonzero()[0].tolist()
    return indices
