"""The core of a node: messages and ticks go in, messages and reports come out.

It has no socket and no clock. It gives a session the lockstep that the session assumes:

- Frames are numbered by their exchange. A node that waits too long asks again, and a repeat is
  dropped. A frame is kept until its receiver is heard from in a later exchange.
- Sessions are numbered by *epoch*. A node that sees a neighbour restart, fall silent or return,
  or that gets a new plan, opens the next epoch. A node that hears of a later epoch joins it.
"""

import math
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import msgspec

from node_daemon.agreement.lockstep import SILENCE, Exchange, Payloads, PeerError
from node_daemon.core import wire
from node_daemon.model.forwarding import Forwarding
from node_daemon.model.plan import Flow, Plan, digest
from node_daemon.model.reports import Event, Failure, InForce, Level, Log, Report, Share, Status
from node_daemon.routing.topology import Disagreement
from node_daemon.solve.installation import Installer
from node_daemon.solve.memory import Memory
from node_daemon.solve.methods.iterate import StepError
from node_daemon.solve.rounds import Rounds
from node_daemon.solve.session import Session

LEAST_PATIENCE, FIRST_PATIENCE = 0.005, 0.1  # seconds before asking for a frame again
TIME_TO_CONNECT = 5.0  # seconds, before a new neighbour's silence begins to count
LONG_WAIT = 2.0  # seconds before saying whom we wait for; doubles each time
LOOK_AHEAD = 1000  # exchanges: a frame from further on is dropped, and asked for in its turn


@dataclass
class _Neighbour:
    name: str
    heard: float  # when it last sent anything
    in_touch: float  # when it last showed that it hears us too
    spoken_to: float = -math.inf
    incarnation: int | None = None
    lost: bool = False
    other_version: bool = False  # and that has been logged
    line: int = 0  # its place in the session's payloads
    unacknowledged: deque[tuple[int, Any]] = field(default_factory=deque)  # steps and payloads


