"""`dpda node`, for the help pages. A plain call never gets here: see `dpda.__main__`."""

import sys

import click


@click.command("node")
@click.argument("config")
def command(config: str) -> None:
    """Run one node of a deployment. `dpda deploy` writes CONFIG."""
    from node_daemon.__main__ import main

    sys.exit(main(["--", config]))
