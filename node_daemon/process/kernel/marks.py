"""The mark by which a node's rules tell its routes and queues what to do with a packet.

    upper 16 bits   lower 16 bits
    tag             a neighbour's number   leave for that neighbour, with the tag
    tag             OWN_FLOW + a slot      pass the shaper of the flow in that slot
    0               OWN_FLOW + a slot      count it for that flow, and send it as other traffic
    0               0                      other traffic

While the rules are at work, the mark also holds the number of the packet's destination.
"""

from typing import NamedTuple

OWN_FLOW = 0x8000
TAG_BITS, FLOW_BITS = 0xFFFF0000, 0xFFFF
SLOTS = range(3, OWN_FLOW)  # each of a node's own flows has one
FAST_FLOW = OWN_FLOW + 1  # no packet has it: each fast flow's own rule leads to this exit
NO_PATH = 2  # tells a program that its destination cannot be reached


class Exit(NamedTuple):
    """A way out of the node: with this tag, to this neighbour or to one of the shapers."""

    tag: int
    hop: int

    @property
    def mark(self) -> int:
        """It is also the number of the exit's routing table."""
        return self.tag << 16 | self.hop


def flow_mark(slot: int, tag: int = 0) -> int:
    return Exit(tag, OWN_FLOW).mark | slot
