"""How the time and memory of checking a scenario grow with its flows."""

import random
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path
from typing import NamedTuple

import networkx as nx

from benchmarks.common import print_table
from dpda.scenario import Scenario, dump, load


class Figures(NamedTuple):
    nodes: int
    flows: int
    file_megabytes: float
    load_seconds: float
    """Processor time to read and validate the file."""
    load_megabytes: float
    """The most memory that this allocates."""
    check_seconds: float
    """Elapsed time of `dpda check`, with the interpreter's start."""


def backbone(nodes: int, flows: int) -> Scenario:
    """A sparse network, with a ladder of its own for every flow."""
    chance = random.Random(0)
    graph = nx.connected_watts_strogatz_graph(nodes, 4, 0.1, seed=0)
    nx.set_edge_attributes(graph, 1000, "capacity")

    def flow() -> dict[str, object]:
        source, destination = chance.sample(range(nodes), 2)
        rates = [round(rung * size, 3) for size in [chance.uniform(1, 5)] for rung in (1, 3, 6)]
        utility = {"type": "ladder", "rates": rates, "values": [4, 9, 14]}
        return {"source": source, "destination": destination, "utility": utility}

    return Scenario.from_networkx(graph, [flow() for _ in range(flows)])


def measure(
    sizes: tuple[tuple[int, int], ...] = ((150, 3_000), (150, 30_000), (2_000, 100_000)),
) -> list[Figures]:
    """`sizes` are numbers of nodes and of flows."""
    with tempfile.TemporaryDirectory() as folder:
        return [_measure_one(Path(folder, "backbone.yaml"), *size) for size in sizes]


def _measure_one(path: Path, nodes: int, flows: int) -> Figures:
    path.write_text(dump(backbone(nodes, flows)), encoding="utf-8")

    start = time.process_time()
    load(path)
    load_seconds = time.process_time() - start

    tracemalloc.start()  # in a second reading, since tracing slows it
    load(path)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()

    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "dpda", "check", path], check=True, capture_output=True)
    check_seconds = time.perf_counter() - start
    return Figures(nodes, flows, path.stat().st_size / 1e6, load_seconds, peak / 1e6, check_seconds)


def main() -> None:
    small, large, *_ = rows = measure()
    print_table(
        ("nodes", "flows", "file (MB)", "reading (s)", "reading (MB)", "`dpda check` (s)"),
        ((nodes, flows, *(f"{figure:.2f}" for figure in rest)) for nodes, flows, *rest in rows),
    )
    print(
        f"{large.flows / small.flows:g} times the flows: "
        f"{large.load_seconds / small.load_seconds:.1f} times the time, "
        f"{large.load_megabytes / small.load_megabytes:.1f} times the memory\n"
    )


if __name__ == "__main__":
    main()
