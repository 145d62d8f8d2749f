"""One client's connection: HTTP by h11, on a socket that never blocks."""

import socket
from http import HTTPStatus
from selectors import EVENT_READ, EVENT_WRITE
from typing import NamedTuple

import h11
import msgspec

from node_daemon.process.applications.messages import MOST_BYTES, BadRequest

MOST_HEADER_BYTES = 8 * 1024
READ_BYTES = 8 * 1024
EVENTS_A_TURN = 16  # a body may come in chunks of one byte

_TOO_LARGE = f"the body is past the limit of {MOST_BYTES:,} bytes"
_HEADERS_TOO_LARGE = f"the headers are past the limit of {MOST_HEADER_BYTES:,} bytes"


class Received(NamedTuple):
    method: str
    target: bytes
    body: bytes


class Connection:
    """Each method does a bounded amount of work. An OSError means that the client is gone."""

    def __init__(self, client: socket.socket) -> None:
        client.setblocking(False)
        self.socket = client
        self.has_more = False  # to do, with no need of the socket
        self._http = h11.Connection(h11.SERVER, MOST_HEADER_BYTES)
        self._request: h11.Request | None = None
        self._body, self._unsent = bytearray(), bytearray()
        self._ending = False

    @property
    def awaits(self) -> int:
        return EVENT_WRITE if self._unsent else EVENT_READ

    @property
    def is_between_requests(self) -> bool:
        unfinished = self._unsent or self._ending or self._request or self._http.trailing_data[0]
        return not unfinished

    def advance(self) -> Received | None:
        """Write what is unsent, or else read on. Gives a request once it is whole."""
        self.has_more = False
        try:
            if self._unsent:
                self._write()
            elif self._ending:
                # To close on a client that is still writing would lose it our answer.
                self._expect_open(self.socket.recv(8 * READ_BYTES))
            else:
                return self._read()
        except BlockingIOError:
            pass
        return None

    def check_open(self) -> None:
        """For a client that is waiting, and has made its socket readable."""
        self._expect_open(self.socket.recv(1, socket.MSG_PEEK))

    def answer(self, status: int, content: object) -> None:
        http, body = self._http, msgspec.json.encode(content) + b"\n"
        headers = [("content-type", "application/json"), ("content-length", str(len(body)))]
        if http.their_state is not h11.DONE:
            headers.append(("connection", "close"))
        self._send(
            h11.Response(status_code=status, headers=headers, reason=HTTPStatus(status).phrase)
        )
        if not (self._request and self._request.method == b"HEAD"):
            self._send(h11.Data(body))
        self._request, self._body = None, bytearray()
        self._send(h11.EndOfMessage())
        if http.our_state is h11.DONE and http.their_state is h11.DONE:
            http.start_next_cycle()
        else:
            self._ending = True
        self.advance()

    def _read(self) -> Received | None:
        for _ in range(EVENTS_A_TURN):
            match event := self._next_event():
                case h11.NEED_DATA:
                    self._http.receive_data(self.socket.recv(READ_BYTES))
                case h11.Request():
                    self._request = event
                    # h11 limits only the headers that a read has left unfinished.
                    lines = event.target, *map(b": ".join, event.headers)
                    if sum(map(len, lines)) > MOST_HEADER_BYTES:
                        raise BadRequest(413, _HEADERS_TOO_LARGE)
                    if int(dict(event.headers).get(b"content-length", 0)) > MOST_BYTES:
                        raise BadRequest(413, _TOO_LARGE)
                    if self._http.they_are_waiting_for_100_continue:
                        self._send(h11.InformationalResponse(status_code=100, headers=[]))
                        break
                case h11.Data():
                    self._body += event.data
                    if len(self._body) > MOST_BYTES:
                        raise BadRequest(413, _TOO_LARGE)
                case h11.EndOfMessage():
                    assert self._request
                    method, target = self._request.method.decode(), self._request.target
                    return Received(method, target, bytes(self._body))
                case _:
                    raise ConnectionError
        self.has_more = True
        return None

    def _next_event(self) -> object:
        try:
            return self._http.next_event()
        except h11.RemoteProtocolError as error:
            if error.error_status_hint == 431:
                raise BadRequest(413, _HEADERS_TOO_LARGE) from None
            raise BadRequest(400, f"this is not HTTP: {str(error)[:200]}") from None

    def _send(self, event: h11.Event) -> None:
        try:
            self._unsent += self._http.send(event) or b""
        except h11.LocalProtocolError:  # as to a HEAD whose headers h11 gave up on
            raise ConnectionError from None

    def _write(self) -> None:
        del self._unsent[: self.socket.send(self._unsent)]
        if self._ending and not self._unsent:
            self.socket.shutdown(socket.SHUT_WR)
        self.has_more = not (self._unsent or self._ending or self.is_between_requests)

    @staticmethod
    def _expect_open(data: bytes) -> None:
        if not data:
            raise ConnectionError
