"""`dpda deploy compose`: a container for each node, on one machine.

The files hold no secret. At each `up`, a one-shot service (see `setup`) gives every container a
folder of its own, with its config and its keyring.
"""

from pathlib import Path

from coordinator.deploy import containers
from coordinator.deploy.configs import Run
from coordinator.deploy.containers import COLLECTOR, CONFIG, RUNS, WEB_PORT
from coordinator.deploy.document import MERGE, Interpolated, Section, render
from coordinator.deploy.files import File, Files
from coordinator.deploy.setup import KEYRING, PRIVATE
from coordinator.storage.config import CollectorConfig
from coordinator.storage.network import Network
from node_daemon.process.config import ConfigError, as_json
from node_daemon.process.kernel.queues import MTU
from node_daemon.process.kernel.tunnels import OVERHEAD
from node_daemon.process.kernel.wires import SYSCTLS

FILE = "docker-compose.yml"
SOURCE = "deploy/collector.json"
RUN_FOLDER = "compose"

# Docker cannot tell a bad config from a crash. It doubles its pauses, so these take half a minute.
RESTART = "on-failure:8"

MOST_NODES = 1022  # a Linux bridge has 1,023 ports, and the collector takes one
ARP_LIMIT = Path("/proc/sys/net/ipv4/neigh/default/gc_thresh3")  # for all containers together
DEFAULT_ARP_LIMIT = 1024

HEADER = """\
Written by `dpda deploy compose`. Start it with `docker compose up`; results go to runs/compose.
DPDA_IMAGE names the image, and DPDA_WEB_PORT the live page's port on this machine's loopback."""


def arp_warning(network: Network) -> str | None:
    """Past the kernel's limit on ARP entries, packets between containers are dropped."""
    # Each end of each link has one, and each end of each node's connection to the collector.
    needed = sum(len(plan.links) + 2 for plan in network.plans.values())
    try:
        limit = int(ARP_LIMIT.read_text())
    except OSError:
        limit = DEFAULT_ARP_LIMIT
    if needed <= limit:
        return None
    return (
        f"the containers need {needed:,} ARP entries, and the kernel allows {limit:,}; before you "
        f"start them, run as root: sysctl net.ipv4.neigh.default.gc_thresh3={2 * needed}"
    )


def compose_files(run: Run, image: str, web_port: int, build: str | None = None) -> Files:
    """`build` is the folder of the Dockerfile, for Compose to build a missing image from."""
    if (nodes := len(run.network.plans)) > MOST_NODES:
        raise ConfigError(
            f"{run.network.name}: has {nodes:,} nodes, and a Docker bridge holds {MOST_NODES:,}; "
            "use `dpda deploy hosts` or `dpda deploy stack`"
        )
    config = containers.collector_config(run, KEYRING, RUN_FOLDER)
    services = containers.service_names(sorted(run.network.plans))
    port = f"${{DPDA_WEB_PORT:-{web_port}}}"
    base = containers.confined(image) | {"security_opt": ["no-new-privileges"]}
    if image == containers.DEFAULT_IMAGE:
        base["pull_policy"] = "never"  # no registry has it
    node = {
        MERGE: base,
        "command": ["node", CONFIG],
        "restart": RESTART,
        "healthcheck": containers.node_health(),
        "networks": ["control"],
        "depends_on": {"setup": {"condition": "service_completed_successfully"}},
    }
    control: Section = {"internal": True}
    if run.network.book:
        node |= _router()
        control["driver_opts"] = {"com.docker.network.driver.mtu": str(MTU + OVERHEAD)}
    document = {
        "x-base": base,
        "x-node": node,
        "services": {
            "setup": {MERGE: base} | ({"build": build} if build else {}) | _setup(port),
            COLLECTOR: {MERGE: base} | _collector(config, list(services.values()), port),
            **{
                service: {
                    MERGE: node,
                    "labels": {"dpda.node": name},
                    "volumes": _of_node(service, run),
                }
                for name, service in services.items()
            },
        },
        # A port cannot be published from an internal network, so the page has another.
        "networks": {"control": control, "page": {}},
    }
    return {FILE: File(render(document, HEADER)), SOURCE: File(as_json(config))}


def _router() -> Section:
    """A node that carries packets. Docker gives capabilities to root alone."""
    # A killed node starts again in the same container, whose routes go on working meanwhile.
    keep_alive = (
        f"trap 'exit 0' TERM; while :; do dpda node {CONFIG} & wait $!; "
        "status=$?; [ $status -gt 128 ] || exit $status; done"
    )
    return {
        "entrypoint": ["sh", "-c"],
        "command": [keep_alive],
        "user": "0:0",
        "cap_add": ["NET_ADMIN", "NET_RAW"],
        "sysctls": dict(SYSCTLS),
        "tmpfs": ["/tmp"],  # for the programs of `dpda exec`
    }


def _setup(port: str) -> Section:
    url = Interpolated(f"http://127.0.0.1:{port}/")
    return {
        "command": ["deploy", "setup", f"/{SOURCE}", "--url", url],
        # Docker makes missing folders as root, and only root can hand them over.
        "user": "0:0",
        "cap_add": ["CHOWN", "DAC_OVERRIDE", "FOWNER"],
        "network_mode": "none",
        "volumes": ["./deploy:/deploy", f"./runs:{RUNS}"],
    }


def _collector(config: CollectorConfig, nodes: list[str], port: str) -> Section:
    return {
        "command": ["collector", CONFIG, "--service"],
        "restart": RESTART,
        "stop_grace_period": "1m",
        "healthcheck": containers.collector_health(config),
        "networks": ["control", "page"],
        "ports": [Interpolated(f"127.0.0.1:{port}:{WEB_PORT}")],
        "tmpfs": ["/tmp"],
        "volumes": [_own(COLLECTOR), f"./runs:{RUNS}"],
        # So that it is stopped first, and does not take the nodes' leaving for a fault.
        "depends_on": nodes,
    }


def _own(service: str) -> str:
    return f"./deploy/{PRIVATE}/{service}:/etc/dpda:ro"


def _of_node(service: str, run: Run) -> list[str]:
    socket = f"./runs/{containers.SOCKETS}/{service}:{containers.OWN_SOCKET}"
    return [_own(service), socket] if run.keep_running else [_own(service)]
