"""Bringing an allocation into force on nodes that carry packets.

All nodes lower their rates, then move their splits, then raise their rates. Splits move from each
destination upstream, so a node that has moved forwards only to nodes that have. A packet follows
the old splits until it meets one of those, and the new from there on: it cannot loop.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from node_daemon.agreement.fixed_point import fixed_point
from node_daemon.agreement.lockstep import Payloads, Program, expect
from node_daemon.model.forwarding import Forwarding
from node_daemon.routing.topology import Topology


class Installer:
    """It outlives the sessions. `install` must take effect before the next frames are sent."""

    def __init__(self, install: Callable[[Forwarding], None]) -> None:
        self._install = install
        self._in_force: Forwarding | None = None  # None: whatever an earlier process left

    def lower(self, ceilings: Mapping[str, float]) -> None:
        """A flow with no ceiling is stopped. Sending less is safe, so this waits for nobody."""
        if earlier := self._in_force:
            rates = {f: min(rate, ceilings.get(f, 0.0)) for f, rate in earlier.rates.items()}
            self._put(replace(earlier, rates=rates))

    def roll_out(self, topology: Topology, goal: Forwarding) -> Program[None]:
        tree = topology.tree
        self.lower(goal.rates)
        yield from tree.barrier()
        yield from self._move_splits(topology, goal)
        if (yield from tree.anyone(self._in_force is None)):
            # Restarted nodes are waiting for each other. They drop what they cannot move yet.
            self._put(self._in_force or Forwarding(goal.rates))
            yield from self._move_splits(topology, goal)
        self._put(goal)
        yield from tree.barrier()

    def _move_splits(self, topology: Topology, goal: Forwarding) -> Program[None]:
        """Each node tells its neighbours which classes and shortest hops it has yet to move.

        A restarted node does not know what it would be replacing, so it moves all or nothing.
        """
        neighbours = topology.neighbours
        splits, shortest = dict(goal.splits), {to: [hop] for to, hop in goal.shortest.items()}

        def waiting() -> Payloads:
            return [[list(splits), list(shortest)]] * len(neighbours)

        def respond(payloads: Payloads) -> Payloads:
            heard = [expect(payload, tuple[set[str], set[str]]) for payload in payloads]
            classes = _free(splits, dict(zip(neighbours, (h[0] for h in heard), strict=True)))
            nodes = _free(shortest, dict(zip(neighbours, (h[1] for h in heard), strict=True)))
            if self._in_force or len(classes) + len(nodes) == len(splits) + len(shortest):
                now = self._in_force or Forwarding(goal.rates)
                moved_splits = {name: splits.pop(name) for name in classes}
                moved_hops = {name: shortest.pop(name)[0] for name in nodes}
                self._put(
                    Forwarding(now.rates, now.splits | moved_splits, now.shortest | moved_hops)
                )
            return waiting()

        yield from fixed_point(topology.tree, waiting(), respond, topology.tree.height)

    def _put(self, forwarding: Forwarding) -> None:
        if forwarding != self._in_force:
            self._in_force = forwarding
            self._install(forwarding)


def _free(
    next_hops: Mapping[str, Sequence[str] | Mapping[str, float]], unmoved: Mapping[str, set[str]]
) -> list[str]:
    """The names for which every next hop has moved."""
    return [name for name, hops in next_hops.items() if not any(name in unmoved[h] for h in hops)]
