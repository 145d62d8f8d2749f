"""A lab's network namespaces, and the way into each."""

import os
import socket
import struct
import subprocess
import sys
from collections.abc import Iterable
from typing import Literal

from coordinator.lab import keeper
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
    def __init__(self, nodes: Iterable[str]) -> None:
        nodes = list(nodes)
        self._lifeline, far_end = socket.socketpair(type=socket.SOCK_SEQPACKET)
        settings = [f"{name}={value}" for name, value in SYSCTLS.items()]
        with far_end:
            self._keeper = subprocess.Popen(
                [sys.executable, "-I", "-S", keeper.__file__, str(len(nodes)), *settings],
                stdin=far_end,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                start_new_session=True,  # it must outlive a signal to the launcher's whole group
            )
        self.sockets: dict[str, list[socket.socket]] = {}  # made inside, and not yet bound
        descriptors, as_user = {}, False
        for node in nodes:
            message, sockets, _, _ = socket.recv_fds(self._lifeline, 64, keeper.SOCKETS)
            if not message:
                cause = self.close()
                raise KernelError(f"cannot make a network namespace: {cause}. {NO_NAMESPACES}")
            descriptors[node], as_user = struct.unpack("i?", message)
            self.sockets[node] = [socket.socket(fileno=each) for each in sockets]
        self.entrances = Entrances(self._keeper.pid, descriptors, os.geteuid() if as_user else None)

    @property
    def are_held(self) -> bool:
        return self._keeper.poll() is None

    def close(self) -> str:
        """End the namespaces, and all that runs in them. Gives the keeper's complaint, if any."""
        for sockets in self.sockets.values():
            for each in sockets:
                each.close()
        self._lifeline.close()
        return self._keeper.communicate()[1].decode(errors="replace").strip()
