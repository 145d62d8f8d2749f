"""What passes between a node's core and its router, where the node carries packets.

A thread installs, so that the node still listens, and shows that it lives, however long that takes.
"""

import time
from concurrent.futures import Future, ThreadPoolExecutor, wait

import msgspec

from node_daemon.core.node import Node
from node_daemon.model.forwarding import Forwarding
from node_daemon.model.match import prefix
from node_daemon.model.reports import Counters, Report, Share, Status
from node_daemon.process.asking import Asking
from node_daemon.process.demand import Demands
from node_daemon.process.kernel.addressing import Addressing
from node_daemon.process.kernel.own_flows import Asked
from node_daemon.process.kernel.router import Router
from node_daemon.process.kernel.wires import forwards_ipv6

# How these lines of the log begin. The benchmarks read their times.
CARRIER_LOST, INSTALLED = "no carrier on the link to", "installed its forwarding"
PATIENCE = 0.01  # seconds for which to wait for the thread, before seeing to other things


class Carrying:
    def __init__(self, node: Node, asking: Asking, addressing: Addressing) -> None:
        self._node, self._asking, self._addressing = node, asking, addressing
        self._router = Router(node.plan, addressing)
        self._thread = ThreadPoolExecutor(1)
        self._installing: Future[list[float]] | None = None  # only it may use the router meanwhile
        self._forwarding: Forwarding | None = None  # the last that the thread was given
        self._demands = Demands()
        self._counters: Counters | None = None  # the last that the demands were given
        self._asked, self._asks, self._stale = Asked(), asking.count, False
        self.descriptor = self._router.fileno()  # when it is readable, call `check_carriers`
        self.cut: set[str] = set()  # the neighbours whose links have no carrier
        self._follow_flows()
        self.check_carriers()
        if any(prefix(each).version == 6 for each in node.plan.prefixes) and not forwards_ipv6():
            node.log("warning", "IPv6 is not forwarded here, so its IPv6 prefixes are out of reach")

    @property
    def is_installing(self) -> bool:
        return self._installing is not None

    def configure(self, addressing: Addressing) -> None:
        """Follow the node to its new plan, or learn the addresses of nodes that have joined."""
        self._finish()
        self._addressing = addressing
        has_new_links = self._router.configure(self._node.plan, addressing)
        self._follow_flows()
        if has_new_links:
            self.check_carriers()

    def check_carriers(self) -> None:
        self._finish()
        before, self.cut = self.cut, self._router.check_carriers()
        for neighbour in sorted(self.cut - before):
            self._node.log("warning", f"{CARRIER_LOST} {neighbour}")
            self._node.carrier_lost(neighbour, time.monotonic())

    def measure(self) -> None:
        """Have the measured flows ask anew, if the counters have been read again."""
        counters = self._router.counters
        if self._demands and self._forwarding and counters and counters is not self._counters:
            self._counters, book = counters, self._addressing
            offered = {
                name: counters.offered.get(book.key(name), 0) * 8 / book.bits_per_unit
                for name in self._asked.flows
            }
            self._demands.read(offered, self._forwarding.rates, counters.time)
            self._asking.measure(self._demands.stand_ins())
            self._stale = True

    def hear(self, report: Report) -> None:
        if self._demands and isinstance(report, Share):
            self._demands.hear(report)
            self._stale = True

    def install(self) -> bool:
        """Whether all that the node has asked for has taken effect. If not, call again soon."""
        if self._asks != self._asking.count:
            self._follow_flows()
        while self._finish(PATIENCE):
            due = list(self._node.to_install)
            if not due and self._stale and self._forwarding:
                due = [self._forwarding]  # for other flows than before
            if not due:
                return True
            self._node.to_install.clear()
            self._forwarding, self._stale = due[-1], False
            changes = [(each, self._asked, self._demands.idle(each.rates)) for each in due]
            self._installing = self._thread.submit(self._install, changes)
        return False

    def report(self, status: Status) -> Status:
        self._router.show_life()
        finished = None if self._installing else status.finished
        if finished:
            self._router.settle()
        counters, addresses = self._router.counters, len(self._addressing.numbers)
        return msgspec.structs.replace(
            status, finished=finished, counters=counters, addresses=addresses
        )

    def _follow_flows(self) -> None:
        self._asked = Asked(self._asking.declared, dict(self._asking.ports))
        self._asks, self._stale = self._asking.count, True
        self._demands.follow(self._asked.flows, time.time())
        self._asking.measure(self._demands.stand_ins())
        self._router.measuring = bool(self._demands)

    def _install(self, changes: list[tuple[Forwarding, Asked, set[str]]]) -> list[float]:
        """In the thread. It gives the seconds of each that touched the kernel."""
        seconds = []
        for change in changes:
            began = time.monotonic()
            if self._router.install(*change):
                seconds.append(time.monotonic() - began)
        return seconds

    def _finish(self, timeout: float | None = None) -> bool:
        """Wait for the thread, and say whether it is done."""
        if self._installing and wait([self._installing], timeout).done:
            for seconds in self._installing.result():
                self._node.log("debug", f"{INSTALLED} in {seconds:.4f} s")
            self._installing = None
        return self._installing is None
