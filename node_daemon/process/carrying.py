"""What passes between a node's core and its router, where the node carries packets."""

import time

import msgspec

from node_daemon.core.node import Node
from node_daemon.model.forwarding import Forwarding
from node_daemon.model.reports import Status
from node_daemon.process.kernel.addressing import Addressing
from node_daemon.process.kernel.router import Router

# How these lines of the log begin. The benchmarks read their times.
CARRIER_LOST, INSTALLED = "no carrier on the link to", "installed its forwarding"


class Carrying:
    def __init__(self, node: Node, addressing: Addressing) -> None:
        self._node = node
        self._router = Router(node.plan, addressing)
        self._addresses = len(addressing.numbers)
        self._installed: Forwarding | None = None
        self._installed_for = node.plan
        self.descriptor = self._router.fileno()  # when it is readable, call `check_carriers`
        self.cut: set[str] = set()  # the neighbours whose links have no carrier
        self.check_carriers()

    def configure(self, addressing: Addressing) -> None:
        """Follow the node to its new plan, or learn the addresses of nodes that have joined."""
        self._router.configure(self._node.plan, addressing)
        if self._installed and self._node.plan == self._installed_for:
            self._router.install(self._installed)
        self._addresses = len(addressing.numbers)
        self.check_carriers()

    def check_carriers(self) -> None:
        before, self.cut = self.cut, self._router.check_carriers()
        for neighbour in sorted(self.cut - before):
            self._node.log("warning", f"{CARRIER_LOST} {neighbour}")
            self._node.carrier_lost(neighbour, time.monotonic())

    def install(self) -> None:
        for forwarding in self._node.to_install:
            began = time.monotonic()
            self._router.install(forwarding)
            self._installed, self._installed_for = forwarding, self._node.plan
            self._node.log("debug", f"{INSTALLED} in {time.monotonic() - began:.3f} s")
        self._node.to_install.clear()

    def report(self, status: Status) -> Status:
        if status.finished:
            self._router.settle()
        return msgspec.structs.replace(
            status, counters=self._router.counters, addresses=self._addresses
        )
