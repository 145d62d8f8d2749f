"""The core of a node: messages and ticks go in, messages and reports come out.

It has no socket and no clock. It runs one session at a time, and numbers them by *epoch*. A node
that sees a neighbour restart, fall silent or return, or whose links change, opens the next epoch.
A node that hears of a later epoch joins it. A change of flows is the running session's business.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from msgspec.structs import replace

from node_daemon.agreement.lockstep import QUIET, Payloads, PeerError
from node_daemon.core import wire
from node_daemon.core.frames import Frames
from node_daemon.core.neighbours import Neighbour, Neighbours
from node_daemon.model.forwarding import Forwarding
from node_daemon.model.plan import Flow, Plan
from node_daemon.model.reports import Event, Failure, Level, Log, Report, Share, Status
from node_daemon.routing.topology import Disagreement
from node_daemon.solve.flow_set import FlowSet
from node_daemon.solve.installation import Installer
from node_daemon.solve.memory import Memory
from node_daemon.solve.methods.iterate import StepError
from node_daemon.solve.rounds import Rounds
from node_daemon.solve.session import Session

LONG_WAIT = 2.0  # seconds before saying whom we wait for; doubles each time


class Node:
    def __init__(
        self, plan: Plan, incarnation: int, now: float, memory: Memory | None = None
    ) -> None:
        """`memory` is what another node remembers, for this one to carry on from."""
        self._neighbours, self._frames = Neighbours(now), Frames(incarnation, now)
        self.outgoing = self._frames.outgoing
        self.reports: list[tuple[int, Report]] = []  # each with its round
        # With `packets`: to be installed in turn, before `outgoing` is sent.
        self.to_install: list[Forwarding] = []
        self._installer = Installer(self._install, self._report)
        self._incarnation, self._now = incarnation, now
        self._effort = _Effort()
        self._long_wait = now, LONG_WAIT  # for the exchange that began at that time
        self.plan, self._flow_set = plan, FlowSet.of(plan)
        self._installer.follow(self.flows, self._flow_set.serial)
        self._neighbours.follow(plan, now)
        self._open(1, memory or Memory(), Rounds(plan.settings.max_rounds))

    # What the engine calls.

    def replan(self, plan: Plan, now: float) -> None:
        only_flows = replace(plan, flows=()) == replace(self.plan, flows=())
        self._now, self.plan = now, plan
        self._follow(self._flow_set.planning(plan))
        if only_flows:
            self._wake_if_due()
        else:
            self._neighbours.follow(plan, now)
            self._begin(self._frames.epoch + 1)

    def ask(self, flows: Iterable[Flow], now: float) -> None:
        """Ask rates for these flows too, and no longer for those of the last call.

        One that has the name of a plan's flow takes its place. A new plan leaves them alone.
        """
        self._now = now
        self._follow(self._flow_set.asking(flows))
        self._wake_if_due()

    def receive(self, sender: str, data: bytes, now: float) -> None:
        self._now, frames = now, self._frames
        neighbour = self._neighbours.by_name.get(sender)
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
        if event := neighbour.greet(packet.incarnation, now):
            self._report(Event(event, sender))
            self._begin(max(frames.epoch, packet.epoch) + 1)
        elif packet.epoch > frames.epoch:
            self._begin(packet.epoch)
        if packet.epoch == frames.epoch:
            if frames.take(neighbour, packet, now):
                self._advance(frames.inbox)
            elif self._quiet:
                self._wake_if_due()

    def tick(self, now: float) -> None:
        """Call this at `deadline`, or sooner."""
        self._now, frames, heartbeat = now, self._frames, self.plan.settings.heartbeat
        if silent := self._neighbours.fallen_silent(now, starting=frames.epoch == 1):
            self._write_off(silent)
        if now >= self._retry_at:
            self._begin(frames.epoch + 1)
        if frames.awaited and now >= frames.ask_at:
            frames.ask_again(now, longest_pause=heartbeat)
            self._log_a_long_wait()
        for neighbour in self._neighbours:
            if now - neighbour.spoken_to >= heartbeat / 2:
                deaf = self._neighbours.is_inaudible(neighbour, now)
                frames.send(neighbour, wire.DEAF if deaf else wire.HEARTBEAT, now)

    def carrier_lost(self, name: str, now: float) -> None:
        """The link to this neighbour is known to be down, so there is no need to wait."""
        self._now = now
        if (neighbour := self._neighbours.by_name.get(name)) and not neighbour.lost:
            self._write_off([neighbour])

    def memory(self) -> Memory:
        return self._session.memory()

    @property
    def flows(self) -> dict[str, Flow]:
        """All that the node asks rates for, by name."""
        return self._flow_set.by_name

    @property
    def prefixes(self) -> dict[str, tuple[str, ...]]:
        """Of each node that was in reach when routes were last found."""
        return self._session.prefixes

    @property
    def deadline(self) -> float:
        beat = self._neighbours.checked + self.plan.settings.heartbeat
        return min(beat, self._frames.ask_at) if self._frames.awaited else beat

    @property
    def patience(self) -> float:
        return self._frames.patience

    @property
    def round(self) -> int:
        return self._session.rounds.of_run

    def status(self) -> Status:
        frames, stage = self._frames, self._session.stage
        stalled = self._now - frames.sent_at >= self.plan.settings.heartbeat
        waiting_for = frames.waiting_for if stalled else []
        return Status(
            "waiting" if waiting_for and stage == "setup" else stage,
            self.round,
            self._flow_set.plan,
            self._finished,
            waiting_for,
            frames.bytes_sent,
        )

    def log(self, level: Level, message: str) -> None:
        self.reports.append((self.round, Log(level, message)))

    # Sessions.

    def _follow(self, flow_set: FlowSet) -> None:
        if flow_set != self._flow_set:
            self._flow_set = self._session.latest = flow_set
            self._installer.follow(self.flows, flow_set.serial)

    def _write_off(self, neighbours: list[Neighbour]) -> None:
        for neighbour in neighbours:
            neighbour.lost = True
            self._report(Event("lost", neighbour.name))
        self._begin(self._frames.epoch + 1)

    def _begin(self, epoch: int) -> None:
        rounds = Rounds(self.plan.settings.max_rounds, of_run=self.round)
        if self._quiet:
            self._effort = _Effort(bytes_before=self._frames.bytes_sent)
        else:  # a session that was cut short passes its rounds on
            rounds.spent, rounds.began = self._session.rounds.spent, self._session.rounds.began
        self._open(epoch, self.memory(), rounds)

    def _open(self, epoch: int, memory: Memory, rounds: Rounds) -> None:
        known = self._neighbours.by_name
        links = [link for link in self.plan.links if not known[link.neighbour].lost]
        self._frames.open(epoch, [known[link.neighbour] for link in links], self._now)
        self._session: Session = Session(
            self.plan, links, self._flow_set, memory, rounds, self._installer, self._report
        )
        self._program = self._session.run(f"{self._incarnation:x}.{epoch}.{self.plan.name}")
        self._quiet = False
        self._finished: str | None = None
        self._retry_at = math.inf  # finite while the plans disagree
        level: Level = "info" if epoch == 1 else "debug"
        self.log(level, f"epoch {epoch} begins, with {len(links)} neighbours")
        self._advance(None)

    def _wake_if_due(self) -> None:
        if self._quiet and (self._session.has_new_flows or self._frames.others_are_ahead):
            self._quiet, self._finished = False, None
            self._effort = _Effort(bytes_before=self._frames.bytes_sent)
            self._advance([])

    def _advance(self, received: Payloads | None) -> None:
        """Run the session for as long as the frames that it needs are here."""
        frames, session = self._frames, self._session
        while not frames.awaited:
            stage = session.stage
            try:
                exchange = next(self._program) if received is None else self._program.send(received)
            except Disagreement as reason:
                session.stage = "waiting"
                self._retry_at = self._now + self.plan.settings.write_off
                self.log("info", f"waiting for a new plan: {reason}")
                return
            except StepError as error:
                self._report(Failure(str(error)))
                return
            except PeerError as error:
                self.log("warning", f"starting the solve again: {error}")
                self._begin(frames.epoch + 1)
                return
            if exchange is QUIET:
                self._quiet = True
                self._wake_if_due()
                return
            if session.stage != stage:
                self._effort.began = min(self._effort.began, self._now)
                self.log("info", f"{session.stage} begins")
            self._effort.exchanges += 1
            frames.begin(exchange, self._now)
            received = frames.inbox

    # Reports.

    def _log_a_long_wait(self) -> None:
        frames, (since, long) = self._frames, self._long_wait
        long, waited = long if since == frames.sent_at else LONG_WAIT, self._now - frames.sent_at
        if waited >= long:
            self._long_wait = frames.sent_at, 2 * long
            self.log("info", f"waiting for {', '.join(frames.waiting_for)} ({waited:.0f} s)")

    def _install(self, forwarding: Forwarding) -> None:
        if self.plan.settings.packets:
            self.to_install.append(forwarding)

    def _report(self, report: Report) -> None:
        if isinstance(report, Share):
            effort = self._effort
            report = replace(
                report,
                exchanges=effort.exchanges,
                seconds=max(self._now - effort.began, 0.0),
                bytes_sent=self._frames.bytes_sent - effort.bytes_before,
            )
            if report.outcome.verdict:
                self._finished = report.outcome.session
                self.log("info", f"finished: {report.outcome.verdict}")
        self.reports.append((self.round, report))


@dataclass
class _Effort:
    """What has gone into the answer that the node is working on."""

    bytes_before: int = 0
    exchanges: int = 0
    began: float = math.inf
