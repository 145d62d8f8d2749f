"""A node's nftables: tagging its own packets, and choosing a next hop for each that it forwards.

The choice is left in the packet's mark, and `routes` and `shapers` do the rest.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import NamedTuple

from node_daemon.model.match import Match, Prefix
from node_daemon.process.kernel import fragments
from node_daemon.process.kernel.addressing import (
    CONTROL_NETWORK,
    FAMILIES,
    FROM_HOSTS,
    IS_TAGGED,
    TO_A_WIRE,
    UNMANAGED,
    UNMANAGED_MARK,
    Label,
    SplitRule,
    address,
    tag_address,
)
from node_daemon.process.kernel.marks import FLOW_BITS, NO_PATH, OWN_FLOW, TAG_BITS, Exit, flow_mark
from node_daemon.process.kernel.matching import TCP_OR_UDP, matching
from node_daemon.process.kernel.nftables import Rules, Set
from node_daemon.process.kernel.queues import MTU
from node_daemon.process.kernel.shapers import INLET, queue_numbers
from node_daemon.process.kernel.splitting import connection_rules, marking_rules

Splits = Mapping[Label, Mapping[int, float]]  # class, next hop, share

TABLE = "dpda"
HOOKS = {
    "originate": "type route hook output priority mangle",
    "arrive": "type filter hook prerouting priority mangle",
    "depart": "type filter hook postrouting priority filter",
}


class OwnFlow(NamedTuple):
    slot: int
    destination: int
    packets: Match | int  # or its port
    tag: int  # 0 while it travels as other traffic

    @property
    def mark(self) -> int:
        return flow_mark(self.slot, self.tag)


def locating(nodes: Mapping[Prefix, int]) -> Rules:
    """Chains that mark a packet with the node behind which one of its ends lies, or with 0."""
    by_length: defaultdict[tuple[int, int], dict[Prefix, int]] = defaultdict(dict)
    for network, node in nodes.items():
        by_length[network.version, network.prefixlen][network] = node
    rules = Rules({"locate_saddr": [], "locate_daddr": []})
    for (version, length), networks in sorted(by_length.items(), reverse=True):
        family, name = FAMILIES[version], f"prefixes_{version}_{length}"
        numbers = {network.network_address: node for network, node in networks.items()}
        rules.sets[name] = Set.map(f"{family.address_type} : mark", numbers)
        for field in ("saddr", "daddr"):
            masked = f"{family.header} {field} & {next(iter(networks)).netmask}"
            rules.chains[f"locate_{field}"].append(f"meta mark set {masked} map @{name} return")
    for chain in rules.chains.values():
        chain.append("meta mark set 0")
    return rules


def forwarding(own: int, splits: Splits, shortest: Mapping[int, int], rule: SplitRule) -> Rules:
    """These know destinations and tags, and no flow. A class without splits here is dropped."""
    rules = connection_rules() if rule == "hash" else Rules()
    classes = {}
    for label, shares in splits.items():
        name = f"class_{label.destination}_{label.tag}"
        marks = tuple((Exit(label.tag, hop).mark, share) for hop, share in shares.items())
        rules.chains[name] = marking_rules(marks, rule, own)
        classes[f"{label.destination} . {tag_address(label.tag)}"] = f"goto {name}"
    rules.sets["classes"] = Set.map("mark . ether_addr : verdict", classes)
    # For the traffic that an allocation is compared with.
    unmanaged = {node: Exit(UNMANAGED, hop).mark for node, hop in shortest.items()}
    rules.sets["unmanaged"] = Set.map("mark : mark", unmanaged)
    rules.chains["unmanaged"] = ["meta mark set meta mark map @unmanaged accept", "drop"]
    rules.chains["tagged"] = [
        "meta pkttype set host",  # or it would not be forwarded
        *["jump connection"] * (rule == "hash"),
        "jump locate_daddr",
        f"meta mark {own} meta mark set 0 accept",
        f"ether daddr {tag_address(UNMANAGED)} goto unmanaged",
        "meta mark . ether daddr vmap @classes",
        "drop",
    ]
    rules.chains["arrive"] = [f"{FROM_HOSTS} goto from_hosts", f"{IS_TAGGED} goto tagged"]
    rules.chains["depart"] = [
        f'oifname "{INLET}*" goto shape',
        f"{TO_A_WIRE} meta mark set 0",  # a tunnel would route its own packet by the mark
    ]
    return rules


def sourcing(own: int, flows: Collection[OwnFlow]) -> Rules:
    """For the packets that enter the network here, from the node's programs or from its hosts."""
    matched = [(f.destination, f.packets, f.mark) for f in flows if isinstance(f.packets, Match)]
    ports = {
        f"{address(f.destination)} . {f.packets}": f.mark
        for f in flows
        if isinstance(f.packets, int)
    }
    no_flows = f"meta mark & {OWN_FLOW} == 0 meta mark set 0"
    decision = ["jump locate_daddr", "jump match", no_flows]
    chains = {
        "originate": [
            f"ip daddr {CONTROL_NETWORK} accept",
            f"{TO_A_WIRE} goto from_programs",
            f"oifname {INLET} goto from_programs",
        ],
        "from_programs": [
            f"meta mark {UNMANAGED_MARK} goto past_the_shapers",
            "meta priority set 0",  # whatever its program has asked for
            f"{TCP_OR_UDP} meta mark set ip daddr . th dport map @ports goto classified",
            *decision,
            "goto classified",
        ],
        "past_the_shapers": ["jump locate_daddr", "goto unmanaged"],
        "classified": [f"oifname {INLET} meta mark & {TAG_BITS} == 0 meta mark set {NO_PATH}"],
        "from_hosts": [
            "jump locate_saddr",
            f"meta mark != {own} meta mark set 0 accept",
            "jump hosts_flow",
            "meta mark != 0 goto sends_large",  # it may have: a host's batch comes as packets
        ],
    }
    return (
        Rules(chains, {"ports": Set.map("ipv4_addr . inet_service : mark", ports)})
        | fragments.deciding("hosts_flow", "mark", decision, "meta mark set 0 return")
        | matching(matched)
        | _queueing([flow.slot for flow in flows])
    )


def _queueing(slots: Collection[int]) -> Rules:
    """After a large send, all but a flow's TCP keeps to its long queue, so that none overtakes."""
    rules = Rules()
    for place, name in enumerate(("short_queues", "long_queues")):
        queues = {flow_mark(slot): f"1:{queue_numbers(slot)[place]:x}" for slot in slots}
        rules.sets[name] = Set.map("mark : classid", queues)
    rules.sets["large"] = Set("type mark; size 65535; flags dynamic, timeout; timeout 10s")
    rules.chains["sends_large"] = ["meta l4proto != 6 update @large { meta mark }"]
    choose = f"meta mark set meta mark & {FLOW_BITS} meta priority set meta mark map"
    rules.chains["shape"] = [
        f"meta length > {MTU} jump sends_large",
        f"meta l4proto != 6 meta mark @large {choose} @long_queues accept",
        f"{choose} @short_queues",
    ]
    return rules
