"""The best bound and the best allocation so far, and how allocations are compared."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.agreement.tree import Max, Sum, Tree
from node_daemon.model.arrays import Floats, Mask
from node_daemon.model.plan import NOTICEABLE_CHANGE
from node_daemon.routing.routes import Routes
from node_daemon.solve.allocation import Allocation, pushed
from node_daemon.solve.certificate import Certificate
from node_daemon.solve.sources import Sources

# Of all flows' worth: the most that one is counted as. Or a few flows would never give way.
MOST_CHARGED = 0.05


@dataclass(frozen=True)
class Candidate:
    """An allocation, and figures that hold for the whole component."""

    allocation: Allocation
    utility: float  # -inf if it misses a guarantee
    bonus: float = 0.0  # for the flows that it does not lower

    @property
    def score(self) -> float:
        return self.utility + self.bonus


class Appraiser:
    """The one rule for lowering a flow: an allocation earns a bonus for each rate that it keeps."""

    def __init__(
        self, sources: Sources, in_force: Floats | None = None, bonuses: Floats | None = None
    ) -> None:
        """`bonuses` is None at every node, or at none."""
        self.sources, self.protects = sources, bonuses is not None
        nothing = np.zeros(len(sources.flows))
        self.in_force: Floats = nothing if in_force is None else in_force
        self.bonuses: Floats = nothing if bonuses is None else bonuses

    @classmethod
    def protecting(
        cls, tree: Tree, sources: Sources, in_force: Floats, price: float
    ) -> Program["Appraiser"]:
        """A flow's bonus is `price` of its worth, and of the mean flow's.

        Without the second part, many small flows would be lowered to spare one large one.
        """
        served = in_force > 0
        # Not measured from rate 0, where some utilities are minus infinity.
        rates = np.where(served, in_force, 1.0)
        with np.errstate(invalid="ignore"):
            worth = sources.utility(rates) - sources.utility(rates / 100)
        worth = np.where(sources.alphas > 1, sources.worth(rates), worth)
        worth = np.where(served & np.isfinite(worth), worth.clip(0), 0.0)
        agreed = yield from tree.agree(worth=Sum(worth.sum()), flows=Sum(served.sum()))
        if not price * agreed.worth:
            return cls(sources)
        counted = np.minimum(worth + agreed.worth / agreed.flows, MOST_CHARGED * agreed.worth)
        return cls(sources, in_force, price * counted * served)

    def lowered(self, rates: Floats) -> Mask:
        return rates < self.in_force * (1 - NOTICEABLE_CHANGE)

    def candidate(self, routes: Routes, rates: Floats, splits: Floats) -> Program[Candidate]:
        """`rates` must fit the links along `splits`."""
        rates = self.sources.snapped(rates)
        agreeing = routes.tree.agree(
            utility=Sum(self.sources.utility(rates).sum()),
            missed=Max(self.sources.misses_guarantee(rates).any()),
            bonus=Sum(self.bonuses[~self.lowered(rates)].sum()),
        )
        allocation, agreed = yield from both(pushed(routes, rates, splits), agreeing)
        return Candidate(allocation, -math.inf if agreed.missed else agreed.utility, agreed.bonus)

    def rescored(self, found: Candidate) -> Program[Candidate]:
        """Another appraiser's candidate, with this one's bonuses."""
        allocation = found.allocation
        kept = self.bonuses[~self.lowered(allocation.rates)]
        agreed = yield from allocation.routes.tree.agree(bonus=Sum(kept.sum()))
        return Candidate(allocation, found.utility, agreed.bonus)


class Incumbent:
    def __init__(self, pools: int, on_improvement: Callable[[], None] = lambda: None) -> None:
        self.best: Candidate | None = None
        self.upper_bound, self.relaxed_utility = math.inf, -math.inf
        self.link_prices: Floats = np.zeros(pools)  # that prove the bound
        self._on_improvement = on_improvement

    @property
    def utility(self) -> float:
        return self.best.utility if self.best else -math.inf

    @property
    def score(self) -> float:
        return self.best.score if self.best else -math.inf

    def offer(self, candidate: Candidate | None) -> None:
        if candidate and candidate.score > self.score:
            self.adopt(candidate)

    def adopt(self, candidate: Candidate) -> None:
        self.best = candidate
        self._on_improvement()

    def record(self, certificate: Certificate) -> None:
        self.relaxed_utility = certificate.relaxed_utility
        if certificate.bound_anywhere < self.upper_bound:
            self.upper_bound = certificate.bound_anywhere
            self.link_prices = certificate.iterate.link_prices
