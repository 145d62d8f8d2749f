"""Scenarios for these tests, and ways to run them."""

import contextlib
import http.client
import json
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple, TypeVar
from urllib.parse import urlsplit

from click.testing import CliRunner, Result

from coordinator.collecting.collector import Collector
from coordinator.engines.memory import MemoryEngine
from coordinator.storage.folder import RunFolder
from dpda.cli import cli
from dpda.running.local import conclude
from dpda.running.plans import settings_for, split
from dpda.scenario import load

T = TypeVar("T")

MARKUP = "</script><b>x"
FORMULA = "=1+1"
# Rich's markup, matplotlib's, the quoting of JSON and Prometheus, and an HTML comment.
MIXED = '[b]$x^$"\\<!--&lt;'
PLOTLY = "<i>%{y}</i>"
FLOWS = (PLOTLY, "@sum", "__proto__", "_$a$")

HOSTILE = {
    "name": "<u>$data</u>",
    "links": [
        {"from": MARKUP, "to": FORMULA, "capacity": 4},
        {"from": MARKUP, "to": MIXED, "capacity": 3},
        {"from": FORMULA, "to": "z", "capacity": 9},
        {"from": MIXED, "to": "z", "capacity": 9},
    ],
    "flows": [
        {"name": name, "source": source, "destination": destination, "utility": {"type": "log"}}
        for name, (source, destination) in zip(
            FLOWS, [(MARKUP, "z"), (FORMULA, "z"), ("z", MIXED), (MIXED, MARKUP)], strict=True
        )
    ],
}


def diamond(upper: float = 4, min_rate: float = 0) -> dict:
    """`wide` fills both ways round, a-b-d and a-c-d, and `short` goes back over one link."""
    log = {"type": "log"}
    return {
        "name": "diamond",
        "links": [
            {"from": "a", "to": "b", "capacity": 20},
            {"from": "a", "to": "c", "capacity": 20},
            {"from": "b", "to": "d", "capacity": upper},
            {"from": "c", "to": "d", "capacity": 2},
        ],
        "flows": [
            {
                "name": "wide",
                "source": "a",
                "destination": "d",
                "utility": log,
                "min_rate": min_rate,
            },
            {"name": "short", "source": "b", "destination": "a", "utility": log, "max_rate": 1},
        ],
    }


def written(scenario: dict, path: Path) -> Path:
    path.write_text(json.dumps(scenario))
    return path


def dpda(*arguments: object) -> Result:
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def run(scenario: dict | str, out: Path, *options: object) -> Result:
    source = scenario if isinstance(scenario, str) else written(scenario, out.with_suffix(".json"))
    return dpda("run", source, "--engine", "memory", "--out", out, *options)


def run_and_lose(scenario: dict, out: Path, node: str) -> RunFolder:
    """A run whose `node` dies for good after the first result."""
    loaded = load(written(scenario, out.with_suffix(".json")))
    network = split(loaded, settings_for(loaded, recovery_rounds=0))
    collector = Collector(network, RunFolder(out), 0.0, keep_running=True)
    engine = MemoryEngine(collector)
    engine.run_until(5)
    engine.crash(node)
    engine.run_until(60)
    collector.flush()
    conclude(collector, report=True)
    return collector.folder


def without_hops(folder: RunFolder, out: Path) -> RunFolder:
    """The run's result as `--no-hops` would have stored it."""
    record = json.loads(folder.result.read_text())
    for flow in record["flows"].values():
        flow["hops"] = None
    shutil.copy(folder.scenario, out)
    written(record, out / folder.result.name)
    return RunFolder(out)


def eventually(condition: Callable[[], T]) -> T:
    deadline = time.monotonic() + 90
    while not (found := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return found


@contextlib.contextmanager
def kept_running(scenario: dict, out: Path) -> Iterator[str]:
    """`dpda run --keep-running` with its first result stored. Gives the live page's URL."""
    source, folder = written(scenario, out.with_suffix(".json")), RunFolder(out)
    arguments = ["run", source, "--engine", "memory", "--keep-running", "--out", out]
    with subprocess.Popen([sys.executable, "-m", "dpda", *arguments]) as process:
        try:
            eventually(lambda: folder.status.exists() and folder.read_state().state == "idle")
            yield json.loads(dpda("status", out, "--json").stdout)["url"]
        finally:
            process.kill()


class Reply(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    text: str


def request(url: str, path: str, method: str = "GET", **headers: str) -> Reply:
    with contextlib.closing(http.client.HTTPConnection(urlsplit(url).netloc)) as connection:
        connection.request(
            method, path, headers={k.replace("_", "-"): v for k, v in headers.items()}
        )
        response = connection.getresponse()
        return Reply(response.status, response.headers, response.read().decode())


def embedded(report: Path) -> dict:
    """The data in a report."""
    opening = '<script id="data" type="application/json">'
    return json.loads(report.read_text().partition(opening)[2].partition("</script>")[0])
