"""The kernel's counts of the flows' bytes. They outlive the node's process."""

import json
import time

from node_daemon.model.reports import Counters
from node_daemon.process.kernel.tools import Tools

TABLE = "ip dpda"
# Sets that gain an element for each key they see, so that a destination need not know its flows.
KEYS = {
    "offered": "inet_service",
    "delivered": "inet_service",
    "sent": "ifname",
    "received": "ifname",
}


def declarations() -> list[str]:
    return [
        f"add set {TABLE} {name} {{ type {key}; size 65535; flags dynamic; }}"
        for name, key in KEYS.items()
    ]


def count(name: str, key: str, condition: str = "") -> str:
    """A rule that counts each packet which meets `condition`."""
    return f"{condition} add @{name} {{ {key} counter }}"


def read_counters(tools: Tools) -> Counters:
    before = time.time()
    listed = json.loads(tools.run("nft", "--json", "list", "sets", "ip"))["nftables"]
    counts = {
        found["name"]: {
            str(entry["elem"]["val"]): entry["elem"]["counter"]["bytes"]
            for entry in found.get("elem", ())
        }
        for found in (entry["set"] for entry in listed if "set" in entry)
        if f"ip {found['table']}" == TABLE
    }
    return Counters((before + time.time()) / 2, *(counts.get(name, {}) for name in KEYS))
