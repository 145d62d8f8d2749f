"""Machines made of namespaces, each with an address and a hosts file of its own.

They have no route beyond their own bridge, and no name in this machine's file system: they go,
with their firewalls, when the processes in them do.
"""

import contextlib
import itertools
import shlex
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path

import psutil

from tests.coordinator.deploy.support import DPDA, PATIENCE, environment, run

_serials = itertools.count()


class Started:
    """A bundle's start.sh."""

    def __init__(self, bundle: Path, enter: Sequence[str] = ()) -> None:
        self._log = bundle.with_suffix(f".{next(_serials)}.log")
        command = bundle.parent / "dpda"
        if not command.exists():
            command.write_text(f'#!/bin/sh\nexec {shlex.join(DPDA)} "$@"\n')
            command.chmod(0o755)
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [*enter, bundle / "start.sh"],
                stdout=log,
                stderr=log,
                env=environment(DPDA=str(command)),
            )

    @property
    def output(self) -> str:
        return self._log.read_text()

    def wait(self) -> int:
        return self.process.wait(PATIENCE)

    def stop(self) -> int:
        self.process.terminate()
        return self.wait()

    def signal_all(self, number: int) -> None:
        """Signal the script, and then the processes that it has started."""
        script = psutil.Process(self.process.pid)
        for process in [script, *script.children()]:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.send_signal(number)
        self.wait()

    def __enter__(self) -> "Started":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        print(self.output[-3000:])  # shown if the test has failed


class Machines:
    def __init__(self, names: Sequence[str], scratch: Path, cleanup: contextlib.ExitStack) -> None:
        self._cleanup = cleanup
        self.addresses = {name: f"10.99.0.{index}" for index, name in enumerate(names, 1)}
        hosts = scratch / "hosts"
        hosts.write_text("".join(f"{at} {name}\n" for name, at in self.addresses.items()))
        switch = _entering(self._namespace())
        run(*switch, "ip", "link", "add", "lan", "up", "type", "bridge")
        self._enter = {}
        for index, (name, address) in enumerate(self.addresses.items()):
            pid = self._namespace()
            enter = self._enter[name] = _entering(pid)
            port = f"port{index} up master lan type veth peer name eth0 netns {pid}"
            run(*switch, "ip", "link", "add", *port.split())
            commands = f"link set lo up\nlink set eth0 up\naddress add {address}/24 dev eth0\n"
            run(*enter, "ip", "-batch", "-", input=commands)
            run(*enter, "mount", "--bind", hosts, "/etc/hosts")

    def _namespace(self) -> int:
        """The id of a process that holds new namespaces until its input closes."""
        command = ["unshare", "--net", "--mount", "sh", "-c", "echo ready; exec cat"]
        holder = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._cleanup.enter_context(holder)
        assert holder.stdout.readline() == b"ready\n"
        return holder.pid

    def run(self, name: str, *command: object, **options: object) -> subprocess.CompletedProcess:
        return run(*self._enter[name], *command, **options)

    def start(self, name: str, bundle: Path) -> Started:
        return self._cleanup.enter_context(Started(bundle, self._enter[name]))


def _entering(pid: int) -> list[str]:
    return ["nsenter", "--net", "--mount", "--target", str(pid)]


@contextlib.contextmanager
def machines(names: Sequence[str], scratch: Path) -> Iterator[Machines]:
    with contextlib.ExitStack() as cleanup:
        yield Machines(names, scratch, cleanup)
