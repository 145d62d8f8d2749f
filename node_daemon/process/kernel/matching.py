"""The rules that find which of a node's own flows a packet belongs to.

Matches of one *form* differ only in their destination node, addresses and single ports, so one
look-up in a hash table tries them all. Forms are tried from the narrowest to the widest: of two
matches that fit a packet, one lies within the other.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from node_daemon.model.match import Match, prefix
from node_daemon.model.plan import digest
from node_daemon.process.kernel.addressing import FAMILIES
from node_daemon.process.kernel.nftables import Rules, Set

TCP_OR_UDP = "meta l4proto { tcp, udp }"
# As numbers, since a container may lack /etc/protocols.
PROTOCOLS = {None: "", "tcp": "6", "udp": "17", "sctp": "132", "icmp": "{ 1, 58 }"}
PROTOCOLS |= {"gre": "47", "esp": "50"}
FORMS_A_CHAIN = 50  # so that a chain fits in one transaction


class Form(NamedTuple):
    packets: int  # how many different ones each of its matches fits
    conditions: str
    fields: str  # of the key
    types: str


def matching(flows: Iterable[tuple[int, Match, int]]) -> Rules:
    """Each flow is its destination's number, its match and its mark.

    The chain `match` turns a mark that is such a number into the mark of the packet's flow.
    """
    marks: defaultdict[Form, dict[str, int]] = defaultdict(dict)
    for destination, match, mark in flows:
        for form, key in _entries(match):
            marks[form][f"{destination}{key}"] = mark
    rules = Rules({"match": []})
    for place, form in enumerate(sorted(marks)):
        name, chain = f"form_{digest(str(form))}", f"match_{place // FORMS_A_CHAIN}"
        if chain not in rules.chains:
            rules.chains["match"].append(f"jump {chain}")
        rule = f"{form.conditions} meta mark set meta mark{form.fields} map @{name} return"
        rules.chains.setdefault(chain, []).append(rule)
        rules.sets[name] = Set.map(f"mark{form.types} : mark", marks[form])
    return rules


@lru_cache(maxsize=2**15)
def _entries(match: Match) -> list[tuple[Form, str]]:
    packets = math.prod(last - first + 1 for first, last in match.spans())
    conditions: list[str] = []
    key: list[tuple[str, str, object]] = []  # field, type, value
    if match.protocol:
        conditions.append(f"meta l4proto {PROTOCOLS[match.protocol]}")
    elif match.has_ports:
        conditions.append(TCP_OR_UDP)
    for field, addresses in (("saddr", match.source), ("daddr", match.destination)):
        if addresses:
            network = prefix(addresses)
            family = FAMILIES[network.version]
            masked = f"({family.header} {field} & {network.netmask})"
            key.append((masked, family.address_type, network.network_address))
    for field, ports in (("th sport", match.source_port), ("th dport", match.destination_port)):
        if ports and ports[0] == ports[1]:
            key.append((field, "inet_service", ports[0]))
        elif ports:
            conditions.append(f"{field} {ports[0]}-{ports[1]}")
    fields, types, values = ("".join(f" . {each[part]}" for each in key) for part in range(3))
    versions = [match.family] if match.family else FAMILIES
    dscps = [f"{FAMILIES[version].header} dscp {match.dscp}" for version in versions]
    return [
        (Form(packets, " ".join([*conditions, dscp]), fields, types), values)
        for dscp in ([""] if match.dscp is None else dscps)
    ]
