"""Files as each format version wrote them. Add to `tests/stored/`, and never edit it."""

import json
import shutil
from pathlib import Path

import msgspec
import pytest

import dpda
from coordinator.deploy.bundle import Bundle
from coordinator.deploy.origin import Origin
from coordinator.storage.config import CollectorConfig
from coordinator.storage.folder import RunFolder
from coordinator.storage.keys import make_keyrings
from coordinator.storage.network import Network
from coordinator.storage.records import LogRecord, Metric, RunState
from dpda.report.run import Run
from node_daemon.process.config import NodeConfig, read_record
from tests.conftest import run_dpda
from tests.formats import holds
from tests.networks import audit

STORED = Path(__file__).parents[2] / "stored"
VERSIONS = sorted(STORED.glob("version-*"))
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
        audit(Run(RunFolder(run)).scenario, dpda.Result.load(run))
        assert [run_dpda(name, run).returncode for name in ("status", "logs", "report")] == [0] * 3


def test_a_version_2_deployment_is_known_by_the_digest_that_it_stored():
    _, keyring = make_keyrings({"a": ""})
    assert Origin.of(VERSIONS[1] / "collector.json", keyring).network == "b66d41c5493ca43d"


@pytest.mark.parametrize("stored", sorted(STORED.rglob("bundle.json")))
def test_a_bundle_opens_whole(stored):
    assert holds(msgspec.to_builtins(read_record(stored, Bundle)), json.loads(stored.read_text()))


def test_each_flow_of_a_version_1_result_is_a_class():
    result = dpda.Result.load(VERSIONS[0] / "run")
    assert result.flows["seminar"].traffic_class == "seminar"
    seminar = result.forwarding["seminar"]
    assert (seminar.destination, seminar.splits) == ("library", {"core": {"library": 1.0}})
