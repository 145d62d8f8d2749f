"""One node's view of the problem that its component is solving."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.agreement.tree import Max, Sum
from node_daemon.model.arrays import Floats
from node_daemon.model.plan import Flow
from node_daemon.routing.routes import Routes
from node_daemon.solve.sources import Sources

# Of a next hop's share of its row's capacity. With 0 a demand would count whole on every path, and
# with 1 no hop could take all of it.
SHARE_EXPONENT = 0.3


@dataclass(frozen=True)
class Scale:
    """The sizes of things, agreed by all nodes, that make a method independent of units."""

    rate: float  # the mean flow's
    utility: float  # what that rate is worth to the mean flow
    flows: int

    @property
    def price(self) -> float:
        """A guess at the prices: steep enough to hold the mean flow back."""
        return 2 * self.utility / self.rate


@dataclass(frozen=True)
class Problem:
    routes: Routes
    sources: Sources
    sizes: Floats  # for each arc, a guess at how large its rate can be
    scale: Scale
    tol: float
    has_elastic_flows: bool

    def held(self, low: Floats, high: Floats, boost: Floats | None = None) -> "Problem":
        return replace(self, sources=self.sources.held(low, high, boost))


def sources_for(flows: Sequence[Flow], tol: float, earlier: Sources | None = None) -> Sources:
    # An error in an envelope's slope costs only its square in utility.
    return Sources(flows, min(max(0.1 * math.sqrt(tol), 1e-6), 3e-3), earlier)


def pose(routes: Routes, sources: Sources, tol: float) -> Program[Problem]:
    envelopes = sources.envelopes
    # Not measured from rate 0, where some utilities are minus infinity.
    worth = envelopes.values(envelopes.peak) - envelopes.values(envelopes.peak / 100)
    agreeing = routes.tree.agree(
        flows=Sum(len(sources.flows)),
        rate=Sum(envelopes.peak.sum()),
        utility=Sum(worth.sum()),
        elastic=Max(sources.elastic.any()),
    )
    agreed, sizes = yield from both(agreeing, arc_sizes(routes, envelopes.peak))
    count = max(agreed.flows, 1)
    scale = Scale(agreed.rate / count or 1.0, agreed.utility / count or 1.0, int(count))
    return Problem(routes, sources, sizes, scale, tol, agreed.elastic > 0)


def arc_sizes(routes: Routes, demands: Floats) -> Program[Floats]:
    """The demand upstream of each arc, as far as the links let it through."""
    arcs, out, into = routes.arcs, routes.arcs.out, routes.arcs.into
    own, capacity = arcs.at_rows(demands), arcs.capacity[out.pool]
    shares = (capacity / out.per_row(capacity)[out.row]) ** SHARE_EXPONENT

    def relay(entering: Floats) -> Floats:
        return np.minimum((own + into.per_row(entering))[out.row] * shares, capacity)

    return routes.downstream(relay)
