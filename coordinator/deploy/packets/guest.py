"""A bundle as a guest on its machine: it gives its nodes what they need, and nothing else."""

import contextlib
import math
import tempfile
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path

import msgspec

from coordinator.deploy.packets.diverting import Diverting
from coordinator.deploy.packets.intent import Intent
from coordinator.deploy.packets.overlay import captures
from coordinator.deploy.packets.relay import Relay
from coordinator.deploy.packets.routes import Gate
from coordinator.deploy.packets.undoing import Undoing
from coordinator.deploy.packets.wiring import Acting, Wiring
from coordinator.engines.lab.namespaces import Namespaces
from coordinator.engines.lab.site import COLLECTOR_PORT
from coordinator.engines.site import listening
from node_daemon.process.config import read_record
from node_daemon.process.kernel import wires
from node_daemon.process.kernel.machine import NEEDS_VARIABLE, Needs
from node_daemon.process.kernel.tools import KernelError

SURVEY_EVERY = 2.0  # seconds between looks at the machine's own routes
SURVEY_SHARE = 0.05  # of the time, at most: a router may have a million
# A dead process's connections keep its namespace alive for as long as they try to close.
SYSCTLS = wires.SYSCTLS | {"net.ipv4.tcp_orphan_retries": 1}


@dataclass
class _Watched:
    """A node, as its file shows it."""

    file: Path
    needs: Needs
    patience: float  # seconds of silence after which its neighbours write it off, and so do we
    stamp: int = 0
    heard: float = -math.inf

    def listen(self, now: float) -> None:
        if (stamp := self.file.stat().st_mtime_ns) != self.stamp:
            self.stamp, self.heard, self.needs = stamp, now, read_record(self.file, Needs)


class Guest:
    def __init__(self, intent: Intent, lock: int, say: Callable[[str], None]) -> None:
        self._intent, self._say = intent, say
        self._gates, self._diverting = intent.gates, Diverting()
        self._followed: dict[Gate, Needs] = {}
        self._survey_due = 0.0
        self._complaints: set[str] = set()
        with contextlib.ExitStack() as cleanup:
            self._namespaces = Namespaces(SYSCTLS)
            cleanup.callback(self._namespaces.close)
            entrances = self._namespaces.provide(intent.plans)
            scratch = Path(tempfile.mkdtemp(prefix="dpda-"))
            cleanup.callback(Undoing(self._gates.values(), self._namespaces, scratch, lock).close)
            hands = Acting(entrances.command, entrances.path)
            self._wiring = Wiring(intent.overlay, intent.numbers, self._gates, intent.ends, hands)
            self._nodes = {}
            for node, plan in intent.plans.items():
                file, needs = scratch / f"{intent.numbers[node]}.json", intent.first_needs(node)
                needs.write(file)
                self._nodes[node] = _Watched(file, needs, plan.settings.write_off)
                self._wiring.join(node, needs.neighbours)
            self._wiring.fit_mtus()
            inside = (self._namespaces.sockets[node].pop() for node in intent.plans)
            listeners = [listening(each, "127.0.0.1", COLLECTOR_PORT) for each in inside]
            Relay(listeners, intent.overlay.collector, say)
            self._cleanup = cleanup.pop_all()

    def entrance(self, node: str) -> list[str]:
        """What to put before a node's command."""
        inside = self._namespaces.entrances.command(node)
        return [*inside, "env", f"{NEEDS_VARIABLE}={self._nodes[node].file}"]

    def attend(self, running: Collection[str]) -> None:
        """Call this several times a second, with the nodes whose processes have not finished."""
        self._namespaces.check_held()
        now, nodes = time.monotonic(), {}
        for name, node in self._nodes.items():
            node.listen(now)
            is_up = name in running and now - node.heard < node.patience
            nodes[self._gates[name]] = self._granted(node.needs, is_up)
        if nodes == self._followed and now < self._survey_due:
            return
        try:
            self._diverting.follow(nodes)
            for needs in nodes.values():
                self._wiring.join(needs.node, needs.neighbours)
            self._wiring.fit_mtus()
        except KernelError as error:
            self._complain(str(error))  # and try again at the next survey
        self._followed = nodes
        self._survey_due = now + max(SURVEY_EVERY, (time.monotonic() - now) / SURVEY_SHARE)

    def _granted(self, needs: Needs, is_up: bool) -> Needs:
        in_reach = []
        for node in needs.in_reach if is_up else ():
            theirs = {node: needs.prefixes.get(node, ())}
            if complaint := next(captures(theirs, self._intent.ends), None):  # after `dpda apply`
                self._complain(f"{complaint}. That node is not routed to.")
            else:
                in_reach.append(node)
        return msgspec.structs.replace(needs, in_reach=tuple(in_reach))

    def _complain(self, complaint: str) -> None:
        if complaint not in self._complaints:
            self._complaints.add(complaint)
            self._say(f"error: {complaint}")

    def close(self) -> None:
        self._cleanup.close()
