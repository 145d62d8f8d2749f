"""`dpda deploy hosts`: a folder for each machine, with its own nodes' configs and secrets alone."""

import csv
import io
import os
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from coordinator.deploy.bundle import MANIFEST, Bundle
from coordinator.deploy.configs import Run, node_config
from coordinator.deploy.files import KEYRING_SUFFIX, File, Files, keyring_file
from coordinator.deploy.names import distinct_slugs, slug
from coordinator.deploy.packets.overlay import Overlay, check_network, prefixes_of
from coordinator.deploy.placement import Machine
from coordinator.engines.lab.site import COLLECTOR_PORT
from coordinator.storage.keys import make_keyrings
from node_daemon.process.config import ConfigError, as_json
from node_daemon.process.kernel.addressing import CONTROL_PORT, control_address

RUN_FOLDER = "runs/hosts"  # in the collector's bundle
KEYRINGS = f"*/collector{KEYRING_SUFFIX}", f"*/nodes/*{KEYRING_SUFFIX}"
LAST_PORT = 65535

START = """\
#!/bin/sh
# Starts this machine's part of the run. With --dry-run, it prints what it would change instead.
# DPDA names the dpda command; without it, the first of the places below that has one is taken.
here=$(dirname -- "$0")
start() {{
    dpda=$1
    shift
    if [ -x "$(command -v -- "$dpda")" ]; then
        exec "$dpda" deploy start "$@" -- "$here"
    fi
}}
if [ -n "${{DPDA-}}" ]; then
    start "$DPDA" "$@"
    set -- "$DPDA"
else
    for place in {places}; do
        start "$place" "$@"
    done
    set -- {places}
fi
echo "error: found no dpda command among: $*. Set DPDA to its path." >&2
exit 2
"""

# Only a slug is filled in, so no name can be taken for one of systemd's specifiers.
UNIT = """\
# Copy this folder to /opt/dpda/{name} and this file to /etc/systemd/system. Then, for the USER
# who owns the folder: systemctl enable --now dpda-{name}@USER
# If start.sh finds no dpda, write DPDA=/path/to/venv/bin/dpda into /opt/dpda/{name}/environment.

[Unit]
Description=dpda: this machine's part of {name}
Wants=network-online.target
After=network-online.target
# A fault that ten tries have not got past needs a person.
StartLimitIntervalSec=1800
StartLimitBurst=10

[Service]
User=%i
EnvironmentFile=-/opt/dpda/{name}/environment
ExecStart=/opt/dpda/{name}/start.sh
Restart=on-failure
RestartSec=5
# A bad config, or no dpda to run.
RestartPreventExitStatus=2 126 127
KillMode=mixed
TasksMax=infinity
NoNewPrivileges=yes
PrivateTmp=yes
ProtectSystem=strict
ReadWritePaths=/opt/dpda/{name}
{privileges}
[Install]
WantedBy=multi-user.target
"""
FOR_PACKETS = """\
# To make devices and routes. Only root needs CAP_SETFCAP, for the nodes' user namespace.
AmbientCapabilities=CAP_NET_ADMIN
CapabilityBoundingSet=CAP_NET_ADMIN CAP_SETFCAP
"""


@dataclass(frozen=True)
class Layout:
    nodes: Mapping[str, Machine]
    collector: Machine
    first_port: int  # the collector's; each node has one of those that follow
    listen: str | None = None  # the address that processes bind, if not the default
    web: str | None = None  # where the live page listens

    def __post_init__(self) -> None:
        if self.first_port + len(self.nodes) > LAST_PORT:
            raise ConfigError(f"--port: {len(self.nodes)} more ports do not fit after it")

    @property
    def folders(self) -> dict[Machine, str]:
        machines = dict.fromkeys([self.collector, *self.nodes.values()])
        slugs = distinct_slugs([machine.name for machine in machines], "host")
        return {machine: slugs[machine.name] for machine in machines}

    @property
    def hosts(self) -> dict[str, str]:
        return {node: machine.host for node, machine in self.nodes.items()}

    @property
    def ports(self) -> dict[str, int]:
        """Different even across machines, since two names may stand for one machine."""
        return {node: port for port, node in enumerate(sorted(self.nodes), self.first_port + 1)}

    def binding(self, machine: Machine, port: int) -> str:
        """Not the advertised host, which may be a NAT's, or resolve to loopback at home."""
        if machine.host.startswith("127.") or machine.host in ("localhost", "[::1]"):
            default = machine.host
        else:
            default = "[::]" if machine.host.startswith("[") else "0.0.0.0"
        return f"{self.listen or default}:{port}"


