"""One node's view of the problem that its component is solving."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from node_daemon.agreement.lockstep import Program
from node_daemon.model.arrays import Floats
from node_daemon.model.plan import Flow
from node_daemon.routing.routes import Routes
from node_daemon.solve.sources import Sources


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
    sizes: Floats  # for each arc, the most that its flow would send
    scale: Scale
    tol: float
    has_guarantees: bool
    has_elastic_flows: bool

    def held(self, low: Floats, high: Floats, favour: Floats | None = None) -> "Problem":
        return replace(self, sources=self.sources.held(low, high, favour))


def pose(routes: Routes, flows: Sequence[Flow], tol: float) -> Program[Problem]:
    # An error in an envelope's slope costs only its square in utility.
    sources = Sources(flows, slope_error=min(max(0.1 * math.sqrt(tol), 1e-6), 3e-3))
    # Not measured from rate 0, where some utilities are minus infinity.
    stakes = sources.relaxed(sources.peak) - sources.relaxed(sources.peak / 100)
    count, size, stake, guaranteed, elastic = yield from routes.tree.agree(
        [len(flows), sources.peak.sum(), stakes.sum(), sources.low.sum(), sources.elastic.sum()]
    )
    count = max(count, 1)
    scale = Scale(size / count or 1.0, stake / count or 1.0, int(count))
    sizes = yield from routes.announce(sources.peak)
    return Problem(routes, sources, sizes, scale, tol, guaranteed > 0, elastic > 0)
