"""A shaper for each of a node's own flows.

A flow must be held to its rate before it is split, so the shapers cannot sit on the links. They
sit on a veth pair with both ends in the node: its own flows' packets go in at one end, and come
out of the other to be forwarded like anybody's.
"""

import re
import socket
from collections.abc import Mapping

from node_daemon.process.kernel import queues
from node_daemon.process.kernel.addressing import hardware_address
from node_daemon.process.kernel.tools import Tools

SHAPER, SHAPED = "shaper", "shaped"  # the two ends
BURST_SECONDS = 0.02
QUEUE_SECONDS, QUEUE_PACKETS = 0.1, 4
DISCARD = 2  # the bucket for a packet whose flow has no rate


def existing_interfaces() -> set[str]:
    return {name for _, name in socket.if_nameindex()}


class Shapers:
    def __init__(self, tools: Tools) -> None:
        self._tools = tools
        if SHAPER not in existing_interfaces():
            both = f"address {hardware_address(0)} gso_max_segs 1"
            tools.ip([f"link add {SHAPER} {both} type veth peer name {SHAPED} {both}"])
        tools.ip([f"link set {end} arp off up" for end in (SHAPED, SHAPER)])
        # What an earlier process of this node has left stays in force until it is replaced.
        left = tools.run("tc", "class", "show", "dev", SHAPER)
        numbers = {int(number, 16) for number in re.findall(r"class htb 1:(\w+)", left)}
        self._rates: dict[int, float | None] = dict.fromkeys(numbers - {DISCARD})
        if DISCARD not in numbers:
            discard = queues.bucket(SHAPER, DISCARD, 0, 0), queues.queue(SHAPER, DISCARD, 0)
            tools.tc([queues.root(SHAPER, DISCARD), *discard])

    def lower(self, rates: Mapping[int, float]) -> None:
        """Slow or remove the shapers that are above `rates`, which are in bit/s by port."""
        above = [p for p, rate in self._rates.items() if rate is None or rate > rates.get(p, 0)]
        self._set({port: rates.get(port, 0.0) for port in above})

    def raise_to(self, rates: Mapping[int, float]) -> None:
        self._set({p: rate for p, rate in rates.items() if rate > (self._rates.get(p) or 0)})

    def _set(self, rates: Mapping[int, float]) -> None:
        script = []
        for port, rate in rates.items():
            if rate:
                limit = queues.size(rate, QUEUE_SECONDS, QUEUE_PACKETS)
                script.append(queues.bucket(SHAPER, port, rate, BURST_SECONDS))
                script.append(queues.queue(SHAPER, port, limit))
            else:
                script.append(f"class delete dev {SHAPER} classid 1:{port:x}")
        self._tools.tc(script)
        self._rates = {port: rate for port, rate in {**self._rates, **rates}.items() if rate != 0}
