"""Starting one machine's bundle: its processes, each started again if it dies."""

import fcntl
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal

from node_daemon.model.plan import Record
from node_daemon.process.config import ConfigError, read_record

MANIFEST = "bundle.json"

LOOK_EVERY = 0.25  # seconds
FAILURES_ALLOWED = 3  # in a row; being killed is no failure
STEADY = 60.0  # seconds after which a process's earlier failures are forgotten
GRACE = 60.0  # seconds between asking a process to exit and killing it
BAD_INPUT = 2  # an exit status that trying again will not change


class Bundle(Record, frozen=True):
    machine: str
    nodes: tuple[str, ...]  # their configs, from the bundle's folder
    collector: str | None = None  # likewise
    version: Literal[1] = 1


class _Child:
    def __init__(self, config: Path, command: Sequence[str]) -> None:
        self.config, self._command = config, [*command, str(config.absolute())]
        self.failures = 0
        self.start()

    def start(self) -> None:
        self.started = time.monotonic()
        # A group of its own, so that Ctrl-C reaches us alone and we choose the order.
        self.process = subprocess.Popen(self._command, stdin=subprocess.DEVNULL, process_group=0)


def run_bundle(folder: Path, dpda: Sequence[str], say: Callable[[str], None]) -> int:
    """Run until every process has exited or a signal comes, and return an exit status.

    `dpda` is the command that starts this program.
    """
    bundle = read_record(folder / MANIFEST, Bundle)
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) is not signal.SIG_IGN:  # as under nohup
            signal.signal(number, lambda *_: stopping.set())
    with (folder / MANIFEST).open() as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ConfigError(f"{folder}: is already running") from None
        collectors: list[_Child] = []
        nodes: list[_Child] = []
        try:
            if bundle.collector:
                command = [*dpda, "collector", "--service"]
                collectors.append(_Child(folder / bundle.collector, command))
            for config in bundle.nodes:
                nodes.append(_Child(folder / config, [*dpda, "node"]))
            return _keep_alive([*collectors, *nodes], stopping, say)
        finally:
            # The collector goes first, so that it does not take the nodes' leaving for a fault.
            _end(collectors)
            _end(nodes)


def _keep_alive(
    children: list[_Child], stopping: threading.Event, say: Callable[[str], None]
) -> int:
    while children and not stopping.is_set():
        time.sleep(LOOK_EVERY)
        for child in children:
            if not (status := child.process.poll()):
                continue
            if time.monotonic() - child.started > STEADY:
                child.failures = 0
            child.failures += status > 0
            if status == BAD_INPUT or child.failures >= FAILURES_ALLOWED:
                say(f"error: {child.config} cannot run, so this machine's processes are stopped")
                return status
            how = f"exited with status {status}" if status > 0 else f"was ended by signal {-status}"
            say(f"{child.config} {how}; starting it again")
            child.start()
        children = [child for child in children if child.process.returncode != 0]
    return 0


def _end(children: list[_Child]) -> None:
    processes = [child.process for child in children]
    for process in processes:
        process.terminate()
        process.send_signal(signal.SIGCONT)  # one that an experiment has paused
    deadline = time.monotonic() + GRACE
    for process in processes:
        try:
            process.wait(max(deadline - time.monotonic(), 0))
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
