"""What collecting and serving add to the cost of a round.

All times are processor time, which a busy machine disturbs less than the clock. A viewer polls the
live page as its script does, and scrapes `/metrics`.

On the memory engine two processes solve the same scenario side by side. One keeps its run folder
and is viewed; the other drops every report but the answer, and has no server. Node processes
cannot run without a collector, so there all of the collector's time is set against all of theirs.
"""

import contextlib
import http.client
import multiprocessing
import os
import tempfile
import time
from collections.abc import Iterable
from concurrent.futures import Future, ProcessPoolExecutor, wait
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import psutil

from benchmarks.common import print_table
from coordinator.collecting.collector import Collector
from coordinator.engines.memory import MemoryEngine
from coordinator.engines.run_loop import supervise
from coordinator.storage.folder import RunFolder
from coordinator.storage.network import Network
from coordinator.storage.records import RunState
from dpda.report.parts import PARTS
from dpda.report.server import serving
from dpda.running.local import EngineName, RunOptions, run_network
from dpda.running.plans import settings_for, split
from dpda.scenario import load
from node_daemon.model.reports import Share, Stamped, Status

POLL_EVERY = 1.0  # seconds
POLLS_PER_SCRAPE = 5
CASES: tuple[tuple[str, EngineName], ...] = (
    ("paper", "memory"),
    ("abilene", "memory"),
    ("geant", "memory"),
    ("abilene", "processes"),
)


class Figures(NamedTuple):
    scenario: str
    engine: EngineName
    bare_ms: float
    """A round, with nothing collected or served."""
    watched_ms: float
    """A round, collected and viewed."""
    ratio: float
    first_view_seconds: float
    """To make the page and lay out the network, once in a run however many look."""
    polls: int


class _Cost(NamedTuple):
    round_seconds: float
    first_view_seconds: float = 0.0


def measure(cases: Iterable[tuple[str, EngineName]] = CASES, repeats: int = 3) -> list[Figures]:
    """For each case, the repeat with the median ratio."""
    return [_measure_case(scenario, engine, repeats) for scenario, engine in cases]


def _measure_case(scenario: str, engine: EngineName, repeats: int) -> Figures:
    pairs = sorted((_pair(scenario, engine) for _ in range(repeats)), key=attrgetter("ratio"))
    return pairs[len(pairs) // 2]


def _pair(name: str, engine: EngineName) -> Figures:
    scenario = load(name)
    network = split(scenario, settings_for(scenario))
    spawning = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(2, spawning) as pool:
        folder = RunFolder(Path(scratch, "watched"))
        if engine == "processes":
            both = pool.submit(_as_processes, network, folder)
            polls = _view(folder, both)
            bare, watched = both.result()
        else:
            without = pool.submit(_bare, network, RunFolder(Path(scratch, "bare")))
            viewed = pool.submit(_watched, network, folder)
            polls = _view(folder, viewed)
            bare, watched = without.result(), viewed.result()
    bare_ms, watched_ms = 1e3 * bare.round_seconds, 1e3 * watched.round_seconds
    ratio = watched_ms / bare_ms
    return Figures(name, engine, bare_ms, watched_ms, ratio, watched.first_view_seconds, polls)


class _AnswerOnly(Collector):
    def receive(self, node: str, status: Status, reports: Iterable[Stamped], now: float) -> None:
        super().receive(node, status, [s for s in reports if isinstance(s.report, Share)], now)


def _share_a_core() -> None:
    """Taking turns on one core, both sides meet the same noise. That doubles the polls a round."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def _bare(network: Network, folder: RunFolder) -> _Cost:
    _share_a_core()
    collector = _AnswerOnly(network, folder, 0.0)
    engine = MemoryEngine(collector)
    began = time.process_time()
    while not collector.ended:
        engine.step()
    return _Cost(_per_round(began, collector))


def _watched(network: Network, folder: RunFolder) -> _Cost:
    _share_a_core()
    with folder.claimed(), serving(folder, "127.0.0.1:0") as url:
        collector = Collector(network, folder, 0.0, url=url)
        engine = MemoryEngine(collector)
        first_view = _first_view(url)
        began = time.process_time()
        supervise(collector, engine)
        return _Cost(_per_round(began, collector), first_view)


def _per_round(began: float, collector: Collector) -> float:
    assert collector.result
    return (time.process_time() - began) / collector.result.rounds


def _as_processes(network: Network, folder: RunFolder) -> tuple[_Cost, _Cost]:
    """Between the first and the last look at which every node is at work."""
    samples: list[tuple[int, float, float]] = []  # the round, the nodes' time, the collector's
    first_views: list[float] = []

    def sample(_: Collector, state: RunState) -> None:
        nodes = state.nodes.values()
        if state.url and not first_views:
            first_views.append(_first_view(state.url))
        elif all(node.state in ("relaxation", "recovery") for node in nodes):
            with contextlib.suppress(psutil.NoSuchProcess):
                theirs = sum(sum(psutil.Process(node.pid).cpu_times()[:2]) for node in nodes)
                samples.append((max(node.round for node in nodes), theirs, time.process_time()))

    run_network(network, folder.path, RunOptions("processes", report=False), sample)
    rounds, nodes, collector = (b - a for a, b in zip(samples[0], samples[-1], strict=True))
    return _Cost(nodes / rounds), _Cost((nodes + collector) / rounds, first_views[0])


def _first_view(url: str) -> float:
    began = time.process_time()
    for path in ("/", "/data/allocation", "/metrics"):
        _get(url, path, {})
    return time.process_time() - began


def _view(folder: RunFolder, run: Future[Any]) -> int:
    """Poll until the run is over, and say how often."""
    polls = 0
    versions: dict[str, str] = {}
    while not wait([run], POLL_EVERY).done:
        if folder.status.exists() and (url := folder.read_state().url):
            with contextlib.suppress(ConnectionError):  # the run has just ended
                for name in PARTS:
                    _get(url, f"/data/{name}", versions)
                if polls % POLLS_PER_SCRAPE == 0:
                    _get(url, "/metrics", versions)
                polls += 1
    return polls


def _get(url: str, path: str, versions: dict[str, str]) -> None:
    with contextlib.closing(http.client.HTTPConnection(urlsplit(url).netloc)) as connection:
        connection.request("GET", path, headers={"If-None-Match": versions.get(path, "")})
        response = connection.getresponse()
        response.read()
        if response.status not in (200, 304):
            raise RuntimeError(f"{url}: {path}: {response.status} {response.reason}")
        versions[path] = response.getheader("ETag", "")


def main() -> None:
    def cells(row: Figures) -> tuple[object, ...]:
        figures = row.bare_ms, row.watched_ms, row.ratio, row.first_view_seconds
        return row.scenario, row.engine, *(f"{figure:.2f}" for figure in figures), row.polls

    header = "bare round (ms)", "watched (ms)", "ratio", "first view (s)", "polls"
    print_table(("scenario", "engine", *header), map(cells, measure()))


if __name__ == "__main__":
    main()
