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

    def __init__(self, bundle: Path, enter: Sequence[str] = (), *arguments: str) -> None:
        self._log = bundle.with_suffix(f".{next(_serials)}.log")
        command = bundle.parent / "dpda"
        if not command.exists():
            command.write_text(f'#!/bin/sh\nexec {shlex.join(DPDA)} "$@"\n')
            command.chmod(0o755)
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [*enter, bundle / "start.sh", *arguments],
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

    def kill_all(self) -> None:
        """Every process at one instant, so that none can tidy up."""
        script = psutil.Process(self.process.pid)
        script.suspend()
        for process in [*script.children(recursive=True), script]:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
        self.wait()

    def __enter__(self) -> "Started":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        print(self.output[-3000:])  # shown if the test has failed


class Machines:
    def __init__(self, names: Sequence[str], scratch: Path, cleanup: contextlib.ExitStack) -> None:
        self._cleanup = cleanup
        self._holders: dict[str, int] = {}
        self.addresses = {name: f"10.99.0.{index}" for index, name in enumerate(names, 1)}
        hosts = scratch / "hosts"
        hosts.write_text("".join(f"{at} {name}\n" for name, at in self.addresses.items()))
        for name in names:
            self.add(name)
            self.run(name, "mount", "--bind", hosts, "/etc/hosts")

    def add(self, name: str) -> None:
        """A process holds its namespaces, until its input closes."""
        command = ["unshare", "--net", "--mount", "sh", "-c", "echo ready; exec cat"]
        holder = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._cleanup.enter_context(holder)
        assert holder.stdout.readline() == b"ready\n"
        self._holders[name] = holder.pid
        self.ip(name, "link set lo up")

    def cable(self, one: str, its_end: str, other: str, others_end: str) -> None:
        peer = f"peer name {others_end} netns {self._holders[other]}"
        self.ip(one, f"link add {its_end} up type veth {peer}")
        self.ip(other, f"link set {others_end} up")

    def ip(self, name: str, *commands: str) -> None:
        self.run(name, "ip", "-batch", "-", input="\n".join(commands))

    def run(self, name: str, *command: object, **options: object) -> subprocess.CompletedProcess:
        return run(*self.entrance(name), *command, **options)

    def spawn(self, name: str, *command: object, **options: object) -> subprocess.Popen:
        """It is killed when the machines go, at the latest."""
        whole = [*self.entrance(name), *map(str, command)]
        process = subprocess.Popen(whole, stdout=subprocess.PIPE, text=True, **options)
        self._cleanup.enter_context(process)
        self._cleanup.callback(process.kill)
        return process

    def start(
        self, name: str, bundle: Path, *arguments: str, through: Sequence[str] = ()
    ) -> Started:
        enter = [*self.entrance(name), *through]
        return self._cleanup.enter_context(Started(bundle, enter, *arguments))

    def entrance(self, name: str) -> list[str]:
        return ["nsenter", "--net", "--mount", "--target", str(self._holders[name])]


@contextlib.contextmanager
def machines(names: Sequence[str], scratch: Path) -> Iterator[Machines]:
    """On one switch."""
    with contextlib.ExitStack() as cleanup:
        site = Machines(names, scratch, cleanup)
        site.add("switch")
        site.ip("switch", "link add lan up type bridge")
        for index, (name, address) in enumerate(site.addresses.items()):
            site.cable("switch", f"port{index}", name, "eth0")
            site.ip("switch", f"link set port{index} master lan")
            site.ip(name, f"address add {address}/24 dev eth0")
        yield site
