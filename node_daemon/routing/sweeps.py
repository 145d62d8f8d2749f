"""Passing figures along all arcs of all classes, each arc's exactly once.

A row's *height* is the most hops that its class can still take. Every arc leads to a lower row, so
a sweep takes as many exchanges as the longest route, and each row speaks in the one that its
height gives it. By then it has heard from all the rows that it depends on.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from node_daemon.agreement.lockstep import Payloads, PeerError, Program
from node_daemon.model.arrays import Floats, Indices
from node_daemon.routing.arcs import Side
from node_daemon.routing.packing import WIRE_FLOAT, packed, unpacked

# From what one side's arcs have heard, zero if nothing yet, to what the other side's arcs say.
Relay = Callable[[Floats], Floats]


@dataclass(frozen=True, slots=True)
class _Turn:
    """The arcs whose figures cross their links in one exchange."""

    arcs: Indices
    spans: list[tuple[int, int]]  # for each link


class Sweep:
    """Which arcs send, and which receive, in each exchange of a sweep in one direction."""

    def __init__(
        self, speaking: Side, speak_at: Floats, hearing: Side, hear_at: Floats, exchanges: int
    ) -> None:
        speak, hear = _turns(speaking, speak_at, exchanges), _turns(hearing, hear_at, exchanges)
        self._turns = list(zip(speak, hear, strict=True))
        self._hearing, self._links = len(hearing.row), len(hearing.spans)

    def run(self, relay: Relay, *columns: int) -> Program[tuple[Floats, Floats]]:
        """Returns what was said, and what was heard. Zeros are not sent."""
        silence: Payloads = [None] * self._links
        heard = np.zeros((self._hearing, *columns))
        size = WIRE_FLOAT.itemsize * (columns[0] if columns else 1)
        said: Floats | None = None
        for speak, hear in self._turns:
            sending = silence
            if speak:
                if said is None:
                    said = relay(heard)
                data = packed(said[speak.arcs])
                parts = [data[start * size : stop * size] for start, stop in speak.spans]
                sending = [part if part.strip(b"\0") else None for part in parts]
            news = yield sending
            if news != silence:
                if not hear:
                    raise PeerError("malformed message: figures out of turn")
                parts = [
                    part or bytes((stop - start) * size)
                    for part, (start, stop) in zip(news, hear.spans, strict=True)
                ]
                heard[hear.arcs] = unpacked(parts, (len(hear.arcs), *columns))
                said = None
        return (relay(heard) if said is None else said), heard


def _turns(side: Side, times: Floats, exchanges: int) -> list[_Turn | None]:
    order = times.argsort(kind="stable")
    links = len(side.spans)
    slots = times[order] * links + side.link[order]
    edges = slots.searchsorted(np.arange(exchanges * links + 1)).tolist()
    turns: list[_Turn | None] = []
    for exchange in range(exchanges):
        own = edges[exchange * links : (exchange + 1) * links + 1]
        spans = list(pairwise(edge - own[0] for edge in own))
        turns.append(_Turn(order[own[0] : own[-1]], spans) if own[-1] > own[0] else None)
    return turns
