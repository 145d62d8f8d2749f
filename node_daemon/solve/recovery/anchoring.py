"""Searching from the relaxation in which keeping a flow's rate in force earns a bonus."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import msgspec
import numpy as np

from node_daemon.agreement.lockstep import Program, both, during, idle
from node_daemon.model.plan import NOTICEABLE_CHANGE, Flow
from node_daemon.model.utility import Ladder, Points
from node_daemon.solve.incumbent import Appraiser, Candidate
from node_daemon.solve.methods.fast import Fast
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem
from node_daemon.solve.recovery import tuning
from node_daemon.solve.recovery.dive import dive
from node_daemon.solve.recovery.rounding import Rounding
from node_daemon.solve.recovery.trades import keep_trading
from node_daemon.solve.sources import Sources

NEARBY = np.r_[1e-3, 0.01, np.geomspace(0.1, 10, 25)]  # times the rate in force: a curve's samples


@dataclass(frozen=True)
class AnchoredSearch:
    problem: Problem
    appraiser: Appraiser
    tol: float  # in utility
    affords: Callable[[int], bool]

    def run(self, start: Iterate) -> Program[Candidate | None]:
        """Solve on with the bonuses. Then round off, and in the same messages dive."""
        problem = anchored(self.problem, self.appraiser)
        method = Fast(problem, start)
        yield from during(idle(tuning.ANCHORED_ROUNDS * (problem.routes.longest + 2)), method.run())
        point = method.current()
        found = yield from both(self._round_off(problem, point), self._dive(problem, point))
        return max(filter(None, found), key=lambda candidate: candidate.score, default=None)

    def _round_off(self, held: Problem, point: Iterate) -> Program[Candidate | None]:
        rounding = yield from Rounding.at_prices(held.routes, self.appraiser, point.link_prices)
        rounding = replace(rounding, affords=self.affords)
        found = yield from rounding.round_off(held, point)
        return found and (yield from keep_trading(rounding, found, self.tol, self.affords))

    def _dive(self, problem: Problem, point: Iterate) -> Program[Candidate | None]:
        after = tuning.SWEEPS_AFTER_DIVE * problem.routes.longest
        held, end = yield from dive(problem, point, 0, self.tol, lambda n: self.affords(n + after))
        return None if held is problem else (yield from self._round_off(held, end))


def anchored(problem: Problem, appraiser: Appraiser) -> Problem:
    """Each bonus is the charge for lowering that flow. The bound does not come from this."""
    rates, bonuses = appraiser.in_force.tolist(), appraiser.charges.tolist()
    sources = problem.sources
    flows = list(map(with_bonus, sources.flows, rates, bonuses))
    return replace(problem, sources=Sources(flows, sources.slope_error, earlier=sources))


def with_bonus(flow: Flow, rate: float, bonus: float) -> Flow:
    if not bonus:
        return flow
    bonus, shape = bonus / flow.weight, flow.shape
    if isinstance(shape, Ladder):
        kept = np.array(shape.rates) >= rate * (1 - NOTICEABLE_CHANGE)
        values = np.array(shape.values) + bonus * kept
        return msgspec.structs.replace(flow, shape=Ladder(shape.rates, tuple(values.tolist())))
    # Any other shape becomes a table, with a jump just under the rate in force.
    edge = rate * (1 - NOTICEABLE_CHANGE / 2)
    corners = shape.rates if isinstance(shape, Points) else np.linspace(0, flow.max_rate, 12)
    rates = np.r_[flow.min_rate, flow.max_rate, corners, rate * NEARBY, rate, edge, 0.999 * edge]
    rates = np.unique(rates.clip(flow.min_rate, flow.max_rate))
    values = shape.value(rates) + bonus * (rates >= edge)
    finite = np.isfinite(values)
    table = Points(tuple(rates[finite].tolist()), tuple(values[finite].tolist()))
    return msgspec.structs.replace(flow, shape=table, min_rate=table.rates[0])
