"""`dpda logs`."""

import contextlib
import difflib
import os
import time
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, get_args

import click
import msgspec

from coordinator.storage.folder import RunFolder, read_lines
from coordinator.storage.records import COLLECTOR, LogRecord
from dpda.cli.folders import Folder
from dpda.errors import InputError
from node_daemon.model.reports import Level

LEVELS = get_args(Level)
LOOK_EVERY = 0.1  # seconds


@click.command("logs")
@click.argument("folder", metavar="DIR", type=Folder())
@click.option("-f", "--follow", is_flag=True, help="Keep printing until the run ends.")
@click.option("--node", "nodes", multiple=True, help="Only this node; may be repeated.")
@click.option(
    "--level",
    type=click.Choice(LEVELS, case_sensitive=False),
    default="info",
    show_default=True,
    help="The least severe level to show.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
def command(
    folder: RunFolder, follow: bool, nodes: tuple[str, ...], level: str, as_json: bool
) -> None:
    """Print every node's log, from one place."""
    known = [*folder.read_state().nodes, COLLECTOR]
    for node in nodes:
        if node not in known:
            nearest = difflib.get_close_matches(node, known, 1)
            hint = f"; did you mean {nearest[0]!r}?" if nearest else ""
            raise InputError(f"--node: {folder.path} has no node {node!r}{hint}")
    shown = LEVELS[LEVELS.index(level) :]
    with contextlib.suppress(KeyboardInterrupt):
        for record in _followed(folder) if follow else _stored(folder):
            if record.level in shown and (not nodes or record.node in nodes):
                click.echo(msgspec.json.encode(record) if as_json else record.line())


def _stored(folder: RunFolder) -> list[LogRecord]:
    records = [*read_lines(folder.older_logs, LogRecord), *read_lines(folder.logs, LogRecord)]
    return sorted(records, key=lambda record: record.time)


def _followed(folder: RunFolder) -> Iterator[LogRecord]:
    yield from read_lines(folder.older_logs, LogRecord)
    while True:
        with folder.logs.open("rb") as file:
            rotated = False
            while not rotated:
                # Look first and read after, so that the last lines are not missed.
                over, rotated = folder.is_over(), _replaced(file, folder.logs)
                yield from _whole_lines(file)
                if over and not rotated:
                    return
                time.sleep(LOOK_EVERY)


def _replaced(file: BinaryIO, path: Path) -> bool:
    try:
        return not os.path.samestat(os.fstat(file.fileno()), path.stat())
    except FileNotFoundError:
        return False


def _whole_lines(file: BinaryIO) -> Iterator[LogRecord]:
    while (line := file.readline()).endswith(b"\n"):
        with contextlib.suppress(msgspec.DecodeError):
            yield msgspec.json.decode(line, type=LogRecord)
    file.seek(-len(line), os.SEEK_CUR)
