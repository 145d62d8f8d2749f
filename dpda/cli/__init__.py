"""The command line. Each command is the `command` of a module here, imported only when used."""

import importlib
from typing import Any

import click

from dpda.errors import InputError, RunError
from node_daemon.model.reports import printable
from node_daemon.process.config import ConfigError

MODULES = {
    "run": "run",
    "replay": "replay",
    "whatif": "whatif",
    "check": "check",
    "examples": "examples",
    "import": "import_",
    "ladder": "ladder",
    "status": "status",
    "logs": "logs",
    "apply": "apply",
    "flow": "flow",
    "stop": "stop",
    "exec": "exec",
    "link": "link",
    "traffic": "traffic",
    "stream": "stream",
    "report": "report",
    "reference": "reference",
    "fit": "fit",
    "schema": "schema",
    "deploy": "deploy",
    "node": "node",
    "collector": "collector",
}


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in MODULES:
            return None
        command: click.Command = importlib.import_module(f"dpda.cli.{MODULES[cmd_name]}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise  # click ends quietly when the reader of a pipe has left
        except ModuleNotFoundError as error:
            # `make demo` and the container image install only what a run needs.
            remedy = "run `make install` or `pip install .` in the checkout"
            click.echo(
                f"error: this needs {error.name}, which is not installed; {remedy}", err=True
            )
            ctx.exit(1)
        except (InputError, ConfigError, RunError, OSError) as error:
            lines = map(printable, str(error).split("\n"))
            click.echo("error: " + "\n".join(lines), err=True)
            ctx.exit(2 if isinstance(error, InputError | ConfigError) else 1)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="dpda")
def cli() -> None:
    """Allocate traffic among flows with non-concave utilities, one process per node."""
