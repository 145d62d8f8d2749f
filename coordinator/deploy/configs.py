"""What every kind of deployment starts from, and the configs that follow from it."""

from collections.abc import Mapping
from dataclasses import dataclass

from coordinator.storage.config import CollectorConfig
from coordinator.storage.network import Network
from node_daemon.process.config import DAY, NodeConfig

# Seconds for which a node that is cut off waits, by default, if its run ends at the first result.
GIVE_UP_AFTER = 600.0


@dataclass(frozen=True)
class Run:
    network: Network
    keep_running: bool = False
    timeout: float | None = None
    give_up_after: float | None = None  # None: the default

    def collector_config(
        self, listen: str, addresses: Mapping[str, str], keyring: str, out: str, web: str | None
    ) -> CollectorConfig:
        return CollectorConfig(
            listen=listen,
            addresses=dict(addresses),
            keyring=keyring,
            out=out,
            network=self.network,
            keep_running=self.keep_running,
            timeout=self.timeout,
            web=web,
            give_up_after=self.give_up_after or (DAY if self.keep_running else GIVE_UP_AFTER),
        )


def node_config(
    whole: CollectorConfig,
    node: str,
    listen: str,
    collector: str,
    keyring: str,
    socket: str | None = None,
    advertised_socket: str | None = None,
) -> NodeConfig:
    """One node's part of the collector's config: its plan, and its neighbours' addresses."""
    plan = whole.network.plans[node]
    peers = {link.neighbour: whole.addresses[link.neighbour] for link in plan.links}
    addressing = whole.network.addressing(node)
    sockets = (socket, advertised_socket) if whole.keep_running else (None, None)
    return NodeConfig(
        plan, listen, peers, collector, keyring, whole.give_up_after, addressing, *sockets
    )
