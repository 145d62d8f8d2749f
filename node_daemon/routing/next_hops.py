"""From labels to routes.

A destination's next hops are the neighbours with a lower label, or with the same label and an
earlier name. Whatever the labels are, that cannot loop. With distances it is `downhill`.
"""

import numpy as np

from node_daemon.agreement.fixed_point import fixed_point
from node_daemon.agreement.lockstep import Payloads, Program, with_everyone
from node_daemon.agreement.tree import Max
from node_daemon.model.arrays import Floats, Mask
from node_daemon.routing.arcs import Arcs
from node_daemon.routing.distance_vector import Labels, distances
from node_daemon.routing.packing import packed, unpacked
from node_daemon.routing.routes import Routes
from node_daemon.routing.topology import Disagreement, Topology

# Paths are equally short for `ecmp` if they differ by no more than this, plus this share.
EQUAL_LENGTH, EQUAL_SHARE = 1e-8, 1e-5


def downhill_hops(topology: Topology, labels: Labels) -> Mask:
    """A table of links and destinations."""
    earlier = np.array([name < topology.name for name in topology.neighbours], bool)[:, None]
    lower = (labels.neighbours < labels.own) | (earlier & (labels.neighbours == labels.own))
    by_link = labels.neighbours + topology.weights[:, None]
    hops: Mask = lower & np.isfinite(by_link)
    if topology.rule == "ecmp":
        hops &= by_link <= labels.own + (EQUAL_LENGTH + EQUAL_SHARE * labels.own)
    return hops


def shortest_hops(topology: Topology, shortest: Labels) -> Program[dict[str, str]]:
    """One next hop to each destination, for traffic that is no flow's.

    Replies must get back, so it goes against a one-way link where there is no other way.
    """
    if not topology.links:
        return {}
    lengths = topology.weights
    one_way = not np.isfinite(lengths).all()
    if (yield from topology.tree.anyone(one_way)):
        detour = yield from topology.tree.total(lengths[np.isfinite(lengths)].sum())
        lengths = np.minimum(lengths, 2 * detour)
        shortest = yield from distances(topology, lengths, 2 * topology.tree.height)
    best = (shortest.neighbours + lengths[:, None]).argmin(axis=0)
    return {
        destination: topology.neighbours[link]
        for destination, link, far in zip(topology.destinations, best, shortest.own, strict=True)
        if 0 < far < np.inf
    }


def routes_down(topology: Topology, labels: Labels, expected: int) -> Program[Routes]:
    """The routes down `labels` and along the given next hops, in about `expected` exchanges.

    Arcs that no source can reach are left out, and so are those that lead to a dead end.
    """
    leaving, entering = topology.given_out.copy(), topology.given_in.copy()
    chosen = leaving[:, : len(topology.destinations)] = downhill_hops(topology, labels)
    heard = yield with_everyone([packed(line.astype(float)) for line in chosen])
    entering[:, : len(topology.destinations)] = unpacked(heard, chosen.shape) > 0
    arcs = Arcs(topology, leaving, entering)

    near, far = yield from _survey(arcs, expected)
    heights, reached, _ = near.T
    far_heights, far_reached, far_lengths = far.T
    used = np.where(arcs.leaves, reached * (far_heights >= 0), far_reached * (heights >= 0)) > 0
    agreed = yield from topology.tree.agree(
        longest=Max(heights[used].max(initial=0)), any=Max(heights.max(initial=0))
    )
    if agreed.any >= topology.members:
        raise Disagreement("the nodes' next hops form a loop")
    kept = arcs.as_table(used.astype(float))
    lengths = (topology.weights[arcs.all.link] + far_lengths)[used & arcs.leaves]
    arcs = Arcs(topology, kept > 0, kept < 0)
    return Routes(arcs, labels, heights[used], far_heights[used], int(agreed.longest), lengths)


def _survey(arcs: Arcs, expected: int) -> Program[tuple[Floats, Floats]]:
    """Of the row at each end of each arc: its height, whether a source reaches it, its distance.

    A dead end has the height minus infinity.
    """
    topology, out, into = arcs.topology, arcs.out, arcs.into
    arrived = topology.ends_here[arcs.row_columns]
    no_height, no_length = np.where(arrived, 0.0, -np.inf), np.where(arrived, 0.0, np.inf)
    starts = topology.starts_here[arcs.row_columns].astype(float)
    weights = topology.weights[out.link]
    near = np.column_stack([no_height, starts, no_length])[arcs.all.row]

    def told(rows: Floats) -> Payloads:
        sending = arcs.all.tell(rows, arcs.all).sending
        return [sending.get(line, b"") for line in range(len(topology.links))]

    def respond(payloads: Payloads) -> Payloads:
        nonlocal near
        heights, reached, lengths = arcs.all.unpack(payloads, 3).T
        rows = [
            # Round a loop heights would rise for ever.
            out.most_per_row(heights[out.index] + 1, no_height).clip(max=topology.members),
            into.most_per_row(reached[into.index], starts),
            out.least_per_row(lengths[out.index] + weights, no_length),
        ]
        near = np.column_stack(rows)[arcs.all.row]
        return told(near)

    heard = yield from fixed_point(topology.tree, told(near), respond, expected)
    return near, arcs.all.unpack(heard, 3)
