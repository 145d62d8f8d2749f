"""What the deployment tests share: commands, waiting, a small network and a check of results."""

import json
import os
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import pytest
from click.testing import CliRunner, Result

import dpda
from dpda.cli import cli

T = TypeVar("T")
Json = dict[str, Any]

ROOT = Path(__file__).parents[3]
DPDA = [sys.executable, "-P", "-m", "dpda"]
PATIENCE = 400  # seconds; only a broken run takes this long

# A ring, whose names clash, look like other things, or mean something to Compose and shells.
WEST, NORTH, SOUTH, EAST, SPUR = (
    "Zürich HB",
    "zurich hb",
    "$HOME \"${x:?}\" 'q'",
    "collector",
    "010",
)


def ring(north: float = 4, **hosts: str) -> Json:
    """Two flows from WEST: `far` goes by NORTH and SOUTH to EAST, and `near` ends at SPUR."""
    links = [
        (WEST, NORTH, north),
        (NORTH, EAST, 9),
        (WEST, SOUTH, 3),
        (SOUTH, EAST, 9),
        (WEST, SPUR, 2),
    ]
    utility = {"type": "log"}
    return {
        "name": "ring of 100% $x",
        "nodes": {node: {"host": host} for node, host in hosts.items()},
        "links": [{"from": a, "to": b, "capacity": capacity} for a, b, capacity in links],
        "flows": [
            {"name": "far", "source": WEST, "destination": EAST, "utility": utility},
            {"name": "near", "source": WEST, "destination": SPUR, "utility": utility},
        ],
    }


def line(nodes: int) -> Json:
    links = [{"from": f"n{n - 1}", "to": f"n{n}", "capacity": 1} for n in range(1, nodes)]
    flow = {"name": "f", "source": "n0", "destination": "n1", "utility": {"type": "log"}}
    return {"name": "line", "links": links, "flows": [flow]}


def saved(scenario: Json, path: Path) -> Path:
    path.write_text(json.dumps(scenario))
    return path


def invoke(*arguments: object) -> Result:
    """Run a dpda command in this process."""
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def deploy(*arguments: object) -> None:
    outcome = invoke("deploy", *arguments)
    assert outcome.exit_code == 0, outcome.output


def run(*command: object, check: bool = True, **options: Any) -> subprocess.CompletedProcess[str]:
    options.setdefault("timeout", PATIENCE)
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert not check or done.returncode == 0, f"{command}:\n{done.stdout}\n{done.stderr}"
    return done


def environment(**more: str) -> dict[str, str]:
    """For a process that must run this checkout's code."""
    return {**os.environ, "PYTHONPATH": str(ROOT), **more}


def wait_for(what: str, look: Callable[[], T | None], every: float = 0.2) -> T:
    deadline = time.monotonic() + PATIENCE
    while not (found := look()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(every)
    return found


class Folder:
    """A run folder, read as a user's script would read it."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def _read(self, name: str) -> Json:
        path = self.path / name
        return json.loads(path.read_bytes()) if path.exists() else {}

    @property
    def result(self) -> Json:
        return self._read("result.json")

    @property
    def status(self) -> Json:
        return self._read("status.json")

    @property
    def round(self) -> int:
        return max((node["round"] for node in self.status.get("nodes", {}).values()), default=0)

    def logs(self, *options: str) -> list[Json]:
        lines = invoke("logs", self.path, "--json", *options).stdout.splitlines()
        return list(map(json.loads, lines))

    def settled(self, status: str, **fields: object) -> Json:
        """Wait until the network is at rest, with such a result."""

        def look() -> Json | None:
            idle, result = self.status.get("state") == "idle", self.result
            return result if idle and result | fields | {"status": status} == result else None

        return wait_for(f"a {status} result with {fields}", look)

    def follow(self, *options: str) -> subprocess.Popen[str]:
        command = [*DPDA, "logs", str(self.path), "--follow", "--json", *options]
        return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment())


def assert_feasible(result: Json, scenario_path: str | Path) -> None:
    """Traffic is conserved, and no link carries more than the scenario allows."""
    scenario = dpda.load(scenario_path)
    loads: Counter[tuple[str, str]] = Counter()
    for flow in scenario.flows:
        given = result["flows"][flow.name]
        surplus = Counter({flow.source: given["rate"], flow.destination: -given["rate"]})
        for hop in given["hops"]:
            assert hop["rate"] >= 0
            assert hop["to"] in scenario.next_hops(flow)[hop["from"]]
            surplus.update({hop["from"]: -hop["rate"], hop["to"]: hop["rate"]})
            loads[hop["from"], hop["to"]] += hop["rate"]
        assert max(map(abs, surplus.values())) <= 1e-9 * given["rate"]
    for tail, head, capacity, shared in scenario.capacities():
        assert loads[tail, head] + shared * loads[head, tail] <= capacity * (1 + 1e-9)


def assert_ring_carries(result: Json, far: float, near: float = 2) -> None:
    rates = {name: flow["rate"] for name, flow in result["flows"].items()}
    assert rates == pytest.approx({"far": far, "near": near}, rel=0.01)
