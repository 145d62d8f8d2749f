"""Where all utilities are strictly concave: iterate until every single rate is right.

A gap in total utility cannot show that, since it hides the flows that are worth little. These
conditions do, and each is held to `tol` of the smallest rate or price in the network:

- each flow sends what it would buy at the price of its cheapest path;
- traffic is conserved and fits, and a link with a price is full;
- traffic takes only cheapest paths.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from node_daemon.agreement.lockstep import Program, both, during
from node_daemon.agreement.tree import Max, Sum
from node_daemon.model.arrays import NOISE, Floats, ratio
from node_daemon.routing.routes import Routes
from node_daemon.solve.allocation import cut_to_fit, in_proportion, overloads
from node_daemon.solve.certificate import Certificate, certify, row_prices
from node_daemon.solve.incumbent import Appraiser, Candidate
from node_daemon.solve.methods.concave import Concave
from node_daemon.solve.methods.iterate import Iterate
from node_daemon.solve.problem import Problem
from node_daemon.solve.rerouting import better_routes, moved_to
from node_daemon.solve.tiers import Imprecise

VISIBLE = 1e10  # beside a price this many times greater, a link's own is lost in rounding


@dataclass(frozen=True)
class Check:
    point: Iterate
    prices: Floats  # of the own flows' cheapest paths
    # Agreed by all nodes.
    holds: bool  # on the present next hops
    wants_routes: bool
    least_price: float  # that any flow would pay for more
    most_price: float


class ExactRates:
    def __init__(
        self, problem: Problem, start: Iterate, record: Callable[[Certificate], None] | None
    ) -> None:
        """`record` is shown the certificate of the solution."""
        self._problem, self._point, self._record = problem, start, record
        self._adaptive = problem.routes.topology.rule == "adaptive"

    def run(self) -> Program[Candidate]:
        check, found = yield from self._solve()
        if self._record:
            self._record((yield from certify(self._problem, check.point, self._adaptive)))
        ceiling = np.inf
        while (ceiling := min(ceiling, check.most_price)) > VISIBLE * check.least_price:
            ceiling = yield from self._cheapen(check, found.allocation.rates, ceiling)
            check, found = yield from self._solve()
        return found

    def _cheapen(self, check: Check, rates: Floats, ceiling: float) -> Program[float]:
        """The dearest flows cannot see that they crowd a cheap link. Their rates are known by now,
        so let them want no more, and pay only what it takes to get that much: the new ceiling."""
        problem, point, dear = self._problem, check.point, check.prices > ceiling / VISIBLE
        rest = yield from problem.routes.tree.largest(check.prices[~dear].max(initial=0))
        ceiling = min(max(rest, check.least_price) / problem.tol, check.most_price * problem.tol)
        curves, rates = problem.curves, rates.clip(problem.sources.low)
        cheaper = np.where(dear, ratio(ceiling, curves.slopes(rates)), 1).clip(max=1)
        high = np.where(dear, rates, curves.high)
        self._problem = replace(
            problem, curves=replace(curves, weight=curves.weight * cheaper, high=high)
        )
        link_prices = np.where(point.link_prices > ceiling / 2, 0.0, point.link_prices)
        start = Iterate(rates, point.arc_rates, link_prices, point.class_prices)
        yield from self._move(problem.routes, start, check.least_price)
        return ceiling

    def _move(self, routes: Routes, point: Iterate, price: float) -> Program[None]:
        scale = replace(self._problem.scale, utility=price * self._problem.scale.rate)
        problem = replace(self._problem, scale=scale)
        self._problem, self._point = yield from moved_to(routes, problem, point)

    def _solve(self) -> Program[tuple[Check, Candidate]]:
        while True:
            method = yield from Concave.begin(self._problem, self._point, None)
            check, found = yield from during(self._watch(method), method.run())
            if found:
                return check, found
            routes, point, price = self._problem.routes, check.point, check.least_price
            carrying = np.sign(point.arc_rates)  # however little, since some flow may need it
            routes = yield from better_routes(routes, carrying, point.link_prices, price)
            yield from self._move(routes, point, price)

    def _watch(self, method: Concave) -> Program[tuple[Check, Candidate | None]]:
        while True:
            check = yield from _check(self._problem, method.current(), self._adaptive)
            if not check.holds:
                continue
            if check.wants_routes:
                return check, None
            if (found := (yield from _fit(self._problem, check.point))).utility > -np.inf:
                return check, found


def _check(problem: Problem, point: Iterate, all_links: bool) -> Program[Check]:
    routes, curves, tol, rates = problem.routes, problem.curves, problem.tol, point.rates
    arcs, out, free = routes.arcs, routes.arcs.out, curves.low < curves.high
    # A `log` flow's rate can be 0, or as near to it as one likes.
    sizes = rates + tol * np.minimum(curves.shift, problem.reach)
    (cheapest, anywhere), least = yield from both(
        row_prices(routes, point.link_prices, all_links),
        routes.tree.agree(
            rate=Max(-sizes[free & (sizes > 0)].min(initial=problem.scale.rate)),
            price=Max(-curves.slopes(rates)[free].min(initial=np.inf)),
        ),
    )
    rate, price, prices = -tol * least.rate, -tol * least.price, cheapest.rows[arcs.flow_row]
    demands, slack = curves.demand(prices), tol * sizes + NOISE * curves.shift
    lost = arcs.at_rows(rates) - arcs.all.per_row(arcs.direction * point.arc_rates)
    leaks = abs(lost) * arcs.forwards > rate + NOISE * arcs.all.per_row(point.arc_rates)
    spare = arcs.capacity - arcs.loads(point.arc_rates)
    misfits = np.where(point.link_prices > price, abs(spare), -spare) > rate + NOISE * arcs.capacity
    used = point.arc_rates[out.index] > rate + NOISE * arcs.capacity[out.pool]

    def detours(best: Floats) -> bool:
        return bool((used & (cheapest.hops * (1 - NOISE) > best[out.row] + price)).any())

    right = (abs(demands - rates) <= slack).all()
    wants_more = (abs(curves.demand(anywhere[arcs.flow_row]) - demands) > slack).any()
    agreed = yield from routes.tree.agree(
        fails=Max(not right or leaks.any() or misfits.any() or detours(cheapest.rows)),
        reroute=Max(wants_more or detours(anywhere)),
        price=Max(prices.max(initial=0)),
        paid=Sum(prices[free] @ rates[free]),
        capacity_value=Sum(routes.topology.capacity_value(point.link_prices)),
    )
    # Where guarantees leave a steep flow nothing, prices rise until its rate is lost in rounding.
    at_stake = agreed.paid + problem.scale.utility * problem.scale.flows
    if not agreed.fails and NOISE * agreed.capacity_value > tol * at_stake:
        raise Imprecise(problem)
    return Check(point, prices, not agreed.fails, agreed.reroute > 0, -least.price, agreed.price)


def _fit(problem: Problem, point: Iterate) -> Program[Candidate]:
    """Take the last traces of overload off all flows alike."""
    routes, sources = problem.routes, problem.sources
    tiers = np.column_stack([point.rates, point.rates - sources.low])
    on_arcs = yield from routes.push(tiers, routes.splits(point.arc_rates))
    excess = overloads(routes, on_arcs[:, 0])
    fitted = yield from cut_to_fit(routes, excess, tiers, on_arcs, in_proportion)
    return (yield from Appraiser(sources).candidate(routes, *fitted))
