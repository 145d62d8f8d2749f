"""A bundle as version 1 wrote it, run as real processes. Only its keys are made here."""

import json
import random
import shutil
from pathlib import Path

import pytest

from coordinator.storage.keys import make_keyrings, write_keyring
from tests.coordinator.deploy.machines import Started
from tests.coordinator.deploy.support import ROOT, Folder, assert_feasible, invoke, saved, wait_for

STORED = ROOT / "tests" / "stored" / "version-1" / "bundle"


@pytest.fixture
def bundle(tmp_path: Path) -> Path:
    bundle = shutil.copytree(STORED, tmp_path / "here")
    loopback = f"127.{random.randint(1, 250)}.{random.randint(1, 250)}.1"  # so the ports are free
    for config in (bundle / "collector.json", *bundle.glob("nodes/*.json")):
        config.write_text(config.read_text().replace("127.0.0.1", loopback))
    keyrings, collector = make_keyrings({"a": "bc", "b": "ac", "c": "ab"})
    write_keyring(bundle / "collector.keys", collector)
    for node, keyring in keyrings.items():
        write_keyring(bundle / "nodes" / f"{node}.keys", keyring)
    origin = bundle / "unfinished-run" / "control" / "origin.json"
    saved(json.loads(origin.read_text()) | {"collector": collector.collector}, origin)
    return bundle


def rates(result: dict) -> dict[str, float]:
    return {name: flow["rate"] for name, flow in result["flows"].items()}


def test_its_unfinished_run_is_picked_up_and_can_be_changed(bundle: Path, tmp_path: Path) -> None:
    folder = Folder(shutil.copytree(bundle / "unfinished-run", bundle / "runs" / "hosts"))
    stored = folder.result, folder.status
    scenario = (folder.path / "scenario.yaml").read_text().replace("routing: ecmp\n", "")
    changed = tmp_path / "changed.yaml"
    with Started(bundle) as started:
        wait_for("a new result", lambda: folder.result != stored[0] and folder.status != stored[1])
        assert "picking up the unfinished run" in started.output
        result = folder.settled("converged", revision=2)
        assert rates(result) == pytest.approx(rates(stored[0]), rel=0.01)

        changed.write_text(scenario.replace("links:", "links:\n  - {from: a, to: z, capacity: 1}"))
        refused = invoke("apply", changed, "--run", folder.path)
        assert refused.exit_code == 2
        assert "not applied: it needs a new node: z. A deployment" in refused.stderr

        changed.write_text(scenario.replace("capacity: 2", "capacity: 5"))
        result = json.loads(invoke("apply", changed, "--run", folder.path, "--json").stdout)
        assert (result["revision"], result["routing"]) == (3, "ecmp")
        assert rates(result) == pytest.approx({"film": 4, "copy": 3}, rel=0.01)
        assert_feasible(result, changed)
        invoke("stop", folder.path)
        assert started.wait() == 0


@pytest.mark.deploy
def test_it_runs_from_the_start(bundle: Path) -> None:
    folder = Folder(bundle / "runs" / "hosts")
    with Started(bundle) as started:
        result = folder.settled("converged", revision=1)
        assert rates(result) == pytest.approx({"film": 2, "copy": 4}, rel=0.01)
        invoke("stop", folder.path)
        assert started.wait() == 0
