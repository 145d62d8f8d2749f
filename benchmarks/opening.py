"""Flows opened at the nodes of abilene, as processes: the wait for a rate, and steady churn."""

import contextlib
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

import dpda
from benchmarks.common import case, print_table
from coordinator.storage.folder import RunFolder
from dpda.flows.client import NodeSocket
from dpda.running.steering import apply
from dpda.scenario import Flow
from dpda.scenario.presets import preset

SCENARIO, UTILITY = "abilene", "video-hd"
ARRIVALS, STAY, MINUTES = 20, 5.0, 5  # flows a second, the seconds for which each stays, how long
LOST_AFTER = 30.0  # seconds without an answer


class Running:
    def __init__(self, folder: RunFolder) -> None:
        self.folder, self.scenario, self._chance = folder, case(SCENARIO), random.Random(0)
        self.rest()
        self._nodes = folder.current_state().nodes
        self._utility = preset(UTILITY, self.scenario.unit).model_dump()

    def rest(self) -> None:
        time.sleep(1.5)  # for the status to show the last change
        while not (self.folder.status.exists() and self.folder.read_state().state == "idle"):
            time.sleep(0.1)

    def ends(self) -> list[str]:
        return self._chance.sample(sorted(self._nodes), 2)

    def visit(self, name: str, ends: Sequence[str], stay: float = 0.0) -> float | None:
        """Open a flow and end it. Gives its wait for a rate, or None if it was lost."""
        node, began = NodeSocket(self._nodes[ends[0]].socket or ""), time.monotonic()
        with contextlib.suppress(dpda.InputError, dpda.RunError):
            answer = node.put(name, {"destination": ends[1], "utility": self._utility})
            while answer.state == "pending" and time.monotonic() - began < LOST_AFTER:
                answer = node.get(name, answer.revision, LOST_AFTER)
            waited = time.monotonic() - began
            time.sleep(max(stay - waited, 0))
            node.delete(name)
            return waited if answer.state == "allocated" else None
        return None

    def applied(self) -> float:
        """The wait of a flow that goes through the collector, in a new scenario."""
        source, destination = self.ends()
        flow = Flow(name="new", source=source, destination=destination, utility=UTILITY)
        changed = self.scenario.model_copy(update={"flows": (*self.scenario.flows, flow)})
        began = time.monotonic()
        apply(changed, self.folder)
        waited = time.monotonic() - began
        apply(self.scenario, self.folder)
        return waited

    def sizes(self) -> Sequence[str]:
        """In MB: the mean node, the largest, and the run folder."""
        held = [psutil.Process(node.pid).memory_info().rss / 1e6 for node in self._nodes.values()]
        stored = 0
        for path in self.folder.path.rglob("*"):
            with contextlib.suppress(FileNotFoundError):
                stored += path.stat().st_size
        return [f"{size:.1f}" for size in (statistics.fmean(held), max(held), stored / 1e6)]

    def left_open(self) -> int:
        at_nodes = sum(len(NodeSocket(node.socket or "").flows()) for node in self._nodes.values())
        return at_nodes + len(dpda.Result.load(self.folder.result).opened)


@contextlib.contextmanager
def running() -> Iterator[Running]:
    with tempfile.TemporaryDirectory() as path:
        command = [sys.executable, "-m", "dpda", "run", SCENARIO, "--keep-running", "--out", path]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
            try:
                yield Running(RunFolder(Path(path)))
            finally:
                run.terminate()


def wait_row(how: str, waits: Sequence[float | None]) -> Sequence[object]:
    known = [wait for wait in waits if wait is not None]
    figures = (f"{statistics.median(known):.2f}", f"{max(known):.2f}") if known else (None, None)
    return how, len(waits), len(waits) - len(known), *figures


WAIT_HEADER = "a new flow", "flows", "lost", "median wait (s)", "longest (s)"


def waits() -> None:
    with running() as network:
        at_rest, busy = [], []
        for number in range(9):
            at_rest.append(network.visit(f"first {number}", network.ends()))
            for later in range(4):
                time.sleep(0.2 * later)
                busy.append(network.visit(f"later {number}.{later}", network.ends()))
            network.rest()
        rows = [
            wait_row("`PUT`, nodes at rest", at_rest),
            wait_row("`PUT`, just after another change", busy),
            wait_row("`dpda apply`, until its result", [network.applied() for _ in range(3)]),
        ]
    print_table(WAIT_HEADER, rows)


def churn(minutes: int = MINUTES) -> None:
    with running() as network, ThreadPoolExecutor(int(ARRIVALS * LOST_AFTER)) as pool:
        sizes, visits, began = [(0, *network.sizes())], [], time.monotonic()
        for number in range(1, 60 * minutes * ARRIVALS + 1):
            time.sleep(max(began + number / ARRIVALS - time.monotonic(), 0))
            visits.append(pool.submit(network.visit, str(number), network.ends(), STAY))
            if number % (60 * ARRIVALS) == 0:
                sizes.append((len(sizes), *network.sizes()))
        row = wait_row(f"`PUT`, {ARRIVALS} a second", [visit.result() for visit in visits])
        network.rest()
        print_table((*WAIT_HEADER, "left open"), [(*row, network.left_open())])
    print_table(("minute", "mean node (MB)", "largest node (MB)", "run folder (MB)"), sizes)


def main() -> None:
    waits()
    churn()


if __name__ == "__main__":
    main()
