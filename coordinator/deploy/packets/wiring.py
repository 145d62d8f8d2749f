"""The devices that join a machine's nodes to it, to each other and to other machines."""

import shlex
from collections.abc import Callable, Iterable, Mapping
from typing import Protocol

from coordinator.deploy.packets import survey
from coordinator.deploy.packets.overlay import IpAddress, Overlay
from coordinator.deploy.packets.routes import Gate
from coordinator.deploy.packets.tunnels import Path
from node_daemon.process.kernel.addressing import hardware_address, interface
from node_daemon.process.kernel.machine import HOSTS
from node_daemon.process.kernel.queues import MTU
from node_daemon.process.kernel.tools import Tools
from node_daemon.process.kernel.wires import device

# Only a device that has an address is granted loose filtering of sources. Nothing uses this one.
GATE_ADDRESS = "169.254.255.2/32"


class Hands(Protocol):
    """What makes the changes. A `node` of None is the machine itself."""

    def run(self, node: str | None, program: str, commands: Iterable[str]) -> None: ...

    def set(self, setting: str, value: int) -> None: ...

    def namespace(self, node: str) -> str: ...


class Acting:
    def __init__(self, entrance: Callable[[str], list[str]], path: Callable[[str], str]) -> None:
        self._entrance, self.namespace = entrance, path

    def run(self, node: str | None, program: str, commands: Iterable[str]) -> None:
        if script := list(commands):
            tools = Tools(() if node is None else self._entrance(node))
            tools.run(program, "-batch", "-", script=script)

    def set(self, setting: str, value: int) -> None:
        (survey.SETTINGS / setting).write_text(str(value))


class Describing:
    """For a dry run. What happens inside a node's namespace is no change to the machine."""

    def __init__(self, show: Callable[[str], None]) -> None:
        self._show = show

    def run(self, node: str | None, program: str, commands: Iterable[str]) -> None:
        for command in commands if node is None else ():
            self._show(f"{program} {command}")

    def set(self, setting: str, value: int) -> None:
        self._show(f"sysctl net.{setting.replace('/', '.')}={value}")

    def namespace(self, node: str) -> str:
        return shlex.quote(f"<{node}>")


class Wiring:
    """It only adds. `Undoing` deletes what shows on the machine."""

    def __init__(
        self,
        overlay: Overlay,
        numbers: Mapping[str, int],
        gates: Mapping[str, Gate],
        ends: Mapping[str, IpAddress],
        hands: Hands,
    ) -> None:
        self._overlay, self._numbers, self._gates = overlay, numbers, gates
        self._ends, self._hands = ends, hands
        self._joined: set[frozenset[str]] = set()
        self._paths: dict[str, dict[str, Path]] = {node: {} for node in gates}  # by device
        self._mtus: dict[tuple[str | None, str], int] = {}
        for node, gate in gates.items():
            self._open(node, gate.device)

    def _open(self, node: str, gate: str) -> None:
        hands, address = self._hands, f"address {hardware_address(0)}"
        far_end = f"name {HOSTS} {address} netns {hands.namespace(node)}"
        hands.run(None, "ip", [f"link add {gate} {address} type veth peer {far_end}"])
        # Packets come back from a node that others went into, or with the machine's own source.
        hands.set(f"ipv4/conf/{gate}/rp_filter", 2 if survey.is_on(4, "rp_filter") else 0)
        hands.set(f"ipv4/conf/{gate}/accept_local", 1)
        if 6 in survey.versions():
            hands.set(f"ipv6/conf/{gate}/addr_gen_mode", 1)  # none, so no daemon speaks on it
            hands.set(f"ipv6/conf/{gate}/disable_ipv6", 0)
        up = "link set {} arp off up"
        hands.run(node, "ip", [up.format(HOSTS)])
        address = f"address add {GATE_ADDRESS} dev {gate} scope link"
        hands.run(None, "ip", [address, up.format(gate)])

    def join(self, node: str, neighbours: Iterable[str]) -> None:
        for neighbour in neighbours:
            if (pair := frozenset((node, neighbour))) not in self._joined:
                if neighbour in self._gates:
                    self._cable(node, neighbour)
                else:
                    self._tunnel(node, neighbour)
                self._joined.add(pair)

    def _cable(self, one: str, other: str) -> None:
        near, far = self._end(one, other), self._end(other, one)
        self._hands.run(one, "ip", [f"link add {near} type veth peer {far}"])
        # Or the node that starts first would find no carrier, and write the other off.
        for node, neighbour in (one, other), (other, one):
            self._hands.run(node, "ip", [f"link set {interface(self._numbers[neighbour])} up"])

    def _tunnel(self, node: str, neighbour: str) -> None:
        hosts, own, far = self._overlay.hosts, self._numbers[node], self._numbers[neighbour]
        remote, local = self._ends[hosts[neighbour]], self._ends.get(hosts[node])
        path = Path.to(remote, self._overlay.port, local, survey.addresses())
        made = f"link add {self._end(node, neighbour)} {path.kind(own, far)}"
        self._hands.run(None, "ip", [made])
        self._hands.run(node, "bridge", path.far_end(interface(far), far))
        self._hands.run(node, "ip", [f"link set {interface(far)} arp off"])
        self._paths[node][interface(far)] = path

    def _end(self, node: str, neighbour: str) -> str:
        wire = device(self._numbers[node], self._numbers[neighbour])
        return f"{wire} netns {self._hands.namespace(node)}"

    def fit_mtus(self) -> None:
        """A gate is as narrow as its node's narrowest tunnel: the machine says what is too big."""
        for node, paths in self._paths.items():
            mtus = {name: path.mtu() for name, path in paths.items()}
            narrowest = min(mtus.values(), default=MTU)
            self._set_mtus(node, mtus | {HOSTS: narrowest})
            self._set_mtus(None, {self._gates[node].device: narrowest})

    def _set_mtus(self, node: str | None, mtus: Mapping[str, int]) -> None:
        changed = {name: mtu for name, mtu in mtus.items() if self._mtus.get((node, name)) != mtu}
        self._hands.run(node, "ip", [f"link set {name} mtu {mtu}" for name, mtu in changed.items()])
        self._mtus |= {(node, name): mtu for name, mtu in changed.items()}
