"""Lockstep over links that lose, repeat and reorder messages.

Frames are numbered by their exchange. A node that waits too long asks again, and a repeat is
dropped. A frame is kept until its receiver is heard from in a later exchange.
"""

from collections import deque
from collections.abc import Sequence
from typing import Any

from node_daemon.agreement.lockstep import SILENCE, Exchange, Payloads
from node_daemon.core import wire
from node_daemon.core.neighbours import Neighbour

LEAST_PATIENCE, FIRST_PATIENCE = 0.005, 0.1  # seconds before asking for a frame again
LOOK_AHEAD = 1000  # exchanges: a frame from further on is dropped, and asked for in its turn


class Frames:
    def __init__(self, incarnation: int, now: float) -> None:
        self.outgoing: list[tuple[str, bytes]] = []
        self.bytes_sent, self.patience = 0, FIRST_PATIENCE
        self._incarnation = incarnation
        self.open(0, [], now)

    def open(self, epoch: int, partners: Sequence[Neighbour], now: float) -> None:
        """Count exchanges afresh, with a line for each of `partners`."""
        self.epoch, self.number, self._partners = epoch, -1, partners
        self._lines = {partner.name: line for line, partner in enumerate(partners)}
        self.unacknowledged: list[deque[tuple[int, Any]]] = [deque() for _ in partners]
        self.inbox: Payloads = []
        self.awaited: set[int] = set()
        self._early: dict[int, dict[int, Any]] = {}  # frames of later exchanges, by line
        self.sent_at = self.ask_at = now
        self._asked, self._requested = False, -1

    @property
    def others_are_ahead(self) -> bool:
        return bool(self._early) or self._requested > self.number

    @property
    def waiting_for(self) -> list[str]:
        return sorted(self._partners[line].name for line in self.awaited)

    def begin(self, exchange: Exchange, now: float) -> None:
        """Send the next exchange's frames. It is over when nothing is `awaited`."""
        number = self.number = self.number + 1
        if exchange is SILENCE:
            return
        # With the method's arithmetic, this is what a round costs. So it does without `send`.
        for line, payload in exchange.sending.items():
            partner = self._partners[line]
            data = wire.encode((wire.FRAME, self._incarnation, self.epoch, number, payload))
            self.unacknowledged[line].append((number, payload))
            partner.spoken_to = now
            self.bytes_sent += len(data)
            self.outgoing.append((partner.name, data))
        self.inbox, self.awaited = [None] * len(self._partners), set(exchange.hearing)
        if number in self._early:
            for line, payload in self._early.pop(number).items():
                self.inbox[line] = payload
                self.awaited.discard(line)
        self.sent_at, self.ask_at, self._asked = now, now + self.patience, False

    def take(self, neighbour: Neighbour, packet: wire.Packet, now: float) -> bool:
        """Take a packet of this epoch, and say whether it ends the exchange."""
        kind, number, line = packet.kind, packet.exchange, self._lines[neighbour.name]
        kept = self.unacknowledged[line]
        while kept and kept[0][0] < number:
            kept.popleft()
        if kind == wire.REQUEST:
            self._requested = max(self._requested, number)
            if kept and kept[0][0] == number:
                self.send(neighbour, wire.REPEAT, now, *kept[0])
        elif kind == wire.HEARTBEAT:
            pass
        elif self.number < number <= self.number + LOOK_AHEAD:
            self._early.setdefault(number, {})[line] = packet.payload
        elif number == self.number and line in self.awaited:
            if self._asked:  # be quicker where asking helps, and slower where it does not
                factor = 0.5 if kind == wire.REPEAT else 1.25
                self.patience = min(max(self.patience * factor, LEAST_PATIENCE), 1.0)
            self.inbox[line] = packet.payload
            self.awaited.remove(line)
            return not self.awaited
        return False

    def ask_again(self, now: float, longest_pause: float) -> None:
        for line in sorted(self.awaited):
            self.send(self._partners[line], wire.REQUEST, now)
        self._asked = True
        self.ask_at = now + min(max(self.patience, (now - self.sent_at) / 4), longest_pause)

    def send(
        self,
        neighbour: Neighbour,
        kind: int,
        now: float,
        number: int | None = None,
        payload: Any = None,
    ) -> None:
        number = max(self.number, 0) if number is None else number
        data = wire.encode((kind, self._incarnation, self.epoch, number, payload))
        neighbour.spoken_to = now
        self.bytes_sent += len(data)
        self.outgoing.append((neighbour.name, data))
