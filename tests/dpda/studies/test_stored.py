"""Studies' records, and a scenario with a timeline, as each format version wrote them."""

import json
import shutil
from pathlib import Path

import msgspec
import pytest

import dpda
from tests.dpda.scenario import helpers
from tests.dpda.studies.cases import rows
from tests.formats import holds

ROOT = Path(__file__).parents[3]
VERSIONS = sorted(ROOT.glob("tests/stored/studies-*"))


@pytest.mark.parametrize(
    "stored", sorted(ROOT.glob("tests/stored/timed-*")), ids=lambda path: path.name
)
def test_a_timed_replay_opens_whole_and_its_report_is_written_again(stored, tmp_path):
    replay = dpda.Replay.load(stored)
    assert holds(replay.to_dict(), json.loads((stored / "replay.json").read_text()))
    lines = map(json.loads, (stored / "rates.jsonl").read_text().splitlines())
    assert [msgspec.structs.asdict(line) for line in replay.rates] == list(lines)
    assert dpda.load(stored / "scenario.yaml").timeline[-1].at == replay.duration
    folder = shutil.copytree(stored, tmp_path / "run")
    assert helpers.dpda("report", folder).exit_code == 0
    assert len(rows(folder / "replay.csv")) == len(replay.samples)


@pytest.mark.parametrize("stored", VERSIONS, ids=lambda path: path.name)
class TestStored:
    @pytest.mark.parametrize("kind", [dpda.Replay, dpda.WhatIf])
    def test_a_record_opens_whole(self, stored, kind):
        written = json.loads((stored / f"{kind.stem}.json").read_text())
        assert holds(kind.load(stored).to_dict(), written)

    def test_the_timeline_has_the_steps_that_were_replayed(self, stored):
        moments = dpda.load(stored / "scenario.yaml").over_time()
        replayed = [(step.name, step.flows) for step in dpda.Replay.load(stored).steps]
        assert [(name, len(moment.flows)) for name, moment in moments] == replayed

    def test_the_report_is_written_again(self, stored, tmp_path):
        folder = shutil.copytree(stored, tmp_path / "run")
        assert helpers.dpda("report", folder).exit_code == 0
        assert [len(rows(folder / name)) for name in ("replay.csv", "whatif.csv")] == [5, 4]
