"""A shaper for each of a node's own flows.

A flow must be held to its rate before it is split, so the shapers cannot sit on the links. They
sit on a veth pair with both ends in the node: its own flows' packets go in at one end, and come
out of the other to be forwarded like anybody's.

    inlet ──► shaper ══► shaped
          inlet-fast ══► shaped-fast

The inlet, a macvlan, cuts a batch of segments into packets, since a queue that counts IP packets
would charge the batch for one header. That is too slow for fast flows. Their queues count Ethernet
frames instead, which is exact for any batch, but a little strict with small packets.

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
FAST_INLET, FAST_SHAPED = f"{INLET}-fast", f"{SHAPED}-fast"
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
    """Rates are in bit/s, by slot. Call `lower` and `provide`, then route, and then `finish`."""

    def __init__(self, tools: Tools) -> None:
        present, both = existing_interfaces(), f"address {hardware_address(0)}"
        devices = {
            SHAPER: f"{both} type veth peer name {SHAPED} {both}",
            INLET: f"link {SHAPER} gso_max_segs 1 type macvlan",
            FAST_INLET: f"{both} type veth peer name {FAST_SHAPED} {both}",
        }
        tools.ip([f"link add {name} {how}" for name, how in devices.items() if name not in present])
        ends = SHAPED, FAST_SHAPED, *devices
        silence_ipv6(tools, ends)
        tools.ip([f"link set {end} arp off up" for end in ends])
        self._slow, self._fast = _Tree(tools, SHAPER, False), _Tree(tools, FAST_INLET, True)

    def is_inherited(self, slot: int) -> bool:
        """Whether an earlier process has left a shaper here, which this one has not yet set."""
        return any(tree.rates.get(slot, 0.0) is None for tree in (self._slow, self._fast))

    def is_fast(self, slot: int, rates: Mapping[int, float]) -> bool:
        """A flow that has no rate yet stays where an earlier process has left it."""
        return rates[slot] >= queues.FAST if slot in rates else slot in self._fast.rates

    def lower(self, rates: Mapping[int, float], spared: Collection[int]) -> None:
        for tree in self._slow, self._fast:
            tree.lower(rates, spared)

    def provide(self, rates: Mapping[int, float], were_shaped: Collection[int]) -> None:
        """A flow must find its shaper when it stops being other traffic, or changes its inlet."""
        for tree, other, own in self._divided(rates):
            tree.raise_to({s: own[s] for s in own if s not in were_shaped or s in other.rates})

    def finish(self, rates: Mapping[int, float]) -> None:
        for tree, other, own in self._divided(rates):
            other.set(dict.fromkeys(own.keys() & other.rates.keys(), 0.0))
            tree.raise_to(own)

    def _divided(
        self, rates: Mapping[int, float]
    ) -> list[tuple["_Tree", "_Tree", dict[int, float]]]:
        """Each tree, the other one, and the rates that belong in the first."""
        slow = {slot: rate for slot, rate in rates.items() if rate < queues.FAST}
        fast = {slot: rate for slot, rate in rates.items() if rate >= queues.FAST}
        return [(self._slow, self._fast, slow), (self._fast, self._slow, fast)]


class _Tree:
    """The buckets on one device."""

    def __init__(self, tools: Tools, device: str, counts_frames: bool) -> None:
        self._tools, self._device = tools, device
        self._framing = 1 + counts_frames * queues.ETHERNET / queues.MTU
        # What an earlier process of this node has left stays in force until it is replaced.
        left = tools.run("tc", "class", "show", "dev", device)
        self._buckets = {int(number, 16) for number in re.findall(r"class htb 1:(\w+)", left)}
        self.rates: dict[int, float | None] = {
            n: None for n in self._buckets if DISCARD < n < SHORT
        }
        if DISCARD not in self._buckets:
            discard = queues.bucket(device, DISCARD, 0, 0), queues.queue(device, DISCARD, 0)
            tools.tc([queues.root(device, DISCARD, counts_frames), *discard])

    def lower(self, rates: Mapping[int, float], spared: Collection[int]) -> None:
        """Slow or remove the shapers that are above `rates`."""
        above = [s for s, rate in self.rates.items() if rate is None or rate > rates.get(s, 0)]
        self.set({slot: rates.get(slot, 0.0) for slot in above if slot not in spared})

    def raise_to(self, rates: Mapping[int, float]) -> None:
        self.set({s: rate for s, rate in rates.items() if rate > (self.rates.get(s) or 0)})

    def set(self, rates: Mapping[int, float]) -> None:
        script, device = [], self._device
        for slot, rate in rates.items():
            buckets = {slot, *queue_numbers(slot)}
            if rate:
                script += _shaper(device, slot, rate * self._framing)
                self.rates[slot] = rate
                self._buckets |= buckets
            else:
                leaves_first = sorted(buckets & self._buckets, reverse=True)
                script += [f"class delete dev {device} classid 1:{n:x}" for n in leaves_first]
                del self.rates[slot]
                self._buckets -= buckets
        self._tools.tc(script)


def _shaper(device: str, slot: int, rate: float) -> list[str]:
    short, long = queue_numbers(slot)
    limit = queues.size(rate, QUEUE_SECONDS, QUEUE_PACKETS)
    script = [queues.bucket(device, slot, rate, BURST_SECONDS)]
    for number, size in {short: limit, long: limit + queues.LARGEST_SEND}.items():
        if number != slot:
            script.append(
                queues.bucket(device, number, 0, BURST_SECONDS, parent=slot, ceiling=rate)
            )
        script.append(queues.queue(device, number, size))
    return script
