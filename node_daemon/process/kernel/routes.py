"""A node's routes for one version of IP: a table for each exit, and shortest paths in the main one.

A flow's packet is marked with an exit, and takes that exit's table. Any other takes the main table.
"""

import json
from collections.abc import Collection, Iterable, Mapping
from ipaddress import ip_network
from typing import Any

from node_daemon.model.match import Prefix
from node_daemon.process.kernel.addressing import (
    Family,
    hardware_address,
    interface,
    tag_address,
)
from node_daemon.process.kernel.marks import FAST_FLOW, NO_PATH, OWN_FLOW, TAG_BITS, Exit
from node_daemon.process.kernel.shapers import FAST_INLET, INLET
from node_daemon.process.kernel.tools import Tools

SHORTEST, FALLBACK = 77, 78  # each a `proto`, which tells our routes from others
LAST = "metric 3000"
FAST_FLOWS, EXITS = 99, 100  # the priorities of their rules
INLETS = {OWN_FLOW: INLET, FAST_FLOW: FAST_INLET}


class Routes:
    def __init__(self, tools: Tools, own: int, family: Family) -> None:
        self._tools, self._own, self._family = tools, own, family
        self._source = family.nodes[own]
        self._live: set[int] = set()
        self._reach = str(family.nodes)  # of the exits' tables
        # What an earlier process of this node has left stays in force until it is replaced.
        rules = self._listed("rule")
        marks, self._fast = (
            {int(rule["fwmark"], 16) for rule in rules if rule["priority"] == priority}
            for priority in (EXITS, FAST_FLOWS)
        )
        self._exits = {Exit(*divmod(mark, 1 << 16)) for mark in marks if mark != NO_PATH}
        self._shortest = {
            network: int(route["dev"].removeprefix("to")) for network, route in self._left(SHORTEST)
        }
        self._fallbacks: Mapping[Prefix, str | None] = {n: None for n, _ in self._left(FALLBACK)}
        self._run(
            f"address replace {self._source} dev lo {family.address_options}",
            *[f"rule add fwmark {NO_PATH} unreachable priority {EXITS}"] * (NO_PATH not in marks),
        )

    def connect(self, live: Collection[int]) -> None:
        """Route to these neighbours. Linux forgets an interface's routes when it goes down."""
        self._live = set(live)
        gateways = self._family.neighbours
        script = [_neighbour(gateways[n], interface(n), hardware_address(n)) for n in live]
        self._run(*script, *self._ways_out(self._exits), *self._paths(self._shortest))

    def provide(self, exits: Iterable[Exit], has_hosts: bool) -> None:
        """Once some node has hosts behind it, the tables take any address that the rules mark."""
        due = new = set(exits) - self._exits
        self._exits.update(new)
        if has_hosts and self._reach != "default":
            self._reach, due = "default", self._exits
        # While the link is down its packets end here. In the main table they might loop.
        script = [f"route replace blackhole {self._reach} {LAST} table {each.mark}" for each in due]
        for each in new:
            mask = TAG_BITS | OWN_FLOW if each.hop == OWN_FLOW else 2**32 - 1
            script.append(f"rule add fwmark {each.mark}/{mask} table {each.mark} priority {EXITS}")
        self._run(*script, *self._ways_out(due))

    def set_fast(self, marks: Collection[int]) -> None:
        """The flows with these marks go to the fast inlet, whose exits must have been provided."""
        before, self._fast = self._fast, set(marks)
        self._run(
            *(f"rule add {_fast_rule(mark)}" for mark in self._fast - before),
            *(f"rule delete {_fast_rule(mark)}" for mark in before - self._fast),
        )

    def set_shortest(self, nodes: Mapping[Prefix, int], next_hops: Mapping[int, int]) -> None:
        """`nodes` says where each prefix lies, and `next_hops` how to reach each node."""
        nodes = {net: node for net, node in nodes.items() if net.version == self._family.version}
        before = self._shortest
        self._shortest = {net: next_hops[node] for net, node in nodes.items() if node in next_hops}
        moved = {net: hop for net, hop in self._shortest.items() if hop != before.get(net)}
        gone = [net for net in before if self._shortest.get(net) not in self._live]
        self._run(
            *self._set_fallbacks(nodes),
            *self._paths(moved),
            *(f"route flush exact {network} proto {SHORTEST}" for network in gone),
        )

    def _set_fallbacks(self, nodes: Mapping[Prefix, int]) -> list[str]:
        # Without a route of last resort, a flow's socket would fail while its shortest path is cut.
        # The node's own prefixes end here, unless whoever joins hosts to it gives them a route.
        before, wanted = self._fallbacks, {self._family.nodes: 0, **nodes}
        self._fallbacks = {
            net: f"unreachable {net}"
            if node == self._own
            else f"{net} dev {INLET} src {self._source}"
            for net, node in wanted.items()
        }
        changed = [route for net, route in self._fallbacks.items() if route != before.get(net)]
        return [f"route replace {route} {LAST} proto {FALLBACK}" for route in changed] + [
            f"route flush exact {net} proto {FALLBACK}" for net in before if net not in wanted
        ]

    def _ways_out(self, exits: Iterable[Exit]) -> list[str]:
        script = []
        for each in exits:
            if each.hop in INLETS or each.hop in self._live:
                device = INLETS.get(each.hop) or interface(each.hop)
                gateway = self._family.tags[each.tag]
                way = f"via {gateway} dev {device} {self._family.route_options}"
                script.append(_neighbour(gateway, device, tag_address(each.tag)))
                script.append(f"route replace {self._reach} {way} table {each.mark}")
        return script

    def _paths(self, next_hops: Mapping[Prefix, int]) -> list[str]:
        return [
            f"route replace {network} via {self._family.neighbours[hop]} dev {interface(hop)}"
            f" src {self._source} proto {SHORTEST}"
            for network, hop in next_hops.items()
            if hop in self._live
        ]

    def _left(self, proto: int) -> list[tuple[Prefix, dict[str, Any]]]:
        everything = str(self._family.nodes.supernet(new_prefix=0))
        routes = self._listed("route", "show", "proto", str(proto))
        return [(ip_network(each["dst"].replace("default", everything)), each) for each in routes]

    def _listed(self, *what: str) -> list[dict[str, Any]]:
        return list(json.loads(self._tools.run("ip", f"-{self._family.version}", "-json", *what)))

    def _run(self, *script: str) -> None:
        self._tools.ip(script, f"-{self._family.version}")


def _fast_rule(mark: int) -> str:
    return f"fwmark {mark} table {mark & TAG_BITS | FAST_FLOW} priority {FAST_FLOWS}"


def _neighbour(gateway: object, device: str, hardware: str) -> str:
    return f"neighbour replace {gateway} dev {device} lladdr {hardware} nud permanent"
