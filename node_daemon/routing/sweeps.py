"""Passing figures along all arcs of all classes, each arc's exactly once.

A row's *height* is the most hops that its class can still take. Every arc leads to a lower row, so
a sweep takes as many exchanges as the longest route, and each row speaks in the one that its
height gives it. By then it has heard from all the rows that it depends on.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from node_daemon.agreement.lockstep import SILENCE, Exchange, Program
from node_daemon.model.arrays import Floats, Indices
from node_daemon.routing.arcs import Side
from node_daemon.routing.packing import WIRE_FLOAT, Spans, packed, spans_of, unpacked

# From what one side's arcs have heard, zero if nothing yet, to what the other side's arcs say.
Relay = Callable[[Floats], Floats]


@dataclass(frozen=True, slots=True)
class _Turn:
    """The arcs whose figures cross their links in one exchange."""

    arcs: Indices
    spans: Spans
    lines: frozenset[int]


class Sweep:
    """Which arcs send, and which receive, in each exchange of a sweep in one direction."""

    def __init__(
        self, speaking: Side, speak_at: Floats, hearing: Side, hear_at: Floats, exchanges: int
    ) -> None:
        speak, hear = _turns(speaking, speak_at, exchanges), _turns(hearing, hear_at, exchanges)
        self._turns = list(zip(speak, hear, strict=True))
        self._hearing = len(hearing.row)

    def run(self, relay: Relay, *columns: int) -> Program[tuple[Floats, Floats]]:
        """Returns what was said, and what was heard. A part that is all zeros is sent as nil."""
        heard = np.zeros((self._hearing, *columns))
        size = WIRE_FLOAT.itemsize * (columns[0] if columns else 1)
        said, stale = np.zeros((0, *columns)), True
        for speak, hear in self._turns:
            sending = {}
            if speak.spans:
                if stale:
                    said, stale = relay(heard), False
                data = packed(said[speak.arcs])
                for line, start, stop in speak.spans:
                    part = data[start * size : stop * size]
                    sending[line] = part if part.strip(b"\0") else None
            received = yield Exchange(sending, hear.lines) if sending or hear.lines else SILENCE
            parts, news = [], False
            for line, start, stop in hear.spans:
                news |= received[line] is not None
                parts.append(received[line] or bytes((stop - start) * size))
            if news:
                heard[hear.arcs] = unpacked(parts, (len(hear.arcs), *columns))
                stale = True
        return said, heard


def _turns(side: Side, times: Floats, exchanges: int) -> list[_Turn]:
    order = times.argsort(kind="stable")
    links = max(side.lines, default=0) + 1
    slots = times[order] * links + side.link[order]
    edges = slots.searchsorted(np.arange(exchanges * links + 1)).tolist()
    turns = []
    for exchange in range(exchanges):
        own = edges[exchange * links : (exchange + 1) * links + 1]
        spans = spans_of(own)
        turns.append(_Turn(order[own[0] : own[-1]], spans, frozenset(line for line, _, _ in spans)))
    return turns
