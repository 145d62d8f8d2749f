"""A node's routes: a table for each neighbour, and shortest paths in the main table.

A packet that is marked with a neighbour's number takes that neighbour's table. One with no mark,
which is no flow's, takes the main table.
"""

import json
from collections.abc import Collection, Mapping

from node_daemon.process.kernel.addressing import (
    DATA_NETWORK,
    address,
    control_address,
    hardware_address,
    interface,
)
from node_daemon.process.kernel.shapers import SHAPER
from node_daemon.process.kernel.tools import Tools

TO_SHAPER = 0x8000  # a mark above every node's number
FIRST_TABLE = 100_000  # plus the mark
SHORTEST = 77  # the `proto` that tells our shortest paths from other routes


class Routes:
    def __init__(self, tools: Tools, own: int) -> None:
        self._tools, self._source = tools, address(own)
        self._live: set[int] = set()
        rules = json.loads(tools.run("ip", "-json", "rule"))
        self._marks = {int(rule["fwmark"], 16) for rule in rules if "fwmark" in rule}
        # What an earlier process of this node has left stays in force until it is replaced.
        left = json.loads(tools.run("ip", "-json", "route", "show", "proto", str(SHORTEST)))
        self._shortest = {route["dst"]: int(route["dev"].removeprefix("to")) for route in left}
        to_shaper = f"route replace {DATA_NETWORK} dev {SHAPER} src {self._source}"
        tools.ip(
            [
                f"address replace {self._source}/32 dev lo",
                *self._table(TO_SHAPER),
                f"{to_shaper} table {FIRST_TABLE + TO_SHAPER}",
                # Without this, a flow's socket would fail while its shortest path is cut.
                to_shaper,
            ]
        )

    def connect(self, live: Collection[int]) -> None:
        """Route to these neighbours. Linux forgets an interface's routes when it goes down."""
        self._live = set(live)
        script = [line for neighbour in live for line in self._table(neighbour)]
        for hop in live:
            link = f"{control_address(hop)} dev {interface(hop)}"
            script.append(f"neighbour replace {link} lladdr {hardware_address(hop)} nud permanent")
            script.append(f"route replace {DATA_NETWORK} via {link} table {FIRST_TABLE + hop}")
        self._tools.ip([*script, *self._paths(self._shortest)])

    def set_shortest(self, next_hops: Mapping[int, int]) -> None:
        before = self._shortest
        self._shortest = {address(node): hop for node, hop in next_hops.items()}
        moved = {node: hop for node, hop in self._shortest.items() if hop != before.get(node)}
        gone = [node for node in before if self._shortest.get(node) not in self._live]
        self._tools.ip([*self._paths(moved), *(f"route flush exact {node}" for node in gone)])

    def _paths(self, next_hops: Mapping[str, int]) -> list[str]:
        return [
            f"route replace {node} via {control_address(hop)} dev {interface(hop)}"
            f" src {self._source} proto {SHORTEST}"
            for node, hop in next_hops.items()
            if hop in self._live
        ]

    def _table(self, mark: int) -> list[str]:
        if mark in self._marks:
            return []
        self._marks.add(mark)
        return [
            # While the link is down its packets end here. In the main table they might loop.
            f"route replace blackhole {DATA_NETWORK} metric 1 table {FIRST_TABLE + mark}",
            f"rule add fwmark {mark} table {FIRST_TABLE + mark} priority 100",
        ]
