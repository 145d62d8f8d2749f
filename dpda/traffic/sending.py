"""Sending test traffic across a network, with an agent at each node."""

import contextlib
import subprocess
import time
from collections.abc import Mapping
from typing import Literal

import msgspec

from coordinator.storage.network import Network
from dpda.errors import RunError
from dpda.traffic import agent
from dpda.traffic.agent import Tally, Window
from dpda.traffic.endpoints import Job, Stream
from dpda.traffic.routers import Routers
from node_daemon.model.plan import Flow
from node_daemon.process.kernel.queues import MTU

WARM_UP = {"udp": 1.0, "tcp": 3.0}  # seconds before counting: queues fill, and TCP settles
WAKE_UP = 6.0  # seconds more, for flows with measured demand to get their rates
# A slow flow gets small packets, so that one more or less does not show in its rate.
PACKETS_A_SECOND, SMALLEST_PACKET = 100, 32


def sendable(network: Network) -> dict[str, Flow]:
    """The flows whose packets are those to their ports, in the scenario's order."""
    flows = {flow.name: flow for plan in network.plans.values() for flow in plan.flows}
    return {name: flows[name] for name in network.flows if flows[name].match is None}


class Sending(contextlib.AbstractContextManager["Sending"]):
    """On entering, each flow starts to send what `offers` gives it, in the scenario's unit."""

    def __init__(
        self,
        routers: Routers,
        offers: Mapping[str, float],
        seconds: float,
        protocol: Literal["udp", "tcp"] = "udp",
        unmanaged: bool = False,
    ) -> None:
        self._routers, self._seconds, self._warm_up = routers, seconds, WARM_UP[protocol]
        self._agents: dict[str, subprocess.Popen[bytes]] = {}
        book, plans = routers.book, routers.network.plans
        self._jobs = {node: Job(protocol, unmanaged, [], []) for node in plans}
        for source, plan in plans.items():
            for flow in plan.flows:
                if flow.destination and (rate := offers.get(flow.name, 0) * book.bits_per_unit):
                    packet = min(max(round(rate / 8 / PACKETS_A_SECOND), SMALLEST_PACKET), MTU)
                    if flow.demand == "measured" and not unmanaged:
                        self._warm_up = WARM_UP[protocol] + WAKE_UP
                    port = book.ports[flow.name]
                    stream = Stream(book.address(flow.destination), port, rate, packet)
                    self._jobs[source].streams.append(stream)
                    self._jobs[flow.destination].ports.append(port)

    def __enter__(self) -> "Sending":
        with contextlib.ExitStack() as cleanup:
            cleanup.push(self)
            for node in filter(self._routers.is_up, self._jobs):
                self._agents[node] = subprocess.Popen(
                    self._routers.python(node, agent.__name__),
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.PIPE,
                    env=self._routers.environment,
                    process_group=0,  # Ctrl-C is for us
                )
            for node in self._agents:
                self._tell(node, self._jobs[node])
            for node in self._agents:
                self._hear(node)
            opens = time.time() + self._warm_up
            self.window = Window(opens, opens + self._seconds)
            for node in self._agents:
                self._tell(node, self.window)
            cleanup.pop_all()
        return self

    def tallies(self) -> dict[str, Tally]:
        """By node. It waits for the window to close."""
        return {node: msgspec.json.decode(self._hear(node), type=Tally) for node in self._agents}

    def __exit__(self, *_: object) -> None:
        for process in self._agents.values():
            assert process.stdin
            with contextlib.suppress(BrokenPipeError):
                process.stdin.close()
        for process in self._agents.values():
            with process:  # closes its pipes, and waits for it
                pass

    def _tell(self, node: str, message: Job | Window) -> None:
        pipe = self._agents[node].stdin
        assert pipe
        with contextlib.suppress(BrokenPipeError):  # `_hear` will say why
            pipe.write(msgspec.json.encode(message) + b"\n")
            pipe.flush()

    def _hear(self, node: str) -> bytes:
        process = self._agents[node]
        assert process.stdout and process.stderr
        if line := process.stdout.readline():
            return line
        said = process.stderr.read().decode(errors="replace").strip().rpartition("\n")[2]
        raise RunError(f"the test traffic at {node!r} stopped: {said or 'the run has ended'}")
