"""`dpda stop`."""

import click

from coordinator.storage.folder import RunFolder
from dpda.cli.folders import Folder


@click.command("stop")
@click.argument("folder", metavar="DIR", type=Folder())
def command(folder: RunFolder) -> None:
    """End a run. It keeps its result, or stores the best allocation so far."""
    if folder.is_live():
        folder.stop()
    else:
        click.echo(f"{folder.path}: was not running", err=True)
    click.echo(folder.current_state().state)
