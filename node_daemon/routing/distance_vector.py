"""Distance vectors: each node's distance to every destination, learned from its neighbours.

Each starts afresh, and links do not fail within a session, so none counts to infinity.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.fixed_point import fixed_point
from node_daemon.agreement.lockstep import Payloads, Program
from node_daemon.model.arrays import Floats, Mask
from node_daemon.routing.packing import packed, unpacked
from node_daemon.routing.topology import Topology


@dataclass(frozen=True)
class Labels:
    """A figure for each destination, which is 0 there and infinite where it is out of reach."""

    own: Floats
    neighbours: Floats  # a line for each link

    def where(self, chosen: Mask, other: "Labels") -> "Labels":
        """These for the `chosen` destinations, and `other` for the rest."""
        return Labels(
            np.where(chosen, self.own, other.own),
            np.where(chosen, self.neighbours, other.neighbours),
        )


def distances(topology: Topology, lengths: Floats, expected: int) -> Program[Labels]:
    """The shortest way over all links, by Bellman-Ford. `lengths` are of the ways out."""
    return spread_labels(
        topology, lambda heard: (heard + lengths[:, None]).min(axis=0, initial=np.inf), expected
    )


def spread_labels(
    topology: Topology, label: Callable[[Floats], Floats], expected: int
) -> Program[Labels]:
    """Give each node the `label` that follows from its neighbours', until none changes."""
    shape = len(topology.links), len(topology.destinations)
    here = topology.ends_here[: len(topology.destinations)]
    own = np.where(here, 0.0, np.inf)
    if not topology.destinations:
        return Labels(own, np.zeros(shape))

    def respond(payloads: Payloads) -> Payloads:
        nonlocal own
        own = np.where(here, 0.0, label(unpacked(payloads, shape)))
        return [packed(own)] * len(payloads)

    heard = yield from fixed_point(topology.tree, [packed(own)] * shape[0], respond, expected)
    return Labels(own, unpacked(heard, shape))
