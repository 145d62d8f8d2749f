"""Wires between containers: a VXLAN tunnel for each link, over the network that they share."""

import contextlib
import socket
import threading
import time

from node_daemon.model.plan import Plan
from node_daemon.process.kernel.addressing import Addressing, interface
from node_daemon.process.kernel.shapers import existing_interfaces
from node_daemon.process.kernel.tools import Tools
from node_daemon.process.kernel.wires import WireEnd, Wires, device, wire_ends

VXLAN_PORT = 4789
OVERHEAD = 50  # bytes that a tunnel adds to each packet
LOOK_UP_EVERY = 1.0  # seconds


class Tunnels:
    def __init__(self, tools: Tools, own: int) -> None:
        self._tools, self._own = tools, own
        left = [int(name[2:]) for name in existing_interfaces() if name.startswith("to")]
        self._wires = Wires(tools, own, left)
        self._wanted: dict[int, WireEnd] = {}
        self._hosts: dict[int, str] = {}
        threading.Thread(target=self._follow_hosts, daemon=True).start()

    def widen(self, plan: Plan, addressing: Addressing) -> None:
        self._wanted = wire_ends(plan, addressing)
        new = [neighbour for neighbour in self._wanted if neighbour not in self._wires.ends]
        self._tools.ip([f"link add {device(self._own, n)} {self._kind(n)}" for n in new])
        self._wires.widen(self._wanted)
        hosts = addressing.tunnels or {}
        self._hosts = {addressing.numbers[name]: host for name, host in hosts.items()}

    def narrow(self) -> None:
        gone = self._wires.narrow(self._wanted)
        self._tools.ip([f"link delete {interface(neighbour)}" for neighbour in gone])

    def _kind(self, neighbour: int) -> str:
        low, high = sorted((self._own, neighbour))  # a Docker bridge's nodes fit in 12 bits
        return f"type vxlan id {low << 12 | high} dstport {VXLAN_PORT} nolearning"

    def _follow_hosts(self) -> None:
        """Point each tunnel at its far end, which may start late or come back elsewhere."""
        pointed: dict[int, str] = {}  # by the interface's index, which a new tunnel changes
        while True:
            for neighbour, host in self._hosts.items():
                with contextlib.suppress(OSError):
                    name, found = interface(neighbour), socket.gethostbyname(host)
                    if pointed.get(index := socket.if_nametoindex(name)) != found:
                        self._tools.ip([f"link set {name} type vxlan remote {found}"])
                        pointed[index] = found
            time.sleep(LOOK_UP_EVERY)