class Node:
    def __init__(
        self, plan: Plan, incarnation: int, now: float, memory: Memory | None = None
    ) -> None:
        """`memory` is what another node remembers, for this one to carry on from."""
        self.outgoing: list[tuple[str, bytes]] = []
        self.reports: list[tuple[int, Report]] = []  # each with its round
        # With `packets`: to be installed in turn, before `outgoing` is sent.
        self.to_install: list[Forwarding] = []
        self._installer, self._inherited = Installer(self.to_install.append), memory or Memory()
        self._incarnation = incarnation
        self._now = self._last_tick = now
        self._neighbours: dict[str, _Neighbour] = {}
        self._session: Session | None = None
        self._epoch = 0
        self._retry_at = math.inf  # finite while the plans disagree
        self.patience = FIRST_PATIENCE
        self._bytes_sent = 0
        self._effort = _Effort()
        self._asked_flows: dict[str, Flow] = {}
        self._answers: dict[str, float] = {}
        self.replan(plan, now)

    # What the engine calls.

    def replan(self, plan: Plan, now: float) -> None:
        self._now, self.plan, self._digest = now, plan, digest(plan)
        known = self._neighbours
        self._neighbours = {
            link.neighbour: known.get(link.neighbour)
            or _Neighbour(link.neighbour, heard=now, in_touch=now + TIME_TO_CONNECT)
            for link in plan.links
        }
        self._begin(self._epoch + 1)

    def ask(self, flows: Iterable[Flow], now: float) -> None:
        """Ask rates for these flows too, and no longer for those of the last call.

        One that has the name of a plan's flow takes its place. A new plan leaves them alone.
        """
        self._now, self._asked_flows = now, {flow.name: flow for flow in flows}
        self._begin(self._epoch + 1)

    @property
    def flows(self) -> dict[str, Flow]:
        """All that the node asks rates for, by name."""
        return {flow.name: flow for flow in self.plan.flows} | self._asked_flows

    def receive(self, sender: str, data: bytes, now: float) -> None:
        self._now = now
        neighbour = self._neighbours.get(sender)
        if neighbour is None:
            return  # a link that a new plan has removed
        try:
            packet = wire.read_packet(data)
        except PeerError as error:
            other_version = isinstance(error, wire.OtherVersion)
            if not (other_version and neighbour.other_version):
                self.log("warning", f"dropped a message from {sender}: {error}")
            neighbour.other_version |= other_version
            return
        neighbour.heard, neighbour.other_version = now, False
        if packet.kind == wire.DEAF:
            return
        neighbour.in_touch = now
        if neighbour.lost or neighbour.incarnation != packet.incarnation:
            self._greet(neighbour, packet)
        if packet.epoch > self._epoch:
            self._begin(packet.epoch)
        if packet.epoch == self._epoch:
            self._take(neighbour, packet)

    def tick(self, now: float) -> None:
        """Call this at `deadline`, or sooner."""
        heartbeat = self.plan.settings.heartbeat
        if now - self._last_tick > 3 * heartbeat:
            # We were paused or busy ourselves, and that is no silence of the neighbours'.
            for neighbour in self._neighbours.values():
                neighbour.heard = min(neighbour.heard + now - self._last_tick, now)
                neighbour.in_touch = min(neighbour.in_touch + now - self._last_tick, now)
        self._now = self._last_tick = now
        self._write_off_silent()
        if now >= self._retry_at:
            self._begin(self._epoch + 1)
        if self._awaited and now >= self._ask_at:
            self._ask_again()
        for neighbour in self._neighbours.values():
            if now - neighbour.spoken_to >= heartbeat / 2:
                self._signal(neighbour, wire.HEARTBEAT)

    def carrier_lost(self, name: str, now: float) -> None:
        """The link to this neighbour is known to be down, so there is no need to wait."""
        self._now = now
        if (neighbour := self._neighbours.get(name)) and not neighbour.lost:
            self._write_off([neighbour])

    def memory(self) -> Memory:
        return self._session.memory() if self._session else self._inherited

    @property
    def deadline(self) -> float:
        beat = self._last_tick + self.plan.settings.heartbeat
        return min(beat, self._ask_at) if self._awaited else beat

    @property
    def round(self) -> int:
        return self._session.rounds.of_run if self._session else 0

    def status(self) -> Status:
        assert self._session
        stalled = self._now - self._sent_at >= self.plan.settings.heartbeat
        waiting_for = self._waiting_for() if stalled else []
        stage = "waiting" if waiting_for and self._session.stage == "setup" else self._session.stage
        return Status(
            stage, self.round, self._digest, self._finished, waiting_for, self._bytes_sent
        )

    def log(self, level: Level, message: str) -> None:
        self.reports.append((self.round, Log(level, message)))

    # Epochs.

    def _greet(self, neighbour: _Neighbour, packet: wire.Packet) -> None:
        known, neighbour.incarnation = neighbour.incarnation is not None, packet.incarnation
        if neighbour.lost or known:
            self._report(Event("back" if neighbour.lost else "restarted", neighbour.name))
            neighbour.lost = False
            self._begin(max(self._epoch, packet.epoch) + 1)

    def _write_off_silent(self) -> None:
        silent = [
            neighbour
            for neighbour in self._neighbours.values()
            if not neighbour.lost and self._now - neighbour.in_touch > self._grace(neighbour)
        ]
        if silent:
            self._write_off(silent)

    def _write_off(self, neighbours: list[_Neighbour]) -> None:
        for neighbour in neighbours:
            neighbour.lost = True
            self._report(Event("lost", neighbour.name))
        self._begin(self._epoch + 1)

    def _grace(self, neighbour: _Neighbour) -> float:
        starting = neighbour.incarnation is None and self._epoch == 1
        return self.plan.settings.start_wait if starting else self.plan.settings.write_off

    def _begin(self, epoch: int) -> None:
        links = [link for link in self.plan.links if not self._neighbours[link.neighbour].lost]
        self._partners = [self._neighbours[link.neighbour] for link in links]
        for line, partner in enumerate(self._partners):
            partner.line = line
            partner.unacknowledged.clear()
        rounds = Rounds(self.plan.settings.max_rounds, of_run=self.round)
        if self._session and self._session.stage == "finished":
            self._effort = _Effort(bytes_before=self._bytes_sent)
        elif self._session:  # a session that was cut short passes its rounds on
            rounds.spent = self._session.rounds.spent
        name = f"{self._incarnation:x}.{epoch}.{self.plan.name}"
        plan = msgspec.structs.replace(self.plan, flows=tuple(self.flows.values()))
        self._session = Session(plan, links, self.memory(), rounds, self._installer)
        self._program = self._session.run(name, self._digest, self._report)
        self._epoch, self._step = epoch, -1
        self._inbox: Payloads = []
        self._awaited: set[int] = set()
        self._early: dict[int, dict[int, Any]] = {}  # frames of later exchanges, by step and line
        self._finished: str | None = None
        self._sent_at = self._ask_at = self._now
        self._retry_at = math.inf
        level: Level = "info" if epoch == 1 else "debug"
        self.log(level, f"epoch {epoch} begins, with {len(links)} neighbours")
        self._advance(None)

    # Exchanges.

    def _take(self, neighbour: _Neighbour, packet: wire.Packet) -> None:
        kind, step, kept = packet.kind, packet.step, neighbour.unacknowledged
        while kept and kept[0][0] < step:
            kept.popleft()
        if kind == wire.REQUEST:
            if kept and kept[0][0] == step:
                self._send(neighbour, wire.REPEAT, *kept[0])
        elif kind == wire.HEARTBEAT:
            pass
        elif self._step < step <= self._step + LOOK_AHEAD:
            self._early.setdefault(step, {})[neighbour.line] = packet.payload
        elif step == self._step and neighbour.line in self._awaited:
            if self._asked:  # be quicker where asking helps, and slower where it does not
                factor = 0.5 if kind == wire.REPEAT else 1.25
                self.patience = min(max(self.patience * factor, LEAST_PATIENCE), 1.0)
            self._inbox[neighbour.line] = packet.payload
            self._awaited.remove(neighbour.line)
            if not self._awaited:
                self._advance(self._inbox)

    def _advance(self, received: Payloads | None) -> None:
        """Run the session for as long as the frames that it needs are here."""
        assert self._session
        while not self._awaited:
            stage = self._session.stage
            try:
                exchange = next(self._program) if received is None else self._program.send(received)
            except StopIteration:
                return
            except Disagreement as reason:
                self._session.stage = "waiting"
                self._retry_at = self._now + self.plan.settings.write_off
                self.log("info", f"waiting for a new plan: {reason}")
                return
            except StepError as error:
                self._report(Failure(str(error)))
                return
            except PeerError as error:
                self.log("warning", f"starting the solve again: {error}")
                self._begin(self._epoch + 1)
                return
            if self._session.stage != stage:
                self._effort.began = self._effort.began or self._now
                self.log("info", f"{self._session.stage} begins")
            self._step += 1
            self._effort.exchanges += 1
            if exchange is not SILENCE:
                self._exchange(exchange)
            received = self._inbox

    def _exchange(self, exchange: Exchange) -> None:
        # With the methods' steps, this is what a round costs. So it does without `_send`.
        step, now, partners = self._step, self._now, self._partners
        for line, payload in exchange.sending.items():
            partner = partners[line]
            data = wire.encode((wire.FRAME, self._incarnation, self._epoch, step, payload))
            partner.unacknowledged.append((step, payload))
            partner.spoken_to = now
            self._bytes_sent += len(data)
            self.outgoing.append((partner.name, data))
        self._inbox, self._awaited = [None] * len(partners), set(exchange.hearing)
        if step in self._early:
            for line, payload in self._early.pop(step).items():
                self._inbox[line] = payload
                self._awaited.discard(line)
        self._sent_at, self._ask_at = now, now + self.patience
        self._asked, self._long_wait = 0, LONG_WAIT

    def _waiting_for(self) -> list[str]:
        return sorted(self._partners[line].name for line in self._awaited)

    def _ask_again(self) -> None:
        for name in self._waiting_for():
            self._signal(self._neighbours[name], wire.REQUEST)
        self._asked += 1
        waited = self._now - self._sent_at
        pause = max(self.patience, waited / 4)
        self._ask_at = self._now + min(pause, self.plan.settings.heartbeat)
        if waited >= self._long_wait:
            self._long_wait *= 2
            self.log("info", f"waiting for {', '.join(self._waiting_for())} ({waited:.0f} s)")

    def _signal(self, neighbour: _Neighbour, kind: int) -> None:
        deaf = neighbour.lost and self._now - neighbour.heard > self.plan.settings.write_off / 2
        self._send(neighbour, wire.DEAF if deaf else kind, max(self._step, 0), None)

    def _send(self, neighbour: _Neighbour, kind: int, step: int, payload: Any) -> None:
        data = wire.encode((kind, self._incarnation, self._epoch, step, payload))
        neighbour.spoken_to = self._now
        self._bytes_sent += len(data)
        self.outgoing.append((neighbour.name, data))

    def _report(self, report: Report) -> None:
        if isinstance(report, Share):
            effort = self._effort
            report = msgspec.structs.replace(
                report,
                exchanges=effort.exchanges,
                seconds=self._now - (effort.began or self._now),
                bytes_sent=self._bytes_sent - effort.bytes_before,
                asked=tuple(self._asked_flows.values()),
            )
            if report.outcome.verdict:
                rates = dict.fromkeys(self.flows, 0.0) | report.rates
                if new := {f: rate for f, rate in rates.items() if rate != self._answers.get(f)}:
                    self.reports.append((self.round, InForce(new)))
                self._answers = rates
                self._finished = report.outcome.session
                self.log("info", f"finished: {report.outcome.verdict}")
        self.reports.append((self.round, report))


@dataclass
class _Effort:
    """What has gone into the answer that the node is working on."""

    bytes_before: int = 0
    exchanges: int = 0
    began: float | None = None
