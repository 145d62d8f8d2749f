"""Which flows a link should push down a rung, to free some capacity at least harm."""

import numpy as np

from node_daemon.arrays import Floats, Indices

SMALL_SETS = 3  # victims taken by harm per rate, before the one that frees the rest


def least_harm(needs: Floats, frees: Floats, harms: Floats) -> Floats:
    """For each of `needs`, the harm of the victims that `victims` would choose; inf if none do."""
    order = (harms / frees).argsort(kind="stable")
    options = [_finish(needs, order, taken, frees, harms)[0] for taken in range(SMALL_SETS)]
    return np.where(needs > 0, np.min(options, axis=0), 0.0)


def victims(need: float, frees: Floats, harms: Floats) -> Indices:
    """Flows that together free `need`, the one that need not give all last. All, if too few."""
    order = (harms / frees).argsort(kind="stable")
    too_few = int(frees[order].cumsum().searchsorted(need))
    best, chosen = np.inf, order
    for taken in sorted({*range(min(SMALL_SETS, too_few)), max(too_few - 1, 0), too_few}):
        (harm,), (last,) = _finish(np.array([need]), order, taken, frees, harms)
        if harm < best:
            best, chosen = harm, np.append(order[:taken], last)
    return chosen


def _finish(
    needs: Floats, order: Indices, taken: int, frees: Floats, harms: Floats
) -> tuple[Floats, Indices]:
    """Take the first `taken` of `order`, and then the least harmed flow that frees the rest."""
    first, rest = order[:taken], order[taken:]
    rest = rest[harms[rest].argsort(kind="stable")]
    enough = np.maximum.accumulate(frees[rest]).searchsorted(needs - frees[first].sum())
    return harms[first].sum() + np.append(harms[rest], np.inf)[enough], np.append(rest, 0)[enough]
