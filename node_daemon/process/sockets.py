"""ZeroMQ sockets with CURVE, as nodes and the collector both use them."""

import contextlib
import ipaddress
import socket
import threading
import time
from collections import Counter
from collections.abc import Callable, Container, Mapping, Sequence

import zmq
from zmq.utils import z85

from node_daemon.core.wire import MAX_MESSAGE
from node_daemon.model.reports import Level
from node_daemon.process.config import Keyring

Socket = zmq.Socket[bytes]

# For each peer. What cannot be sent is dropped, and asked for again. A node that waits for nobody
# sends a whole sweep's frames at once.
QUEUED_TO_SEND, QUEUED_TO_READ = 128, 16
STALL_MS = 3000  # TCP's own retries back off for minutes, and would outlast a healed partition
LOOK_UP_EVERY = 1.0  # seconds
MOST_SOCKETS = 2**15  # ZeroMQ's default is 1,023, and a node has one for each neighbour


def new_context() -> zmq.Context[Socket]:
    context: zmq.Context[Socket] = zmq.Context()
    context.set(zmq.MAX_SOCKETS, MOST_SOCKETS)  # it cannot be raised once there is a socket
    return context


def _socket(context: zmq.Context[Socket], kind: int, keyring: Keyring) -> Socket:
    made = context.socket(kind)
    made.curve_secretkey = keyring.secret.encode()
    made.sndhwm, made.rcvhwm = QUEUED_TO_SEND, QUEUED_TO_READ
    made.linger = 0
    # Up to here an oversized message is read and logged. Past it, ZeroMQ drops the connection.
    made.maxmsgsize = 2 * MAX_MESSAGE
    made.tcp_keepalive, made.tcp_keepalive_idle = 1, 60
    made.setsockopt(zmq.TCP_MAXRT, STALL_MS)
    return made


class Listener:
    """A socket that admits only known keys, and knows each message's sender by its key."""

    def __init__(
        self,
        context: zmq.Context[Socket],
        kind: int,
        address: str,
        keyring: Keyring,
        log: Callable[[Level, str], None],
        descriptor: int | None = None,
    ) -> None:
        """`descriptor` is a TCP socket that is already listening at `address`."""
        self._log = log
        self._noted: Counter[str] = Counter()
        self.admit(keyring.public)
        self._gate = context.socket(zmq.REP)
        self._gate.bind("inproc://zeromq.zap.01")
        self.socket = _socket(context, kind, keyring)
        self.socket.curve_server = True
        self.socket.backlog = 1024
        self._monitor = self.socket.get_monitor_socket(zmq.EVENT_DISCONNECTED)
        self.sockets = self.socket, self._gate, self._monitor  # to poll
        self.bind(address, descriptor)

    def bind(self, address: str, descriptor: int | None) -> None:
        if descriptor is not None:
            self.socket.setsockopt(zmq.USE_FD, descriptor)
        try:
            host, port = _resolve(address)
            self.socket.ipv6 = host.startswith("[")
            self.socket.bind(f"tcp://{host}:{port}")
        except (OSError, zmq.ZMQError) as error:
            raise OSError(f"cannot listen on {address}: {error.strerror}") from None

    def admit(self, keys: Mapping[str, str]) -> None:
        self._names = {key: name for name, key in keys.items()}

    def sender(self, frame: zmq.Frame) -> str | None:
        """None if the sender's key has been withdrawn since it connected."""
        return self._names.get(frame.get("User-Id"))  # type: ignore[arg-type]

    def attend(self, ready: Container[Socket]) -> None:
        """See to connections that are coming and going."""
        # All that wait: a busy hub comes here seldom, and its callers give up after STALL_MS.
        while self._gate in ready and self._gate.poll(0):
            self._answer_gate()
        while self._monitor in ready and self._monitor.poll(0):
            self._monitor.recv_multipart()
            limit = 2 * MAX_MESSAGE // 2**20  # ZeroMQ does not say which it was
            self._note(
                "info", f"a connection ended: its peer left, or sent over {limit} MiB at once"
            )

    def _answer_gate(self) -> None:
        """Decide one waiting handshake (ZeroMQ RFC 27)."""
        version, request, _, origin, _, _, credentials = self._gate.recv_multipart()
        key: bytes = z85.encode(credentials)
        known = key.decode() in self._names
        # After a "400" ZeroMQ never dials again, but a change may be about to admit this key.
        self._gate.send_multipart([version, request, b"200" if known else b"300", b"", key, b""])
        if not known:
            self._note("warning", f"refused unknown key {key.decode()} from {origin.decode()}")

    def _note(self, level: Level, message: str) -> None:
        """Log the 1st, 2nd, 4th, 8th… time, so that a peer that keeps trying fills no log."""
        if len(self._noted) > 1000:
            self._noted.clear()
        self._noted[message] += 1
        if (count := self._noted[message]).bit_count() == 1:
            self._log(level, message if count == 1 else f"{message} ({count} times)")


