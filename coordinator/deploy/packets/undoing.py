"""Putting a machine back as it was, in one way whether the bundle stops or is killed."""

import shlex
import subprocess
from collections.abc import Collection, Iterator
from pathlib import Path

from coordinator.deploy.packets.routes import Gate
from coordinator.deploy.packets.survey import versions
from coordinator.deploy.packets.tunnels import GROUP
from coordinator.engines.lab.namespaces import Namespaces
from node_daemon.process.kernel.tools import find_program


class Undoing:
    """A shell that waits for its input to close.

    Until it is done it holds the bundle's `lock`, and the `namespaces`.
    """

    def __init__(
        self, gates: Collection[Gate], namespaces: Namespaces, scratch: Path, lock: int
    ) -> None:
        ip, entrances = shlex.quote(find_program("ip")), namespaces.entrances
        insides = (shlex.join(entrances.command(node)) for node in entrances.descriptors)
        script = [
            "trap '' HUP INT TERM",
            *_removing_rules(ip, gates),  # any that were left when even the last shell was killed
            "echo",
            "read _",
            *(f"{ip} link delete {gate.device}" for gate in gates),
            *_removing_rules(ip, gates),
            # The tunnels hold a port of the machine's, and a namespace can outlive its processes.
            *(f"{inside} {ip} link delete group {GROUP}" for inside in insides),
            f"rm -r {shlex.quote(str(scratch))}",
        ]
        self._shell = subprocess.Popen(
            ["/bin/sh", "-c", "\n".join(script)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            pass_fds=[lock, namespaces.fileno()],
            start_new_session=True,
        )
        assert self._shell.stdout
        self._shell.stdout.readline()

    def close(self) -> None:
        self._shell.communicate()


def _removing_rules(ip: str, gates: Collection[Gate]) -> Iterator[str]:
    for gate in gates if len(gates) > 1 else ():
        for version in versions():
            for selector in (f"table {gate.table}", f"iif {gate.device}"):
                yield f"while {ip} -{version} rule delete {selector}; do :; done"
