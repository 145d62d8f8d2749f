"""A node as a process: its core, driven by ZeroMQ sockets and the clock."""

import heapq
import itertools
import os
import secrets
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec
import zmq

from node_daemon.agreement.lockstep import PeerError
from node_daemon.core import wire
from node_daemon.core.node import Node
from node_daemon.model.reports import Stamped
from node_daemon.process.asking import Asking
from node_daemon.process.config import Keyring, NodeConfig
from node_daemon.process.impairment import Impairer
from node_daemon.process.leaving import COLLECTOR_WAIT, GOODBYE, Leaving
from node_daemon.process.limits import FILES_PER_NEIGHBOUR, LimitError, allow_files
from node_daemon.process.parts import Unpacker
from node_daemon.process.sockets import Dialler, Listener, new_context
from node_daemon.process.uplink import Reply, Update, Uplink

if TYPE_CHECKING:
    from node_daemon.process.applications.service import Applications
    from node_daemon.process.carrying import Carrying

# While frames flow, the node blocks on its inbox alone, which is much cheaper than a poll.
INBOX_WAIT_MS = 20
CHORES_EVERY = 0.2  # seconds between looks at the other sockets, however busy the inbox
SERVE_EVERY = 0.005  # the same, where applications may be waiting
LAST_WORDS_MS = 1000  # for the messages of a process that is ending

unpack_reply = Unpacker(Reply).unpack


def _carrying(config: NodeConfig, node: Node, asking: Asking) -> "Carrying | None":
    if config.addressing is None:
        return None
    from node_daemon.process.carrying import Carrying  # only a node that needs it loads it

    return Carrying(node, asking, config.addressing)


def _applications(node: Node, asking: Asking, path: Path | None) -> "Applications | None":
    if path is None:
        return None
    from node_daemon.process.applications.service import Applications  # likewise

    try:
        return Applications(node, asking, path)
    except OSError as error:  # the scenario's flows still need the node
        node.log("error", f"has no socket at {path}: {error.strerror or error}")
        return None


def _is_frame(data: bytes) -> bool:
    return wire.read_packet(data).kind in (wire.FRAME, wire.REPEAT)


