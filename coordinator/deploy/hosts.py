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
from coordinator.deploy.placement import Machine
from coordinator.storage.keys import make_keyrings
from node_daemon.process.config import ConfigError, as_json

RUN_FOLDER = "runs/hosts"  # in the collector's bundle
KEYRINGS = f"*/collector{KEYRING_SUFFIX}", f"*/nodes/*{KEYRING_SUFFIX}"
LAST_PORT = 65535

START = """\
#!/bin/sh
# Starts this machine's part of the run. DPDA names the dpda command; without it, the first of
# the places below that has one is taken.
here=$(dirname -- "$0")
if [ -n "${{DPDA-}}" ]; then
    set -- "$DPDA"
else
    set -- "$here/.venv/bin/dpda" dpda {installed} "${{HOME-}}/.local/bin/dpda"
fi
for dpda in "$@"; do
    if [ -x "$(command -v -- "$dpda")" ]; then
        exec "$dpda" deploy start -- "$here"
    fi
done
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

[Install]
WantedBy=multi-user.target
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
    whole = run.collector_config(
        listen=layout.binding(layout.collector, layout.first_port),
        addresses={node: f"{machine.host}:{ports[node]}" for node, machine in layout.nodes.items()},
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
        listen, keyring = layout.binding(machine, ports[node]), stems[node] + KEYRING_SUFFIX
        config = node_config(
            whole, node, listen, collector, keyring, f"../sockets/{stems[node]}.sock"
        )
        files[f"{folders[machine]}/nodes/{stems[node]}.json"] = File(as_json(config))
        files[f"{folders[machine]}/nodes/{keyring}"] = keyring_file(keyrings[node])

    start = os.fsencode(START.format(installed=shlex.quote(str(installed))))
    name = slug(run.network.name, "run")
    for machine, folder in folders.items():
        bundle = Bundle(
            machine.name,
            tuple(
                f"nodes/{stems[node]}.json" for node, at in layout.nodes.items() if at == machine
            ),
            "collector.json" if machine == layout.collector else None,
        )
        files[f"{folder}/{MANIFEST}"] = File(as_json(bundle))
        files[f"{folder}/start.sh"] = File(start, 0o777)
        files[f"{folder}/dpda-{name}@.service"] = File(UNIT.format(name=name).encode())
    return files


def _connections(run: Run, layout: Layout) -> File:
    """Every TCP connection that one machine opens to another: what a firewall must allow."""
    ports, machines = layout.ports, layout.nodes
    opened = {
        (machine.host, layout.collector.host, layout.first_port) for machine in machines.values()
    }
    for node, neighbours in run.network.neighbours().items():
        opened |= {(machines[node].host, machines[peer].host, ports[peer]) for peer in neighbours}
    text = io.StringIO()
    rows = sorted(row for row in opened if row[0] != row[1])
    csv.writer(text, lineterminator="\n").writerows([("from", "to", "port"), *rows])
    return File(text.getvalue().encode())
