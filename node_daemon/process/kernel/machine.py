"""A node on a user's machine. It stays inside its namespace, and asks for what lies outside.

It writes its `Needs` to a file, which the bundle's supervisor reads (`coordinator.deploy.packets`).
The file outlives the node's process, and its time of change shows that the node is alive.
"""

import json
import os
import time
from pathlib import Path

import msgspec

from node_daemon.model.forwarding import Forwarding
from node_daemon.model.match import prefix
from node_daemon.model.plan import Plan, Record
from node_daemon.process.config import ConfigError, read_record
from node_daemon.process.kernel.addressing import (
    HOSTS_DEVICE,
    Addressing,
    hardware_address,
    interface,
)
from node_daemon.process.kernel.shapers import existing_interfaces
from node_daemon.process.kernel.tools import KernelError, Tools
from node_daemon.process.kernel.wires import WireEnd, Wires, wire_ends

NEEDS_VARIABLE = "DPDA_NEEDS"  # it holds the file's path
HOSTS = f"{HOSTS_DEVICE}s"  # the node's end of the veth pair that joins it to its machine
# The pair's ends have one Ethernet address and no ARP, so nothing has to answer to these.
GATEWAYS = {4: "169.254.255.1", 6: "fe80::1"}
TUNNEL_WAIT = 30.0  # seconds

SENDERS = "inet dpda_tunnels senders"
ONLY_NEIGHBOURS = """
add table inet dpda_tunnels
add set inet dpda_tunnels senders { type ifname . ether_addr; }
add chain inet dpda_tunnels arrive { type filter hook prerouting priority -450; }
flush chain inet dpda_tunnels arrive
add rule inet dpda_tunnels arrive iifname "to*" iifname . ether saddr != @senders drop
"""


class Needs(Record, frozen=True):
    node: str
    neighbours: tuple[str, ...]  # it needs a wire to each
    prefixes: dict[str, tuple[str, ...]]  # of each node, when last heard of
    in_reach: tuple[str, ...] = ()  # the nodes whose packets it can deliver

    def write(self, path: Path) -> None:
        draft = path.with_suffix(".new")
        draft.write_bytes(msgspec.json.encode(self))
        draft.replace(path)


def needs_file() -> Path:
    if NEEDS_VARIABLE not in os.environ:  # then this may be the machine's own namespace
        raise ConfigError("a node that carries a machine's packets is started by its start.sh")
    return Path(os.environ[NEEDS_VARIABLE])


class Machine:
    def __init__(self, tools: Tools, own: int) -> None:
        self._tools, self._path = tools, needs_file()
        self._needs = read_record(self._path, Needs)
        addressed = json.loads(tools.run("ip", "-4", "-json", "address"))
        names = (each["ifname"] for each in addressed if each.get("addr_info"))
        self._wires = Wires(tools, own, [int(name[2:]) for name in names if name.startswith("to")])
        self._wanted: dict[int, WireEnd] = {}
        tools.nft(ONLY_NEIGHBOURS.splitlines())

    def widen(self, plan: Plan, addressing: Addressing) -> None:
        self._wanted = wire_ends(plan, addressing)
        self._ask(neighbours=tuple(link.neighbour for link in plan.links))
        senders = (f'"{interface(n)}" . {hardware_address(n)}' for n in self._wanted)
        self._tools.nft([f"add element {SENDERS} {{ {each} }}" for each in senders])
        self._await_wires()
        self._wires.widen(self._wanted)

    def narrow(self) -> None:
        """The devices stay, since a neighbour on this machine may still be using its end."""
        gone = [interface(neighbour) for neighbour in self._wires.narrow(self._wanted)]
        commands = "link set {} down", "address flush dev {}"
        self._tools.ip([each.format(name) for name in gone for each in commands])

    def install(self, forwarding: Forwarding, plan: Plan) -> None:
        """Call this once the node can forward, since the machine will then send it packets."""
        name, known = plan.name, self._needs.prefixes
        before, own = known.get(name, ()), plan.prefixes
        if own != before or not self._needs.in_reach:
            self._tools.ip([f"route replace {_to_machine(each)}" for each in own])
            self._tools.ip([f"route flush exact {p} dev {HOSTS}" for p in before if p not in own])
        others = sorted(forwarding.prefixes.keys() & forwarding.shortest.keys())
        self._ask(prefixes=known | forwarding.prefixes | {name: own}, in_reach=(name, *others))

    def show_life(self) -> None:
        os.utime(self._path)

    def _ask(self, **changes: object) -> None:
        if (needs := msgspec.structs.replace(self._needs, **changes)) != self._needs:
            needs.write(self._path)
            self._needs = needs

    def _await_wires(self) -> None:
        deadline = time.monotonic() + TUNNEL_WAIT
        while missing := set(map(interface, self._wanted)) - existing_interfaces():
            if time.monotonic() > deadline:
                raise KernelError(f"its machine has not made the tunnel {min(missing)}")
            self.show_life()
            time.sleep(0.05)


def _to_machine(destination: str) -> str:
    return f"{destination} via {GATEWAYS[prefix(destination).version]} dev {HOSTS} onlink"
