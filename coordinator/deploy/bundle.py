"""Running one machine's bundle."""

import fcntl
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal

from coordinator.engines.supervisor import CannotRun, Service, Supervisor
from node_daemon.model.plan import Record
from node_daemon.process.config import ConfigError, read_record

MANIFEST = "bundle.json"

LOOK_EVERY = 0.25  # seconds
COLLECTOR_GRACE = 60.0  # seconds in which to store a result


class Bundle(Record, frozen=True):
    machine: str
    nodes: tuple[str, ...]  # their configs, from the bundle's folder
    collector: str | None = None  # likewise
    version: Literal[1] = 1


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
        supervisor = Supervisor(lambda level, line: say(f"{level}: {line}"))
        collectors = [folder / bundle.collector] if bundle.collector else []
        try:
            for config in collectors:
                start = _starter([*dpda, "collector", "--service"], config)
                supervisor.start(Service(str(config), start, COLLECTOR_GRACE))
            for config in (folder / node for node in bundle.nodes):
                supervisor.start(Service(str(config), _starter([*dpda, "node"], config)))
            while supervisor.running and not stopping.is_set():
                time.sleep(LOOK_EVERY)
                supervisor.check()
        except CannotRun as failure:
            say(f"error: {failure}, so this machine's processes are stopped")
            return failure.status
        finally:
            # The collector goes first, so that it does not take the nodes' leaving for a fault.
            supervisor.end(map(str, collectors))
            supervisor.end()
    return 0


def _starter(command: Sequence[str], config: Path) -> Callable[[], subprocess.Popen[bytes]]:
    # A group of its own, so that Ctrl-C reaches us alone and we choose the order.
    return lambda: subprocess.Popen(
        [*command, config.absolute()], stdin=subprocess.DEVNULL, process_group=0
    )
