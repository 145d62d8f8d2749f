"""`dpda deploy`."""

import dataclasses
import os
import re
import shlex
import socket
import sys
import sysconfig
from collections.abc import Sequence
from ipaddress import IPv4Network
from pathlib import Path
from typing import Any

import click

from coordinator.deploy import compose, hosts, stack
from coordinator.deploy.access import CONTAINER_USER, share_with_containers
from coordinator.deploy.bundle import describe_bundle, run_bundle
from coordinator.deploy.configs import Run
from coordinator.deploy.containers import DEFAULT_IMAGE, PORT, service_names
from coordinator.deploy.files import write_files
from coordinator.deploy.names import slug
from coordinator.deploy.packets.overlay import prefixes_of
from coordinator.deploy.placement import Machine, checked_host, parse_machines, spread
from coordinator.deploy.setup import set_up
from dpda.cli.files import load_start
from dpda.cli.options import (
    Command,
    Duration,
    keep_running_option,
    network_for,
    network_options,
    timeout_option,
)
from dpda.cli.run_options import packet_options
from dpda.errors import InputError
from dpda.running.addressing import with_packets
from dpda.scenario import Scenario
from node_daemon.model.plan import draw
from node_daemon.model.reports import printable
from node_daemon.process.kernel.addressing import SplitRule

WEB_PORTS = range(20000, 30000)  # under the ports that the kernel gives to outgoing connections
Port = click.IntRange(1, 65535)


@click.group("deploy")
def command() -> None:
    """Write the files that run a scenario in containers, or across machines."""


def _deployment_options(function: Command) -> Command:
    for option in (
        keep_running_option,
        timeout_option,
        click.option(
            "--give-up",
            type=Duration(),
            help="A node that is cut off for this long takes the run to be over, and exits.  "
            "[default: 10 minutes, or a day with --keep-running]",
        ),
        network_options,
        click.option("--force", is_flag=True, help="Replace the files of an earlier deployment."),
        click.option("--out", type=Path, metavar="DIR", required=True, help="Where the files go."),
        click.argument("scenario"),
    ):
        function = option(function)
    return function


def _run(
    scenario: Scenario,
    keep_running: bool,
    timeout: float | None,
    give_up: float | None,
    **settings: Any,
) -> Run:
    return Run(network_for(scenario, **settings), keep_running, timeout, give_up)


def _draw_for(out: Path) -> float:
    """A number in [0, 1), so that two deployments seldom take the same port or addresses."""
    return draw(os.fsencode(out.resolve()))


def _checked_image(context: click.Context, option: click.Parameter, image: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.:/@-]*", image):
        raise click.BadParameter(f"{image!r} is not the name of an image")
    return image


_image_option = click.option(
    "--image", default=DEFAULT_IMAGE, show_default=True, callback=_checked_image, help="Its name."
)


@command.command("compose")
@_deployment_options
@_image_option
@click.option("--build", metavar="DIR", help="Build a missing image from here, seen from --out.")
@click.option(
    "--web-port", type=Port, help="The live page's, on loopback.  [default: by the folder's path]"
)
@click.option("--packets", is_flag=True, help="Make each container a router for real packets.")
@packet_options
def deploy_compose(
    scenario: str,
    out: Path,
    force: bool,
    image: str,
    build: str | None,
    web_port: int | None,
    packets: bool,
    rate_scale: float | None,
    split: SplitRule | None,
    **options: Any,
) -> None:
    """A container for each node of SCENARIO, on this machine."""
    run = _run(load_start(scenario), **options)
    if packets:
        services = service_names(run.network.plans)
        network = with_packets(run.network, rate_scale, split, services)
        run = dataclasses.replace(run, network=network)
    else:
        _refuse_packet_options(rate_scale, split)
    web_port = web_port or WEB_PORTS[int(_draw_for(out) * len(WEB_PORTS))]
    write_files(out, compose.compose_files(run, image, web_port, build), force)
    if warning := compose.arp_warning(run.network):
        _say(f"warning: {warning}")
    if packets and not run.keep_running:
        _say("warning: the routers will stop at their first result; add --keep-running to use them")
    _show(f"start:   docker compose -f {_quoted(out / compose.FILE)} up")
    _show(f"results: {out / 'runs' / compose.RUN_FOLDER}")


@command.command("stack")
@_deployment_options
@_image_option
@click.option(
    "--collector",
    metavar="HOST",
    default=socket.gethostname,
    help="The Swarm node that keeps the run folder.  [default: this machine]",
)
@click.option("--web-port", type=Port, help="Publish the live page, on every interface.")
@click.option(
    "--subnet",
    type=IPv4Network,
    metavar="CIDR",
    help="The addresses of the nodes' overlay network.  [default: by the number of nodes]",
)
def deploy_stack(
    scenario: str,
    out: Path,
    force: bool,
    image: str,
    collector: str,
    web_port: int | None,
    subnet: IPv4Network | None,
    **options: Any,
) -> None:
    """A Docker Swarm service for each node of SCENARIO, on its `host` if it has one."""
    loaded = load_start(scenario)
    run = _run(loaded, **options)
    pinned = {
        node: checked_host(host, f"{scenario}: nodes: {node}: host")
        for node, host in _pinned(loaded).items()
    }
    collector = checked_host(collector, "--collector")
    subnet = stack.overlay_subnet(len(run.network.plans), subnet, _draw_for(out))
    write_files(out, stack.stack_files(run, image, pinned, collector, web_port, subnet), force)
    runs = out / "runs"
    runs.mkdir(exist_ok=True)  # Swarm does not make what it mounts
    if not share_with_containers(runs, os.getuid()):
        _say(f"warning: {runs}: has no access control list; let user {CONTAINER_USER} write it")
    name = slug(loaded.name, "run")[: stack.NAME_LENGTH].rstrip("-")
    _show(f"start:   docker stack deploy -c {_quoted(out / 'stack.yml')} {name}")
    _show(f"results: {runs / stack.RUN_FOLDER}, on {collector}")


