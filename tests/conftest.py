import contextlib
import json
import subprocess
import sys
import time

import psutil
import pytest

from dpda.scenario import dump

DPDA = [sys.executable, "-m", "dpda"]


def run_dpda(*arguments, **options):
    return subprocess.run([*DPDA, *map(str, arguments)], capture_output=True, text=True, **options)


def eventually(look, seconds=90):
    """Wait for something that real processes do."""
    deadline = time.monotonic() + seconds
    while not (found := look()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found


class LiveRun:
    """`dpda run` in the background."""

    def __init__(self, scenario, folder, options):
        self.folder = folder
        if not isinstance(scenario, str):
            folder.with_suffix(".yaml").write_text(dump(scenario))
            scenario = folder.with_suffix(".yaml")
        command = [*DPDA, "run", str(scenario), "--out", str(folder), *map(str, options)]
        self.process = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        )

    def status(self):
        with contextlib.suppress(FileNotFoundError):
            return json.loads((self.folder / "status.json").read_text())
        return {"state": None, "nodes": {}}

    def reach(self, round_):
        """Wait until every node is past a round, and give their process ids."""

        def pids():
            nodes = self.status()["nodes"]
            if nodes and all(node["round"] >= round_ for node in nodes.values()):
                return {name: node["pid"] for name, node in nodes.items()}
            assert self.process.poll() is None, self.process.communicate()
            return None

        return eventually(pids)

    def finish(self):
        _, errors = self.process.communicate(timeout=150)
        assert "Traceback" not in errors
        return self.process.returncode

    def kill(self):
        with contextlib.suppress(psutil.NoSuchProcess):
            if self.process.poll() is None:
                for child in psutil.Process(self.process.pid).children():
                    child.kill()
        self.process.kill()
        self.process.communicate()


@pytest.fixture
def start_run(tmp_path):
    runs = []

    def start(scenario, *options):
        runs.append(LiveRun(scenario, tmp_path / f"run{len(runs)}", options))
        return runs[-1]

    yield start
    for run in runs:
        run.kill()
