"""Putting each better allocation into force, and telling the collector. Arrays get names here."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn

from msgspec.structs import replace

from node_daemon.agreement.lockstep import SILENCE, Program
from node_daemon.model.arrays import Floats
from node_daemon.model.forwarding import Forwarding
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
from node_daemon.routing.distance_vector import Labels
from node_daemon.solve.allocation import Allocation
from node_daemon.solve.discovery import Discovery
from node_daemon.solve.flow_set import FlowSet
from node_daemon.solve.incumbent import Incumbent
from node_daemon.solve.installation import Goal, Installer
from node_daemon.solve.problem import Problem
from node_daemon.solve.refusals import Refusals
from node_daemon.solve.rounds import Rounds

TRACED_FLOWS = 8  # of each source, whose rates are reported as they move


@dataclass(frozen=True)
class _Waiting:
    goal: Goal
    labels: Labels
    share: Share | None  # to send once the goal is in force


class Publisher:
    def __init__(
        self, plan: Plan, installer: Installer, rounds: Rounds, send: Callable[[Report], None]
    ) -> None:
        self.iterates: Iterates | None = None
        self._plan, self._installer, self._rounds, self._send = plan, installer, rounds, send
        self._waiting: _Waiting | None = None  # a later one replaces it
        self._busy = False
        self._labels: Labels | None = None  # that the splits in force lead down
        self._answers = self._serial = 0

    def use(self, found: Discovery) -> None:
        self._found, self._topology = found, found.routes.topology

    def answer(
        self, flows: FlowSet, refusals: Refusals, problem: Problem, incumbent: Incumbent
    ) -> None:
        """From now on, allocations are of these flows."""
        self._flows, self._incumbent, self._proof = flows, incumbent, refusals.proof
        self._refused = refusals.names()
        self._routed = [flow.name for flow in problem.sources.flows]
        self._answers += 1

    # Putting allocations into force.

    def improved(self) -> None:
        assert self._incumbent.best
        if self._rounds.until_first_allocation is None:
            self._rounds.until_first_allocation = self._rounds.spent
        share = self._share()
        rates = dict.fromkeys(self._flows.by_name, 0.0) | share.rates
        self._queue(self._incumbent.best.allocation, rates, share)

    def cut_back(self, allocation: Allocation) -> None:
        """To what is left of the allocation in force. That answers no new flow."""
        rates = {flow: rate for flow, rate in self._named(allocation.rates).items() if rate}
        self._queue(allocation, dict.fromkeys(self._installer.rates, 0.0) | rates, None)

    def _queue(self, allocation: Allocation, rates: dict[str, float], share: Share | None) -> None:
        found, flows = self._found, self._flows.by_name
        rates = {flow: rate for flow, rate in rates.items() if flow in flows}
        splits = share.splits if share else named_splits(allocation)
        forwarding = Forwarding(rates, splits, found.shortest_hops, found.prefixes)
        goal = Goal(forwarding, self._flows.serial, self._refused if share else None)
        self._waiting = _Waiting(goal, allocation.routes.labels, share)

    def run(self) -> Program[NoReturn]:
        while True:
            waiting, self._waiting = self._waiting, None
            self._busy = waiting is not None
            if waiting is None:
                yield SILENCE
                continue
            cold = self._labels is None and not self._found.routes_in_force
            if cold:
                self._installer.clear()
            at_once, self._labels = cold or waiting.labels is self._labels, waiting.labels
            yield from self._installer.roll_out(self._topology, waiting.goal, at_once)
            if waiting.share:
                self._send(waiting.share)

    def flush(self) -> Program[None]:
        """Beside `run`: wait until the last allocation is in force."""
        while self._waiting or self._busy:
            yield SILENCE

    # Reports.

    def conclude(self, verdict: Verdict, end: RecoveryEnd | None, imprecise: list[str]) -> None:
        self._send(replace(self._share(verdict, end), imprecise=tuple(imprecise)))

    def trace(self, last: Floats, average: Floats | None = None) -> None:
        if self._routed:
            averages = {} if average is None else self._named(average[:TRACED_FLOWS])
            self._send(Rates(self._named(last[:TRACED_FLOWS]), averages))

    def progress(self) -> None:
        routes, incumbent = self._found.routes, self._incumbent
        if routes.tree.parent is None and routes.longest > 0:
            figures = incumbent.upper_bound, incumbent.relaxed_utility, incumbent.utility
            relaxing = self._rounds.until_relaxed is None
            self._send(Progress("relaxation" if relaxing else "recovery", *figures, self.iterates))

    def _share(self, verdict: Verdict | None = None, end: RecoveryEnd | None = None) -> Share:
        """This node's part of the best allocation; with a verdict, for the last time."""
        topology, rounds, incumbent = self._topology, self._rounds, self._incumbent
        best, proof, flows = incumbent.best, self._proof, self._flows
        self._serial += 1
        outcome = Outcome(
            f"{topology.tree.session}/{self._answers}",
            self._serial,
            topology.members,
            verdict,
            best is not None and proof is None,
            math.inf if proof else incumbent.upper_bound,
            rounds.spent,
            rounds.until_relaxed,
            self.iterates,
            end,
            rounds.until_first_allocation,
        )
        prices = (proof or incumbent).link_prices.tolist()
        self.progress()
        return Share(
            outcome,
            flows.plan,
            self._named(best.allocation.rates) if best else {},
            named_splits(best.allocation) if best else {},
            [
                (pool.tail, pool.head, price)
                for pool, price in zip(topology.pools, prices, strict=True)
                if price > 0 and pool.tail == topology.name
            ],
            sorted(flows.by_name.keys() - {*self._routed, *self._refused}),
            proof.flows if proof else [],
            sorted({link.neighbour for link in self._plan.links} - {*topology.neighbours}),
            asked=flows.asked,
            refused=self._refused,
        )

    def _named(self, rates: Floats) -> dict[str, float]:
        return dict(zip(self._routed, rates.tolist(), strict=False))


def named_splits(allocation: Allocation) -> dict[str, dict[str, float]]:
    """By class, and then by next hop."""
    arcs, topology, shares = allocation.routes.arcs, allocation.routes.topology, allocation.splits
    used = shares > 0
    hops = arcs.column[arcs.out.index][used].tolist(), arcs.out.link[used].tolist()
    splits: dict[str, dict[str, float]] = {}
    for column, link, share in zip(*hops, shares[used].tolist(), strict=True):
        splits.setdefault(topology.classes[column], {})[topology.neighbours[link]] = share
    return splits
