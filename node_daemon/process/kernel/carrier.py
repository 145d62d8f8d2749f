"""Whether a link has its carrier, and hearing at once when that changes."""

import fcntl
import select
import socket
import struct

RTMGRP_LINK = 1
SIOCGIFFLAGS, IFF_RUNNING = 0x8913, 0x40
IFREQ = struct.Struct("16sH22x")


class CarrierWatch:
    def __init__(self) -> None:
        self._socket = socket.socket(socket.AF_NETLINK, socket.SOCK_RAW, socket.NETLINK_ROUTE)
        self._socket.bind((0, RTMGRP_LINK))
        self._socket.setblocking(False)

    def fileno(self) -> int:
        """It is readable when some interface has changed."""
        return self._socket.fileno()

    def has_news(self) -> bool:
        poll = select.poll()
        poll.register(self, select.POLLIN)
        return bool(poll.poll(0))

    def clear(self) -> None:
        while True:
            try:
                self._socket.recv(1)
            except BlockingIOError:
                return
            except OSError:
                continue  # notices were lost, and the interfaces are about to be read anyway

    def is_up(self, interface: str) -> bool:
        try:
            answer = fcntl.ioctl(self._socket, SIOCGIFFLAGS, IFREQ.pack(interface.encode(), 0))
        except OSError:
            return False  # there is no such interface
        return bool(IFREQ.unpack(answer)[1] & IFF_RUNNING)