def hosts_files(run: Run, layout: Layout, installed: Path) -> Files:
    """`installed` is this machine's dpda command. The others often have theirs at the same path."""
    folders, ports = layout.folders, layout.ports
    stems = distinct_slugs(list(layout.nodes), "node")
    keyrings, collector_keyring = make_keyrings(run.network.neighbours())
    collector = f"{layout.collector.host}:{layout.first_port}"
    addresses = {node: f"{machine.host}:{ports[node]}" for node, machine in layout.nodes.items()}
    listens = {node: layout.binding(machine, ports[node]) for node, machine in layout.nodes.items()}
    overlay = None
    if book := run.network.book:  # then a node sees only its tunnels, and a relay to the collector
        check_network(run.network)
        overlay = Overlay(layout.first_port, collector, layout.hosts, prefixes_of(run.network))
        addresses = {
            node: f"{control_address(n)}:{CONTROL_PORT}" for node, n in book.numbers.items()
        }
        listens = dict.fromkeys(addresses, f"0.0.0.0:{CONTROL_PORT}")
        collector = f"127.0.0.1:{COLLECTOR_PORT}"
    whole = run.collector_config(
        listen=layout.binding(layout.collector, layout.first_port),
        addresses=addresses,
        keyring=f"collector{KEYRING_SUFFIX}",
        out=RUN_FOLDER,
        web=layout.web,
    )
    files = {
        f"{folders[layout.collector]}/collector.json": File(as_json(whole)),
        f"{folders[layout.collector]}/{whole.keyring}": keyring_file(collector_keyring),
        "connections.csv": _connections(run, layout),
    }
    for node, machine in layout.nodes.items():
        listen, keyring = listens[node], stems[node] + KEYRING_SUFFIX
        config = node_config(
            whole, node, listen, collector, keyring, f"../sockets/{stems[node]}.sock"
        )
        files[f"{folders[machine]}/nodes/{stems[node]}.json"] = File(as_json(config))
        files[f"{folders[machine]}/nodes/{keyring}"] = keyring_file(keyrings[node])

    places = (
        f'"$here/.venv/bin/dpda" dpda {shlex.quote(str(installed))} "${{HOME-}}/.local/bin/dpda"'
    )
    start = os.fsencode(START.format(places=places))
    name = slug(run.network.name, "run")
    for machine, folder in folders.items():
        nodes = tuple(f"nodes/{stems[n]}.json" for n, at in layout.nodes.items() if at == machine)
        bundle = Bundle(
            machine.name,
            nodes,
            "collector.json" if machine == layout.collector else None,
            overlay if nodes else None,
        )
        unit = UNIT.format(name=name, privileges=FOR_PACKETS if bundle.overlay else "")
        files[f"{folder}/{MANIFEST}"] = File(as_json(bundle))
        files[f"{folder}/start.sh"] = File(start, 0o777)
        files[f"{folder}/dpda-{name}@.service"] = File(unit.encode())
    return files


def _connections(run: Run, layout: Layout) -> File:
    """Every connection or tunnel from one machine to another: what a firewall must allow."""
    ports, hosts, tunnels = layout.ports, layout.hosts, bool(run.network.book)
    opened = {(host, layout.collector.host, layout.first_port, "tcp") for host in hosts.values()}
    for node, neighbours in run.network.neighbours().items():
        for peer in neighbours:
            port, protocol = (layout.first_port, "udp") if tunnels else (ports[peer], "tcp")
            opened.add((hosts[node], hosts[peer], port, protocol))
    rows = [("from", "to", "port", "protocol"), *sorted(row for row in opened if row[0] != row[1])]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(row if tunnels else row[:3] for row in rows)
    return File(text.getvalue().encode())
