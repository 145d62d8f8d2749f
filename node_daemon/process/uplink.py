"""A node's side of its talk with the collector. It never makes the node wait.

One batch is out at a time, and is sent again until it is acknowledged. Meanwhile reports gather
in a bounded buffer, whose oldest go first. Shares and rates in force are each kept apart, so that
logs and metrics crowd neither out.

Shares can come faster than batches go, and the collector needs the same one from every node. So a
batch has the newest, and the one that draws highest, which other nodes are likely to choose too.
"""

import math
from collections import deque

import msgspec

from node_daemon.model.plan import Plan, Record, draw
from node_daemon.model.reports import Failure, InForce, Log, Share, Stamped, Status
from node_daemon.process import parts
from node_daemon.process.config import Address, Key
from node_daemon.process.kernel.addressing import Addressing

BUFFERED_REPORTS = 2000
BATCH_INTERVAL = 0.4  # seconds
RESEND_AFTER = 1.0


class Batch(Record, frozen=True):
    incarnation: int
    serial: int
    status: Status
    reports: list[Stamped]


class Update(Record, frozen=True):
    """A new config for a running node, from `dpda apply`."""

    plan: Plan
    peers: dict[str, Address]
    keys: dict[str, Key]
    addressing: Addressing | None = None


class Reply(Record, frozen=True):
    collector: int  # its incarnation
    serial: int | None = None  # of the batch that has arrived
    update: Update | None = None
    release: bool = False  # the run's result is stored, so the process may exit


class Uplink:
    def __init__(self, incarnation: int, heartbeat: float) -> None:
        self.dropped = 0
        self._incarnation, self._heartbeat = incarnation, heartbeat
        self._buffer: deque[Stamped] = deque(maxlen=BUFFERED_REPORTS)
        self._in_force: deque[Stamped] = deque(maxlen=BUFFERED_REPORTS)
        self._shares: list[Stamped] = []
        self._last_share: Stamped | None = None
        self._out: Batch | None = None
        self._serial = self._dropped_and_logged = 0
        self._collector: int | None = None
        self._sent_at = self._first_sent_at = -math.inf
        self._urgent = False
        self._travel_time = 0.0  # of the batch that is out

    def add(self, stamped: Stamped) -> None:
        report = stamped.report
        if isinstance(report, Share):
            self._shares = [max(self._shares, key=_draw), stamped] if self._shares else [stamped]
            self._last_share = stamped
            self._urgent |= report.outcome.verdict is not None
        else:
            buffer = self._in_force if isinstance(report, InForce) else self._buffer
            self.dropped += len(buffer) == BUFFERED_REPORTS
            buffer.append(stamped)
            self._urgent |= isinstance(report, Failure)

    @property
    def deadline(self) -> float:
        if self._out:
            return self._sent_at + min(RESEND_AFTER, self._heartbeat) + self._travel_time
        if self._urgent:
            return self._sent_at
        busy = self._buffer or self._in_force or self._shares
        return self._sent_at + min(BATCH_INTERVAL if busy else math.inf, self._heartbeat)

    def unanswered_for(self, now: float) -> float:
        return now - self._first_sent_at if self._out else 0.0

    def next_batch(self, status: Status, now: float) -> Batch:
        """What to send at `deadline`."""
        status = msgspec.structs.replace(status, dropped=self.dropped)
        if self._out is None:
            reports = [*self._log_of_drops(), *self._buffer, *self._in_force, *self._shares]
            self._in_force.clear()
            self._buffer.clear()
            self._shares.clear()
            self._serial += 1
            self._urgent, self._first_sent_at = False, now
        else:
            reports = self._out.reports
        self._out, self._sent_at = Batch(self._incarnation, self._serial, status, reports), now
        return self._out

    def pack(self, batch: Batch) -> list[bytes]:
        """The batch as it is sent. The larger it is, the later it is sent again."""
        packed = parts.pack(batch)
        self._travel_time = parts.travel_time(packed)
        return packed

    def hear(self, reply: Reply) -> None:
        if reply.serial == self._serial:
            self._out = None
        if reply.collector != self._collector:  # a restarted collector has lost our share
            self._collector = reply.collector
            if self._last_share and not self._shares:
                self.add(self._last_share)

    def _log_of_drops(self) -> list[Stamped]:
        count, self._dropped_and_logged = self.dropped - self._dropped_and_logged, self.dropped
        if not count:
            return []
        log = Log("warning", f"dropped {count} records while the collector was away")
        return [msgspec.structs.replace((self._buffer or self._in_force)[0], report=log)]


def _draw(stamped: Stamped) -> float:
    assert isinstance(stamped.report, Share)
    return draw(stamped.report.outcome.session, stamped.report.outcome.serial)
