"""What Compose and Swarm share: the inside of a container, and the parts of a service."""

from collections.abc import Iterable

from coordinator.deploy.configs import Run, node_config
from coordinator.deploy.document import Interpolated, Section
from coordinator.deploy.names import distinct_slugs
from coordinator.storage.config import CollectorConfig
from node_daemon.process.config import NodeConfig
from node_daemon.process.kernel.addressing import control_address

DEFAULT_IMAGE = "dpda:local"
COLLECTOR = "collector"  # its service

# Each container has an address of its own, so all use the same ports.
PORT, WEB_PORT = 7100, 8470
LISTEN = f"0.0.0.0:{PORT}"
CONFIG = "/etc/dpda/config.json"
RUNS = "/runs"  # the run folder's parent, where an earlier run is set aside
SOCKETS = "compose.sockets"  # beside the run folder; it holds a folder for each node
OWN_SOCKET, SOCKET = "/run/dpda", "flows.sock"  # where a node has its own, and the file in it


def service_names(nodes: Iterable[str]) -> dict[str, str]:
    return distinct_slugs(list(nodes), "node")


def collector_config(run: Run, keyring: str, folder: str, page: bool = True) -> CollectorConfig:
    services = service_names(run.network.plans)
    addresses = {node: f"{service}:{PORT}" for node, service in services.items()}
    if book := run.network.book:  # then control messages cross the wires too
        addresses = {node: f"{control_address(n)}:{PORT}" for node, n in book.numbers.items()}
    web = f"0.0.0.0:{WEB_PORT}" if page else None
    return run.collector_config(LISTEN, addresses, keyring, f"{RUNS}/{folder}", web)


def container_config(whole: CollectorConfig, node: str, service: str | None = None) -> NodeConfig:
    """With its `service`, a node that stays up has a socket, in a folder of the machine's."""
    sockets = [f"{at}/{SOCKET}" for at in (OWN_SOCKET, f"../{SOCKETS}/{service}") if service]
    return node_config(whole, node, LISTEN, f"{COLLECTOR}:{PORT}", whole.keyring, *sockets)


def confined(image: str) -> Section:
    """A service that can write nothing but its mounts, and whose log cannot fill the disk."""
    return {
        "image": Interpolated(f"${{DPDA_IMAGE:-{image}}}"),
        "init": True,
        "read_only": True,
        "cap_drop": ["ALL"],
        # Docker itself answers for the services. Any other name is asked of nobody.
        "dns": ["127.0.0.1"],
        "logging": {"driver": "json-file", "options": {"max-size": "5m", "max-file": "2"}},
    }


def node_health() -> Section:
    """Whether the node listens. A Python process for each check would cost more than the run."""
    return _health(f"grep -q ':{PORT:04X} 00000000:0000 0A' /proc/net/tcp")


def collector_health(config: CollectorConfig) -> Section:
    """Whether the collector's loop turns: it rewrites the status twice a second."""
    return _health(f"find {config.out}/status.json -mmin -1 | grep -q .")


def _health(test: str) -> Section:
    return {"test": ["CMD-SHELL", test], "interval": "10s", "timeout": "30s", "start_period": "5m"}
