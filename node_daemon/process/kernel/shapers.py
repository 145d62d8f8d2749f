"""A shaper for each of a node's own flows.

A flow must be held to its rate before it is split, so the shapers cannot sit on the links. They
sit on a veth pair with both ends in the node: its own flows' packets go in at one end, and come
out of the other to be forwarded like anybody's.

    inlet ──► shaper ══► shaped

The inlet, a macvlan, cuts a batch of segments into packets. A queue would take the batch whole,
and charge it for one header.

A flow has two queues, which share its rate. The short one keeps delay low. The long one also has
room for the largest send, whose fragments or segments all arrive at once.
"""

import re
import socket
from collections.abc import Collection, Mapping

from node_daemon.process.kernel import queues
from node_daemon.process.kernel.addressing import hardware_address
from node_daemon.process.kernel.tools import Tools
from node_daemon.process.kernel.wires import silence_ipv6

INLET, SHAPER, SHAPED = "inlet", "shaper", "shaped"
BURST_SECONDS = 0.02
QUEUE_SECONDS, QUEUE_PACKETS = 0.1, 4
DISCARD = 2  # the bucket for a packet whose flow has no rate
SHORT, LONG = 0x8000, 0xC000  # added to a slot, they number its two queues
# Linux visits every bucket to add one, so the slots from here on have one, with a long queue.
WITH_TWO_QUEUES = 1024


def existing_interfaces() -> set[str]:
    return {name for _, name in socket.if_nameindex()}


def queue_numbers(slot: int) -> tuple[int, int]:
    """Of a flow's short queue and its long one."""
    return (SHORT + slot, LONG + slot) if slot < WITH_TWO_QUEUES else (slot, slot)


class Shapers:
    def __init__(self, tools: Tools) -> None:
        self._tools = tools
        present, both = existing_interfaces(), f"address {hardware_address(0)} gso_max_segs 1"
        devices = {
            SHAPER: f"{both} type veth peer name {SHAPED} {both}",
            INLET: f"link {SHAPER} gso_max_segs 1 type macvlan",
        }
        tools.ip([f"link add {name} {how}" for name, how in devices.items() if name not in present])
        silence_ipv6(tools, (SHAPED, SHAPER, INLET))
        tools.ip([f"link set {end} arp off up" for end in (SHAPED, SHAPER, INLET)])
        # What an earlier process of this node has left stays in force until it is replaced.
        left = tools.run("tc", "class", "show", "dev", SHAPER)
        self._buckets = {int(number, 16) for number in re.findall(r"class htb 1:(\w+)", left)}
        self._rates: dict[int, float | None] = {
            n: None for n in self._buckets if DISCARD < n < SHORT
        }
        if DISCARD not in self._buckets:
            discard = queues.bucket(SHAPER, DISCARD, 0, 0), queues.queue(SHAPER, DISCARD, 0)
            tools.tc([queues.root(SHAPER, DISCARD), *discard])

    def is_inherited(self, slot: int) -> bool:
        """Whether an earlier process has left a shaper here, which this one has not yet set."""
        return slot in self._rates and self._rates[slot] is None

    def lower(self, rates: Mapping[int, float], spared: Collection[int]) -> None:
        """Slow or remove the shapers that are above `rates`, which are in bit/s by slot."""
        above = [s for s, rate in self._rates.items() if rate is None or rate > rates.get(s, 0)]
        self._set({slot: rates.get(slot, 0.0) for slot in above if slot not in spared})

    def raise_to(self, rates: Mapping[int, float]) -> None:
        self._set({s: rate for s, rate in rates.items() if rate > (self._rates.get(s) or 0)})

    def _set(self, rates: Mapping[int, float]) -> None:
        script = []
        for slot, rate in rates.items():
            buckets = {slot, *queue_numbers(slot)}
            if rate:
                script += _shaper(slot, rate)
                self._rates[slot] = rate
                self._buckets |= buckets
            else:
                leaves_first = sorted(buckets & self._buckets, reverse=True)
                script += [f"class delete dev {SHAPER} classid 1:{n:x}" for n in leaves_first]
                del self._rates[slot]
                self._buckets -= buckets
        self._tools.tc(script)


def _shaper(slot: int, rate: float) -> list[str]:
    short, long = queue_numbers(slot)
    limit = queues.size(rate, QUEUE_SECONDS, QUEUE_PACKETS)
    script = [queues.bucket(SHAPER, slot, rate, BURST_SECONDS)]
    for number, size in {short: limit, long: limit + queues.LARGEST_SEND}.items():
        if number != slot:
            script.append(
                queues.bucket(SHAPER, number, 0, BURST_SECONDS, parent=slot, ceiling=rate)
            )
        script.append(queues.queue(SHAPER, number, size))
    return script
