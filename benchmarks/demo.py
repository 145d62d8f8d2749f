"""`make demo` in a fresh checkout with nothing downloaded yet, by uv and by pip alone."""

import os
import resource
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import print_table

CHECKOUT = Path(__file__).parents[1]
WITH_PIP = "INSTALL=.venv/bin/pip install --quiet --no-compile"


class Figures(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float  # of the virtual environment


def measure(*settings: str) -> Figures:
    fresh = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    with tempfile.TemporaryDirectory() as folder:
        archive, checkout = Path(folder, "source.tar"), Path(folder, "checkout")
        subprocess.run(["git", "archive", "-o", archive, "HEAD"], cwd=CHECKOUT, check=True)
        checkout.mkdir()
        subprocess.run(["tar", "-xf", archive], cwd=checkout, check=True)
        began, used = time.perf_counter(), _processor_seconds()
        subprocess.run(
            ["make", "demo", *settings],
            cwd=checkout,
            env={**fresh, "PIP_NO_CACHE_DIR": "1"},
            capture_output=True,
            check=True,
        )
        seconds, used = time.perf_counter() - began, _processor_seconds() - used
        size = sum(path.lstat().st_size for path in (checkout / ".venv").rglob("*"))
    return Figures(seconds, used, size / 1e6)


def _processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> None:
    # uv goes first, so that any cache on the way favours the other.
    uv, pip = measure(), measure(WITH_PIP)
    print_table(
        ("installer", "seconds", "processor seconds", "installed (MB)"),
        [
            ("pip", *(f"{figure:.0f}" for figure in pip)),
            ("uv", *(f"{figure:.0f}" for figure in uv)),
            ("ratio", *(f"{a / b:.2f}" for a, b in zip(uv, pip, strict=True))),
        ],
    )


if __name__ == "__main__":
    main()
