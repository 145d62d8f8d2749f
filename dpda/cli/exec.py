"""`dpda exec`."""

import os
import signal

import click

from coordinator.storage.folder import RunFolder
from dpda.cli.folders import Folder
from dpda.traffic.routers import Routers


@click.command("exec", context_settings={"allow_interspersed_args": False})
@click.argument("folder", metavar="DIR", type=Folder())
@click.argument("node")
@click.argument("program", metavar="-- COMMAND...", nargs=-1, type=click.UNPROCESSED)
def command(folder: RunFolder, node: str, program: tuple[str, ...]) -> None:
    """Run a program at a NODE that carries packets. Its streams and exit status pass through."""
    program = program[1:] if program[:1] == ("--",) else program
    if not program:
        raise click.UsageError("Give a command to run, after `--`.")
    routers = Routers(folder)
    line = routers.command(node, *program, terminal=os.isatty(0) and os.isatty(1))
    for number in (signal.SIGPIPE, signal.SIGXFSZ):  # Python ignores them, and so would its heir
        signal.signal(number, signal.SIG_DFL)
    os.execvpe(line[0], line, routers.environment)
