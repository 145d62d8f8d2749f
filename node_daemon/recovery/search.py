"""Searching for a better allocation, by holding flows and solving the relaxation again.

The relaxation overrates the flows that it leaves between rungs. A *dive* settles many of them at
a time, which suits a backbone. *Branching* tries one flow on both sides of its rate, which suits
a few flows. The nodes branch only on agreed figures, so all walk the same search tree, each
knowing the holds on its own flows alone.
"""

import heapq
import itertools
import os
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from node_daemon.arrays import Floats, ratio
from node_daemon.certificate import Certificate, certify
from node_daemon.lockstep import Program, during
from node_daemon.methods.fast import Fast
from node_daemon.methods.iterate import Iterate, Scale
from node_daemon.plan import draw
from node_daemon.recovery.rounding import Candidate, round_off
from node_daemon.routes import Routes
from node_daemon.sources import Sources
from node_daemon.utility import Ladder

E = lambda k, d: float(os.environ.get(k, d))
FAVOUR = E("FAVOUR", 2.0)  # on the utility of a flow that a dive wants on its upper rung
BATCH = E(
    "BATCH", 0.2
)  # a dive settles the flows overrated by this share of the most overrated one
PATIENCE = int(E("PAT", 4))  # certificates for one step of a dive
UP = E("UP", 0.5)
FEW = E("FEW", 0.005)


class Ledger(Protocol):
    """What the search needs of its session."""

    rounds: int
    best_utility: float

    def offer(self, candidate: Candidate) -> None: ...


@dataclass(order=True)
class _Branch:
    promise: float  # minus the bound of its parent
    serial: int
    holds: Sources = field(compare=False)
    start: Iterate = field(compare=False)


@dataclass
class Search:
    routes: Routes
    sources: Sources
    sizes: Floats
    scale: Scale
    tol: float
    ledger: Ledger
    last_round: int

    def run(self, root: Certificate) -> Program[None]:
        began = self.ledger.rounds
        yield from self._try(root.iterate)
        self._rounding_cost = self.ledger.rounds - began
        if self._done(root):
            return
        reach = yield from self.routes.reach()
        holds = self.sources.held(self.sources.low, reach.clip(self.sources.low, self.sources.high))
        root = yield from self._solve(holds, root.iterate, PATIENCE)
        worst, _ = yield from self._overrated(holds, root)
        yield from self._dive(holds, root)
        if worst > FEW * root.magnitude:
            yield from self._branch(holds, root)

    def _done(self, certificate: Certificate) -> bool:
        return self._spent() or self._beaten(certificate.upper_bound, certificate)

    def _spent(self) -> bool:
        return self.ledger.rounds + self._rounding_cost >= self.last_round

    def _beaten(self, bound: float, root: Certificate) -> bool:
        return bound - self.ledger.best_utility <= 2 * self.tol * root.magnitude

    def _try(self, iterate: Iterate) -> Program[None]:
        c = yield from round_off(self.routes, self.sources, iterate)
        if os.environ.get("DBG") and self.routes.tree.depth == 0:
            print("  try", self.ledger.rounds, c.utility)
        self.ledger.offer(c)

    def _solve(self, holds: Sources, start: Iterate, patience: int) -> Program[Certificate]:
        method = Fast(self.routes, holds, self.sizes, self.scale, start)

        def watch() -> Program[Certificate]:
            yield from self.routes.tree.agree()
            for _ in range(patience):
                found = yield from certify(
                    self.routes, holds, self.scale, method.current(), self.tol
                )
                if found.gap <= self.tol or self._done(found):
                    break
            if os.environ.get("DBG") and self.routes.tree.depth == 0:
                print("solve", self.ledger.rounds, found.upper_bound, found.gap)
            return found

        return (yield from during(watch(), method.run()))

    def _overrating(self, holds: Sources, rates: Floats) -> Floats:
        ties = [1 + 1e-6 * draw(flow.name) for flow in holds.flows]
        return (holds.relaxed(rates) / holds.favour - holds.utility(rates)) * ties

    def _overrated(self, holds: Sources, point: Certificate) -> Program[list[float]]:
        overrating = self._overrating(holds, point.iterate.rates.clip(holds.floor, holds.peak))
        total, worst = yield from self.routes.tree.agree(
            [overrating.sum()], [overrating.max(initial=0)]
        )
        if os.environ.get("DBG") and self.routes.tree.depth == 0:
            print("   over", worst, total)
        return [worst, total]

    def _dive(self, holds: Sources, point: Certificate) -> Program[None]:
        for step in itertools.count():
            worst, total = yield from self._overrated(holds, point)
            if total <= self.tol * point.magnitude or self._spent():
                break
            rates = point.iterate.rates.clip(holds.floor, holds.peak)
            below, above = holds.bridges(rates)
            chosen = self._overrating(holds, rates) >= BATCH * worst
            luck = np.array([draw(flow.name, step) for flow in holds.flows])
            up = (
                chosen
                & (holds.favour == 1)
                & (ratio(rates - below, above - below) > UP + E("RND", 0) * (luck - 0.5))
            )
            high = np.where(chosen & ~up, rates, holds.high)
            holds = holds.held(holds.low, high, np.where(up, FAVOUR, holds.favour))
            point = yield from self._solve(holds, point.iterate, PATIENCE)
        yield from self._try(point.iterate)

    def _branch(self, holds: Sources, root: Certificate) -> Program[None]:
        serials = itertools.count()
        waiting: list[_Branch] = []
        point = root
        while not self._done(root):
            branch = None
            if not self._beaten(point.upper_bound, root):
                worst, total = yield from self._overrated(holds, point)
                if total <= self.tol * root.magnitude:
                    yield from self._try(point.iterate)
                else:
                    near, far = yield from self._split(holds, point, worst)
                    branch = _Branch(-point.upper_bound, next(serials), near, point.iterate)
                    heapq.heappush(
                        waiting, _Branch(branch.promise, next(serials), far, point.iterate)
                    )
            if branch is None:
                if not waiting or self._beaten(-waiting[0].promise, root):
                    return
                branch = heapq.heappop(waiting)
            holds = branch.holds
            point = yield from self._solve(holds, branch.start, 20)
        if not self._beaten(point.upper_bound, root):
            yield from self._try(point.iterate)

    def _split(self, holds: Sources, point: Certificate, worst: float) -> Program[list[Sources]]:
        rates = point.iterate.rates.clip(holds.floor, holds.peak)
        below, above = holds.bridges(rates)
        chosen = self._overrating(holds, rates) == worst
        low, high = holds.low.copy(), np.where(chosen, rates, holds.high)
        for index in np.flatnonzero(chosen):
            shape = holds.flows[index].shape
            low[index] = (
                shape.rung_above(rates[index]) if isinstance(shape, Ladder) else rates[index]
            )
        nearer_top = (chosen & (rates - below > above - rates)).any()
        (up_first,) = yield from self.routes.tree.agree(maxima=[nearer_top])
        sides = [holds.held(holds.low, high), holds.held(np.minimum(low, holds.high), holds.high)]
        return sides[::-1] if up_first else sides
