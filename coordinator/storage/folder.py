"""The run folder on disk: whole files or none, and a size that stays bounded.

It is also how `dpda status`, `apply` and `stop` reach a collector. That works the same for a
local run, a Compose volume and a remote machine, and whoever may write the folder may steer.
"""

import contextlib
import errno
import fcntl
import itertools
import os
import shutil
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeVar

import msgspec

from coordinator.storage.network import Network
from coordinator.storage.records import (
    EventRecord,
    LogRecord,
    Metric,
    NodeState,
    ProgressRecord,
    RunState,
)
from coordinator.storage.result import Result
from node_daemon.process.applications.socket_file import short_path
from node_daemon.process.config import read_record

T = TypeVar("T")

LOG_BYTES = 16 * 2**20  # then the log rotates, and one older file is kept
METRIC_BYTES = 16 * 2**20  # then every other sample goes
HISTORY_BYTES = 256 * 2**20  # then the oldest results go, except the first
LOOK_EVERY = 0.02  # seconds, for a command that waits on the collector


class RunFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.result = path / "result.json"
        self.scenario = path / "scenario.yaml"
        self.status = path / "status.json"
        self.logs = path / "logs.jsonl"
        self.older_logs = path / "logs.1.jsonl"
        self.metrics = path / "metrics.jsonl"
        self.report = path / "report.html"
        self.traffic = path / "traffic.json"
        self.history = path / "history"
        self.control = path / "control"
        self.network = self.control / "network.json"
        self.next_network = self.control / "next.json"
        self.origin = self.control / "origin.json"  # of a deployment only
        self.entrances = self.control / "lab.json"  # of a lab only, while it runs
        self.sockets = self.control / "sockets"  # of a local run that stays up, while it does
        self.stop_request = self.control / "stop"
        self._history_bytes: dict[Path, int] | None = None

    # The collector's side.

    @contextlib.contextmanager
    def claimed(self) -> Iterator[None]:
        """Hold the folder. The lock dies with the process, so `is_live` is never stale."""
        self.control.mkdir(parents=True, exist_ok=True)
        with (self.control / "lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield

    def begin(self, network: Network) -> None:
        self.control.mkdir(parents=True, exist_ok=True)
        self.stop_request.unlink(missing_ok=True)
        write_atomically(self.network, msgspec.json.encode(network))
        if not self.scenario.exists():
            write_atomically(self.scenario, network.scenario.encode())
        self.logs.touch()
        self.metrics.touch()

    def set_aside(self) -> Path:
        """Move an earlier run's files to a numbered folder beside this one."""
        names = (
            self.path.resolve().with_name(f"{self.path.resolve().name}.{n}")
            for n in itertools.count(1)
        )
        aside = next(name for name in names if not name.exists())
        aside.mkdir()
        for part in (*self._parts(), self.history, self.control):
            if part.exists():
                shutil.move(part, aside / part.name)
        return aside

    def holds_a_run(self) -> bool:
        return any(part.exists() for part in self._parts())

    def _parts(self) -> list[Path]:
        files = self.result, self.scenario, self.status, self.metrics, self.report, self.traffic
        return [*files, self.logs, self.older_logs]

    def store(self, result: Result, scenario: str) -> None:
        """Replace the result. The one before goes to the history."""
        if self.result.exists():
            self._archive()
        with (
            _staged(self.result, result.to_json().encode(), durable=True),
            _staged(self.scenario, scenario.encode(), durable=True),
        ):
            pass

    def update(self, result: Result) -> None:
        """Replace the result with another for the same scenario, and keep no history of it."""
        with _staged(self.result, result.to_json().encode(), durable=True):
            pass

    def _archive(self) -> None:
        if self._history_bytes is None:
            entries = sorted(self.history.glob("[0-9]*"), key=lambda entry: int(entry.name))
            self._history_bytes = {entry: _size(entry) for entry in entries}
        sizes = self._history_bytes
        newest = next(reversed(sizes), None)
        result = self.result.read_bytes()
        if newest and (newest / self.result.name).read_bytes() == result:
            return  # by an earlier try, which then found the disk full
        entry = self.history / f"{int(newest.name) + 1 if newest else 1:04d}"
        staging = self.history / ".staging"
        staging.mkdir(parents=True, exist_ok=True)
        write_atomically(staging / self.result.name, result)
        write_atomically(staging / self.scenario.name, self.scenario.read_bytes())
        staging.rename(entry)
        sizes[entry] = _size(entry)
        while sum(sizes.values()) > HISTORY_BYTES and len(sizes) > 2:
            oldest = list(sizes)[1]
            shutil.rmtree(oldest)
            del sizes[oldest]

    def append_logs(self, records: Sequence[LogRecord]) -> None:
        if _append(self.logs, records) > LOG_BYTES:
            self.logs.replace(self.older_logs)
            self.logs.touch()

    def append_metrics(self, records: Sequence[Metric]) -> None:
        if _append(self.metrics, records) > METRIC_BYTES:
            kept = _lines(_thinned(list(read_lines(self.metrics, Metric))))  # type: ignore[arg-type]
            excess = len(kept) - METRIC_BYTES * 3 // 4  # events alone can fill the file
            write_atomically(
                self.metrics, kept[kept.find(b"\n", excess) + 1 :] if excess > 0 else kept
            )

    # The user's side.

    def is_live(self) -> bool:
        try:
            with (self.control / "lock").open() as lock:
                fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
        except FileNotFoundError:
            pass
        return False

    def is_over(self) -> bool:
        """A deployment's nodes outlive their collector. A local run's do not."""
        return not self.is_live() and (self.read_state().ended or not self.origin.exists())

    def stop(self) -> None:
        """Ask the run to end, and wait until it has."""
        self.stop_request.touch()
        while self.is_live():
            time.sleep(LOOK_EVERY)

    def read_state(self) -> RunState:
        return read_record(self.status, RunState)

    def current_state(self) -> RunState:
        """As `read_state`, but `away` if the collector left before the run ended."""
        live, state = self.is_live(), self.read_state()
        nodes = {name: self._with_socket(node, state.ended) for name, node in state.nodes.items()}
        state = msgspec.structs.replace(state, nodes=nodes)
        return (
            state if live or state.ended else msgspec.structs.replace(state, state="away", url=None)
        )

    def _with_socket(self, node: NodeState, ended: bool) -> NodeState:
        """A container cannot know where its socket is on the machine, except from this folder."""
        path = None if ended else node.socket
        if path and not os.path.isabs(path):
            path = str(short_path((self.path / path).resolve()))
        return msgspec.structs.replace(node, socket=path)


def write_atomically(path: Path, data: bytes) -> None:
    with _staged(path, data):
        pass


@contextlib.contextmanager
def _staged(path: Path, data: bytes, durable: bool = False) -> Iterator[None]:
    """Write beside `path`, and put the file in place only if the block ends well."""
    staging = path.with_name(f".{path.name}.tmp")
    try:
        with staging.open("wb") as file:
            file.write(data)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        yield
        staging.replace(path)
    except OSError as error:
        error.filename = error.filename or str(path)
        raise
    finally:
        staging.unlink(missing_ok=True)


def read_lines(path: Path, kind: type[T]) -> Iterator[T]:
    """The records of a JSON Lines file, without any that a crash or a full disk cut short."""
    decoder = msgspec.json.Decoder(kind)
    with contextlib.suppress(FileNotFoundError), path.open("rb") as file:
        for line in file:
            with contextlib.suppress(msgspec.DecodeError):
                yield decoder.decode(line)


def _lines(records: Sequence[object]) -> bytes:
    return msgspec.json.Encoder().encode_lines(records)


def _append(path: Path, records: Sequence[object]) -> int:
    with path.open("ab", buffering=0) as file:
        before, data = file.tell(), _lines(records)
        if file.write(data) < len(data):
            file.truncate(before)
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(path))
        return file.tell()


def _thinned(records: list[Metric]) -> list[Metric]:
    """Every event, and every other sample of each series."""
    seen: Counter[str | None] = Counter()
    kept: list[Metric] = []
    for record in records:
        if not isinstance(record, EventRecord):
            series = None if isinstance(record, ProgressRecord) else record.node
            seen[series] += 1
            if seen[series] % 2 == 0:
                continue
        kept.append(record)
    return kept


def _size(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.iterdir())
