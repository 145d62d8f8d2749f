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

# Of the charge for lowering every flow: the most that an allocation is charged. Where a change
# forces more flows down than this, utility alone decides.
MOST_CHARGED = 0.07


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

    def __init__(
        self,
        sources: Sources,
        in_force: Floats | None = None,
        charges: Floats | None = None,
        price: float = 0.0,
    ) -> None:
        """`in_force` is None at every node, or at none. `charges` are for lowering each flow."""
        self.sources, self.after_change, self.price = sources, in_force is not None, price
        nothing = np.zeros(len(sources.flows))
        self.in_force: Floats = nothing if in_force is None else in_force
        self.charges: Floats = nothing if charges is None else charges

    @classmethod
    def charging(
        cls, tree: Tree, sources: Sources, in_force: Floats, price: float
    ) -> Program["Appraiser"]:
        """Lowering a flow costs `price` of its utility, and as much of the mean flow's.

        Without the second part, many small flows would be lowered to spare one large one.
        """
        served = in_force > 0
        # Not measured from rate 0, where some utilities are minus infinity.
        rates = np.where(served, in_force, 1.0)
        worth = (sources.utility(rates) - sources.utility(rates / 100)).clip(0) * served
        agreed = yield from tree.agree(worth=Sum(worth.sum()), flows=Sum(served.sum()))
        mean = agreed.worth / max(agreed.flows, 1)
        return cls(sources, in_force, price * (worth + mean) * served, price)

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

    @property
    def gap(self) -> float:
        return self.upper_bound - self.utility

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
