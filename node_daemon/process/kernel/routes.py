"""A node's routes: a table for each exit, and shortest paths in the main table.

A flow's packet is marked with an exit, and takes that exit's table. A packet with no mark is no
flow's, and takes the main table.
"""

import json
from collections.abc import Collection, Iterable, Mapping
from ipaddress import IPv4Network
from typing import NamedTuple

from node_daemon.process.kernel.addressing import (
    DATA_NETWORK,
    address,
    control_address,
    hardware_address,
    interface,
    tag_address,
)
from node_daemon.process.kernel.shapers import SHAPER
from node_daemon.process.kernel.tools import Tools

TO_SHAPER = 0  # in place of a neighbour's number
NO_PATH = 2  # a mark that tells a program that its destination cannot be reached
GATEWAYS = IPv4Network("169.254.0.0/16")  # one stands for each tag; no packet is addressed to it
SHORTEST = 77  # the `proto` that tells our shortest paths from other routes


class Exit(NamedTuple):
    """A way out of the node: to this neighbour, with this tag."""

    tag: int
    hop: int

    @property
    def mark(self) -> int:
        """It is also the number of the exit's table."""
        return self.tag << 16 | self.hop


class Routes:
    def __init__(self, tools: Tools, own: int) -> None:
        self._tools, self._source = tools, address(own)
        self._live: set[int] = set()
        # What an earlier process of this node has left stays in force until it is replaced.
        rules = json.loads(tools.run("ip", "-json", "rule"))
        marks = [int(rule["fwmark"], 16) for rule in rules if "fwmark" in rule]
        self._exits = {Exit(*divmod(mark, 1 << 16)) for mark in marks if mark != NO_PATH}
        left = json.loads(tools.run("ip", "-json", "route", "show", "proto", str(SHORTEST)))
        self._shortest = {route["dst"]: int(route["dev"].removeprefix("to")) for route in left}
        tools.ip(
            [
                f"address replace {self._source}/32 dev lo",
                # Without this, a flow's socket would fail while its shortest path is cut.
                f"route replace {DATA_NETWORK} dev {SHAPER} src {self._source}",
                *[f"rule add fwmark {NO_PATH} unreachable priority 100"] * (NO_PATH not in marks),
            ]
        )

    def connect(self, live: Collection[int]) -> None:
        """Route to these neighbours. Linux forgets an interface's routes when it goes down."""
        self._live = set(live)
        script = [_neighbour(control_address(n), interface(n), hardware_address(n)) for n in live]
        self._tools.ip([*script, *self._ways_out(self._exits), *self._paths(self._shortest)])

    def provide(self, exits: Iterable[Exit]) -> None:
        new = sorted(set(exits) - self._exits)
        self._exits.update(new)
        script = []
        for mark in (each.mark for each in new):
            # While the link is down its packets end here. In the main table they might loop.
            script.append(f"route replace blackhole {DATA_NETWORK} metric 1 table {mark}")
            script.append(f"rule add fwmark {mark} table {mark} priority 100")
        self._tools.ip([*script, *self._ways_out(new)])

    def set_shortest(self, next_hops: Mapping[int, int]) -> None:
        before = self._shortest
        self._shortest = {address(node): hop for node, hop in next_hops.items()}
        moved = {node: hop for node, hop in self._shortest.items() if hop != before.get(node)}
        gone = [node for node in before if self._shortest.get(node) not in self._live]
        self._tools.ip([*self._paths(moved), *(f"route flush exact {node}" for node in gone)])

    def _ways_out(self, exits: Iterable[Exit]) -> list[str]:
        script = []
        for each in exits:
            if each.hop == TO_SHAPER or each.hop in self._live:
                device = SHAPER if each.hop == TO_SHAPER else interface(each.hop)
                gateway = str(GATEWAYS[each.tag])
                way = f"via {gateway} dev {device} onlink"
                script.append(_neighbour(gateway, device, tag_address(each.tag)))
                script.append(f"route replace {DATA_NETWORK} {way} table {each.mark}")
        return script

    def _paths(self, next_hops: Mapping[str, int]) -> list[str]:
        return [
            f"route replace {node} via {control_address(hop)} dev {interface(hop)}"
            f" src {self._source} proto {SHORTEST}"
            for node, hop in next_hops.items()
            if hop in self._live
        ]


def _neighbour(gateway: str, device: str, hardware: str) -> str:
    return f"neighbour replace {gateway} dev {device} lladdr {hardware} nud permanent"
