"""Files as each format version wrote them. Add to `tests/stored/`, and never edit it."""

import json
import shutil
from pathlib import Path

import msgspec
import pytest

import dpda
from coordinator.storage.config import CollectorConfig
from coordinator.storage.network import Network
from coordinator.storage.records import LogRecord, Metric, RunState
from node_daemon.process.config import NodeConfig, read_record
from tests.conftest import run_dpda
from tests.formats import holds
from tests.networks import audit

VERSIONS = sorted((Path(__file__).parents[2] / "stored").glob("version-*"))
RECORDS = {
    "node.json": NodeConfig,
    "collector.json": CollectorConfig,
    "run/result.json": dpda.Result,
    "run/status.json": RunState,
    "run/control/network.json": Network,
}


@pytest.mark.parametrize("stored", VERSIONS, ids=lambda path: path.name)
class TestStored:
    @pytest.mark.parametrize("name", RECORDS)
    def test_a_record_opens_whole(self, stored, name):
        opened = msgspec.to_builtins(read_record(stored / name, RECORDS[name]))
        assert holds(opened, json.loads((stored / name).read_text()))

    @pytest.mark.parametrize(("name", "kind"), [("logs", LogRecord), ("metrics", Metric)])
    def test_every_line_opens_whole(self, stored, name, kind):
        lines = (stored / "run" / f"{name}.jsonl").read_text().splitlines()
        assert lines
        for line in lines:
            opened = msgspec.to_builtins(msgspec.json.decode(line, type=kind))
            assert holds(opened, json.loads(line))

    def test_the_commands_read_the_run(self, stored, tmp_path):
        run = shutil.copytree(stored / "run", tmp_path / "run")
        audit(dpda.load(run / "scenario.yaml"), dpda.Result.load(run))
        assert [run_dpda(name, run).returncode for name in ("status", "logs", "report")] == [0] * 3


def test_each_flow_of_a_version_1_result_is_a_class():
    result = dpda.Result.load(VERSIONS[0] / "run")
    assert result.flows["seminar"].traffic_class == "seminar"
    seminar = result.forwarding["seminar"]
    assert (seminar.destination, seminar.splits) == ("library", {"core": {"library": 1.0}})