@command.command("hosts")
@_deployment_options
@click.option(
    "--hosts",
    "listed",
    metavar="[NAME=]HOST,...",
    multiple=True,
    help="The machines, for nodes with no `host` and for a `host` that is only a name.",
)
@click.option(
    "--collector",
    metavar="[NAME=]HOST",
    help="The machine that keeps the run folder.  [default: the first]",
)
@click.option(
    "--port",
    type=Port,
    default=PORT,
    show_default=True,
    help="The collector's port. The nodes take those that follow, or tunnels this one over UDP.",
)
@click.option("--listen", metavar="ADDRESS", help="What processes bind.  [default: every address]")
@click.option(
    "--web",
    default="127.0.0.1:0",
    metavar="HOST:PORT",
    help="Where the live page listens, or `off`.  [default: a free port on loopback]",
)
@click.option(
    "--packets",
    is_flag=True,
    help="Carry the traffic between the nodes' prefixes, through tunnels. Implies --keep-running.",
)
@packet_options
def deploy_hosts(
    scenario: str,
    out: Path,
    force: bool,
    listed: Sequence[str],
    collector: str | None,
    port: int,
    listen: str | None,
    web: str,
    packets: bool,
    rate_scale: float | None,
    split: SplitRule | None,
    **options: Any,
) -> None:
    """A bundle for each machine, with its share of SCENARIO's nodes."""
    loaded = load_start(scenario)
    options["keep_running"] |= packets
    run = _run(loaded, **options)
    machines = parse_machines(listed, "--hosts")
    pinned = _pinned(loaded)
    if not machines and (homeless := [node for node in loaded.node_names if node not in pinned]):
        raise InputError(f"{scenario}: nodes: {homeless[0]}: has no host; give it one, or --hosts")
    placed = spread(run.network.neighbours(), pinned, list(machines))
    for node, name in pinned.items():
        if name not in machines:
            machines[name] = Machine(name, checked_host(name, f"{scenario}: nodes: {node}: host"))
    layout = hosts.Layout(
        nodes={node: machines[name] for node, name in placed.items()},
        collector=_collector_machine(collector, machines),
        first_port=port,
        listen=listen and checked_host(listen, "--listen"),
        web=None if web == "off" else _checked_address(web, "--web"),
    )
    if packets:
        network = with_packets(run.network, rate_scale, split, layout.hosts, on_machines=True)
        run = dataclasses.replace(run, network=network)
        if len(prefixes_of(network)) < 2:
            _say("warning: fewer than two nodes have `prefixes`, so no traffic will be carried")
    else:
        _refuse_packet_options(rate_scale, split)
    installed = Path(sysconfig.get_path("scripts"), "dpda")
    write_files(out, hosts.hosts_files(run, layout, installed), force, hosts.KEYRINGS)
    for machine, folder in layout.folders.items():
        count = list(layout.nodes.values()).count(machine)
        also = " and the collector" if machine == layout.collector else ""
        _show(f"{out / folder}: {count} node{'s' * (count != 1)}{also}, for {machine.host}")
    _show("start:   copy each folder to its machine, and run its start.sh there, in any order")
    _show(f"results: {hosts.RUN_FOLDER}, in the collector's folder")


@command.command("start")
@click.argument("bundle", type=Path)
@click.option("--dry-run", is_flag=True, help="Check the machine, and print what would change.")
def start(bundle: Path, dry_run: bool) -> None:
    """Run one machine's BUNDLE. Its start.sh calls this."""
    if dry_run:
        describe_bundle(bundle, _show, _say)
    else:
        sys.exit(run_bundle(bundle, [sys.executable, "-P", "-m", "dpda"], _say))


@command.command("setup", hidden=True)
@click.argument("config", type=Path)
@click.option("--url", help="Where users reach the live page.")
def setup(config: Path, url: str | None) -> None:
    """Give each Compose service its config and keys. The `setup` service calls this."""
    set_up(config, url, _say)


def _refuse_packet_options(rate_scale: float | None, split: SplitRule | None) -> None:
    if (rate_scale, split) != (None, None):
        raise InputError("--rate-scale and --split are for real packets: add --packets")


def _pinned(scenario: Scenario) -> dict[str, str]:
    return {name: node.host for name, node in scenario.nodes.items() if node.host}


def _collector_machine(choice: str | None, machines: dict[str, Machine]) -> Machine:
    if choice is None:
        return next(iter(machines.values()))
    if choice in machines:
        return machines[choice]
    chosen, *others = parse_machines([choice], "--collector").values()
    if others or machines.get(chosen.name, chosen) != chosen:
        raise InputError(f"--collector: {choice!r} names more than one machine")
    return next((known for known in machines.values() if known.host == chosen.host), chosen)


def _checked_address(address: str, place: str) -> str:
    host, _, port = address.rpartition(":")
    if not (host and port.isdecimal() and int(port) <= hosts.LAST_PORT):
        raise InputError(f"{place}: {address!r} is not of the form HOST:PORT")
    return f"{checked_host(host, place)}:{int(port)}"


def _quoted(path: Path) -> str:
    return shlex.quote(str(path))


def _show(line: str) -> None:
    click.echo(printable(line))


def _say(line: str) -> None:
    click.echo(printable(line), err=True)
