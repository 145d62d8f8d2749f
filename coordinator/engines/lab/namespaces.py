"""A lab's network namespaces, and the way into each."""

import contextlib
import os
import socket
import struct
import subprocess
import sys
from collections.abc import Iterable
from typing import Literal

from coordinator.engines.lab import keeper
from node_daemon.model.plan import Record
from node_daemon.process.kernel.tools import KernelError, find_program
from node_daemon.process.kernel.wires import SYSCTLS

NO_NAMESPACES = (
    "Run it as root, or allow user namespaces: sysctl user.max_user_namespaces=10000 and, where "
    "they exist, kernel.unprivileged_userns_clone=1 and "
    "kernel.apparmor_restrict_unprivileged_userns=0. A container needs --privileged."
)


class Entrances(Record, frozen=True):
    """As `control/lab.json` holds it, while the lab runs."""

    keeper: int  # its process
    descriptors: dict[str, int]  # by which it holds each node's namespace
    owner: int | None  # the user, if the lab is in a user namespace
    version: Literal[1] = 1

    def path(self, node: str) -> str:
        return f"/proc/{self.keeper}/fd/{self.descriptors[node]}"

    def command(self, node: str) -> list[str]:
        """What to put before a command, to run it at `node`."""
        user = [f"--user=/proc/{self.keeper}/ns/user", "--preserve-credentials"]
        is_owner = self.owner == os.geteuid()  # root may enter as it is
        return [find_program("nsenter"), *user * is_owner, f"--net={self.path(node)}", "--"]


class Namespaces:
    def __init__(self) -> None:
        self._lifeline, far_end = socket.socketpair(type=socket.SOCK_SEQPACKET)
        settings = [f"{name}={value}" for name, value in SYSCTLS.items()]
        with far_end:
            self._keeper = subprocess.Popen(
                [sys.executable, "-I", "-S", keeper.__file__, *settings],
                stdin=far_end.fileno(),
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                start_new_session=True,  # it must outlive a signal to the launcher's whole group
            )
        self.entrances = Entrances(self._keeper.pid, {}, None)
        self.sockets: dict[str, list[socket.socket]] = {}  # made inside, and not yet bound

    def provide(self, nodes: Iterable[str]) -> Entrances:
        """Make a namespace for each of these that has none."""
        for node in nodes:
            if node not in self.sockets:
                self._add(node)
        return self.entrances

    def _add(self, node: str) -> None:
        message = b""
        with contextlib.suppress(ConnectionError):
            self._lifeline.send(b"+")
            message, sockets, _, _ = socket.recv_fds(self._lifeline, 64, keeper.SOCKETS)
        if not message:
            assert self._keeper.stderr
            cause = self._keeper.stderr.read().decode(errors="replace").strip()
            raise KernelError(f"cannot make a network namespace: {cause}. {NO_NAMESPACES}")
        descriptor, as_user = struct.unpack("i?", message)
        self.sockets[node] = [socket.socket(fileno=each) for each in sockets]
        descriptors = self.entrances.descriptors | {node: descriptor}
        self.entrances = Entrances(self._keeper.pid, descriptors, os.geteuid() if as_user else None)

    def check_held(self) -> None:
        if self.sockets and self._keeper.poll() is not None:
            raise KernelError("the process that held the lab's namespaces has been killed")

    def close(self) -> None:
        """End the namespaces, and all that runs in them."""
        for sockets in self.sockets.values():
            for each in sockets:
                each.close()
        self._lifeline.close()
        self._keeper.communicate()
