"""Sending UDP between the places of a lab, from sockets that are made there and used here."""

import contextlib
import select
import socket
import subprocess
import sys
import time

from coordinator.storage.folder import RunFolder
from dpda.traffic.routers import Routers
from node_daemon.process.kernel.counters import read_counters
from node_daemon.process.kernel.tools import Tools

UDP_SEGMENT = 103
MAKE = """
import socket, sys
made = socket.socket(int(sys.argv[1]), int(sys.argv[2]))
socket.send_fds(socket.socket(fileno=0), [b"."], [made.fileno()])
"""


class Place:
    """A node, or the host with an address behind it."""

    def __init__(self, network, node, host=None):
        routers = Routers(RunFolder(network.folder))
        self.entrance = routers.command(node, host=host)
        self.ports = routers.book.ports
        self.address = host or routers.book.address(node)
        self.family = socket.AF_INET6 if ":" in self.address else socket.AF_INET

    def run(self, *command, check=True):
        line = [*self.entrance, *map(str, command)]
        return subprocess.run(line, capture_output=True, text=True, check=check).stdout

    def counters(self):
        return read_counters(Tools(self.entrance))

    def socket(self, port=0, family=None, kind=socket.SOCK_DGRAM):
        near, far = socket.socketpair()
        with near, far:
            command = [
                sys.executable,
                "-IS",
                "-c",
                MAKE,
                str(int(family or self.family)),
                str(int(kind)),
            ]
            subprocess.run([*self.entrance, *command], stdin=far.fileno(), check=True)
            made = socket.socket(fileno=socket.recv_fds(near, 1, 1)[1][0])
        made.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2**22)
        made.bind(("", port))
        return made

    def send(self, to, port, sizes, *, source_port=0, dscp=0, segment=0, patience=5):
        """Send these all at once, and give the sizes that arrive, in order of size."""
        with to.socket(port) as receiver, self.socket(source_port, to.family) as sender:
            if to.family == socket.AF_INET:
                sender.setsockopt(socket.IPPROTO_IP, socket.IP_TOS, dscp << 2)
            else:
                sender.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_TCLASS, dscp << 2)
            sender.setsockopt(socket.IPPROTO_UDP, UDP_SEGMENT, segment)
            for size in sizes:
                sender.sendto(bytes(size), (to.address, port))
            came = []
            while sum(came) < sum(sizes) and select.select([receiver], [], [], patience)[0]:
                came.append(len(receiver.recv(2**16)))
        return sorted(came)

    def stream(self, to, port, megabits, seconds, size=972, batch=1):
        """Send IPv4 steadily. Give the Mbit/s of IP packets that arrive in the last two thirds."""
        with to.socket(port) as receiver, self.socket() as sender:
            sender.setsockopt(socket.IPPROTO_UDP, UDP_SEGMENT, size * (batch > 1))
            began = due = time.monotonic()
            came = 0
            while (now := time.monotonic()) < began + seconds:
                if now >= due:
                    with contextlib.suppress(BlockingIOError):  # the queue is full
                        sender.sendto(bytes(size * batch), socket.MSG_DONTWAIT, (to.address, port))
                    due += (size + 28) * batch * 8 / megabits / 1e6
                elif select.select([receiver], [], [], due - now)[0]:
                    came += (len(receiver.recv(2**16)) + 28) * (now > began + seconds / 3)
        return came * 8 / (seconds * 2 / 3) / 1e6
