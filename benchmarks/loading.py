"""What reading and writing a scenario cost, and how soon one past a limit is refused."""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import networkx as nx

from benchmarks.common import print_table
from dpda.scenario import Scenario, dump, limits, load

COSTS = "reading (s)", "reading (MB)", "writing (s)", "`dpda check` (s)"


class Figures(NamedTuple):
    nodes: int
    flows: int
    file_megabytes: float
    load_seconds: float
    """Processor time to read and validate the file."""
    load_megabytes: float
    """The most memory that this allocates."""
    dump_seconds: float
    """Processor time to write it."""
    check_seconds: float
    """Processor time of `dpda check`, with the interpreter's start."""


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
    scenario = backbone(nodes, flows)
    start = time.process_time()
    path.write_text(dump(scenario), encoding="utf-8")
    dump_seconds = time.process_time() - start
    del scenario

    start = time.process_time()
    load(path)
    load_seconds = time.process_time() - start

    tracemalloc.start()  # in a second reading, since tracing slows it
    load(path)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()

    check_seconds, said = _check(path)
    if said:
        raise RuntimeError(said)
    size = path.stat().st_size / 1e6
    return Figures(nodes, flows, size, load_seconds, peak / 1e6, dump_seconds, check_seconds)


def _check(path: Path) -> tuple[float, str]:
    """The processor time of `dpda check`, and its errors."""
    before = os.times()
    command = [sys.executable, "-m", "dpda", "check", str(path)]
    done = subprocess.run(command, capture_output=True, text=True)
    after = os.times()
    spent = after.children_user + after.children_system
    return spent - before.children_user - before.children_system, done.stderr


def oversized() -> Iterator[tuple[str, str]]:
    """Scenarios that pass a limit, each with what it has too many of."""
    ladder = {"type": "ladder", "rates": [1.5, 3, 6], "values": [4, 9, 14]}
    flow: dict[str, object] = {"name": "f", "source": "n0", "destination": "n1", "utility": ladder}

    def links(number: int, nodes: int) -> list[dict[str, object]]:
        ends = ((n % nodes, (n + 1 + n // nodes) % nodes) for n in range(number))
        return [{"from": f"n{tail}", "to": f"n{head}", "capacity": 1000} for tail, head in ends]

    def as_yaml(**sections: list[dict[str, object]]) -> str:
        lines = [
            line
            for section, entries in sections.items()
            for line in (f"{section}:", *(f"  - {json.dumps(entry)}" for entry in entries))
        ]
        return "\n".join(lines).replace('"', "")

    flows = [flow | {"name": f"f{n}"} for n in range(limits.FLOWS + 1)]
    step: dict[str, object] = {"flows": {f"f{n}": {"max_rate": 3} for n in range(20)}}
    rungs = list(range(1, 10**6))
    huge = flow | {"utility": ladder | {"rates": rungs, "values": rungs}}
    yield "flows", as_yaml(links=links(3, 3), flows=flows)
    yield "flows, in JSON", json.dumps({"links": links(3, 3), "flows": flows})
    yield "links", as_yaml(flows=flows[:-1], links=links(limits.LINKS + 1, 1000))
    yield "nodes", as_yaml(flows=flows[:-1], links=links(limits.LINKS, limits.NODES + 1))
    yield (
        "steps",
        as_yaml(links=links(3, 3), flows=flows[:20], timeline=[step] * (limits.STEPS + 1)),
    )
    yield "rungs (a million)", as_yaml(links=links(3, 3), flows=[huge])
    yield "bytes", "#" * (limits.FILE_BYTES + 1)


def refusals() -> Iterator[tuple[str, str, str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "oversized.yaml")
        path.write_text(dump(backbone(5, 1)), encoding="utf-8")
        least, _ = _check(path)
        for what, text in oversized():
            path.write_text(text, encoding="utf-8")
            seconds, said = _check(path)
            if "limit" not in said:
                raise RuntimeError(f"too many {what} were not refused: {said}")
            yield what, f"{len(text) / 1e6:.1f}", f"{seconds:.2f}", f"{seconds / least:.1f}"


def main() -> None:
    small, large, *_ = rows = measure()
    print_table(
        ("nodes", "flows", "file (MB)", *COSTS),
        ((nodes, flows, *(f"{figure:.2f}" for figure in rest)) for nodes, flows, *rest in rows),
    )
    print(
        f"{large.flows / small.flows:g} times the flows: "
        f"{large.load_seconds / small.load_seconds:.1f} times the time, "
        f"{large.load_megabytes / small.load_megabytes:.1f} times the memory\n"
    )
    print_table(
        ("too many", "file (MB)", "refused in (s)", "times a tiny file's check"), refusals()
    )


if __name__ == "__main__":
    main()
