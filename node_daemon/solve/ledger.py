"""A session's books: the rounds spent, the best bound and allocation, and their reports."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from node_daemon.agreement.lockstep import Program
from node_daemon.model.arrays import Floats, marked
from node_daemon.model.plan import Link, Plan, digest
from node_daemon.model.reports import (
    Iterates,
    Outcome,
    Progress,
    Rates,
    Report,
    Share,
    Stage,
    Verdict,
)
from node_daemon.routing.routes import Routes
from node_daemon.solve.allocation import Allocation, Candidate
from node_daemon.solve.certificate import Certificate
from node_daemon.solve.recovery.guarantees import Infeasibility

T = TypeVar("T")

TRACED_FLOWS = 8  # of each source, whose rates are reported as they move


class OutOfRounds(Exception):
    """Raised at every node in the same exchange."""


class Ledger:
    def __init__(
        self,
        plan: Plan,
        links: Sequence[Link],
        report: Callable[[Report], None],
        earlier: "Ledger | None",
    ) -> None:
        self._plan, self._report, self._digest = plan, report, digest(plan)
        self._lost = sorted({k.neighbour for k in plan.links} - {k.neighbour for k in links})
        self.verdict: Verdict | None = None
        # A session that was cut short by a fault passes its rounds on.
        self.rounds: int = earlier.rounds if earlier and not earlier.verdict else 0
        self.run_rounds: int = earlier.run_rounds if earlier else 0
        self.relaxation_rounds: int | None = None
        self.upper_bound = math.inf
        self.best_utility = -math.inf
        self.iterates: Iterates | None = None
        self._relaxed_utility = -math.inf
        self._best: Allocation | None = None
        self._at_fault: list[str] = []
        self._serial = 0

    def open(self, routes: Routes, routed: list[str]) -> Program[None]:
        self._routes, self._routed = routes, routed
        self._prices: Floats = np.zeros(len(routes.arcs.pools))
        figures = yield from routes.tree.agree([1], [self.rounds, self.run_rounds])
        self._members, self.rounds, self.run_rounds = map(int, figures)

    def count(self, program: Program[T], exchanges_per_round: int = 1) -> Program[T]:
        """Run `program`, counting its exchanges as rounds, until it ends or they run out."""
        limit = self._plan.settings.max_rounds
        try:
            sending = next(program)
            while self.rounds < limit:
                self.rounds += 1
                self.run_rounds += 1
                for _ in range(exchanges_per_round):
                    sending = program.send((yield sending))
        except StopIteration as end:
            result: T = end.value
            return result
        raise OutOfRounds

    def record(self, certificate: Certificate) -> None:
        self._relaxed_utility = certificate.relaxed_utility
        if certificate.upper_bound < self.upper_bound:
            self.upper_bound = certificate.upper_bound
            self._prices = certificate.iterate.link_prices

    def offer(self, candidate: Candidate | None) -> None:
        if candidate and candidate.utility > self.best_utility:
            self._best, self.best_utility = candidate.allocation, candidate.utility
            self.publish(None)

    def refute(self, proof: Infeasibility) -> None:
        self._prices = proof.link_prices
        self._at_fault = [self._routed[flow] for flow in marked(proof.flows)]

    def report_rates(self, last: Floats, average: Floats | None = None) -> None:
        def traced(rates: Floats) -> dict[str, float]:
            return dict(zip(self._routed, rates[:TRACED_FLOWS].tolist(), strict=False))

        if self._routed:
            self._report(Rates(traced(last), {} if average is None else traced(average)))

    def report_progress(self, stage: Stage) -> None:
        if self._routes.tree.parent is None and self._routes.longest:
            figures = self.upper_bound, self._relaxed_utility, self.best_utility
            self._report(Progress(stage, *figures, self.iterates))

    def publish(self, verdict: Verdict | None) -> None:
        """Report this node's share of the best allocation; with a verdict, for the last time."""
        arcs = self._routes.arcs
        self.verdict = verdict
        self._serial += 1
        outcome = Outcome(
            self._routes.tree.session,
            self._serial,
            self._members,
            verdict,
            self._best is not None,
            self.upper_bound,
            self.rounds,
            self.relaxation_rounds,
            self.iterates,
        )
        rates: dict[str, float] = {}
        hops: dict[str, dict[str, float]] = {}
        if self._best:
            rates = dict(zip(self._routed, self._best.rates.tolist(), strict=True))
            for arc in marked((self._best.arc_rates > 0) & (arcs.direction > 0)):
                _, head, flow = arcs.names[arc]
                hops.setdefault(flow, {})[head] = float(self._best.arc_rates[arc])
            for onward in hops.values():
                total = sum(onward.values())
                onward.update({head: rate / total for head, rate in onward.items()})
        prices = [
            (arcs.pools[pool].tail, arcs.pools[pool].head, float(self._prices[pool]))
            for pool in marked(arcs.owns & (self._prices > 0))
        ]
        stranded = sorted({flow.name for flow in self._plan.flows}.difference(self._routed))
        self.report_progress("relaxation" if self.relaxation_rounds is None else "recovery")
        self._report(
            Share(outcome, self._digest, rates, hops, prices, stranded, self._at_fault, self._lost)
        )
