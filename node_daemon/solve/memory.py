"""What a node keeps from one session to the next. It is by name, since the arrays change."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from node_daemon.agreement.lockstep import Program, with_everyone
from node_daemon.model.arrays import Floats, marked
from node_daemon.model.plan import Flow, Plan
from node_daemon.routing.arcs import Arcs
from node_daemon.routing.packing import packed, unpacked
from node_daemon.routing.routes import Routes
from node_daemon.routing.topology import Topology
from node_daemon.solve.allocation import Allocation
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import sources_for
from node_daemon.solve.sources import Sources


@dataclass(frozen=True)
class Position:
    """Where the relaxation and the allocation stand, for one set of flows to hand to the next."""

    routes: Routes
    sources: Sources
    point: Iterate
    anchored: Iterate  # that of the relaxation with bonuses
    in_force: Allocation | None  # or on its way there

    def carried(self, rates: Floats, flows: Sequence[Flow], otherwise: float) -> Floats:
        """These flows' `rates`. A flow that has turned to another destination is a new one."""
        pairs = zip(self.sources.flows, rates.tolist(), strict=True)
        known = {(flow.name, flow.traffic_class): rate for flow, rate in pairs}
        return np.array([known.get((f.name, f.traffic_class), otherwise) for f in flows], float)


@dataclass(frozen=True)
class Table:
    """A figure for each neighbour and class."""

    neighbours: Sequence[str] = ()
    classes: Sequence[str] = ()
    values: Floats = field(default_factory=lambda: np.zeros((0, 0)))

    def aligned(self, neighbours: Sequence[str], classes: Sequence[str]) -> Floats:
        """In another order, with 0 for what is new."""

        def places(old: Sequence[str], new: Sequence[str]) -> list[int]:
            known = {name: place for place, name in enumerate(old)}
            return [known.get(name, -1) for name in new]

        padded = np.pad(self.values, (0, 1))
        lines = padded[places(self.neighbours, neighbours)]
        aligned: Floats = np.nan_to_num(lines[:, places(self.classes, classes)], posinf=0.0)
        return aligned


@dataclass(frozen=True)
class Traffic:
    """Rates of the node's own flows and of its arcs, and the labels that those arcs lead down."""

    rates: dict[str, float] | None = None  # None: the node has restarted, or is new
    arcs: Table = Table()
    labels: Table = Table()  # the node's own line is under its own name

    @classmethod
    def of(cls, routes: Routes, sources: Sources, rates: Floats, arc_rates: Floats) -> "Traffic":
        names, topology = (flow.name for flow in sources.flows), routes.topology
        labels = np.vstack([routes.labels.own, routes.labels.neighbours])
        return cls(
            dict(zip(names, np.nan_to_num(rates).tolist(), strict=True)),
            Table(topology.neighbours, topology.classes, routes.arcs.as_table(arc_rates)),
            Table([topology.name, *topology.neighbours], topology.destinations, labels),
        )

    def recall_labels(self, topology: Topology) -> Program[Floats]:
        """The node's own, or 0. A restarted node gets them from its neighbours."""
        known = self.labels.aligned([topology.name, *topology.neighbours], topology.destinations)
        payloads = yield with_everyone([packed(line) for line in known[1:]])
        heard = unpacked(payloads, known[1:].shape)
        own: Floats = np.where(known[0] > 0, known[0], heard.max(axis=0, initial=0.0))
        return own

    def recall(self, routes: Routes, sources: Sources) -> Program[tuple[Floats, Floats]]:
        """The own flows' rates and the arcs'. A restarted node gets them from its neighbours."""
        arcs, topology = routes.arcs, routes.topology
        known = arcs.from_table(self.arcs.aligned(topology.neighbours, topology.classes))
        arc_rates = np.maximum(known, (yield from arcs.swap(known)))
        if self.rates is not None:
            return np.array([self.rates.get(f.name, 0.0) for f in sources.flows], float), arc_rates
        # What left the node less what entered it was its own.
        sent = arcs.all.per_row(arcs.direction * arc_rates) * (1 + 1e-12)
        rates = _shared_out(sent, arcs, sources) if (sent > 0).any() else np.zeros(arcs.flows)
        return rates, arc_rates


def _shared_out(sent: Floats, arcs: Arcs, sources: Sources) -> Floats:
    """The likeliest rates of the flows that `sent` so much in each row.

    They are the flows' demands at one price for the row, and what is left goes to them in turn.
    """
    rows, demand = arcs.flow_row, sources.demand
    cheap, dear = np.full(arcs.rows, -100.0), np.full(arcs.rows, 100.0)  # logarithms of prices
    for _ in range(24):
        middle = (cheap + dear) / 2
        fits = arcs.at_rows(demand(np.exp(middle)[rows])) <= sent
        cheap, dear = np.where(fits, cheap, middle), np.where(fits, middle, dear)
    rates = demand(np.exp(dear)[rows]) * (sent > 0)[rows]
    left = (sent - arcs.at_rows(rates)).clip(0)
    for flow in marked(left[rows] > 0):
        rate, row = rates[flow], rows[flow]
        most = min(rate + left[row], sources.high[flow])
        rates[flow] = sources.best_response(flow, 0.0, rate, most)
        left[row] = max(left[row] - (rates[flow] - rate), 0.0)
    return rates


@dataclass(frozen=True)
class Memory:
    relaxed: Traffic = Traffic()
    link_prices: dict[tuple[str, str], float] = field(default_factory=dict)
    in_force: Traffic | None = None
    started: bool = False  # the cold start is over, so the rates in force are protected
    sources: Sources | None = None  # for their envelopes

    @property
    def has_rerouted(self) -> bool:
        """The relaxation has left the routes of the allocation in force."""
        in_force = self.in_force or self.relaxed
        return not np.array_equal(self.relaxed.labels.values, in_force.labels.values)

    def at(self, position: Position) -> "Memory":
        routes, sources, point, now = (
            position.routes,
            position.sources,
            position.point,
            position.in_force,
        )
        return Memory(
            Traffic.of(routes, sources, point.rates, point.arc_rates),
            prices_of(routes.topology, point.link_prices),
            Traffic.of(now.routes, sources, now.rates, now.arc_rates) if now else None,
            self.started,
            sources,
        )

    def after_start(self) -> "Memory":
        return replace(self, started=True)

    def recall(
        self, routes: Routes, routes_in_force: Routes | None, plan: Plan
    ) -> Program[Position]:
        """Zero at first, and later where the last session stood."""
        arcs, pools = routes.arcs, routes.topology.pools
        flows = [plan.flows[flow] for flow in marked(arcs.routed)]
        sources = sources_for(flows, plan.settings.tol, self.sources)
        rates, arc_rates = yield from self.relaxed.recall(routes, sources)
        prices = np.array([self.link_prices.get((p.tail, p.head), 0.0) for p in pools], float)
        far_prices = yield from arcs.swap(prices[arcs.all.pool])
        link_prices = np.zeros(len(prices))
        link_prices[arcs.all.pool] = np.maximum(prices[arcs.all.pool], far_prices)
        point, in_force = Iterate(rates, arc_rates, link_prices, np.zeros(arcs.rows)), None
        if routes_in_force:
            earlier = yield from (self.in_force or Traffic()).recall(routes_in_force, sources)
            in_force = Allocation(routes_in_force, *earlier)
        return Position(routes, sources, point, point, in_force)


def prices_of(topology: Topology, link_prices: Floats) -> dict[tuple[str, str], float]:
    ends = ((pool.tail, pool.head) for pool in topology.pools)
    return dict(zip(ends, np.nan_to_num(link_prices).tolist(), strict=True))
