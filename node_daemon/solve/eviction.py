"""Which flows a link should cut, to free some capacity at least harm."""

from collections.abc import Callable

import numpy as np

from node_daemon.model.arrays import Floats, Indices

SMALL_SETS = 3  # victims taken by harm per rate, before the one that frees the rest


# From a link's excess, what each flow can give and its harm, to what each must give.
ShareOut = Callable[[float, Floats, Floats], Floats]


def flattest_first(excess: float, can_give: Floats, slopes: Floats) -> Floats:
    """For flows that lose in proportion to their cut."""
    return _in_turn(excess, can_give, slopes.argsort(kind="stable"))


def fewest_rungs(excess: float, can_give: Floats, harms: Floats) -> Floats:
    """For flows that lose a whole rung by any cut. Those with no rung to lose give first."""
    harmless = np.where(harms == 0, can_give, 0.0)
    freely = float(harmless.sum())
    if freely >= excess:
        return harmless * (excess / freely)
    rigid = np.flatnonzero(can_give > harmless)
    chosen = rigid[_victims(excess - freely, can_give[rigid], harms[rigid])]
    return harmless + _in_turn(excess - freely, can_give, chosen)


def _in_turn(excess: float, can_give: Floats, order: Indices) -> Floats:
    taken, gives = np.zeros(len(can_give)), can_give[order]
    taken[order] = (excess - (gives.cumsum() - gives)).clip(0, gives)
    return taken


def least_harm(needs: Floats, frees: Floats, harms: Floats) -> Floats:
    """For each of `needs`, the harm of freeing it by a few rungs; inf if a few cannot."""
    order = (harms / frees).argsort(kind="stable")
    options = [_finish(needs, order, taken, frees, harms)[0] for taken in range(SMALL_SETS)]
    return np.where(needs > 0, np.min(options, axis=0), 0.0)


def _victims(need: float, frees: Floats, harms: Floats) -> Indices:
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
