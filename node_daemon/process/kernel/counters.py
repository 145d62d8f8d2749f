"""The kernel's counts of the flows' bytes. They outlive the node's process.

They have a table of their own, so that reading them does not list the node's rules.
"""

import time
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from node_daemon.model.reports import Counters
from node_daemon.process.kernel.addressing import FLOW_PORTS, FROM_HOSTS, IS_TAGGED, TO_A_WIRE
from node_daemon.process.kernel.marks import FLOW_BITS, OWN_FLOW, TAG_BITS, flow_mark
from node_daemon.process.kernel.nftables import Library, Rules, Set, Table, listing
from node_daemon.process.kernel.shapers import SHAPED
from node_daemon.process.kernel.tools import Tools

TABLE = "dpda_counters"
HOOKS = {  # on either side of the rules that set and clear marks
    "arriving": "type filter hook prerouting priority raw",
    "arrived": "type filter hook prerouting priority filter",
    "originated": "type filter hook output priority filter",
    "delivering": "type filter hook input priority filter",
    "departing": "type filter hook postrouting priority mangle",
}
OFFERED = f"meta mark & {FLOW_BITS} @offered"
# Downloads come to ever new ports, and counting those would fill the set.
TO_A_FLOWS_PORT = f"meta l4proto {{ tcp, udp }} th dport {FLOW_PORTS[0]}-{FLOW_PORTS[-1]}"
CHAINS = {
    "arriving": [
        f'iifname "{SHAPED}*" meta mark @passed',
        f"{IS_TAGGED} add @received {{ iifname counter }}",
    ],
    "arrived": [f"{FROM_HOSTS} {OFFERED}"],
    "originated": [OFFERED],
    "delivering": [f"{IS_TAGGED} {TO_A_FLOWS_PORT} add @delivered {{ th dport counter }}"],
    "departing": [f"{TO_A_WIRE} meta mark & {TAG_BITS} != 0 add @sent {{ oifname counter }}"],
}
BY_SLOT = "offered", "passed"  # each element's comment is its flow's key
# These gain an element for each key they see, so that a destination need not know its flows.
GROWING = {"delivered": "inet_service", "sent": "ifname", "received": "ifname"}


class Counting:
    def __init__(self, tools: Tools, library: Library) -> None:
        self._table = table = Table(tools, library, TABLE, HOOKS)
        for name in GROWING:
            table.keep(name, {})
        for name in BY_SLOT:
            # By key, as an earlier process of this node has left them.
            self.slots_left: dict[str, int] = {
                each["comment"]: each["val"] - OWN_FLOW for each in _elements(table.left, name)
            }
            table.keep(name, _labelled(self.slots_left))

    def follow(self, slots: Mapping[str, int]) -> None:
        """Count these flows, which are by key."""
        sets = dict.fromkeys(BY_SLOT, Set("type mark; counter", _labelled(slots)))
        for name, key in GROWING.items():
            sets[name] = Set(f"type {key}; size 65535; flags dynamic")
        self._table.replace(Rules(CHAINS, sets))


def read_counters(tools: Tools) -> Counters:
    before = time.time()
    listed = listing(tools, TABLE)
    now = (before + time.time()) / 2
    counts = {
        name: {
            each.get("comment") or str(each["val"]): each["counter"]["bytes"]
            for each in _elements(listed, name)
            if each["counter"]["bytes"]
        }
        for name in (*BY_SLOT, *GROWING)
    }
    return Counters(now, **counts)


def _labelled(slots: Mapping[str, int]) -> dict[int, str]:
    return {flow_mark(slot): f'comment "{key}"' for key, slot in slots.items()}


def _elements(listed: Iterable[dict[str, Any]], name: str) -> Iterator[dict[str, Any]]:
    for entry in listed:
        if "set" in entry and entry["set"]["name"] == name:
            yield from (each["elem"] for each in entry["set"].get("elem", ()))
