"""The hosts behind a lab's nodes: each a namespace with one address, made when first asked for.

`dpda exec --host` asks by leaving an empty file, named after the address, in the run folder.
"""

import contextlib
import os
from ipaddress import ip_address
from pathlib import Path

from coordinator.engines.lab.namespaces import Namespaces
from coordinator.storage.folder import RunFolder, write_atomically
from coordinator.storage.network import Network
from node_daemon.model.match import node_behind
from node_daemon.process.kernel.addressing import FAMILIES, HOSTS_DEVICE, hardware_address
from node_daemon.process.kernel.tools import KernelError, Tools
from node_daemon.process.kernel.wires import silence_ipv6

OWN_DEVICE = "eth0"
REFUSED = ".refused"  # ends the name of a file that says why a host could not be made


def requests_in(folder: RunFolder) -> Path:
    return folder.control / "hosts"


def node_of(address: str, network: Network) -> str | None:
    return node_behind(address, {node: plan.prefixes for node, plan in network.plans.items()})


class Hosts:
    def __init__(self, requests: Path, namespaces: Namespaces) -> None:
        self._requests, self._namespaces = requests, namespaces
        self._joined: dict[str, str] = {}  # each host's node, by its address
        self._revision = 0
        requests.mkdir(parents=True, exist_ok=True)

    def follow(self, network: Network) -> bool:
        """Make those asked for, and unplug those whose prefix has gone. Says if any changed."""
        before = dict(self._joined)
        if self._revision != network.revision:
            self._revision = network.revision
            for address in [a for a, node in before.items() if node_of(a, network) != node]:
                self._unplug(address)
        for address in os.listdir(self._requests):
            with contextlib.suppress(ValueError):  # it is no request
                self._answer(str(ip_address(address)), network)
        return self._joined != before

    def _answer(self, address: str, network: Network) -> None:
        assert network.book
        if address not in self._joined and (node := node_of(address, network)):
            try:
                self._join(address, node, network.book.numbers[node])
            except KernelError as error:
                with contextlib.suppress(KernelError, KeyError):
                    self._unplug(address)
                write_atomically(self._requests / f"{address}{REFUSED}", str(error).encode())
        (self._requests / address).unlink(missing_ok=True)

    def _join(self, address: str, node: str, number: int) -> None:
        family = FAMILIES[ip_address(address).version]
        entrances = self._namespaces.provide_host(address)
        self._joined[address] = node
        at_node, at_host = Tools(entrances.command(node)), Tools(entrances.command(node, address))
        device, gateway = self._device(address), family.neighbours[number]
        near, far = hardware_address(number), hardware_address(0)
        # TCP is to send packets, as it would on a wire, and not batches that overflow a queue.
        peer = f"{OWN_DEVICE} address {far} gso_max_segs 1 netns {entrances.path(node, address)}"
        at_node.ip([f"link add {device} address {near} type veth peer name {peer}"])
        silence_ipv6(at_node, [device])
        silence_ipv6(at_host, [OWN_DEVICE])
        at_node.ip(
            [
                f"link set {device} up",
                f"neighbour replace {address} dev {device} lladdr {far} nud permanent",
                f"route replace {address} dev {device}",
            ]
        )
        at_host.ip(
            [
                f"address add {address} dev {OWN_DEVICE} {family.address_options}",
                f"link set {OWN_DEVICE} up",
                f"neighbour replace {gateway} dev {OWN_DEVICE} lladdr {near} nud permanent",
                f"route add default via {gateway} dev {OWN_DEVICE} {family.route_options}",
            ],
            f"-{family.version}",
        )

    def _unplug(self, address: str) -> None:
        node, device = self._joined.pop(address), self._device(address)
        self._namespaces.forget_host(address)
        Tools(self._namespaces.entrances.command(node)).ip([f"link delete {device}"])

    def _device(self, address: str) -> str:
        return f"{HOSTS_DEVICE}{self._namespaces.entrances.hosts[address]}"
