"""Treating all of a datagram's fragments alike, though only the first has its ports.

What was decided for the first is noted for a moment, under a hash of the datagram's identity.
Putting the datagram together instead would send it on as one burst.
"""

from node_daemon.process.kernel.nftables import Rules, Set

FAMILIES = [  # a first fragment, a later one, and what tells their datagram from others
    ("ip frag-off & 0x3fff == 0x2000", "ip frag-off & 0x1fff != 0", "ip saddr . ip daddr . ip id"),
    ("frag frag-off 0", "frag frag-off != 0", "ip6 saddr . ip6 daddr . frag id"),
]
FIELD_TYPES = {"mark": "mark", "priority": "classid"}
NOTES = "size 262144; flags dynamic, timeout; timeout 3s"  # since the datagram's last fragment


def deciding(name: str, field: str, decision: list[str], orphan: str) -> Rules:
    """A chain that sets a packet's `meta` field by the rules of `decision`. It spoils the mark.

    `orphan` is done with a later fragment whose first has not come this way.
    """
    recalls, notes = [], []
    for first, later, identity in FAMILIES:
        key = f"jhash {identity} mod {2**32 - 1} seed 1"
        note = f"@{name} {{ {key} : meta {field} }}"
        recall = f"meta mark set {key} meta {field} set meta mark map @{name}"
        recalls += [f"{later} {recall} update {note} return", f"{later} {orphan}"]
        notes += [f"{first} delete {note}", f"{first} add {note}"]  # identities are used again
    declaration = f"type mark : {FIELD_TYPES[field]}; {NOTES}"
    return Rules({name: [*recalls, *decision, *notes]}, {name: Set(declaration)})
