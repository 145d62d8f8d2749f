"""Running a network to its result on this machine."""

import contextlib
import gc
import itertools
import re
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, get_args

from coordinator.collecting.collector import Collector
from coordinator.engines.lab.requirements import check_machine
from coordinator.engines.lab.site import Lab
from coordinator.engines.launcher import Launcher
from coordinator.engines.memory import MemoryEngine
from coordinator.engines.run_loop import Engine, supervise
from coordinator.storage.folder import RunFolder
from coordinator.storage.network import Network
from coordinator.storage.records import RunState
from coordinator.storage.result import Result
from dpda.errors import InputError, RunError
from dpda.report.server import check_address, serving
from dpda.report.upkeep import refreshing_report, try_report
from dpda.running.addressing import with_packets
from dpda.running.resources import check_growth, check_room
from node_daemon.process.kernel.addressing import SplitRule

EngineName = Literal["processes", "memory", "lab"]


@dataclass(frozen=True)
class RunOptions:
    engine: EngineName = "processes"
    keep_running: bool = False
    timeout: float | None = None
    restart: bool = True  # a node whose process dies
    web: str | None = "127.0.0.1:0"  # where the live page listens
    report: bool = True
    rate_scale: float | None = None  # in the lab, what rates are multiplied by on the wire
    split: SplitRule | None = None  # in the lab

    def __post_init__(self) -> None:
        if self.engine not in get_args(EngineName):
            raise InputError(f"engine: {self.engine!r} is not 'processes', 'memory' or 'lab'")
        if self.engine != "lab" and (self.rate_scale, self.split) != (None, None):
            raise InputError("--rate-scale and --split are for real packets: add --engine lab")
        if self.timeout is not None and not self.timeout > 0:
            raise InputError(f"timeout: {self.timeout} is not a positive number of seconds")


def new_folder(name: str, parent: Path = Path("runs")) -> Path:
    """A folder that no other run has, or can take."""
    safe = re.sub(r"[^\w.-]+", "-", name).strip(".-")[:40] or "run"
    stem = f"{safe}-{time.strftime('%Y%m%d-%H%M%S')}"
    parent.mkdir(parents=True, exist_ok=True)
    for serial in itertools.count(1):
        path = parent / (stem if serial == 1 else f"{stem}-{serial}")
        with contextlib.suppress(FileExistsError):
            path.mkdir()
            break
    return path


def run_network(
    network: Network,
    path: Path | None,
    options: RunOptions,
    watch: Callable[[Collector, RunState], None] | None = None,
    prepare: Callable[[Collector], None] | None = None,
) -> Result:
    """Run every node on this machine, into `path` or a new folder in `runs/`.

    `prepare` gets the collector before any node starts.
    """
    if options.engine == "lab":
        network = with_packets(network, options.rate_scale, options.split)
        check_machine(network)
    if options.engine != "memory":
        check_room(network)
    if options.web is not None:
        check_address(options.web)  # before a folder is made for nothing
    watching = refreshing_report(watch) if options.report else contextlib.nullcontext(watch)
    with fresh_folder(path, network.name) as folder:
        with live_page(folder, options.web) as url, watching as watch:
            simulated = options.engine == "memory"
            now = 0.0 if simulated else time.monotonic()
            collector = Collector(network, folder, now, keep_running=options.keep_running, url=url)
            collector.check_change = None if simulated else check_growth
            if prepare:
                prepare(collector)
            supervise(collector, _engine(collector, options), options.timeout, watch)
        if simulated and options.report:
            gc.collect()  # the nodes are in cycles, and a large report needs their room
        return conclude(collector, options.report)


def _engine(collector: Collector, options: RunOptions) -> Engine:
    if options.engine == "memory":
        return MemoryEngine(collector)
    site = Lab(collector.folder) if options.engine == "lab" else None
    return Launcher(collector, options.restart, site, options.keep_running)


@contextlib.contextmanager
def fresh_folder(path: Path | None, name: str) -> Iterator[RunFolder]:
    """Hold `path`, which no run may have used, or else a new folder in `runs/`."""
    folder = RunFolder(path or new_folder(name))
    _require_unused(folder)
    with folder.claimed():
        _require_unused(folder, claimed=True)
        yield folder


def _require_unused(folder: RunFolder, claimed: bool = False) -> None:
    if folder.path.exists() and not folder.path.is_dir():
        raise InputError(f"{folder.path}: is a file, not a folder")
    if folder.holds_a_run() or (not claimed and folder.is_live()):
        raise InputError(f"{folder.path}: already holds a run's files; choose another folder")


def live_page(
    folder: RunFolder, address: str | None, published_at: str | None = None
) -> AbstractContextManager[str | None]:
    """Serve the live page, if there is an address for it, and give its URL."""
    return contextlib.nullcontext() if address is None else serving(folder, address, published_at)


def conclude(collector: Collector, report: bool) -> Result:
    if report:
        try_report(collector.folder)
    if collector.failure or collector.result is None:
        raise RunError(f"{collector.failure} (see `dpda logs {collector.folder.path}`)")
    return collector.result
