"""A lab's network namespaces, and the way into each."""

import contextlib
import os
import socket
import struct
import subprocess
import sys
from collections.abc import Iterable, Mapping
from typing import Literal

import msgspec

from coordinator.engines.lab import keeper
from node_daemon.model.plan import Record
from node_daemon.process.kernel.tools import KernelError, find_program
from node_daemon.process.kernel.wires import OPTIONAL_SYSCTLS, SYSCTLS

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
    hosts: dict[str, int] = msgspec.field(default_factory=dict)  # likewise, by address
    version: Literal[1] = 1

    def path(self, node: str, host: str | None = None) -> str:
        return f"/proc/{self.keeper}/fd/{self.hosts[host] if host else self.descriptors[node]}"

    def command(self, node: str, host: str | None = None) -> list[str]:
        """What to put before a command, to run it at `node`, or at a host behind it."""
        user = [f"--user=/proc/{self.keeper}/ns/user", "--preserve-credentials"]
        is_owner = self.owner == os.geteuid()  # root may enter as it is
        return [find_program("nsenter"), *user * is_owner, f"--net={self.path(node, host)}", "--"]


class Namespaces:
    def __init__(self, sysctls: Mapping[str, int] = SYSCTLS) -> None:
        self._lifeline, far_end = socket.socketpair(type=socket.SOCK_SEQPACKET)
        settings = [f"{name}={value}" for name, value in sysctls.items()]
        settings += [f"-{name}={value}" for name, value in OPTIONAL_SYSCTLS.items()]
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
                descriptor, self.sockets[node] = self._add()
                self._note(descriptors=self.entrances.descriptors | {node: descriptor})
        return self.entrances

    def provide_host(self, address: str) -> Entrances:
        descriptor, sockets = self._add()
        for each in sockets:
            each.close()
        self._note(hosts=self.entrances.hosts | {address: descriptor})
        return self.entrances

    def forget_host(self, address: str) -> None:
        self._note(hosts={host: n for host, n in self.entrances.hosts.items() if host != address})

    def _note(self, **fields: object) -> None:
        self.entrances = msgspec.structs.replace(self.entrances, **fields)

    def _add(self) -> tuple[int, list[socket.socket]]:
        message = b""
        with contextlib.suppress(ConnectionError):
            self._lifeline.send(b"+")
            message, sockets, _, _ = socket.recv_fds(self._lifeline, 64, keeper.SOCKETS)
        if not message:
            assert self._keeper.stderr
            cause = self._keeper.stderr.read().decode(errors="replace").strip()
            raise KernelError(f"cannot make a network namespace: {cause}. {NO_NAMESPACES}")
        descriptor, as_user = struct.unpack("i?", message)
        self._note(owner=os.geteuid() if as_user else None)
        return descriptor, [socket.socket(fileno=each) for each in sockets]

    def fileno(self) -> int:
        """A process that inherits this keeps the namespaces, and `close` waits for it."""
        return self._lifeline.fileno()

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
