"""A large topology with 100,000 made-up flows, on the memory engine: time, memory and proof."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import dpda
from benchmarks.common import print_table, shown

IMPORT = "--default-capacity", "10G", "--flows", "100000", "--seed", "1"
RUN = "--engine", "memory", "--tol", "0.01", "--recovery-rounds", "0", "--no-hops", "--web", "off"


def main(topology: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        scenario, out = Path(folder, "scenario.yaml"), Path(folder, "run")
        command = sys.executable, "-m", "dpda"
        quietly = subprocess.DEVNULL
        subprocess.run(
            [*command, "import", topology, *IMPORT, "-o", scenario], stdout=quietly, check=True
        )
        before, began = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        subprocess.run([*command, "run", scenario, *RUN, "--out", out], stdout=quietly, check=True)
        elapsed, after = time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN)
        result = dpda.Result.load(out)
    busy = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    header = "relaxation rounds", "all rounds", "proved within", "minutes", "processor minutes"
    times = f"{elapsed / 60:.1f}", f"{busy / 60:.1f}"
    row = result.relaxation_rounds, result.rounds, shown(result.gap, ".2%"), *times
    print_table((*header, "peak memory (GB)"), [(*row, f"{after.ru_maxrss / 1e6:.1f}")])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python -m benchmarks.scale TOPOLOGY, such as the Topology Zoo's Kdl.gml")
    main(sys.argv[1])
