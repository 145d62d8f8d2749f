"""The end of a run's log."""

import contextlib
import os
from pathlib import Path

import msgspec

from coordinator.storage.folder import RunFolder
from coordinator.storage.records import LogRecord

TAIL_BYTES = 256 * 2**10

_decoder = msgspec.json.Decoder(LogRecord)


def log_tail(folder: RunFolder) -> list[LogRecord]:
    """The latest records, oldest first, at a cost that does not grow with the log."""
    newer = _last_bytes(folder.logs, TAIL_BYTES)
    older = _last_bytes(folder.older_logs, TAIL_BYTES - len(newer))
    records = []
    for line in (*older.splitlines(), *newer.splitlines()):
        with contextlib.suppress(msgspec.DecodeError, UnicodeError):  # cut at either end
            records.append(_decoder.decode(line))
    return sorted(records, key=lambda record: record.time)


def _last_bytes(path: Path, count: int) -> bytes:
    with contextlib.suppress(FileNotFoundError), path.open("rb") as file:
        file.seek(max(file.seek(0, os.SEEK_END) - count, 0))
        return file.read(count)
    return b""
