"""A node's nftables: tagging its own packets, and choosing a next hop for each that it forwards.

The choice is left in the packet's mark, and `routes` does the rest.
"""

import json
from collections.abc import Mapping

from node_daemon.process.kernel import counters
from node_daemon.process.kernel.addressing import (
    DATA_NETWORK,
    UNMANAGED,
    UNMANAGED_MARK,
    Label,
    SplitRule,
    address,
    tag_address,
)
from node_daemon.process.kernel.counters import TABLE
from node_daemon.process.kernel.routes import NO_PATH, TO_SHAPER, Exit
from node_daemon.process.kernel.shapers import SHAPER
from node_daemon.process.kernel.splitting import marking_rules
from node_daemon.process.kernel.tools import Tools

Chains = dict[str, list[str]]  # each follows those that it leads to
Splits = Mapping[Label, Mapping[int, float]]  # class, next hop, share

HOOKS = {
    "originate": "type route hook output priority mangle",
    "arrive": "type filter hook prerouting priority mangle",
    "deliver": "type filter hook input priority filter",
    "depart": "type filter hook postrouting priority filter",
}
HAS_PORTS = "meta l4proto { tcp, udp }"
IS_TAGGED = f"ether daddr {tag_address(0)}/32"
SCRIPT_LENGTH = 20_000  # only root may send the kernel a much longer transaction


def unmanaged_chain(shortest: Mapping[int, int]) -> Chains:
    """For the traffic that an allocation is compared with."""
    marks = {address(node): Exit(UNMANAGED, hop).mark for node, hop in shortest.items()}
    table = ", ".join(f"{destination} : {mark}" for destination, mark in sorted(marks.items()))
    return {
        "unmanaged": [f"meta mark set ip daddr map {{ {table} }} accept"] * bool(marks) + ["drop"]
    }


def forwarding_chains(own: int, splits: Splits, rule: SplitRule) -> Chains:
    """These know destinations and tags, and no flow. A class without splits here is dropped."""
    chains, targets = {}, {}
    for label, shares in splits.items():
        name = f"class_{label.destination}_{label.tag}"
        marks = {Exit(label.tag, hop).mark: share for hop, share in shares.items()}
        chains[name] = marking_rules(marks, rule, own)
        targets[f"{address(label.destination)} . {tag_address(label.tag)}"] = name
    chains["tagged"] = [
        "meta pkttype set host",  # or it would not be forwarded
        counters.count("received", "iifname"),
        f"ip daddr {address(own)} accept",
        f"ether daddr {tag_address(UNMANAGED)} goto unmanaged",
        *_dispatch("ip daddr . ether daddr", targets),
        "drop",
    ]
    chains["arrive"] = [f"{IS_TAGGED} goto tagged"]
    chains["deliver"] = [counters.count("delivered", "th dport", f"{IS_TAGGED} {HAS_PORTS}")]
    chains["depart"] = [
        counters.count("sent", "oifname", f"ip daddr {DATA_NETWORK} meta mark != 0")
    ]
    return chains


def source_chains(flows: Mapping[int, Label]) -> Chains:
    """`flows` are the node's own, by port."""
    chains = {
        f"flow_{port}": [
            counters.count("offered", "th dport", HAS_PORTS),
            f"meta priority set 1:{port:x} meta mark set {Exit(label.tag, TO_SHAPER).mark}",
        ]
        for port, label in flows.items()
    }
    targets = {f"{address(flows[port].destination)} . {port}": f"flow_{port}" for port in flows}
    chains["originate"] = [
        f"ip daddr != {DATA_NETWORK} accept",
        f"meta mark {UNMANAGED_MARK} goto unmanaged",
        *_dispatch(f"{HAS_PORTS} ip daddr . th dport", targets),
        "meta priority set 0 meta mark set 0",  # whatever its program has asked for
        f"oifname {SHAPER} meta mark set {NO_PATH}",
    ]
    return chains


def _dispatch(key: str, targets: Mapping[str, str]) -> list[str]:
    table = ", ".join(f"{value} : goto {chain}" for value, chain in sorted(targets.items()))
    return [f"{key} vmap {{ {table} }}"] if targets else []


class Ruleset:
    def __init__(self, tools: Tools) -> None:
        self._tools = tools
        hooks = [f"add chain {TABLE} {name} {{ {hook}; }}" for name, hook in HOOKS.items()]
        tools.nft([f"add table {TABLE}", *counters.declarations(), *hooks])
        # What an earlier process of this node has left stays in force until it is replaced.
        listed = json.loads(tools.run("nft", "--json", "list", "chains", "ip"))["nftables"]
        left = [entry["chain"] for entry in listed if "chain" in entry]
        self._chains: Mapping[str, list[str] | None] = {
            chain["name"]: None for chain in left if f"ip {chain['table']}" == TABLE
        }

    def replace(self, chains: Chains) -> None:
        """Rewrite those that differ, each at one instant."""
        edits = [
            [f"{'flush' if name in self._chains else 'add'} chain {TABLE} {name}"]
            + [f"add rule {TABLE} {name} {rule}" for rule in rules]
            for name, rules in chains.items()
            if rules != self._chains.get(name)
        ]
        gone = [name for name in self._chains if name not in chains]
        edits += [[f"{verb} chain {TABLE} {name}"] for verb in ("flush", "delete") for name in gone]
        script: list[str] = []
        length = 0
        for edit in edits:
            script += edit
            length += sum(map(len, edit))
            if length > SCRIPT_LENGTH:
                self._tools.nft(script)
                script, length = [], 0
        self._tools.nft(script)
        self._chains = chains
