"""This checkout beside commit 1c75c80, which kept state for each flow. Each node is a process."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import case_path, print_table

COMMIT = "1c75c80"
CHECKOUT = Path(__file__).parents[1]


class Figures(NamedTuple):
    seconds: float
    whole_seconds: float
    rounds: int
    megabytes: float
    utility: float


def unpack(folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", COMMIT], cwd=CHECKOUT, capture_output=True)
    if archive.returncode:
        sys.exit(f"needs a clone that has commit {COMMIT}: {archive.stderr.decode().strip()}")
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
    return folder


def measure(code: Path, scenario: str) -> Figures:
    """`dpda run` with its defaults, where the command and its nodes import from `code`."""
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-P", "-m", "dpda", "run", scenario, "--json", "--out", out]
        environment = {**os.environ, "PYTHONPATH": str(code)}
        start = time.perf_counter()
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        elapsed = time.perf_counter() - start
    if done.returncode:
        sys.exit(f"the run from {code} ended with status {done.returncode}:\n{done.stderr}")
    run = json.loads(done.stdout)
    return Figures(run["seconds"], elapsed, run["rounds"], run["bytes_sent"] / 1e6, run["utility"])


def rows(name: str, released: Path) -> Iterator[Sequence[object]]:
    before, now = (measure(code, case_path(name)) for code in (released, CHECKOUT))
    for label, figures in ((COMMIT, before), ("this checkout", now)):
        yield name, label, *map(format, figures, (".1f", ".1f", "d", ".1f", ".6g"))
    yield name, "ratio", *(f"{new / old:.3f}" for new, old in zip(now, before, strict=True))


def main(names: Sequence[str] = ()) -> None:
    times = "seconds", "with start and report"
    header = "scenario", "code", *times, "rounds", "MB sent", "true utility"
    with tempfile.TemporaryDirectory() as folder:
        released = unpack(Path(folder))
        print_table(header, (row for name in names or ["tata"] for row in rows(name, released)))


if __name__ == "__main__":
    main(sys.argv[1:])
