"""The opening of a session: check the links, grow the tree, and find the routes that remain."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import msgspec
import numpy as np

from node_daemon.agreement.lockstep import Program, expect
from node_daemon.agreement.tree import Tree, grow_tree
from node_daemon.model.arrays import Floats
from node_daemon.model.plan import Flow, Link, Plan, digest
from node_daemon.routing.arcs import ArcName, Arcs
from node_daemon.routing.routes import Routes
from node_daemon.solve.methods.iterate import Iterate


class Disagreement(Exception):
    """The nodes' plans are not of one network, as happens while a change is on its way."""


@dataclass(frozen=True)
class Memory:
    """Rates and prices by name, which outlive a session's arrays."""

    arc_rates: dict[ArcName, float] = field(default_factory=dict)
    link_prices: dict[tuple[str, str], float] = field(default_factory=dict)

    @classmethod
    def of(cls, arcs: Arcs, iterate: Iterate) -> "Memory":
        ends = [(pool.tail, pool.head) for pool in arcs.pools]
        return cls(
            dict(zip(arcs.names, np.nan_to_num(iterate.arc_rates).tolist(), strict=True)),
            dict(zip(ends, np.nan_to_num(iterate.link_prices).tolist(), strict=True)),
        )


def survey(plan: Plan, links: Sequence[Link], session: str) -> Program[tuple[Routes, list[Flow]]]:
    """The routes over `links`, and the own flows that still have one."""
    yield from _compare_plans(plan, links)
    traffic = sum(len(link.classes_out) + len(link.classes_in) for link in links)
    tree = yield from grow_tree(plan.name, traffic, session, len(links))

    arcs = Arcs(plan.name, links, [flow.name for flow in plan.flows])
    ahead, longest = yield from _route_lengths(arcs, tree, _destined_for(plan))
    behind = arcs.into.unpack((yield arcs.out.pack(ahead)))
    open_arcs = {
        name for name, hops in zip(arcs.names, arcs.merge(ahead, behind), strict=True) if hops >= 0
    }
    remaining = [
        msgspec.structs.replace(
            link,
            classes_out=tuple(
                f for f in link.classes_out if (plan.name, link.neighbour, f) in open_arcs
            ),
            classes_in=tuple(
                f for f in link.classes_in if (link.neighbour, plan.name, f) in open_arcs
            ),
        )
        for link in links
    ]
    leaving = {flow for link in remaining for flow in link.classes_out}
    routed = [flow for flow in plan.flows if flow.name in leaving]
    arcs = Arcs(plan.name, remaining, [flow.name for flow in routed])
    return Routes(arcs, tree, longest), routed


def _compare_plans(plan: Plan, links: Sequence[Link]) -> Program[None]:
    heard = yield [digest((link.seen_from_far_end(plan.name), plan.settings)) for link in links]
    for link, fingerprint in zip(links, heard, strict=True):
        if expect(fingerprint, str) != digest((link, plan.settings)):
            raise Disagreement(f"{link.neighbour} has other settings, or another plan for our link")


def _destined_for(plan: Plan) -> set[str]:
    entering = {flow for link in plan.links for flow in link.classes_in}
    return entering.difference(*(link.classes_out for link in plan.links))


def _route_lengths(arcs: Arcs, tree: Tree, ending: set[str]) -> Program[tuple[Floats, int]]:
    """The longest way on from each leaving arc's head (-inf if none), and the longest of all."""
    start = np.full(arcs.rows, -np.inf)
    for row, (_, _, flow) in zip(arcs.all.row, arcs.names, strict=True):
        if flow in ending:
            start[row] = 0.0

    def lengths(ahead: Floats) -> Floats:
        return -arcs.out.least_per_row(-1 - ahead, -start)

    hops = 2 * tree.height + 2
    while True:
        ahead = yield from arcs.upstream(start, lengths, hops)
        nodes, longest = yield from tree.agree([1], [lengths(ahead).max(initial=0)])
        if longest < hops:
            return ahead, int(longest)
        if longest >= nodes:
            raise Disagreement("the nodes' next hops form a loop")
        hops *= 2


def resume(routes: Routes, memory: Memory) -> Program[Iterate]:
    """The point to start from: zero at first, and later where the last session stood.

    A node that has restarted remembers nothing, and gets its links' state from their far ends.
    """
    arcs = routes.arcs
    rates = np.array([memory.arc_rates.get(name, 0.0) for name in arcs.names], float)
    prices = np.array([memory.link_prices.get((p.tail, p.head), 0.0) for p in arcs.pools], float)
    arc_rates = np.maximum(rates, (yield from arcs.swap(rates)))
    far_prices = yield from arcs.swap(prices[arcs.all.pool])
    link_prices = np.zeros(len(prices))
    link_prices[arcs.all.pool] = np.maximum(prices[arcs.all.pool], far_prices)
    flow_prices, _ = yield from routes.cheapest(link_prices)
    own_rates = arcs.out.per_row(arc_rates[arcs.out.index])[: arcs.own]
    return Iterate(own_rates, arc_rates, link_prices, flow_prices)
