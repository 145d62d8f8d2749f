"""The collector's socket: it takes the nodes' batches, and hands out changed configs."""

import secrets
import time
from collections.abc import Mapping

import zmq

from coordinator.collector import Collector
from node_daemon.agreement.lockstep import PeerError
from node_daemon.core import wire
from node_daemon.model.reports import Level
from node_daemon.process.config import Keyring
from node_daemon.process.sockets import Listener, Socket
from node_daemon.process.uplink import Batch, Reply, Update

SLICE = 0.05  # seconds between looks at the run folder
FAREWELL = 5.0  # seconds to wait for released nodes to say that they are gone
LONG_WAIT = 3.0  # seconds before saying which nodes are missing; doubles each time
UPDATE_AGAIN = 2.0  # seconds before a node that still has its old plan is sent the new again

read_batch = wire.Reader(Batch).read


class Server:
    def __init__(
        self,
        collector: Collector,
        listen: str,
        keyring: Keyring,
        addresses: Mapping[str, str],
        descriptor: int | None = None,
    ) -> None:
        """`addresses` are where the nodes are reached, for a change that adds a link."""
        self._collector, self._keyring, self._addresses = collector, keyring, addresses
        self._incarnation = secrets.randbits(32)
        self._routes: dict[str, bytes] = {}
        self._taken: dict[str, tuple[int, int]] = {}
        self._updated: dict[str, tuple[int, float]] = {}
        self._gone: set[str] = set()
        self._began, self._long_wait = time.monotonic(), LONG_WAIT
        self._context: zmq.Context[Socket] = zmq.Context()
        try:
            self._listener = Listener(
                self._context, zmq.ROUTER, listen, keyring, self._log, descriptor
            )
        except OSError:
            self._context.destroy(linger=0)
            raise
        self._poller = zmq.Poller()
        for socket in self._listener.sockets:
            self._poller.register(socket, zmq.POLLIN)

    def step(self) -> None:
        self._serve(SLICE)
        now = time.monotonic()
        for node in self._routes:
            self._update(node, now)
        missing = sorted(self._collector.network.plans.keys() - self._routes.keys())
        if missing and now - self._began > self._long_wait:
            self._long_wait *= 2
            self._collector.log("info", f"waiting for {', '.join(missing)}")
        self._collector.tick(now)

    def close(self) -> None:
        """Release the nodes if the run has ended. If not, they carry on without us."""
        try:
            if self._collector.ended:
                for node in self._routes:
                    self._reply(node, Reply(self._incarnation, release=True))
                deadline = time.monotonic() + FAREWELL
                while self._awaits_farewell() and time.monotonic() < deadline:
                    self._serve(SLICE)
        finally:
            self._context.destroy(linger=0)

    def _awaits_farewell(self) -> bool:
        nodes = self._collector.state().nodes
        return any(
            node not in self._gone and nodes[node].state != "silent" for node in self._routes
        )

    def _serve(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            ready = dict(self._poller.poll(int(left * 1000 + 0.999)))
            self._listener.attend(ready)
            if self._listener.socket in ready:
                route, message, *_ = self._listener.socket.recv_multipart(copy=False)
                node = self._listener.sender(message)
                if node in self._collector.network.plans:
                    self._take(node, route.bytes, message.bytes)

    def _take(self, node: str, route: bytes, data: bytes) -> None:
        try:
            batch = read_batch(data)
        except PeerError as error:
            self._log("warning", f"dropped a message from {node}: {error}")
            return
        name = batch.incarnation, batch.serial
        reports = [] if self._taken.get(node) == name else batch.reports
        self._taken[node], self._routes[node] = name, route
        self._collector.receive(node, batch.status, reports, time.monotonic())
        if batch.status.gone:
            self._gone.add(node)
        self._reply(node, Reply(self._incarnation, batch.serial, release=self._collector.ended))

    def _update(self, node: str, now: float) -> None:
        plan, revision = self._collector.plan_owed(node), self._collector.network.revision
        sent_revision, sent_at = self._updated.get(node, (0, 0.0))
        if plan and (sent_revision != revision or now - sent_at > UPDATE_AGAIN):
            self._updated[node] = revision, now
            peers = {link.neighbour: self._addresses[link.neighbour] for link in plan.links}
            update = Update(plan, peers, {peer: self._keyring.public[peer] for peer in peers})
            self._reply(node, Reply(self._incarnation, update=update))

    def _reply(self, node: str, reply: Reply) -> None:
        # A ROUTER drops what it cannot deliver; the node's next batch gets another reply.
        self._listener.socket.send_multipart([self._routes[node], wire.encode(reply)])

    def _log(self, level: Level, message: str) -> None:
        if not self._collector.ended:  # then nodes leave, as they should
            self._collector.log(level, message)
