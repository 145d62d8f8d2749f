"""Passes: the short way from the running relaxation to an allocation, for one set of flows.

A pass makes two candidates in the same messages. Rounding the iterate off follows the prices, and
may move many flows. Refilling the allocation in force moves few, and cannot make room for a
newcomer. Where rates are protected, the iterate is that of a second relaxation, which has the
appraiser's bonuses and so leaves most flows where they are. The true one gives bounds and routes.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from node_daemon.agreement.lockstep import Program, both, during, idle
from node_daemon.model.arrays import marked
from node_daemon.model.plan import Flow, Settings
from node_daemon.solve.allocation import Allocation
from node_daemon.solve.guarantees import Infeasibility, meet_guarantees
from node_daemon.solve.incumbent import Appraiser, Candidate, Incumbent
from node_daemon.solve.memory import Position
from node_daemon.solve.methods.fast import Fast
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem, pose, sources_for
from node_daemon.solve.publisher import Publisher
from node_daemon.solve.recovery.anchoring import anchored
from node_daemon.solve.recovery.eviction import evict
from node_daemon.solve.recovery.offers import offers_of
from node_daemon.solve.recovery.rounding import Rounding
from node_daemon.solve.relaxation import Relaxation
from node_daemon.solve.rerouting import moved_to, on_routes
from node_daemon.solve.rounds import Rounds

# A pass asks this many times the disturbance price, since the next change may undo its gain.
CAUTION = 1.7


class Passes:
    @classmethod
    def begin(
        cls,
        flows: Sequence[Flow],
        earlier: Position,
        protect: bool,
        settings: Settings,
        rounds: Rounds,
        publisher: Publisher,
    ) -> Program["Passes"]:
        """Carry the `earlier` iterate and allocation over to these flows."""
        routes = earlier.routes.carrying(flows)
        flows = [flows[flow] for flow in marked(routes.arcs.routed)]
        routes, sources = routes.carrying(flows), sources_for(flows, settings.tol, earlier.sources)
        if in_force := earlier.in_force:
            rates = earlier.carried(in_force.rates, flows, 0.0)
            in_force = Allocation(in_force.routes.carrying(flows), rates, in_force.arc_rates)
        protected = in_force.rates if in_force else np.zeros(len(flows))
        price = CAUTION * settings.disturbance_price * protect

        def carry(point: Iterate) -> Program[Iterate]:
            prices = (yield from routes.cheapest(point.link_prices)).rows
            rates = earlier.carried(point.rates, flows, np.nan)
            # A newcomer starts with what it would buy at these prices, so the first pass seats it.
            if (new := np.isnan(rates)).any():
                rates[new] = sources.demand(prices[routes.arcs.flow_row])[new]
            return Iterate(
                rates,
                point.arc_rates,
                point.link_prices,
                prices,
                point.primal_weight,
            )

        (problem, appraiser), points = yield from both(
            both(
                pose(routes, sources, settings.tol),
                Appraiser.protecting(routes.tree, sources, protected, price),
            ),
            both(carry(earlier.point), carry(earlier.anchored)),
        )
        start = Position(routes, sources, *points, in_force)
        return cls(problem, start, appraiser, settings, rounds, publisher)

    def __init__(
        self,
        problem: Problem,
        start: Position,
        appraiser: Appraiser,
        settings: Settings,
        rounds: Rounds,
        publisher: Publisher,
    ) -> None:
        self.problem, self.start, self.appraiser = problem, start, appraiser
        self.settings, self.rounds, self._publisher = settings, rounds, publisher
        self.incumbent = Incumbent(problem.routes.arcs.pools, publisher.improved)
        self.relaxation = Relaxation(
            problem, start.point, rounds, settings.method, self._record, publisher.trace
        )
        self._anchored = anchored(problem, appraiser), start.anchored
        rounds.until_relaxed, rounds.exchanges_each = None, 1

    @property
    def position(self) -> Position:
        routes, point = self.relaxation.problem.routes, self.relaxation.point
        anchored = point
        if self.appraiser.protects:
            anchored = on_routes(self._anchored[1], self._anchored[0].routes, routes)
        return Position(routes, self.problem.sources, point, anchored, self._in_force)

    @property
    def _in_force(self) -> Allocation | None:
        return self.incumbent.best.allocation if self.incumbent.best else self.start.in_force

    def _scored(self) -> Program[tuple[Problem, Iterate]]:
        """The relaxation of the appraiser's scores, and where it stands."""
        true = self.relaxation
        if not self.appraiser.protects:
            return true.problem, true.point
        if self._anchored[0].routes is not true.problem.routes:
            self._anchored = yield from moved_to(true.problem.routes, *self._anchored)
        return self._anchored

    def make(self) -> Program[None]:
        """One pass. It finds nothing if neither candidate keeps every guarantee."""
        if self._in_force is None:  # a cold iterate says nothing yet
            yield from self._await_bound()
        problem, point = yield from self._scored()
        if self.appraiser.protects:
            method = Fast(problem, point)
            found = yield from during(self._candidates(problem, point), method.run())
            self._anchored = problem, method.current()
        else:
            found = yield from self._candidates(problem, point)
        yield from idle(1)
        yield from self._await_bound()  # no allocation goes out without one
        self.incumbent.offer(max(filter(None, found), key=lambda one: one.score, default=None))

    def _await_bound(self) -> Program[None]:
        while self.relaxation.certificate is None:
            yield from idle(1)

    def _candidates(self, problem: Problem, point: Iterate) -> Program[Sequence[Candidate | None]]:
        # One sale, in which a flow that was cut can win its rung back. More would gain less than
        # the wait costs.
        thorough = Rounding.at(problem, self.appraiser, point)
        rounding = replace(thorough, sales=1, mends=0, insists=False)
        rounded = rounding.round_off(problem, point)
        if (in_force := self._in_force) is None:
            return [(yield from rounded)]
        rates = self.problem.sources.envelopes.within(in_force.rates)
        refilled = replace(rounding, routes=in_force.routes).settle(rates, in_force.splits)
        return (yield from both(refilled, rounded))

    def cut_to_fit(self) -> Program[Candidate]:
        """Cut from the allocation in force only what no longer fits. That may be a guarantee."""
        in_force, sources = self.start.in_force, self.problem.sources
        assert in_force
        rates = sources.snapped(np.minimum(in_force.rates, sources.envelopes.peak))
        offers = offers_of(self.appraiser, rates)
        fitted = yield from evict(in_force.routes, offers, in_force.splits)
        return (yield from self.appraiser.candidate(in_force.routes, *fitted))

    def meet_guarantees(self) -> Program[Infeasibility | None]:
        """Where a pass could not: find an allocation that does, or prove that there is none."""
        problem = replace(self.problem, routes=self.start.routes)
        found = yield from meet_guarantees(problem, self.appraiser)
        if isinstance(found, Infeasibility):
            return found
        # It holds the guarantees alone, so put back as much of the rest as fits beside them.
        bare, in_force = found.allocation, self.start.in_force
        rates = np.maximum(bare.rates, in_force.rates if in_force else 0.0)
        rounding = replace(
            Rounding.at(problem, self.appraiser, self.start.point), routes=bare.routes
        )
        fuller = yield from rounding.settle(problem.sources.envelopes.within(rates), bare.splits)
        self.incumbent.offer(fuller or found)
        return None

    def salvage(self) -> Program[None]:
        """Out of rounds: iterate no more, but make an allocation of the point reached."""
        relaxation, self.rounds.exchanges_each = self.relaxation, 1
        if relaxation.solved and self.incumbent.best:
            return
        yield from relaxation.measure()
        problem, point = relaxation.problem, relaxation.point
        rounding = Rounding.at(problem, self.appraiser, point)
        self.incumbent.offer((yield from rounding.round_off(problem, point)))

    def _record(self, relaxation: Relaxation) -> None:
        assert relaxation.certificate
        self.incumbent.record(relaxation.certificate)
        self._publisher.iterates = relaxation.iterates
        if relaxation.solved:
            self.rounds.until_relaxed = self.rounds.spent
        self._publisher.progress()
