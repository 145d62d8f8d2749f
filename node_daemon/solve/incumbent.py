"""The best bound and the best allocation so far, and how allocations are compared."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.agreement.tree import Max, Sum
from node_daemon.model.arrays import Floats, Mask
from node_daemon.model.plan import NOTICEABLE_CHANGE
from node_daemon.routing.routes import Routes
from node_daemon.solve.allocation import Allocation, pushed
from node_daemon.solve.certificate import Certificate
from node_daemon.solve.sources import Sources

# Of the charge for lowering every flow: the most that an allocation is charged. So at the default
# price, one that disturbs less is never preferred to one that is 0.4% better.
MOST_CHARGED = 0.04


@dataclass(frozen=True)
class Candidate:
    """An allocation, and figures that hold for the whole component."""

    allocation: Allocation
    utility: float  # -inf if it misses a guarantee
    lowered: int = 0  # flows, against the allocation in force
    charge: float = 0.0  # for lowering them

    @property
    def score(self) -> float:
        return self.utility - self.charge


class Appraiser:
    """Values rates by their true utility, less the price of disturbing the flows in force."""

    def __init__(self, sources: Sources, in_force: Floats | None = None, price: float = 0) -> None:
        """`in_force` is None at every node, or at none."""
        self.sources, self.after_change = sources, in_force is not None
        self.in_force = in_force = np.zeros(len(sources.flows)) if in_force is None else in_force
        self.charges: Floats = np.zeros(len(in_force))  # for lowering each flow
        if price and in_force.any():
            # Not measured from rate 0, where some utilities are minus infinity.
            rates = np.where(in_force > 0, in_force, 1.0)
            worth = sources.utility(rates) - sources.utility(rates / 100)
            self.charges = price * worth.clip(0) * (in_force > 0)

    def lowered(self, rates: Floats) -> Mask:
        return rates < self.in_force * (1 - NOTICEABLE_CHANGE)

    def candidate(self, routes: Routes, rates: Floats, splits: Floats) -> Program[Candidate]:
        """`rates` must fit the links along `splits`."""
        rates = self.sources.snapped(rates)
        lowered = self.lowered(rates)
        agreeing = routes.tree.agree(
            utility=Sum(self.sources.utility(rates).sum()),
            missed=Max(self.sources.misses_guarantee(rates).any()),
            lowered=Sum(lowered.sum()),
            charge=Sum(self.charges[lowered].sum()),
            all_charges=Sum(self.charges.sum()),
        )
        allocation, agreed = yield from both(pushed(routes, rates, splits), agreeing)
        return Candidate(
            allocation,
            -math.inf if agreed.missed else agreed.utility,
            int(agreed.lowered),
            min(agreed.charge, MOST_CHARGED * agreed.all_charges),
        )


class Incumbent:
    def __init__(self, pools: int, on_improvement: Callable[[], None]) -> None:
        self.best: Candidate | None = None
        self.upper_bound, self.relaxed_utility = math.inf, -math.inf
        self.link_prices: Floats = np.zeros(pools)  # that prove the bound, or infeasibility
        self._on_improvement = on_improvement

    @property
    def utility(self) -> float:
        return self.best.utility if self.best else -math.inf

    @property
    def score(self) -> float:
        return self.best.score if self.best else -math.inf

    def offer(self, candidate: Candidate | None) -> None:
        if candidate and candidate.score > self.score:
            self.best = candidate
            self._on_improvement()

    def record(self, certificate: Certificate) -> None:
        self.relaxed_utility = certificate.relaxed_utility
        if certificate.bound_anywhere < self.upper_bound:
            self.upper_bound = certificate.bound_anywhere
            self.link_prices = certificate.iterate.link_prices
