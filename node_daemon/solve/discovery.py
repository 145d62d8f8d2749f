"""Finding the routes: check the links, grow the tree, and learn the way to each destination."""

from collections.abc import Sequence
from dataclasses import dataclass

import msgspec
import numpy as np

from node_daemon.agreement.lockstep import Program, both, expect, with_everyone
from node_daemon.agreement.tree import Max, grow_tree
from node_daemon.model.plan import Link, Plan, digest
from node_daemon.routing.bush import repair_labels
from node_daemon.routing.distance_vector import Labels, distances
from node_daemon.routing.next_hops import routes_down, shortest_hops
from node_daemon.routing.routes import Routes
from node_daemon.routing.topology import Disagreement, Topology
from node_daemon.solve.memory import Memory, Traffic
from node_daemon.solve.rounds import Rounds

TALL_TREE = 4  # hops: from here, a more central root saves more than it costs to elect


@dataclass(frozen=True)
class Discovery:
    routes: Routes  # where the relaxation carries on
    # The same, unless it has found better ones under `adaptive`. None if nothing is in force.
    routes_in_force: Routes | None
    distances: Labels
    prefixes: dict[str, tuple[str, ...]]  # of every node of the component
    shortest_hops: dict[str, str]  # where the nodes carry packets
    started: bool  # some node's cold start is over
    link_returned: bool  # some node has a link that it lacked then
    link_failed: bool  # some node has written off a link


def discover(
    plan: Plan,
    links: Sequence[Link],
    session: str,
    memory: Memory,
    rounds: Rounds,
    flows_move: bool = False,
) -> Program[Discovery]:
    """Also brings `rounds` level with the other nodes'.

    Where `flows_move`, no destination is given up and any node may start a flow to any of them, so
    that routes need seldom be found again.
    """
    yield from _compare_plans(plan, links)
    # The best-connected node is a first guess at the centre.
    busy = len(links) + sum(len(link.classes_out) + len(link.classes_in) for link in links)
    tree = yield from grow_tree(plan.name, float(busy), session, len(links))

    wanted = {flow.traffic_class for flow in plan.flows if not flow.has_given_next_hops}
    # Pings and acknowledgements go to any node.
    if plan.settings.packets or (flows_move and plan.name in memory.relaxed.labels.classes):
        wanted.add(plan.name)
    known = set(memory.in_force.arcs.neighbours if memory.in_force else ())
    agreeing = tree.agree(
        rounds=Max(rounds.spent),
        began=Max(rounds.began),
        run_rounds=Max(rounds.of_run),
        in_force=Max(memory.in_force is not None),
        started=Max(memory.started),
        link_returned=Max(bool(memory.in_force) and not {k.neighbour for k in links} <= known),
        link_failed=Max(len(links) < len(plan.links)),
        has_labels=Max(bool(memory.relaxed.labels.classes)),
        has_rerouted=Max(memory.has_rerouted),
    )
    gathering = both(tree.union(wanted), tree.gather(plan.name, plan.prefixes))
    (destinations, prefixes), agreed = yield from both(gathering, agreeing)
    rounds.spent, rounds.began = int(agreed.rounds), int(agreed.began)
    rounds.of_run = int(agreed.run_rounds)
    topology = Topology(plan, links, tree, len(prefixes), destinations, flows_move)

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
    routes_in_force = routes if agreed.in_force else None
    if adaptive and agreed.has_rerouted:
        labels = yield from _labels_of(memory.in_force or Traffic(), topology)
        routes_in_force = yield from routes_down(topology, labels, routes.longest)
    return Discovery(
        routes,
        routes_in_force,
        shortest,
        prefixes,
        (yield from shortest_hops(topology, shortest)) if plan.settings.packets else {},
        agreed.started > 0,
        agreed.link_returned > 0,
        agreed.link_failed > 0,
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
