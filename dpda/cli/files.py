"""Reading and writing the scenario files that commands are given."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

import click

from dpda.errors import InputError
from dpda.scenario import Scenario, parse
from dpda.scenario.doubts import doubts
from dpda.scenario.faults import count
from dpda.scenario.reading import find_text


def load_aloud(path: str) -> Scenario:
    """As `dpda.load`, with warnings of a guessed encoding and of what is unlikely to be meant."""
    text = find_text(path)
    if text.assumption:
        click.echo(f"warning: assuming that {text.assumption}", err=True)
    scenario = parse(text.content, path)
    for doubt in doubts(scenario):
        click.echo(f"warning: {doubt}", err=True)
    return scenario


def load_start(path: str) -> Scenario:
    """As `load_aloud`, for a command that leaves a timeline out, and says so."""
    scenario = load_aloud(path)
    if scenario.timeline:
        steps = count(len(scenario.timeline), "step")
        click.echo(
            f"note: solving the start alone; `dpda replay` also solves the timeline ({steps})",
            err=True,
        )
    return scenario.at_start()


def output_file(output: str | None, force: bool, keep: Iterable[str | None] = ()) -> Path | None:
    """Where `-o` may write, or None for standard output. Even `force` spares those in `keep`."""
    if output is None or output == "-":
        return None
    target = Path(output)
    if not os.path.exists(target):
        return target
    if not target.is_file():
        raise InputError(
            f"{target}: is not a file; give -o a file's name, or leave it out to print"
        )
    if any(name and os.path.exists(name) and target.samefile(name) for name in keep):
        raise InputError(f"{target}: is being imported; give -o another name")
    if not force:
        raise InputError(f"{target}: exists already; give --force to replace it")
    return target


def write_whole(target: Path, text: str) -> None:
    """Whole or not at all, so that a full disk cannot spoil the file being replaced."""
    try:
        file = target.resolve()
        file.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=file.parent) as folder:
            draft = Path(folder, file.name)
            draft.write_text(text, encoding="utf-8")
            draft.replace(file)
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {error.strerror}") from None
