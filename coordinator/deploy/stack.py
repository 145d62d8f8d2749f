"""`dpda deploy stack`: a Swarm service for each node. Swarm places them, and restarts them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from ipaddress import IPv4Network

import msgspec

from coordinator.deploy import containers
from coordinator.deploy.access import CONTAINER_USER
from coordinator.deploy.configs import Run
from coordinator.deploy.containers import COLLECTOR, CONFIG, RUNS, WEB_PORT
from coordinator.deploy.document import MERGE, Section, render
from coordinator.deploy.files import KEYRING_SUFFIX, File, Files, keyring_file
from coordinator.storage.keys import make_keyrings
from node_daemon.model.plan import digest
from node_daemon.process.config import ConfigError, Keyring

RUN_FOLDER = "stack"
CONFIG_BYTES = SECRET_BYTES = 480_000  # Swarm refuses a config or a secret of 500 kB
SECRET = "keyring"
NAME_LENGTH = 24  # of a stack, so that the names of its configs stay within 64
DEFAULT_ADDRESSES = 256  # Swarm gives an overlay network a /24

HEADER = """\
Written by `dpda deploy stack`. Start it with `docker stack deploy -c stack.yml NAME`; results go
to runs/stack on the collector's machine. DPDA_IMAGE names the image, which every machine needs."""


def overlay_subnet(nodes: int, asked: IPv4Network | None, place: float) -> IPv4Network | None:
    """The control network's addresses, or None if Swarm's default will do.

    `place`, from 0 to 1, chooses among the upper half of 10.0.0.0/8, which Swarm fills last.
    """
    # A task that is replaced keeps its address for a while, and each machine takes one too.
    needed = 2 * (nodes + 1) + 32
    prefix = 32 - (needed - 1).bit_length()
    if asked and asked.num_addresses < needed:
        raise ConfigError(f"--subnet: {asked} is too small for {nodes:,} nodes; give a /{prefix}")
    if asked or needed <= DEFAULT_ADDRESSES:
        return asked
    return IPv4Network(f"10.{128 + int(place * 127)}.0.0/{prefix}")


def stack_files(
    run: Run,
    image: str,
    hosts: Mapping[str, str],
    collector_host: str,
    web_port: int | None,
    subnet: IPv4Network | None,
) -> Files:
    """`hosts` pins nodes to machines. Swarm cannot publish `web_port` on loopback alone."""
    keyring = f"/run/secrets/{SECRET}"
    whole = containers.collector_config(run, keyring, RUN_FOLDER, page=web_port is not None)
    keyrings, collector_keyring = make_keyrings(run.network.neighbours())
    base = containers.confined(image)
    node = {MERGE: base, "healthcheck": containers.node_health(), "networks": ["control"]}
    store = _Store()

    collector = {
        MERGE: base,
        **store.add(COLLECTOR, "collector --service", whole, collector_keyring),
        "stop_grace_period": "1m",
        "healthcheck": containers.collector_health(whole),
        "networks": ["control"],
        "volumes": [f"./runs:{RUNS}", _scratch()],
        "deploy": _deploy(collector_host),
    }
    networks: Section = {"control": {"driver": "overlay", "internal": True}}
    if subnet:
        networks["control"]["ipam"] = {"config": [{"subnet": str(subnet)}]}
    if web_port is not None:
        networks["page"] = {"driver": "overlay"}
        collector["networks"] = ["control", "page"]
        collector["ports"] = [{"target": WEB_PORT, "published": web_port, "mode": "host"}]

    services = {COLLECTOR: collector}
    for name, service in containers.service_names(run.network.plans).items():
        services[service] = {
            MERGE: node,
            "labels": {"dpda.node": name},
            **store.add(service, "node", containers.container_config(whole, name), keyrings[name]),
            "deploy": _deploy(hosts.get(name)),
        }
    document = {
        "version": "3.8",
        "x-base": base,
        "x-node": node,
        "services": services,
        "networks": networks,
        "configs": store.configs,
        "secrets": store.secrets,
    }
    return {"stack.yml": File(render(document, HEADER)), **store.files}


def _deploy(host: str | None) -> Section:
    return {
        # Straight to the one task, with no load balancer between neighbours.
        "endpoint_mode": "dnsrr",
        # So many failures so soon mean a bad config, which no restart mends.
        "restart_policy": {
            "condition": "on-failure",
            "delay": "1s",
            "max_attempts": 10,
            "window": "2m",
        },
        **({"placement": {"constraints": [f"node.hostname == {host}"]}} if host else {}),
    }


def _scratch() -> Section:
    return {"type": "tmpfs", "target": "/tmp"}


@dataclass
class _Store:
    """The stack's configs and secrets. Swarm never changes one, so each is named by its content."""

    files: Files = field(default_factory=lambda: {"secrets/.gitignore": File(b"*\n")})
    configs: Section = field(default_factory=dict)
    secrets: Section = field(default_factory=dict)

    def add(self, service: str, command: str, config: object, keyring: Keyring) -> Section:
        """Store a service's config and keyring, and return the fields with which it runs them."""
        keys = keyring_file(keyring)
        if len(keys.content) > SECRET_BYTES:
            raise ConfigError(
                f"{service}: the keys of {len(keyring.public):,} nodes do not fit in a Swarm "
                "secret; use `dpda deploy hosts`"
            )
        secret = self._keep(self.secrets, f"secrets/{service}{KEYRING_SUFFIX}", keys)
        user = str(CONTAINER_USER)
        secrets = [{"source": secret, "target": SECRET, "uid": user, "gid": user, "mode": 0o400}]
        data = msgspec.json.encode(config)
        if len(data) <= CONFIG_BYTES:
            source = self._keep(self.configs, f"configs/{service}.json", File(data))
            return {
                "command": [*command.split(), CONFIG],
                "configs": [{"source": source, "target": CONFIG}],
                "secrets": secrets,
            }
        parts = []
        for index, start in enumerate(range(0, len(data), CONFIG_BYTES)):
            part = File(data[start : start + CONFIG_BYTES])
            source = self._keep(self.configs, f"configs/{service}.{index:04d}", part)
            parts.append({"source": source, "target": f"{CONFIG}.{index:04d}"})
        joined = "/tmp/config.json"
        return {
            "entrypoint": [
                "sh",
                "-c",
                f"cat {CONFIG}.* > {joined} && exec dpda {command} {joined}",
            ],
            "configs": parts,
            "secrets": secrets,
            "volumes": [_scratch()],
        }

    def _keep(self, section: Section, path: str, file: File) -> str:
        service = path.partition("/")[2].partition(".")[0]
        name = f"{service}-{digest((path, file.content))[:8]}"
        self.files[path], section[name] = file, {"file": f"./{path}"}
        return name
