"""The collector's socket: it takes the nodes' batches, and hands out changed configs."""

import secrets
import time
from collections.abc import Mapping

import zmq

from coordinator.collecting.collector import Collector
from node_daemon.agreement.lockstep import PeerError
from node_daemon.model.reports import Level
from node_daemon.process import parts
from node_daemon.process.config import Keyring
from node_daemon.process.limits import allow_files
from node_daemon.process.sockets import Listener, new_context
from node_daemon.process.uplink import Batch, Reply, Update

SLICE = 0.05  # seconds between looks at the run folder
MOMENT = 0.001  # the least, so that nodes are heard however fast a timeline's steps come
FAREWELL = 5.0  # seconds to wait for released nodes to say that they are gone
LONG_WAIT = 3.0  # seconds before saying which nodes are missing; doubles each time
UPDATE_AGAIN = 2.0  # seconds before a node that still has its old plan is sent the new again

unpack_batch = parts.Unpacker(Batch).unpack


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
        allow_files(len(addresses), f"connections from {len(addresses)} nodes")
        self._collector = collector
        self._keys, self._addresses = dict(keyring.public), dict(addresses)
        self._incarnation = secrets.randbits(32)
        self._routes: dict[str, bytes] = {}
        self._taken: dict[str, tuple[int, int]] = {}
        # What each node was sent last (a plan's digest, how many addresses), and when to repeat it.
        self._updated: dict[str, tuple[tuple[str, int], float]] = {}
        self._complaints: dict[str, str] = {}  # the last about each node
        self._addressed: dict[str, int] = {}  # how many nodes' addresses each node has
        self._gone: set[str] = set()
        self._began, self._long_wait = time.monotonic(), LONG_WAIT
        self._context = new_context()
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

    def admit(self, keys: Mapping[str, str], addresses: Mapping[str, str]) -> None:
        """Expect these nodes too."""
        self._keys.update(keys)
        self._addresses.update(addresses)
        self._listener.admit(self._keys)
        self._began, self._long_wait = time.monotonic(), LONG_WAIT

    def listen_also(self, address: str, descriptor: int) -> None:
        """Take over a socket that listens at `address`, in another network namespace."""
        self._listener.bind(address, descriptor)

    def step(self) -> None:
        for node in self._routes:
            self._update(node, time.monotonic())
        self._serve(min(max(self._collector.next_step_at - time.monotonic(), MOMENT), SLICE))
        now = time.monotonic()
        missing = sorted(self._collector.network.plans.keys() - self._routes.keys())
        if missing and now - self._began > self._long_wait:
            self._long_wait *= 2
            self._collector.log("info", f"waiting for {', '.join(missing)}")
        self._collector.tick(now)

    def close(self) -> None:
        """Release the nodes if the run has ended. If not, they carry on without us."""
        try:
            if self._collector.ended:
                for route in self._routes.values():
                    self._send(route, Reply(self._incarnation, release=True))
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
                route, *frames = self._listener.socket.recv_multipart(copy=False)
                node = self._listener.sender(frames[0])
                if node in self._collector.network.plans:
                    self._take(node, route.bytes, [frame.bytes for frame in frames])

    def _take(self, node: str, route: bytes, message: list[bytes]) -> None:
        try:
            batch = unpack_batch(message)
        except PeerError as error:
            if self._complaints.get(node) != str(error):  # once, however often it recurs
                self._complaints[node] = str(error)
                self._log("warning", f"dropped a message from {node}: {error}")
                # From this, a node of another release can tell its own user what is wrong.
                self._send(route, Reply(self._incarnation))
            return
        name = batch.incarnation, batch.serial
        reports = [] if self._taken.get(node) == name else batch.reports
        if self._routes.get(node) != route:  # what was sent on its old connection may be lost
            self._updated.pop(node, None)
        self._taken[node], self._routes[node] = name, route
        self._addressed[node] = batch.status.addresses
        self._collector.receive(node, batch.status, reports, time.monotonic())
        if batch.status.gone:
            self._gone.add(node)
        self._send(route, Reply(self._incarnation, batch.serial, release=self._collector.ended))

    def _update(self, node: str, now: float) -> None:
        network = self._collector.network
        plan, addresses = network.plans[node], len(network.book.numbers) if network.book else 0
        # A node that joins needs routes from all the others, and not from its neighbours alone.
        owed = self._collector.plan_owed(node) is not None or self._addressed[node] < addresses
        current = self._collector.plan_digest(node), addresses
        sent, again_at = self._updated.get(node, (current, 0.0))
        # The node's status lags, so it cannot tell whether an update on its way must be undone.
        if sent != current or (owed and now > again_at):
            peers = {link.neighbour: self._addresses[link.neighbour] for link in plan.links}
            keys = {peer: self._keys[peer] for peer in peers}
            update = Update(plan, peers, keys, network.addressing(node))
            travel_time = self._send(self._routes[node], Reply(self._incarnation, update=update))
            self._updated[node] = current, now + travel_time + UPDATE_AGAIN

    def _send(self, route: bytes, reply: Reply) -> float:
        """Returns the seconds that it may take to arrive."""
        message = parts.pack(reply)
        # A ROUTER drops what it cannot deliver; the node's next batch gets another reply.
        self._listener.socket.send_multipart([route, *message])
        return parts.travel_time(message)

    def _log(self, level: Level, message: str) -> None:
        if not self._collector.ended:  # then nodes leave, as they should
            self._collector.log(level, message)
