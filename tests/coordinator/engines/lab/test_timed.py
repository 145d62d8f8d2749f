"""A timed replay on nodes that carry packets."""

import json

import pytest

import dpda
from tests.conftest import eventually
from tests.coordinator.engines.lab.support import (
    BACK,
    EAST,
    NORTH,
    WEST,
    WIDE,
    Network,
    diamond,
    ladder,
)

pytestmark = pytest.mark.lab


def test_flows_get_ports_and_wires_go_while_the_timeline_plays(kernel, tmp_path):
    new = {"source": NORTH, "destination": WEST, "utility": ladder(1)}
    steps = [
        {"at": 0.5, "flows": {"new": new, BACK: None}},
        {"at": 1, "links": [{"from": NORTH, "to": EAST, "capacity": 0}]},
        {"at": 3600},
    ]
    path, network = tmp_path / "evening.json", Network(tmp_path / "run")
    path.write_text(json.dumps(diamond() | {"timeline": steps}))

    def wires():
        shown = network.dpda("exec", network.folder, NORTH, "--", "ip", "-o", "link").stdout
        return sum(line.split()[1].startswith("to") for line in shown.splitlines())

    def in_force():
        return {line.flow: line.rate for line in dpda.Replay.load(network.folder).rates}

    with network.start("replay", path, "--engine", "lab", "--out", network.folder) as process:
        try:
            eventually((network.folder / "replay.json").exists)
            eventually(lambda: wires() == 1)
            flows = network.status["flows"]
            eventually(lambda: (in_force().get("new"), in_force()[WIDE]) == (1, 1))
        finally:
            process.terminate()
        assert "Traceback" not in process.communicate()[1]
    assert (flows["new"]["port"] > 0, BACK in flows) == (True, False)
    record = dpda.Replay.load(network.folder)
    assert (record.status, record.made, record.wait.answered) == ("interrupted", 3, 1)
    assert record.samples[-1].utility == 30
