"""`dpda exec`."""

import os
import signal

import click

from coordinator.storage.folder import RunFolder
from dpda.cli.folders import Folder
from dpda.traffic.routers import Routers


class Exec(click.Command):
    """`--host` may follow NODE, though every other option there is the program's."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if len(args) > 2 and not args[0].startswith("-"):
            for place in (1, 2):
                if args[place].partition("=")[0] == "--host":
                    end = place + (1 if "=" in args[place] else 2)
                    args = args[place:end] + args[:place] + args[end:]
                    break
        return super().parse_args(ctx, args)


@click.command("exec", cls=Exec, context_settings={"allow_interspersed_args": False})
@click.argument("folder", metavar="DIR", type=Folder())
@click.argument("node")
@click.argument("program", metavar="-- COMMAND...", nargs=-1, type=click.UNPROCESSED)
@click.option(
    "--host",
    metavar="ADDRESS",
    help="In a lab, run at this host behind the node. It is made on first use.",
)
def command(folder: RunFolder, node: str, program: tuple[str, ...], host: str | None) -> None:
    """Run a program at a NODE that carries packets. Its streams and exit status pass through."""
    program = program[1:] if program[:1] == ("--",) else program
    if not program:
        raise click.UsageError("Give a command to run, after `--`.")
    routers = Routers(folder)
    line = routers.command(node, *program, terminal=os.isatty(0) and os.isatty(1), host=host)
    for number in (signal.SIGPIPE, signal.SIGXFSZ):  # Python ignores them, and so would its heir
        signal.signal(number, signal.SIG_DFL)
    os.execvpe(line[0], line, routers.environment)
