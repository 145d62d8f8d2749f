"""A session's reports: arrays and agreed figures, given names for the collector."""

from collections.abc import Callable, Sequence

from node_daemon.model.arrays import Floats, Mask, marked
from node_daemon.model.plan import Plan
from node_daemon.model.reports import (
    Iterates,
    Outcome,
    Progress,
    Rates,
    RecoveryEnd,
    Report,
    Share,
    Verdict,
)
from node_daemon.routing.routes import Routes
from node_daemon.solve.allocation import Allocation
from node_daemon.solve.incumbent import Incumbent
from node_daemon.solve.rounds import Rounds

TRACED_FLOWS = 8  # of each source, whose rates are reported as they move


class Reporter:
    def __init__(
        self,
        plan: Plan,
        digest: str,
        routes: Routes,
        rounds: Rounds,
        send: Callable[[Report], None],
    ) -> None:
        self.iterates: Iterates | None = None
        self._digest, self._topology, self._rounds, self._send = (
            digest,
            routes.topology,
            rounds,
            send,
        )
        self._routed = [plan.flows[flow].name for flow in marked(routes.arcs.routed)]
        self._stranded = sorted(plan.flows[flow].name for flow in marked(~routes.arcs.routed))
        self._lost = sorted({k.neighbour for k in plan.links} - {*routes.topology.neighbours})
        self._speaks_for_all = routes.tree.parent is None and routes.longest > 0
        self._serial = 0

    def rates(self, last: Floats, average: Floats | None = None) -> None:
        def traced(rates: Floats) -> dict[str, float]:
            return dict(zip(self._routed, rates[:TRACED_FLOWS].tolist(), strict=False))

        if self._routed:
            self._send(Rates(traced(last), {} if average is None else traced(average)))

    def progress(self, incumbent: Incumbent) -> None:
        if self._speaks_for_all:
            figures = incumbent.upper_bound, incumbent.relaxed_utility, incumbent.utility
            relaxing = self._rounds.until_relaxed is None
            self._send(Progress("relaxation" if relaxing else "recovery", *figures, self.iterates))

    def share(
        self,
        incumbent: Incumbent,
        verdict: Verdict | None = None,
        recovery_end: RecoveryEnd | None = None,
        at_fault: Mask | None = None,
    ) -> None:
        """This node's part of the best allocation; with a verdict, for the last time."""
        topology, rounds, best = self._topology, self._rounds, incumbent.best
        self._serial += 1
        outcome = Outcome(
            topology.tree.session,
            self._serial,
            topology.members,
            verdict,
            best is not None,
            incumbent.upper_bound,
            rounds.spent,
            rounds.until_relaxed,
            self.iterates,
            recovery_end,
            rounds.until_first_allocation,
        )
        prices = [
            (pool.tail, pool.head, price)
            for pool, price in zip(topology.pools, incumbent.link_prices.tolist(), strict=True)
            if price > 0 and pool.tail == topology.name
        ]
        self.progress(incumbent)
        self._send(
            Share(
                outcome,
                self._digest,
                named_rates(best.allocation, self._routed) if best else {},
                named_splits(best.allocation) if best else {},
                prices,
                self._stranded,
                [] if at_fault is None else [self._routed[flow] for flow in marked(at_fault)],
                self._lost,
            )
        )


def named_rates(allocation: Allocation, flows: Sequence[str]) -> dict[str, float]:
    return dict(zip(flows, allocation.rates.tolist(), strict=True))


def named_splits(allocation: Allocation) -> dict[str, dict[str, float]]:
    """By class, and then by next hop."""
    arcs, topology, shares = allocation.routes.arcs, allocation.routes.topology, allocation.splits
    used = shares > 0
    hops = arcs.column[arcs.out.index][used].tolist(), arcs.out.link[used].tolist()
    splits: dict[str, dict[str, float]] = {}
    for column, link, share in zip(*hops, shares[used].tolist(), strict=True):
        splits.setdefault(topology.classes[column], {})[topology.neighbours[link]] = share
    return splits
