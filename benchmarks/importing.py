"""How the time of an import grows with its flows, and how soon a faulty file is refused."""

import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from unittest import mock

import networkx as nx

from benchmarks.common import print_table
from dpda.importers import Options, gravity, import_scenario
from dpda.scenario import limits

SIZES = (2_000, 4_000, 8_000)
SHAPES: dict[str, Callable[[int], nx.Graph]] = {
    "small world": lambda nodes: nx.connected_watts_strogatz_graph(nodes, 4, 0.1, seed=0),
    "scale-free": lambda nodes: nx.barabasi_albert_graph(nodes, 2, seed=0),
    "tree": lambda nodes: nx.random_labeled_tree(nodes, seed=0),
}


def make_up(path: Path, graph: nx.Graph) -> tuple[float, int, float]:
    """The processor time of an import, with the number and the sum of its made-up demands."""
    rows = (f"n{a},n{b},{(100, 400, 1000)[(a + b) % 3]}\n" for a, b in graph.edges)
    path.write_text("from,to,capacity\n" + "".join(rows))
    start = time.process_time()
    imported = import_scenario(str(path), Options())
    imported.text()
    flows = imported.scenario.flows
    return time.process_time() - start, len(flows), sum(flow.max_rate or 0 for flow in flows)


def growth(path: Path) -> Iterator[tuple[object, ...]]:
    first = None
    for nodes in SIZES:
        seconds, flows, _ = make_up(path, SHAPES["small world"](nodes))
        first = first or seconds / flows
        yield f"{nodes:,}", f"{flows:,}", f"{seconds:.1f}", f"{seconds / flows / first:.2f}"


def estimates(path: Path, nodes: int = 1_200) -> Iterator[tuple[object, ...]]:
    for name, shape in SHAPES.items():
        seconds, _, estimated = make_up(path, shape(nodes))
        with mock.patch.object(gravity, "EXACT_UP_TO", nodes**2):
            exact_seconds, _, exact = make_up(path, shape(nodes))
        yield name, f"{seconds / exact_seconds:.2f}", f"{estimated / exact:.2f}"


def faulty_files() -> Iterator[tuple[str, str, bool]]:
    """A description, the text, and whether it holds demands."""

    def pairs(number: int) -> Iterator[tuple[int, int]]:
        return ((n % 1000, (n + 1 + n // 1000) % 1000) for n in range(number))

    def gml(links: int) -> str:
        nodes = (f'node [ id {n} label "n{n}" ]\n' for n in range(1000))
        edges = (f"edge [ source {a} target {b} capacity 10 ]\n" for a, b in pairs(links))
        return "graph [\n" + "".join([*nodes, *edges])

    def rows(number: int) -> str:
        return "".join(f"n{a},n{b},{a}.5\n" for a, b in pairs(number))

    edges = (f'<edge source="{a}" target="{b}"/>\n' for a, b in pairs(limits.LINKS + 1))
    names = [f"n{n}" for n in range(501)]
    matrix = [",".join(["", *names]), *(name + ",2.5" * len(names) for name in names)]
    yield "an empty file", "", False
    yield "CSV, a link too many", "from,to,capacity\n" + rows(limits.LINKS + 1), False
    yield "GraphML, a link too many", f"<graphml><graph>{''.join(edges)}</graph></graphml>", False
    yield "GML, a link too many", gml(limits.LINKS + 1) + "]", False
    yield "GML at the limit, cut short", gml(limits.LINKS), False
    unknown = "edge [ source 0 target 1000 ] ]"
    yield "GML at the limit, an unknown node last", gml(limits.LINKS - 1) + unknown, False
    yield "CSV, a demand too many", "from,to,demand\n" + rows(limits.FLOWS + 1), True
    yield "a matrix of 501 nodes", "\n".join(matrix), True


def refusals(path: Path) -> Iterator[tuple[object, ...]]:
    ring = path.with_name("ring.csv")
    ring.write_text("".join(f"n{n},n{(n + 1) % 1000},10\n" for n in range(1000)))
    first = None
    for name, text, holds_demands in faulty_files():
        path.write_text(text)
        files = [ring, "--demands", path] if holds_demands else [path]
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        command = [sys.executable, "-m", "dpda", "import", *map(str, files)]
        if subprocess.run(command, capture_output=True).returncode != 2:
            raise RuntimeError(f"{name} was not refused")
        seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
        first = first or seconds
        yield name, f"{len(text) / 1e6:.1f}", f"{seconds:.1f}", f"{seconds / first:.1f}"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "network")
        print_table(("nodes", "flows", "import (s)", "time a flow, ÷ the first"), growth(path))
        header = ("1,200 nodes", "time, estimated ÷ exact", "demand, estimated ÷ exact")
        print_table(header, estimates(path))
        print_table(("refused", "file (MB)", "time (s)", "÷ an empty file"), refusals(path))


if __name__ == "__main__":
    main()
