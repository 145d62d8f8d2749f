"""Reaching the nodes of a running network that carries packets, in a lab or in containers."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
import time
from ipaddress import ip_address
from pathlib import Path

import node_daemon
from coordinator.engines.lab import hosts
from coordinator.engines.lab.namespaces import Entrances
from coordinator.storage.folder import RunFolder
from coordinator.storage.network import Network
from dpda.errors import InputError, RunError
from node_daemon.process.config import read_record
from node_daemon.process.kernel.addressing import interface
from node_daemon.process.kernel.tools import search_path

NODES_NAMED = 12  # in an error
HOST_WAIT = 30.0  # seconds


class Routers:
    def __init__(self, folder: RunFolder) -> None:
        self.folder = folder
        self.network = read_record(folder.network, Network)
        if self.network.book is None:
            raise InputError(
                f"{folder.path}: carries no packets; start a run with --engine lab --keep-running"
            )
        self.book = self.network.book
        if self.book.on_machines:
            raise InputError(
                f"{folder.path}: its nodes are on machines; run programs there instead"
            )
        if folder.is_over():
            raise InputError(f"{folder.path}: is not running; start it with --keep-running")
        self._lab: Entrances | None = None
        if self.book.hosts:
            self._containers = _containers_of(folder)
        elif folder.entrances.exists():
            self._lab = read_record(folder.entrances, Entrances)
        else:
            raise RunError(f"{folder.path}: the lab is still being built")

    def is_up(self, node: str) -> bool:
        """A container can be stopped. A lab's namespace outlives its node's process."""
        return node in (self._lab.descriptors if self._lab else self._containers)

    def command(
        self, node: str, *program: str, terminal: bool = False, host: str | None = None
    ) -> list[str]:
        """The command that runs `program` at `node`. Give it `environment`.

        With `host`, it runs at the host with that address behind the node, made on first use.
        """
        self._require(node)
        if not self.is_up(node):
            raise RunError(f"{self.folder.path}: node {node!r} is not running")
        if host is not None:
            return [*self._enter_host(node, host), *program]
        if self._lab:
            return [*self._lab.command(node), *program]
        options = ["--interactive", *["--tty"] * terminal]
        return ["docker", "exec", *options, self._containers[node], *program]

    def _enter_host(self, node: str, written: str) -> list[str]:
        if not self._lab:
            raise InputError(f"{self.folder.path}: has no lab, and --host needs one")
        try:
            address = str(ip_address(written.replace("%", " ")))
        except ValueError:
            raise InputError(f"--host: {written!r} is not an IP address") from None
        if (holder := hosts.node_of(address, self.network)) != node:
            own = ", ".join(self.network.plans[node].prefixes) or "it has none"
            instead = f", but behind {holder!r}" if holder else f" ({own})"
            raise InputError(f"--host: {address} is not in the prefixes of {node!r}{instead}")
        request = hosts.requests_in(self.folder) / address
        refusal = request.with_name(address + hosts.REFUSED)
        if address not in self._lab.hosts:
            refusal.unlink(missing_ok=True)
            request.touch()
        deadline = time.monotonic() + HOST_WAIT
        while address not in self._lab.hosts:
            if refusal.exists():
                raise RunError(f"cannot make the host {address}: {refusal.read_text()}")
            if time.monotonic() > deadline or not self.folder.entrances.exists():
                raise RunError(f"{self.folder.path}: the lab has not made the host {address}")
            time.sleep(0.02)
            self._lab = read_record(self.folder.entrances, Entrances)
        return self._lab.command(node, address)

    def python(self, node: str, module: str) -> list[str]:
        """The command that runs one of our own modules at `node`."""
        if not self._lab:
            return self.command(node, "python", "-P", "-m", module)
        home = str(Path(node_daemon.__file__).parent.parent)
        path = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), home]))
        start = f"PYTHONPATH={path}", sys.executable, "-P", "-m", module
        return self.command(node, "env", "OPENBLAS_NUM_THREADS=1", *start)

    @property
    def environment(self) -> dict[str, str]:
        return {**os.environ, "PATH": search_path()}

    def set_link(self, one: str, other: str, up: bool) -> None:
        """Both ends lose their carrier, or get it back, as with a cable."""
        self._require(one)
        self._require(other)
        if other not in self.network.neighbours()[one]:
            raise InputError(f"{self.folder.path}: has no link between {one!r} and {other!r}")
        commands = [
            self.command(near, "ip", "link", "set", interface(self.book.numbers[far]))
            for near, far in ((one, other), (other, one))
        ]
        for command in commands:
            _output([*command, "up" if up else "down"], self.environment)

    def _require(self, node: str) -> None:
        if node not in self.network.plans:
            names = [repr(name) for name in self.network.plans]
            listed = ", ".join(names[:NODES_NAMED] + ["..."] * (len(names) > NODES_NAMED))
            raise InputError(f"{self.folder.path}: has no node {node!r}; it has {listed}")


def _containers_of(folder: RunFolder) -> dict[str, str]:
    """By node: the running containers of the Compose project that holds this run folder."""
    if not shutil.which("docker"):
        raise RunError(f"{folder.path}: its nodes are containers, and there is no `docker` here")
    project, found = folder.path.resolve().parent.parent, {}
    running = _output(["docker", "ps", "--quiet", "--filter", "label=dpda.node"]).split()
    for container in json.loads(_output(["docker", "inspect", *running])) if running else ():
        labels = container["Config"]["Labels"]
        with contextlib.suppress(KeyError, OSError):  # it is some other deployment's
            if project.samefile(labels["com.docker.compose.project.working_dir"]):
                found[labels["dpda.node"]] = container["Id"]
    return found


def _output(command: list[str], environment: dict[str, str] | None = None) -> str:
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, text=True, env=environment
    )
    if done.returncode:
        raise RunError(done.stderr.strip() or f"{command[0]}: exit status {done.returncode}")
    return done.stdout
