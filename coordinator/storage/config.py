"""The file that configures a deployment's collector."""

from typing import Literal

from coordinator.storage.network import Network
from node_daemon.model.plan import Record
from node_daemon.model.utility import Positive
from node_daemon.process.config import DAY, Address, check_ports


class CollectorConfig(Record, frozen=True):
    listen: Address
    addresses: dict[str, Address]  # at which each node is reached
    keyring: str  # a path, from the config's folder
    out: str  # the run folder, likewise
    network: Network
    keep_running: bool = False
    timeout: Positive | None = None
    web: Address | None = "127.0.0.1:0"  # of the live page; port 0 takes a free one
    url: str | None = None  # where users reach that page, if not at `web`
    give_up_after: Positive | None = DAY  # for the nodes' configs
    version: Literal[1, 2, 3] = 3

    def __post_init__(self) -> None:
        check_ports(self.listen, *self.addresses.values())