class Daemon:
    def __init__(
        self,
        config: NodeConfig,
        keyring: Keyring,
        echo: Callable[[Stamped], None],
        descriptor: int | None = None,
        folder: Path = Path(),
    ) -> None:
        """`folder` is the config's."""
        self._keyring, self._echo = keyring, echo
        incarnation = secrets.randbits(32)
        self._node = Node(config.plan, incarnation, time.monotonic())
        self._asking = Asking(self._node)
        self._carrying = _carrying(config, self._node, self._asking)
        self._uplink = Uplink(incarnation, config.plan.settings.heartbeat)
        self._impairer = Impairer(config.plan)
        self._delayed: list[tuple[float, int, str, bytes]] = []
        self._order = itertools.count()
        self._leaving = Leaving(config.plan.settings, config.give_up_after, time.monotonic())
        self._ended = False
        self._complain_after = COLLECTOR_WAIT
        self._last_complaint: str | None = None

        self._context = new_context()
        self._listener = Listener(
            self._context, zmq.PULL, config.listen, keyring, self._node.log, descriptor
        )
        self._listener.socket.rcvtimeo = INBOX_WAIT_MS
        self._collector = Dialler(
            self._context, zmq.DEALER, config.collector, keyring.collector, keyring
        )
        self._links: dict[str, Dialler] = {}
        self._connect(config.peers, keyring.public)
        self._poller = zmq.Poller()
        for socket in (*self._listener.sockets, self._collector.socket):
            self._poller.register(socket, zmq.POLLIN)
        if self._carrying:
            self._poller.register(self._carrying.descriptor, zmq.POLLIN)
        # Last, so that a second copy of the node has failed on its port, and takes no socket over.
        path = (folder / config.socket).resolve() if config.socket else None
        self._applications = _applications(self._node, self._asking, path)
        self._socket: str | None = None
        if self._applications:
            self._applications.addressing = config.addressing
            self._socket = config.advertised_socket or self._applications.path
            self._poller.register(self._applications.descriptor, zmq.POLLIN)

    def run(self) -> None:
        """Serve until the run is over."""
        try:
            while not self._ended:
                self._flush()
                if self._poll(max(self._deadline() - time.monotonic(), 0.0)):
                    self._hurry()
            self._flush()
            self._send_batch(gone=True)
            for link in self._links.values():
                link.send(GOODBYE)
            for dialler in (self._collector, *self._links.values()):
                dialler.close(LAST_WORDS_MS)
        finally:
            self._context.destroy(linger=0)

    def _deadline(self) -> float:
        if self._carrying and self._carrying.is_installing:
            return 0.0
        deadline = min(self._node.deadline, self._uplink.deadline)
        if self._applications:
            deadline = min(deadline, self._applications.deadline)
        return min(deadline, self._delayed[0][0]) if self._delayed else deadline

    def _hurry(self) -> None:
        """Take frames for as long as they keep coming and nothing else is due."""
        node, inbox, sender_of = self._node, self._listener.socket, self._listener.sender
        heard, carrying = self._leaving.heard, self._carrying
        cut = carrying.cut if carrying else ()  # a late frame must not bring one back
        interval = SERVE_EVERY if self._applications else CHORES_EVERY
        until = min(time.monotonic() + interval, self._uplink.deadline)
        if node.patience < INBOX_WAIT_MS / 1000:  # on a lossy link, a wait must be cut short
            until = 0.0
        while True:
            try:
                frame = inbox.recv(0, False)
            except zmq.Again:
                return
            now = time.monotonic()
            if (sender := sender_of(frame)) is not None and sender not in cut:
                heard.add(sender)
                if (data := frame.bytes) == GOODBYE:
                    self._leaving.hear_goodbye(sender)
                else:
                    node.receive(sender, data, now)
            if node.outgoing:
                self._flush()
            if now >= until or self._delayed or (carrying and carrying.is_installing):
                return

    def _poll(self, seconds: float) -> bool:
        """Wait on every socket, and see to all but the inbox. Says whether that has a message."""
        ready = dict(self._poller.poll(int(seconds * 1000 + 0.999)))
        if self._collector.socket in ready:
            self._hear_collector(self._collector.socket.recv_multipart())
        if self._carrying and self._carrying.descriptor in ready:
            self._carrying.check_carriers()
        self._listener.attend(ready)
        now = time.monotonic()
        if (served := self._applications) and (
            served.descriptor in ready or now >= served.deadline
        ):
            served.serve(now)
        self._chores(now)
        if self._carrying:
            self._carrying.measure()
        self._asking.ask(now)
        return self._listener.socket in ready

    def _chores(self, now: float) -> None:
        if now >= self._node.deadline:
            self._node.tick(now)
        while self._delayed and self._delayed[0][0] <= now:
            _, _, neighbour, data = heapq.heappop(self._delayed)
            if neighbour in self._links:
                self._links[neighbour].send(data)
        away = self._uplink.unanswered_for(now)
        if now >= self._uplink.deadline:
            self._send_batch()
            if away > self._complain_after:
                self._complain_after *= 2
                self._node.log("info", f"waiting for the collector at {self._collector.address}")
        for dialler in (self._collector, *self._links.values()):
            dialler.refresh()
        if not self._ended and (reason := self._leaving.reason(now)):
            self._node.log("warning", f"leaving: {reason}")
            self._ended = True

    def _flush(self) -> None:
        node = self._node
        if self._carrying and not self._carrying.install():
            # Frames and reports would say that it is done, so only signs of life go meanwhile.
            self._send([each for each in node.outgoing if not _is_frame(each[1])])
            node.outgoing[:] = [each for each in node.outgoing if _is_frame(each[1])]
            return
        self._send(node.outgoing)
        node.outgoing.clear()
        for round_, report in node.reports:
            stamped = Stamped(time.time(), round_, report)
            self._uplink.add(stamped)
            self._echo(stamped)
            if self._applications:
                self._applications.hear(report)
            if self._carrying:
                self._carrying.hear(report)
        node.reports.clear()

    def _send(self, messages: list[tuple[str, bytes]]) -> None:
        for neighbour, data in messages:
            for delay in self._impairer.delays(neighbour):
                if delay:
                    due = time.monotonic() + delay
                    heapq.heappush(self._delayed, (due, next(self._order), neighbour, data))
                elif link := self._links.get(neighbour):  # a new plan may have removed it
                    link.send(data)

    def _send_batch(self, gone: bool = False) -> None:
        status = msgspec.structs.replace(
            self._node.status(),
            pid=os.getpid(),
            gone=gone,
            socket=self._socket,
            asks=self._asking.count,
        )
        if self._carrying:
            status = self._carrying.report(status)
        batch = self._uplink.next_batch(status, time.monotonic())
        self._collector.send_parts(self._uplink.pack(batch))

    def _hear_collector(self, parts: list[bytes]) -> None:
        try:
            reply = unpack_reply(parts)
        except PeerError as error:
            self._complain(f"dropped a message from the collector: {error}")
            return
        self._uplink.hear(reply)
        self._leaving.hear_collector()
        self._complain_after = COLLECTOR_WAIT
        self._ended |= reply.release
        if update := reply.update:
            if update.plan != self._node.plan:
                self._adopt(update)
            if self._carrying and update.addressing and update.plan == self._node.plan:
                self._carrying.configure(update.addressing)
                if self._applications:
                    self._applications.addressing = update.addressing

    def _complain(self, message: str) -> None:
        """Log a fault once, however often it recurs."""
        if message != self._last_complaint:
            self._last_complaint = message
            self._node.log("warning", message)

    def _adopt(self, update: Update) -> None:
        try:
            self._connect(update.peers, update.keys)
        except LimitError as error:
            self._complain(f"cannot take its new config: {error}")
            return
        if update.plan.links != self._node.plan.links:  # or each change would repeat the draws
            self._impairer = Impairer(update.plan)
        self._node.log("info", "has a new config")
        self._node.replan(update.plan, time.monotonic())
        if self._applications:
            self._applications.leases.replan(update.plan)

    def _connect(self, peers: Mapping[str, str], keys: Mapping[str, str]) -> None:
        allow_files(FILES_PER_NEIGHBOUR * len(peers), f"{len(peers)} neighbours")
        self._leaving.expect(peers)
        self._listener.admit({name: keys[name] for name in peers})
        for name, link in list(self._links.items()):
            if (link.address, link.key) != (peers.get(name), keys.get(name)):
                self._links.pop(name).close()
        for name in peers.keys() - self._links.keys():
            self._links[name] = Dialler(
                self._context, zmq.PUSH, peers[name], keys[name], self._keyring
            )
