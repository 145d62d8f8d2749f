"""The `processes` engine on one machine: a process for each node, watched and restarted."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import time
from collections import deque
from dataclasses import dataclass
from pathlib import Path

import node_daemon
from coordinator.collector import Collector
from coordinator.keys import Keys, write_keyring
from coordinator.server import Server
from node_daemon.model.plan import Plan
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
        self._unstarted: deque[_Child] = deque()
        self._keys = Keys()
        with contextlib.ExitStack() as cleanup:
            self._private.mkdir(mode=0o700)
            cleanup.callback(shutil.rmtree, self._private, ignore_errors=True)
            # Nodes exit when this pipe closes, however the launcher dies.
            self._lifeline, held = os.pipe()
            cleanup.callback(os.close, self._lifeline)
            cleanup.callback(os.close, held)
            cleanup.callback(self._close_ports)
            cleanup.callback(self._reap)
            with _listen() as listener:
                self._address, keyring = _address(listener), self._keys.of_collector(())
                self._server = Server(collector, self._address, keyring, {}, listener.detach())
            cleanup.callback(self._server.close)
            self._add_new_nodes()
            self._cleanup = cleanup.pop_all()

    def _add_new_nodes(self) -> None:
        """Give a port, keys and a config to each node that has none: at first, or on a change."""
        plans = self._collector.network.plans
        new = [name for name in plans if name not in self._children]
        if not new:
            return
        for name in new:
            self._children[name] = _Child(_listen(), self._private / f"{len(self._children)}.json")
        self._server.admit(
            {name: self._keys.public(name) for name in new},
            {name: _address(self._children[name].listener) for name in new},
        )
        for name in new:
            self._configure(plans[name])
            self._unstarted.append(self._children[name])

    def _configure(self, plan: Plan) -> None:
        child = self._children[plan.name]
        keyring = child.config.with_suffix(".keys")
        peers = {
            link.neighbour: _address(self._children[link.neighbour].listener) for link in plan.links
        }
        listen = _address(child.listener)
        config = NodeConfig(plan, listen, peers, self._address, keyring.name, give_up_after=None)
        child.config.write_bytes(as_json(config))
        write_keyring(keyring, self._keys.of_node(plan.name, peers))

    def step(self) -> None:
        self._add_new_nodes()
        # A few at a time, so that Ctrl-C and the display are served while hundreds start.
        for _ in range(min(len(self._unstarted), 8)):
            self._spawn(self._unstarted.popleft())
        self._server.step()
        for name, child in self._children.items():
            if child.process and child.process.poll() is not None and not self._collector.ended:
                self._handle_exit(name, child, child.process.returncode)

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

    def _handle_exit(self, name: str, child: _Child, code: int) -> None:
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

    def _close_ports(self) -> None:
        for child in self._children.values():
            child.listener.close()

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
