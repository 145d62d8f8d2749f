"""The run folder as an argument. Scripts poll these commands, so this imports little."""

from pathlib import Path
from typing import Any

import click

from coordinator.storage.folder import RunFolder
from dpda.errors import InputError


class Folder(click.ParamType):  # type: ignore[type-arg]
    name = "dir"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> RunFolder:
        folder = RunFolder(Path(value))
        if not folder.status.exists():
            raise InputError(f"{value}: not a run folder: it has no {folder.status.name}")
        return folder
