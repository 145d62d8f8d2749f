"""The `processes` engine on one machine: a process for each node, watched and restarted."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import node_daemon
from coordinator.collector import Collector
from coordinator.keys import make_keyrings, write_keyring
from coordinator.server import Server
from node_daemon.process.config import NodeConfig, as_json

CRASHES_ALLOWED = 3  # for each node; being killed is no crash
GRACE = 1.0  # seconds between asking nodes to exit and killing them


@dataclass
class _Child:
    # The launcher binds the port and keeps it, so no other run can take it, even over a restart.
    listener: socket.socket
    config: Path
    process: subprocess.Popen[bytes] | None = None
    crashes: int = 0

    @property
    def errors(self) -> Path:
        return self.config.with_suffix(".stderr")


class Launcher:
    def __init__(self, collector: Collector, restart: bool = True) -> None:
        self._collector, self._restart = collector, restart
        self._private = collector.folder.control.resolve() / "nodes"
        self._children: dict[str, _Child] = {}
        with contextlib.ExitStack() as cleanup:
            self._private.mkdir(mode=0o700)
            cleanup.callback(shutil.rmtree, self._private, ignore_errors=True)
            # Nodes exit when this pipe closes, however the launcher dies.
            self._lifeline, held = os.pipe()
            cleanup.callback(os.close, self._lifeline)
            cleanup.callback(os.close, held)
            for index, name in enumerate(collector.network.plans):
                listener = cleanup.enter_context(_listen())
                self._children[name] = _Child(listener, self._private / f"{index}.json")
            cleanup.callback(self._reap)
            self._server = self._configure()
            cleanup.callback(self._server.close)
            self._cleanup = cleanup.pop_all()
        self._unstarted = list(reversed(self._children.values()))

    def _configure(self) -> Server:
        network = self._collector.network
        keyrings, collector_keyring = make_keyrings(network.neighbours())
        addresses = {name: _address(child.listener) for name, child in self._children.items()}
        with _listen() as listener:
            collector = _address(listener)
            for name, child in self._children.items():
                keyring = child.config.with_suffix(".keys")
                peers = {peer: addresses[peer] for peer in keyrings[name].public}
                config = NodeConfig(
                    network.plans[name], addresses[name], peers, collector, keyring.name
                )
                child.config.write_bytes(as_json(config))
                write_keyring(keyring, keyrings[name])
            descriptor = listener.detach()
        return Server(self._collector, collector, collector_keyring, addresses, descriptor)

    def step(self) -> None:
        # A few at a time, so that Ctrl-C and the display are served while hundreds start.
        for _ in range(min(len(self._unstarted), 8)):
            self._spawn(self._unstarted.pop())
        self._server.step()
        for name, child in self._children.items():
            if child.process and child.process.poll() is not None and not self._collector.ended:
                self._mourn(name, child, child.process.returncode)

    def close(self) -> None:
        self._cleanup.close()

    def _spawn(self, child: _Child) -> None:
        descriptor = child.listener.fileno()
        # -P and the path: the node must run this code, whatever the current folder holds.
        home = str(Path(node_daemon.__file__).parent.parent)
        path = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), home]))
        command = [sys.executable, "-P", "-m", "node_daemon", str(child.config)]
        with child.errors.open("wb") as errors:
            child.process = subprocess.Popen(
                [*command, "--launched-on", str(descriptor)],
                stdin=self._lifeline,
                stdout=errors,
                stderr=errors,
                pass_fds=[descriptor],
                env={**os.environ, "PYTHONPATH": path},
                process_group=0,  # Ctrl-C is for the launcher, which has a result to store first
            )

    def _mourn(self, name: str, child: _Child, code: int) -> None:
        child.process = None
        if code < 0 or code > 128:
            self._collector.log("warning", f"{name} was ended by signal {abs(code) % 128}")
        else:
            said = child.errors.read_text(errors="replace").strip()
            self._collector.log("error", f"{name} exited with status {code}: {said[-2000:]}")
            child.crashes += 1
            if child.crashes >= CRASHES_ALLOWED:
                last_line = said.rpartition("\n")[2]
                self._collector.failure = f"node {name} keeps failing: {last_line}"
                return
        if self._restart:
            self._spawn(child)

    def _reap(self) -> None:
        running = [child.process for child in self._children.values() if child.process]
        for process in running:
            process.terminate()
        deadline = time.monotonic() + GRACE
        for process in running:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(max(deadline - time.monotonic(), 0))
            process.kill()
            process.wait()


def _listen() -> socket.socket:
    listener = socket.create_server(("127.0.0.1", 0), backlog=1024)
    listener.setblocking(False)
    return listener


def _address(listener: socket.socket) -> str:
    return "{}:{}".format(*listener.getsockname())
