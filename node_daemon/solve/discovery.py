"""The opening of a session: check the links, grow the tree, and learn the routes."""

from collections.abc import Sequence
from dataclasses import dataclass

import msgspec
import numpy as np

from node_daemon.agreement.lockstep import Program, both, expect, with_everyone
from node_daemon.agreement.tree import Max, Sum, grow_tree
from node_daemon.model.plan import Link, Plan, digest
from node_daemon.routing.bush import repair_labels
from node_daemon.routing.distance_vector import Labels, distances
from node_daemon.routing.next_hops import routes_down
from node_daemon.routing.routes import Routes
from node_daemon.routing.topology import Disagreement, Topology
from node_daemon.solve.memory import LastSearch, Memory, Traffic
from node_daemon.solve.rounds import Rounds

TALL_TREE = 4  # hops: from here, a more central root saves more than it costs to elect


@dataclass(frozen=True)
class Discovery:
    routes: Routes  # where the relaxation carries on
    routes_in_force: Routes  # the same, unless it has found better ones under `adaptive`
    distances: Labels
    after_change: bool  # some node has an allocation in force
    link_returned: bool  # some node has a link that it lacked then
    link_failed: bool  # some node has written off a link that it had then
    last_search: LastSearch | None


def discover(
    plan: Plan, links: Sequence[Link], session: str, memory: Memory, rounds: Rounds
) -> Program[Discovery]:
    """Also brings `rounds` level with the other nodes'."""
    yield from _compare_plans(plan, links)
    # The best-connected node is a first guess at the centre.
    busy = len(links) + sum(len(link.classes_out) + len(link.classes_in) for link in links)
    tree = yield from grow_tree(plan.name, float(busy), session, len(links))

    wanted = {flow.traffic_class for flow in plan.flows if not flow.has_given_next_hops}
    if plan.settings.packets:  # pings and acknowledgements go to any node
        wanted.add(plan.name)
    last = memory.last_search or LastSearch(-np.inf, -np.inf)
    known = set(memory.in_force.arcs.neighbours if memory.in_force else ())
    agreeing = tree.agree(
        members=Sum(1),
        rounds=Max(rounds.spent),
        run_rounds=Max(rounds.of_run),
        after_change=Max(memory.in_force is not None),
        link_returned=Max(bool(memory.in_force) and not {k.neighbour for k in links} <= known),
        link_failed=Max(any(k.neighbour in known and k not in links for k in plan.links)),
        has_labels=Max(bool(memory.relaxed.labels.classes)),
        has_rerouted=Max(memory.has_rerouted),
        last_bound=Max(last.upper_bound),
        last_utility=Max(last.utility),
        changes_since=Max(last.changes_since),
    )
    destinations, agreed = yield from both(tree.union(wanted), agreeing)
    rounds.spent, rounds.of_run = int(agreed.rounds), int(agreed.run_rounds)
    topology = Topology(plan, links, tree, int(agreed.members), destinations)

    measuring = distances(topology, topology.weights, 2 * tree.height)
    adaptive = topology.rule == "adaptive"
    if adaptive and agreed.has_labels:
        shortest, labels = yield from both(measuring, _labels_of(memory.relaxed, topology))
    else:
        shortest = labels = yield from measuring
    if tree.height >= TALL_TREE and destinations:
        furthest = float(shortest.own[np.isfinite(shortest.own)].max(initial=0.0)) or np.inf
        central = yield from grow_tree(plan.name, -furthest, session, len(links))
        if central.height < tree.height:
            topology.tree = central
    routes = yield from routes_down(topology, labels, 3 * topology.tree.height)
    routes_in_force = routes
    if adaptive and agreed.has_rerouted:
        labels = yield from _labels_of(memory.in_force or Traffic(), topology)
        routes_in_force = yield from routes_down(topology, labels, routes.longest)
    last = LastSearch(agreed.last_bound, agreed.last_utility, int(agreed.changes_since))
    return Discovery(
        routes,
        routes_in_force,
        shortest,
        agreed.after_change > 0,
        agreed.link_returned > 0,
        agreed.link_failed > 0,
        last if np.isfinite(last.upper_bound + last.utility) else None,
    )


def _labels_of(traffic: Traffic, topology: Topology) -> Program[Labels]:
    earlier = yield from traffic.recall_labels(topology)
    return (yield from repair_labels(topology, earlier))


def _compare_plans(plan: Plan, links: Sequence[Link]) -> Program[None]:
    def fingerprint(link: Link) -> str:
        # A weight is of one direction, and only its tail needs it.
        return digest((msgspec.structs.replace(link, weight=1.0), plan.settings))

    heard = yield with_everyone([fingerprint(link.seen_from_far_end(plan.name)) for link in links])
    for link, theirs in zip(links, heard, strict=True):
        if expect(theirs, str) != fingerprint(link):
            raise Disagreement(f"{link.neighbour} has other settings, or another plan for our link")
