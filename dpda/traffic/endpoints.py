"""The senders and receivers of test traffic at one node. Sizes count IP packets, with headers."""

import contextlib
import heapq
import itertools
import random
import selectors
import socket
import struct
import time
from collections import Counter, defaultdict
from typing import Literal

from msgspec import Struct

from node_daemon.process.kernel.addressing import CONTROL_PORT, UNMANAGED_MARK
from node_daemon.process.kernel.queues import MTU

UDP_HEADERS, TCP_HEADERS = 28, 52
SOURCE_PORTS = 251  # a flow uses them in turn, so that `--split hash` sees many connections
TCP_PORT = CONTROL_PORT + 2  # a connection comes from its flow's port, to this one
MOST_LATE = 0.25  # seconds; a sender that is further behind gives those packets up
BATCH = 200  # packets, before the other sockets get a turn
SO_TIMESTAMP, TIMEVAL = 29, struct.Struct("ll")


class Stream(Struct, frozen=True):
    address: str
    port: int
    rate: float  # bit/s; TCP takes what it can
    packet: int  # bytes


class Job(Struct, frozen=True):
    protocol: Literal["udp", "tcp"]
    unmanaged: bool
    streams: list[Stream]
    ports: list[int]  # of the flows that end here


class Arrivals(Struct):
    bytes: float = 0.0
    last: float = 0.0  # when the last packet came
    longest_gap: float = 0.0  # seconds between two packets
    gap_ended: float = 0.0


class Endpoints:
    """They count what happens between `opens` and `closes`, by the wall clock."""

    def __init__(self, job: Job) -> None:
        self.sent: Counter[int] = Counter()  # by port
        self.received: defaultdict[int, Arrivals] = defaultdict(Arrivals)
        self.opens = self.closes = 0.0
        self._job = job
        self._selector = selectors.DefaultSelector()
        self._buffer = memoryview(bytearray(2**16))

    def start(self) -> None:
        raise NotImplementedError

    def work(self) -> bool:
        """Send and receive what is due. Says whether there is more to do at once."""
        raise NotImplementedError

    def _socket(self, kind: int, port: int) -> socket.socket:
        made = socket.socket(type=kind)
        made.setblocking(False)
        if kind == socket.SOCK_STREAM:  # leave nothing in the queues, and no port waiting
            made.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            made.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            made.bind(("", port))
        except OSError as error:
            raise OSError(f"cannot use port {port}: {error.strerror}") from None
        return made

    def _sender(self, kind: int, port: int = 0) -> socket.socket:
        made = self._socket(kind, port)
        if self._job.unmanaged:
            made.setsockopt(socket.SOL_SOCKET, socket.SO_MARK, UNMANAGED_MARK)
        return made

    def _note_arrival(self, port: int, size: float, when: float) -> None:
        if self.opens <= when < self.closes:
            seen = self.received[port]
            if (gap := when - (seen.last or self.opens)) > seen.longest_gap:
                seen.longest_gap, seen.gap_ended = gap, when
            seen.bytes += size
            seen.last = when


class Udp(Endpoints):
    def __init__(self, job: Job) -> None:
        super().__init__(job)
        for port in job.ports:
            receiver = self._socket(socket.SOCK_DGRAM, port)
            receiver.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2**22)
            # The kernel's time of arrival holds however late this process is.
            receiver.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMP, 1)
            self._selector.register(receiver, selectors.EVENT_READ, (receiver, port))
        senders = [self._sender(socket.SOCK_DGRAM) for _ in range(SOURCE_PORTS)]
        self._turns = [itertools.cycle(senders) for _ in job.streams]
        self._due: list[tuple[float, int, float]] = []  # when, which stream, when its slot ends
        self._chance = random.Random(repr(job.ports))

    def start(self) -> None:
        self._due = [(time.time(), index, time.time()) for index in range(len(self._job.streams))]

    def work(self) -> bool:
        behind = self._send(time.time())
        for key, _ in self._selector.select(0):
            behind |= self._receive(*key.data)
        return behind

    def _send(self, now: float) -> bool:
        for _ in range(BATCH):
            if not self._due or self._due[0][0] > now:
                return False
            _, index, slot = self._due[0]
            stream = self._job.streams[index]
            payload = self._buffer[: stream.packet - UDP_HEADERS]
            with contextlib.suppress(OSError):  # no route, or a full queue: it is lost
                next(self._turns[index]).sendto(payload, (stream.address, stream.port))
            self.sent[stream.port] += stream.packet * (self.opens <= now < self.closes)
            # Each packet goes at some moment of its slot. In step, some flows would always find
            # a full queue, and others never.
            slot, length = max(slot, now - MOST_LATE), stream.packet * 8 / stream.rate
            when = slot + length * self._chance.random()
            heapq.heapreplace(self._due, (when, index, slot + length))
        return True

    def _receive(self, receiver: socket.socket, port: int) -> bool:
        for _ in range(BATCH):
            try:
                size, notes, _, _ = receiver.recvmsg_into([self._buffer], 64)
            except BlockingIOError:
                return False
            seconds, microseconds = TIMEVAL.unpack(notes[0][2])
            self._note_arrival(port, size + UDP_HEADERS, seconds + microseconds / 1e6)
        return True


class Tcp(Endpoints):
    """One greedy connection for each flow."""

    OVERHEAD = MTU / (MTU - TCP_HEADERS)

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        self._listener = self._socket(socket.SOCK_STREAM, TCP_PORT)
        self._listener.listen(len(job.ports) + 1)
        self._senders = [self._sender(socket.SOCK_STREAM, stream.port) for stream in job.streams]

    def start(self) -> None:
        for sender, stream in zip(self._senders, self._job.streams, strict=True):
            sender.setsockopt(socket.IPPROTO_TCP, socket.TCP_NOTSENT_LOWAT, len(self._buffer))
            sender.connect_ex((stream.address, TCP_PORT))
            self._selector.register(sender, selectors.EVENT_WRITE, (sender, stream.port))

    def work(self) -> bool:
        with contextlib.suppress(BlockingIOError):
            while True:
                receiver, (_, port) = self._listener.accept()
                receiver.setblocking(False)
                self._selector.register(receiver, selectors.EVENT_READ, (receiver, port))
        busy = False
        for key, _ in self._selector.select(0):
            connection, port = key.data
            try:
                moved = self._move(connection, port, sending=key.events == selectors.EVENT_WRITE)
            except BlockingIOError:
                continue
            except OSError:  # there is no path, or the far end has finished
                moved = 0
            if not moved:
                self._selector.unregister(key.fileobj)
            busy |= moved == len(self._buffer)
        return busy

    def _move(self, connection: socket.socket, port: int, sending: bool) -> int:
        now = time.time()
        if sending:
            moved = connection.send(self._buffer)
            self.sent[port] += round(moved * self.OVERHEAD) * (self.opens <= now < self.closes)
        else:
            moved = connection.recv_into(self._buffer)
            self._note_arrival(port, moved * self.OVERHEAD, now)
        return moved
