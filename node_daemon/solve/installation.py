"""Bringing an allocation into force, in the safe order.

All nodes lower their rates, then move their splits, then raise their rates. Where the old splits
and the new lead down the same labels, no mixture of them can loop, and all move at once. Otherwise
they move from each destination upstream, so a node that has moved forwards only to nodes that have.
A packet follows the old splits until it meets one of those, and the new from there on.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from node_daemon.agreement.fixed_point import fixed_point
from node_daemon.agreement.lockstep import Payloads, Program, expect
from node_daemon.model.forwarding import Forwarding
from node_daemon.model.plan import Flow
from node_daemon.model.reports import InForce
from node_daemon.routing.topology import Topology


@dataclass(frozen=True)
class Goal:
    forwarding: Forwarding
    serial: int  # of the node's flows, when the allocation was made
    refused: Collection[str] | None = None  # None: as before


class Installer:
    """It outlives the sessions. `install` must take effect before the next frames are sent."""

    def __init__(
        self, install: Callable[[Forwarding], None], announce: Callable[[InForce], None]
    ) -> None:
        self._install, self._announce = install, announce
        self._in_force: Forwarding | None = None  # None: whatever an earlier process left
        self._refused: Collection[str] = ()
        self._flows: Mapping[str, Flow] = {}
        self._since: dict[str, int] = {}  # the serial from which each has been there, in its class

    @property
    def rates(self) -> Mapping[str, float]:
        """Of the flows that have had an answer."""
        return self._in_force.rates if self._in_force else {}

    def follow(self, flows: Mapping[str, Flow], serial: int) -> None:
        """Hold the rates to what the flows now ask. That is safe, so it waits for nobody."""
        earlier, self._flows = self._flows, flows
        changed = [name for name, flow in flows.items() if earlier.get(name) is not flow]
        for name in changed:
            if name not in earlier or earlier[name].traffic_class != flows[name].traffic_class:
                self._since[name] = serial
        for name in earlier.keys() - flows.keys():
            del self._since[name]
            changed.append(name)
        rates = self.rates
        held = {name: rates[name] for name in changed if name in rates}
        if self._in_force and (wanted := self._still_wanted(held, serial - 1)) != held:
            rates = {**rates, **wanted}
            for name in held.keys() - wanted.keys():
                del rates[name]
            self._put(replace(self._in_force, rates=rates))

    def clear(self) -> None:
        """Drop whatever an earlier process left."""
        self._put(self._in_force or Forwarding())

    def roll_out(self, topology: Topology, goal: Goal, at_once: bool) -> Program[None]:
        """`at_once` if no mixture of the splits in force and the goal's can loop."""
        tree, final = topology.tree, goal.forwarding
        if now := self._in_force:
            lower = {name: min(rate, final.rates.get(name, 0)) for name, rate in now.rates.items()}
            self._put(replace(now, rates=lower, prefixes=final.prefixes))
        yield from tree.barrier()
        if not at_once:
            yield from self._move_upstream(topology, final)
            if (yield from tree.anyone(self._in_force is None)):
                # Restarted nodes are waiting for each other. They drop what they cannot move yet.
                self.clear()
                yield from self._move_upstream(topology, final)
        self._put(replace(final, rates=dict(self.rates)))
        if at_once:
            yield from tree.barrier()
        self._put(replace(final, rates=self._still_wanted(final.rates, goal.serial)), goal.refused)

    def _still_wanted(self, rates: Mapping[str, float], serial: int) -> dict[str, float]:
        """A flow that has left and come back since `serial` gets none of these rates: the next
        allocation may have been made while it was away, and would cut it off."""
        return {
            name: min(rate, self._flows[name].max_rate)
            for name, rate in rates.items()
            if name in self._since and self._since[name] <= serial
        }

    def _move_upstream(self, topology: Topology, goal: Forwarding) -> Program[None]:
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
                now = self._in_force or Forwarding()
                new_splits = now.splits | {name: splits.pop(name) for name in classes}
                new_hops = now.shortest | {name: shortest.pop(name)[0] for name in nodes}
                self._put(Forwarding(now.rates, new_splits, new_hops, goal.prefixes))
            return waiting()

        yield from fixed_point(topology.tree, waiting(), respond, topology.tree.height)

    def _put(self, forwarding: Forwarding, refused: Collection[str] | None = None) -> None:
        rates = self.rates
        refused = self._refused if refused is None else refused
        turned = set(refused).symmetric_difference(self._refused)
        if forwarding != self._in_force:
            self._install(forwarding)
        self._in_force, self._refused = forwarding, refused
        news = {
            f: rate for f, rate in forwarding.rates.items() if rate != rates.get(f) or f in turned
        }
        if news:
            self._announce(InForce(news, tuple(name for name in news if name in refused)))


def _free(
    next_hops: Mapping[str, Sequence[str] | Mapping[str, float]], unmoved: Mapping[str, set[str]]
) -> list[str]:
    """The names for which every next hop has moved."""
    return [name for name, hops in next_hops.items() if not any(name in unmoved[h] for h in hops)]
