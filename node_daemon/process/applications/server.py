"""Serving the socket from the node's own loop, in turns too short to hold up a round."""

import contextlib
import math
import resource
import selectors
import socket
import time
from dataclasses import dataclass

from node_daemon.process.applications.connection import Connection
from node_daemon.process.applications.leases import Leases
from node_daemon.process.applications.messages import MOST_FLOWS, BadRequest
from node_daemon.process.applications.routes import Wait, handle
from node_daemon.process.limits import raise_limit

MOST_CLIENTS = MOST_FLOWS + 200  # one may wait on each flow
TURN = 0.002  # seconds of work, after which the node looks to its neighbours again
PATIENCE = 10.0  # seconds for a client to send a request that it has begun, and take the answer


@dataclass(eq=False)
class _Client:
    connection: Connection
    watched: int = 0  # the events that the selector has for it
    wait: Wait | None = None
    due: float = math.inf  # when its wait ends, or else our patience


class Server:
    def __init__(self, listener: socket.socket, leases: Leases) -> None:
        self._listener, self._leases = listener, leases
        self._selector = selectors.DefaultSelector()
        self._selector.register(listener, selectors.EVENT_READ)
        self.descriptor = self._selector.fileno()  # when it is readable, call `serve`
        # Dictionaries as ordered sets.
        self._clients: dict[_Client, None] = {}  # the longest silent first
        self._queue: dict[_Client, None] = {}  # those with work to do, in turn
        self._due, self._revision = math.inf, leases.revision  # as last looked at
        # Clients get half of the files at most, so that the neighbours never lack one.
        self._most = raise_limit(resource.RLIMIT_NOFILE, 2 * MOST_CLIENTS) // 2

    @property
    def deadline(self) -> float:
        return 0.0 if self._queue or self._revision != self._leases.revision else self._due

    def serve(self, now: float) -> None:
        until = time.monotonic() + TURN
        for key, _ in self._selector.select(0):
            if key.data:
                self._queue[key.data] = None
            else:
                self._accept(until)
        if now >= self._due or self._revision != self._leases.revision:
            self._review(now)
        while self._queue:
            client = next(iter(self._queue))
            del self._queue[client]
            try:
                self._attend(client, now)
            except OSError:
                self._drop(client)
            if time.monotonic() > until:
                break

    def _accept(self, until: float) -> None:
        with contextlib.suppress(OSError):
            while True:
                client = _Client(Connection(self._listener.accept()[0]))
                if len(self._clients) >= self._most:
                    idle = (each for each in self._clients if not each.wait)
                    self._drop(next(idle, next(iter(self._clients))))
                self._clients[client] = self._queue[client] = None
                if time.monotonic() > until:
                    return

    def _review(self, now: float) -> None:
        """Queue the clients whose waits are over, and drop those that are too slow."""
        self._due, self._revision = math.inf, self._leases.revision
        for client in list(self._clients):
            if client.wait and client.wait.is_over(self._leases, now):
                self._queue[client] = None
            elif now >= client.due:
                self._drop(client)
            else:
                self._due = min(self._due, client.due)

    def _attend(self, client: _Client, now: float) -> None:
        connection = client.connection
        if client.wait and not client.wait.is_over(self._leases, now):
            with contextlib.suppress(BlockingIOError):
                connection.check_open()
                self._watch(client, 0)  # its next request, which must wait for this one
            return
        self._respond(client, now)
        if client.wait:
            client.due = client.wait.until
        elif connection.is_between_requests:
            client.due = math.inf
        else:
            client.due = min(client.due, now + PATIENCE)
        self._due = min(self._due, client.due)
        self._clients[client] = self._clients.pop(client)
        self._watch(client, connection.awaits)
        if connection.has_more:
            self._queue[client] = None

    def _respond(self, client: _Client, now: float) -> None:
        content: object = client.wait
        status, client.wait = 200, None
        try:
            if not content:
                if (received := client.connection.advance()) is None:
                    return
                content = handle(self._leases, *received, now)
            if isinstance(content, Wait):
                if not content.is_over(self._leases, now):
                    client.wait = content
                    return
                content = content.answer(self._leases)
        except BadRequest as error:
            status, content = error.status, {"error": str(error)}
        client.due = math.inf
        client.connection.answer(status, content)

    def _watch(self, client: _Client, events: int) -> None:
        if events != client.watched:
            if client.watched:
                self._selector.unregister(client.connection.socket)
            if events:
                self._selector.register(client.connection.socket, events, client)
            client.watched = events

    def _drop(self, client: _Client) -> None:
        self._watch(client, 0)
        self._queue.pop(client, None)
        del self._clients[client]
        client.connection.socket.close()
