"""One node's view of the problem that its component is solving."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from node_daemon.agreement.lockstep import Program, both
from node_daemon.agreement.tree import Max, Sum
from node_daemon.model.arrays import Floats
from node_daemon.model.curves import Curves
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
    least: float  # no flow would pay less than this for more

    @property
    def price(self) -> float:
        """A guess at the prices: steep enough to hold the mean flow back."""
        return 2 * self.utility / self.rate


@dataclass(frozen=True)
class Problem:
    routes: Routes
    sources: Sources
    curves: Curves  # of `sources`, if `is_concave`
    reach: Floats  # for each own flow, its peak or all that the node can send
    sizes: Floats  # for each arc, a guess at how large its rate can be
    scale: Scale
    tol: float
    has_elastic_flows: bool
    is_concave: bool  # strictly, for every flow whose rate is not fixed

    def held(self, low: Floats, high: Floats, boost: Floats | None = None) -> "Problem":
        return replace(self, sources=self.sources.held(low, high, boost))


def sources_for(flows: Sequence[Flow], tol: float, earlier: Sources | None = None) -> Sources:
    # An error in an envelope's slope costs only its square in utility.
    return Sources(flows, min(max(0.1 * math.sqrt(tol), 1e-6), 3e-3), earlier)


def pose(routes: Routes, sources: Sources, tol: float) -> Program[Problem]:
    topology, free = routes.topology, sources.low < sources.high
    most = topology.capacity[topology.pool_out[np.isfinite(topology.weights)]].sum()
    reach = sources.envelopes.within(np.full(len(free), most))
    curves = Curves.of(sources.flows, sources.low, np.minimum(sources.high, 2 * reach))
    agreeing = routes.tree.agree(
        flows=Sum(len(sources.flows)),
        rate=Sum(reach.sum()),
        utility=Sum(sources.worth(reach).sum()),
        least=Max(-curves.slopes(reach)[free].min(initial=np.inf)),
        elastic=Max((free & sources.elastic).any()),
        other=Max((free & ~sources.strictly_concave).any()),
    )
    agreed, sizes = yield from both(agreeing, arc_sizes(routes, reach))
    count, elastic = max(agreed.flows, 1), agreed.elastic > 0
    rate, utility = agreed.rate / count or 1.0, agreed.utility / count or 1.0
    scale = Scale(rate, utility, int(count), -agreed.least)
    concave = elastic and not agreed.other
    return Problem(routes, sources, curves, reach, sizes, scale, tol, elastic, concave)


def arc_sizes(routes: Routes, demands: Floats) -> Program[Floats]:
    """The demand upstream of each arc, as far as the links let it through."""
    arcs, out, into = routes.arcs, routes.arcs.out, routes.arcs.into
    own, capacity = arcs.at_rows(demands), arcs.capacity[out.pool]
    shares = (capacity / out.per_row(capacity)[out.row]) ** SHARE_EXPONENT

    def relay(entering: Floats) -> Floats:
        return np.minimum((own + into.per_row(entering))[out.row] * shares, capacity)

    return routes.downstream(relay)
