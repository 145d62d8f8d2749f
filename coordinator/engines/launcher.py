"""The `processes` and `lab` engines: a process for each node, watched and restarted."""

import contextlib
import functools
import os
import shutil
import socket
import subprocess
import sys
from collections import deque
from dataclasses import dataclass
from pathlib import Path

import node_daemon
from coordinator.collecting.collector import Collector
from coordinator.collecting.server import Server
from coordinator.engines.site import Loopback, Place, Site, address_of, listening
from coordinator.engines.supervisor import CannotRun, Service, Supervisor
from coordinator.storage.keys import Keys, write_keyring
from node_daemon.process.config import NodeConfig, as_json


@dataclass
class _Child:
    name: str
    place: Place
    config: Path
    collector: str  # its address, as this node sees it

    @property
    def errors(self) -> Path:
        return self.config.with_suffix(".stderr")

    def last_words(self) -> str:
        return self.errors.read_text(errors="replace").strip()[-2000:]


class Launcher:
    def __init__(
        self,
        collector: Collector,
        restart: bool = True,
        site: Site | None = None,
        stays_up: bool = False,
    ) -> None:
        self._site = site or Loopback()
        self._collector, self._stays_up = collector, stays_up
        self._supervisor = Supervisor(collector.log, restart)
        self._private = collector.folder.control.resolve() / "nodes"
        self._children: dict[str, _Child] = {}
        self._unstarted: deque[_Child] = deque()
        self._keys = Keys()
        with contextlib.ExitStack() as cleanup:
            cleanup.callback(self._site.close)
            self._private.mkdir(mode=0o700)
            cleanup.callback(shutil.rmtree, self._private, ignore_errors=True)
            cleanup.callback(shutil.rmtree, collector.folder.sockets, ignore_errors=True)
            # Nodes exit when this pipe closes, however the launcher dies.
            self._lifeline, held = os.pipe()
            cleanup.callback(os.close, self._lifeline)
            cleanup.callback(os.close, held)
            cleanup.callback(self._close_ports)
            cleanup.callback(self._supervisor.end)
            with listening(socket.socket(), "127.0.0.1", 0) as listener:
                self._address, keyring = address_of(listener), self._keys.of_collector(())
                self._server = Server(collector, self._address, keyring, {}, listener.detach())
            cleanup.callback(self._server.close)
            self._add_new_nodes()
            self._cleanup = cleanup.pop_all()

    def _add_new_nodes(self) -> None:
        """Give a place and keys to each node that has none: at first, or on a change."""
        self._site.follow(self._collector)
        new = [name for name in self._collector.network.plans if name not in self._children]
        if not new:
            return
        for name in new:
            place, config = self._site.place(name), self._private / f"{len(self._children)}.json"
            child = self._children[name] = _Child(name, place, config, self._address)
            if place.collector:
                child.collector = address_of(place.collector)
                self._server.listen_also(child.collector, place.collector.detach())
            self._unstarted.append(child)
        self._server.admit(
            {name: self._keys.public(name) for name in new},
            {name: self._children[name].place.address for name in new},
        )

    def _configure(self, child: _Child) -> None:
        network, keyring = self._collector.network, child.config.with_suffix(".keys")
        plan = network.plans[child.name]
        peers = {
            link.neighbour: self._children[link.neighbour].place.address for link in plan.links
        }
        socket_path = self._collector.folder.sockets.resolve() / f"{child.config.stem}.sock"
        config = NodeConfig(
            plan,
            address_of(child.place.listener),
            peers,
            child.collector,
            keyring.name,
            give_up_after=None,
            addressing=network.addressing(child.name),
            socket=str(socket_path) if self._stays_up else None,
        )
        child.config.write_bytes(as_json(config))
        write_keyring(keyring, self._keys.of_node(child.name, peers))

    def step(self) -> None:
        self._add_new_nodes()
        # A few at a time, so that Ctrl-C and the display are served while hundreds start.
        for _ in range(min(len(self._unstarted), 8)):
            child = self._unstarted.popleft()
            start = functools.partial(self._spawn, child)
            self._supervisor.start(Service(child.name, start, last_words=child.last_words))
        self._server.step()
        self._site.follow(self._collector)  # before a new result is announced
        if not self._collector.ended:
            try:
                self._supervisor.check()
            except CannotRun as failure:
                last_line = failure.service.last_words().rpartition("\n")[2]
                self._collector.failure = f"node {failure}: {last_line}"

    def close(self) -> None:
        self._cleanup.close()

    def _spawn(self, child: _Child) -> subprocess.Popen[bytes]:
        self._configure(child)
        descriptor = child.place.listener.fileno()
        # -P and the path: the node must run this code, whatever the current folder holds.
        home = str(Path(node_daemon.__file__).parent.parent)
        path = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), home]))
        command = [sys.executable, "-P", "-m", "node_daemon", str(child.config)]
        with child.errors.open("wb") as errors:
            return subprocess.Popen(
                [*child.place.entrance, *command, "--launched-on", str(descriptor)],
                stdin=self._lifeline,
                stdout=errors,
                stderr=errors,
                pass_fds=[descriptor],
                env={**os.environ, "PYTHONPATH": path},
                process_group=0,  # Ctrl-C is for the launcher, which has a result to store first
            )

    def _close_ports(self) -> None:
        for child in self._children.values():
            child.place.listener.close()