class Dialler:
    """A socket that keeps a connection to one peer, and never blocks.

    ZeroMQ would look a host name up on the thread that serves every link, so a slow name server
    would stop them all. Here a thread of the dialler's own does it, and follows a peer that moves.

    ZeroMQ dials again after most failures, but never after a protocol error, as when some other
    program has answered on the peer's port. The socket then takes no more messages, so one that
    has taken none for a while is connected anew.
    """

    def __init__(
        self, context: zmq.Context[Socket], kind: int, address: str, key: str, keyring: Keyring
    ) -> None:
        self.address, self.key = address, key
        self.socket = _socket(context, kind, keyring)
        self.socket.curve_publickey = zmq.curve_public(keyring.secret.encode())
        self.socket.curve_serverkey = key.encode()
        self.socket.reconnect_ivl_max = 1000
        self.socket.setsockopt(zmq.CONNECT_TIMEOUT, STALL_MS)
        self.socket.handshake_ivl = STALL_MS  # a refusal is silent, and ends here
        self._closed = threading.Event()
        self._connected: str | None = None
        self._found: str | None = None
        self._refusing_since: float | None = None
        try:
            ipaddress.ip_address(address.rpartition(":")[0].strip("[]"))
            self._found = address
        except ValueError:
            threading.Thread(target=self._follow_name, daemon=True).start()
        self.refresh()

    def _follow_name(self) -> None:
        while not self._closed.is_set():
            with contextlib.suppress(OSError):
                self._found = ":".join(_resolve(self.address))
            self._closed.wait(LOOK_UP_EVERY)

    def refresh(self) -> None:
        """Connect to where the peer's name now leads, and again if the socket is stuck."""
        found, since = self._found, self._refusing_since
        stuck = since is not None and time.monotonic() - since > STALL_MS / 1000
        if found and (stuck or found != self._connected):
            if self._connected:
                with contextlib.suppress(zmq.ZMQError):
                    self.socket.disconnect(f"tcp://{self._connected}")
            self.socket.ipv6 = found.startswith("[")
            self.socket.connect(f"tcp://{found}")
            self._connected, self._refusing_since = found, None

    def send(self, data: bytes) -> None:
        try:
            _send(self.socket, data, _NO_WAIT)
            self._refusing_since = None
        except zmq.Again:
            self._refusing_since = self._refusing_since or time.monotonic()

    def send_parts(self, parts: Sequence[bytes]) -> None:
        """Send them as one message, which arrives whole or not at all."""
        try:
            self.socket.send_multipart(parts, _NO_WAIT)
            self._refusing_since = None
        except zmq.Again:
            self._refusing_since = self._refusing_since or time.monotonic()

    def close(self, linger_ms: int = 0) -> None:
        self._closed.set()
        self.socket.close(linger_ms)


_NO_WAIT = int(zmq.NOBLOCK)
_send = zmq.backend.Socket.send  # without the wrapper that zmq.Socket puts around it


def _resolve(address: str) -> tuple[str, str]:
    """The numeric host and the port. IPv4 is preferred, as listeners default to it."""
    host, _, port = address.rpartition(":")
    try:
        found = socket.getaddrinfo(host.strip("[]"), None, type=socket.SOCK_STREAM)
    except UnicodeError as error:
        raise OSError(0, str(error)) from None
    family, numeric = min((family, str(place[0])) for family, _, _, _, place in found)
    return (f"[{numeric}]" if family == socket.AF_INET6 else numeric), port
