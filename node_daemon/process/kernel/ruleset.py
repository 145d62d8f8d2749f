"""A node's nftables: tagging its own packets, and choosing a next hop for each that it forwards.

The choice is left in the packet's mark, as the neighbour's number, and `routes` does the rest.
"""

import json
from collections import defaultdict
from collections.abc import Mapping

from node_daemon.process.kernel import counters
from node_daemon.process.kernel.addressing import (
    DATA_NETWORK,
    NO_FLOW,
    UNMANAGED,
    UNMANAGED_MARK,
    Label,
    SplitRule,
    address,
)
from node_daemon.process.kernel.counters import TABLE
from node_daemon.process.kernel.routes import TO_SHAPER
from node_daemon.process.kernel.splitting import marking_rules
from node_daemon.process.kernel.tools import Tools

Chains = dict[str, list[str]]
Splits = Mapping[Label, Mapping[int, float]]  # class, next hop, share

HOOKS = {
    "originate": "type route hook output priority mangle",
    "arrive": "type filter hook prerouting priority mangle",
    "deliver": "type filter hook input priority filter",
    "depart": "type filter hook postrouting priority filter",
}
HAS_PORTS = "meta l4proto { tcp, udp }"
SCRIPT_LENGTH = 20_000  # only root may send the kernel a much longer transaction


def source_chains(flows: Mapping[int, Label]) -> Chains:
    """`flows` are the node's own, by port. Whatever tag a program has asked for is replaced."""
    chains = {
        f"flow_{port}": [
            counters.count("offered", "th dport", HAS_PORTS),
            f"ip dscp set {label.tag} meta priority set 1:{port:x} meta mark set {TO_SHAPER}",
        ]
        for port, label in flows.items()
    }
    targets = {f"{address(flows[port].destination)} . {port}": f"flow_{port}" for port in flows}
    chains["originate"] = [
        f"ip daddr != {DATA_NETWORK} accept",
        f"meta mark {UNMANAGED_MARK} ip dscp set {UNMANAGED} accept",
        *_dispatch(f"{HAS_PORTS} ip daddr . th dport", targets),
        f"ip dscp set {NO_FLOW} meta priority set 0 meta mark set 0",
    ]
    return chains


def forwarding_chains(own: int, splits: Splits, rule: SplitRule) -> Chains:
    """These know destinations and tags, and no flow. A class without splits here is dropped."""
    chains: Chains = {}
    by_tag: Chains = defaultdict(list)
    for label in sorted(splits, key=lambda label: label.tag):
        name = f"class_{label.destination}_{label.tag}"
        chains[name] = marking_rules(splits[label], rule, own)
        by_tag[f"to_{label.destination}"].append(f"ip dscp {label.tag} goto {name}")
    chains |= {name: [*rules, "drop"] for name, rules in by_tag.items()}
    targets = {address(label.destination): f"to_{label.destination}" for label in splits}
    chains["arrive"] = [
        f"ip daddr != {DATA_NETWORK} accept",
        f"meta mark set 0 ip dscp {NO_FLOW} accept",
        counters.count("received", "iifname"),
        f"ip daddr {address(own)} accept",
        f"ip dscp {UNMANAGED} accept",
        *_dispatch("ip daddr", targets),
        "drop",
    ]
    tagged = f"ip daddr {DATA_NETWORK} ip dscp != {NO_FLOW}"
    chains["deliver"] = [counters.count("delivered", "th dport", f"{tagged} {HAS_PORTS}")]
    chains["depart"] = [counters.count("sent", "oifname", tagged)]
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
        """Rewrite those that differ, each at one instant. A chain follows those it leads to."""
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
