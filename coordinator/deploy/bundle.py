"""Running one machine's bundle."""

import contextlib
import fcntl
import os
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Literal

from coordinator.deploy.packets.guest import Guest
from coordinator.deploy.packets.intent import Intent
from coordinator.deploy.packets.overlay import Overlay
from coordinator.engines.supervisor import CannotRun, Service, Supervisor
from node_daemon.model.plan import Record
from node_daemon.process.config import ConfigError, NodeConfig, read_record

MANIFEST = "bundle.json"

LOOK_EVERY = 0.1  # seconds
COLLECTOR_GRACE = 60.0  # seconds in which to store a result
WITHOUT_CAPABILITIES = "setpriv", "--ambient-caps=-all", "--inh-caps=-all"

Say = Callable[[str], None]


class Bundle(Record, frozen=True):
    machine: str
    nodes: tuple[str, ...]  # their configs, from the bundle's folder
    collector: str | None = None  # likewise
    overlay: Overlay | None = None  # if the nodes carry the machine's packets
    version: Literal[1, 2] = 2

    def __post_init__(self) -> None:
        if self.overlay and not self.nodes:
            raise ValueError("an `overlay` needs `nodes`")


def describe_bundle(folder: Path, show: Say, say: Say) -> None:
    """Show what starting it would do, and make the checks that starting makes."""
    bundle = read_record(folder / MANIFEST, Bundle)
    for config in filter(None, (bundle.collector, *bundle.nodes)):
        show(f"# a process for {config}")
    if not bundle.overlay:
        show("# it carries no packets, and changes no device or route")
        return
    with _locked(folder):
        intent = Intent.of(bundle.overlay, _configs(folder, bundle))
        try:
            intent.check(say)
        finally:
            with contextlib.suppress(OSError):  # which the check has explained
                intent.describe(show)


def run_bundle(folder: Path, dpda: Sequence[str], say: Say) -> int:
    """Run until every process has exited or a signal comes, and return an exit status.

    `dpda` is the command that starts this program.
    """
    bundle, stopping = read_record(folder / MANIFEST, Bundle), _stop_request()
    supervisor = Supervisor(lambda level, line: say(f"{level}: {line}"))
    with _locked(folder) as lock, contextlib.ExitStack() as cleanup:
        guest, names = None, {}
        if bundle.overlay:
            configs = _configs(folder, bundle)
            names = {str(path): config.plan.name for path, config in configs.items()}
            intent = Intent.of(bundle.overlay, configs)
            intent.check(say)
            guest = cleanup.enter_context(contextlib.closing(Guest(intent, lock, say)))
        cleanup.callback(supervisor.end)
        if bundle.collector:
            config = folder / bundle.collector
            humbly = WITHOUT_CAPABILITIES if guest and os.geteuid() else ()
            start = _starter([*humbly, *dpda, "collector", "--service"], config)
            supervisor.start(Service(str(config), start, COLLECTOR_GRACE))
            # It goes first, so that it does not take the nodes' leaving for a fault.
            cleanup.callback(supervisor.end, [str(config)])
        for config in (folder / node for node in bundle.nodes):
            inside = guest.entrance(names[str(config)]) if guest else ()
            supervisor.start(Service(str(config), _starter([*inside, *dpda, "node"], config)))
        try:
            while supervisor.running and not stopping.is_set():
                time.sleep(LOOK_EVERY)
                supervisor.check()
                if guest:
                    guest.attend([names[each] for each in supervisor.running if each in names])
        except CannotRun as failure:
            say(f"error: {failure}, so this machine's processes are stopped")
            return failure.status
    return 0


def _configs(folder: Path, bundle: Bundle) -> dict[Path, NodeConfig]:
    return {folder / node: read_record(folder / node, NodeConfig) for node in bundle.nodes}


def _stop_request() -> threading.Event:
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) is not signal.SIG_IGN:  # as under nohup
            signal.signal(number, lambda *_: stopping.set())
    return stopping


@contextlib.contextmanager
def _locked(folder: Path) -> Iterator[int]:
    with (folder / MANIFEST).open() as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ConfigError(f"{folder}: is already running") from None
        yield lock.fileno()


def _starter(command: Sequence[str], config: Path) -> Callable[[], subprocess.Popen[bytes]]:
    # A group of its own, so that Ctrl-C reaches us alone and we choose the order.
    return lambda: subprocess.Popen(
        [*command, config.absolute()], stdin=subprocess.DEVNULL, process_group=0
    )
