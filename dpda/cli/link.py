"""`dpda link`."""

import click

from coordinator.storage.folder import RunFolder
from dpda.cli.folders import Folder
from dpda.traffic.routers import Routers


@click.command("link")
@click.argument("folder", metavar="DIR", type=Folder())
@click.argument("one", metavar="A")
@click.argument("other", metavar="B")
@click.argument("state", type=click.Choice(["down", "up"]))
def command(folder: RunFolder, one: str, other: str, state: str) -> None:
    """Cut or mend the wire between nodes A and B. The nodes are not told."""
    Routers(folder).set_link(one, other, up=state == "up")
