"""The `memory` engine: every node's core in this process, on a simulated clock.

The clock moves only when no message is ready, so delays and time-outs cost no real time and a
seed replays a run exactly. Faults are injected by calling the methods below.
"""

import heapq
import itertools
import math
import time
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass

from coordinator.collecting.collector import Collector
from node_daemon.core.node import Node
from node_daemon.model.plan import Plan
from node_daemon.model.reports import Stamped
from node_daemon.process.impairment import Impairer
from node_daemon.solve.memory import Memory

SLICE = 0.05  # real seconds of work between looks at the run folder

Message = tuple[str, str, bytes]  # receiver, sender, data


@dataclass
class _Process:
    node: Node
    impairer: Impairer
    held: list[Message] | None = None  # while paused


class _Stopwatch:
    """Apart from the engine, so that the collector does not keep all the nodes alive."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self._began = time.perf_counter()

    def read(self) -> float:
        return time.perf_counter() - self._began


class MemoryEngine:
    def __init__(self, collector: Collector, memories: Mapping[str, Memory] | None = None) -> None:
        self.now = 0.0
        self._memories = dict(memories or {})
        self._collector = collector
        self._processes: dict[str, _Process] = {}
        self._blocked: set[tuple[str, str]] = set()
        self._ready: deque[Message] = deque()
        self._delayed: list[tuple[float, int, Message]] = []
        self._serials = itertools.count()
        self._next_tick = 0.0
        self._started: set[str] = set()
        self._stopwatch = _Stopwatch()  # from when a node last started, or got a plan
        collector.stopwatch = self._stopwatch.read
        self._start_new_nodes()

    def branch(self, collector: Collector) -> "MemoryEngine":
        """Another engine, whose nodes carry on from what these remember."""
        return MemoryEngine(collector, {n: p.node.memory() for n, p in self._processes.items()})

    # Faults.

    def start(self, name: str) -> None:
        """Start a node, or start it again with no memory."""
        plan = self._collector.network.plans[name]
        self._started.add(name)
        self._stopwatch.reset()
        node = Node(plan, next(self._serials), self.now, self._memories.pop(name, None))
        self._processes[name] = _Process(node, Impairer(plan))
        self._drain(name)

    def crash(self, name: str) -> None:
        self._processes.pop(name, None)

    def pause(self, name: str) -> None:
        if (process := self._processes.get(name)) and process.held is None:
            process.held = []

    def resume(self, name: str) -> None:
        if (process := self._processes.get(name)) and process.held is not None:
            self._ready.extend(process.held)
            process.held, self._next_tick = None, self.now

    def block(self, sender: str, receiver: str) -> None:
        self._blocked.add((sender, receiver))

    def unblock(self, sender: str, receiver: str) -> None:
        self._blocked.discard((sender, receiver))

    # Running.

    def step(self) -> None:
        """Work for a moment of real time."""
        self._deliver_plans()
        if self._collector.idle and self._collector.next_step_at == math.inf:
            time.sleep(0 if self._collector.ended else SLICE)
            return
        stop = time.perf_counter() + SLICE
        while time.perf_counter() < stop and self._advance(math.inf, until_idle=True):
            pass
        # The clock stands still while nodes work, so a long step of recovery would look stalled.
        if working := next((n for n, p in self._processes.items() if p.held is None), None):
            self._report(working)

    def run_until(self, moment: float) -> None:
        """Simulate up to `moment`, or to the end of the run."""
        self._deliver_plans()
        while not self._collector.ended and self._advance(moment):
            pass

    def close(self) -> None:
        for name in self._processes:
            self._report(name)

    def _advance(self, limit: float, until_idle: bool = False) -> bool:
        """Do the next thing, if there is one before `limit`."""
        if self._ready:
            self._deliver(self._ready.popleft())
            return True
        arrival = self._delayed[0][0] if self._delayed else math.inf
        self.now = max(self.now, min(arrival, self._next_tick, limit))
        if arrival <= self.now:
            self._deliver(heapq.heappop(self._delayed)[2])
        elif self._next_tick <= self.now:
            self._tick()
            return not (until_idle and self._collector.idle)
        else:
            return False
        return True

    def _deliver(self, message: Message) -> None:
        receiver, sender, data = message
        process = self._processes.get(receiver)
        if process is None or (sender, receiver) in self._blocked:
            return
        if process.held is not None:
            process.held.append(message)
            return
        node = process.node
        node.receive(sender, data, self.now)
        if node.outgoing or node.reports:
            self._drain(receiver)

    def _tick(self) -> None:
        self._next_tick = self.now + self._collector.network.settings.heartbeat
        for name, process in self._processes.items():
            if process.held is None:
                if process.node.deadline <= self.now:
                    process.node.tick(self.now)
                    self._report(name)
                self._drain(name)
        self._collector.tick(self.now)
        self._deliver_plans()
        step_at, settings = self._collector.next_step_at, self._collector.network.settings
        if self.now + settings.write_off < step_at < math.inf and self._collector.nodes_are_quiet:
            self._next_tick = step_at  # only heartbeats would fill the time until then
        self._next_tick = min(self._next_tick, step_at)

    def _start_new_nodes(self) -> None:
        for name in self._collector.network.plans:
            if name not in self._started:
                self.start(name)

    def _deliver_plans(self) -> None:
        self._start_new_nodes()
        for name, process in self._processes.items():
            plan: Plan | None = self._collector.plan_owed(name)
            if plan and process.held is None:
                if plan.links != process.node.plan.links:  # or each change would repeat the draws
                    process.impairer = Impairer(plan)
                process.node.replan(plan, self.now)
                self._stopwatch.reset()
                self._drain(name)
                self._report(name)

    def _drain(self, name: str) -> None:
        process = self._processes[name]
        node = process.node
        if node.outgoing:
            for neighbour, data in node.outgoing:
                for delay in process.impairer.delays(neighbour):
                    if delay:
                        entry = self.now + delay, next(self._serials), (neighbour, name, data)
                        heapq.heappush(self._delayed, entry)
                    else:
                        self._ready.append((neighbour, name, data))
            node.outgoing.clear()
        self._next_tick = min(self._next_tick, node.deadline)
        if node.reports:
            self._report(name)

    def _report(self, name: str) -> None:
        node = self._processes[name].node
        reports = [Stamped(time.time(), round_, report) for round_, report in node.reports]
        node.reports.clear()
        self._collector.receive(name, node.status(), reports, self.now)
