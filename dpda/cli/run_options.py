"""The options of the commands that run a network on this machine: `run`, `replay` and `whatif`."""

import dataclasses
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

import click

from dpda.cli.options import Command, keep_running_option, network_options, timeout_option
from dpda.running.local import EngineName, RunOptions
from node_daemon.process.kernel.addressing import SplitRule


def engine_options(default: EngineName) -> Callable[[Command], Command]:
    """Where and how the nodes run, and where their results go."""
    return _all_of(
        click.option(
            "--engine",
            type=click.Choice(get_args(EngineName)),
            default=default,
            show_default=True,
            help="A process for each node, all nodes in this one, or routers for real packets.",
        ),
        packet_options,
        click.option(
            "--out", type=click.Path(path_type=Path), help="[default: a new folder in runs/]"
        ),
        network_options,
        timeout_option,
    )


def packet_options(command: Command) -> Command:
    return _all_of(
        click.option(
            "--rate-scale",
            type=float,
            metavar="X",
            help="With real packets: multiply every rate and capacity on the wire.  [default: 1]",
        ),
        click.option(
            "--split",
            type=click.Choice(get_args(SplitRule)),
            help="With real packets: share out single packets, or whole connections, "
            "among the next hops.  [default: packet]",
        ),
    )(command)


def live_options(command: Command) -> Command:
    """For one network that can be watched and steered while it runs."""
    return _all_of(
        keep_running_option,
        click.option(
            "--restart/--no-restart", default=True, help="Start a node again if it is killed."
        ),
        click.option(
            "--web",
            default="127.0.0.1:0",
            metavar="HOST:PORT",
            callback=lambda _context, _option, address: None if address == "off" else address,
            help="Where the live page listens, or `off`.  [default: a free port on loopback]",
        ),
    )(command)


def take_run_options(options: dict[str, Any]) -> RunOptions:
    """Remove the fields of `RunOptions` from a command's options. The rest is the network's."""
    names = [field.name for field in dataclasses.fields(RunOptions) if field.name in options]
    return RunOptions(**{name: options.pop(name) for name in names})


def _all_of(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def add(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return add
