"""The uplink's buffer, the matching of shares, and the run folder's bounds."""

import errno
import os

import msgspec
import pytest

import dpda
from coordinator.collecting.shares import Shares
from coordinator.storage import folder as folders
from coordinator.storage.folder import RunFolder, read_lines
from coordinator.storage.records import EventRecord, LogRecord, Metric, RatesRecord
from node_daemon.model.reports import InForce, Log, Outcome, Share, Stamped, Status
from node_daemon.process.uplink import BUFFERED_REPORTS, Reply, Uplink
from tests.networks import ladder, scenario_of
from tests.simulation import Simulation

STATUS = Status("relaxation", 1, "plan", None, [], 0)


def share(session, members, serial=1):
    outcome = Outcome(session, serial, members, "converged", True, 1.0, 1, 1, None)
    return Share(outcome, "plan", {}, {}, [], [], [], [])


def link(capacity):
    return scenario_of([("a", "b", capacity)], [("a", "b", ladder([1, 2], [1, 2]))])


def test_while_the_collector_is_away_a_node_keeps_its_share_and_counts_what_it_drops():
    uplink = Uplink(incarnation=1, heartbeat=1.0)
    first = uplink.next_batch(STATUS, 0.0)
    uplink.add(Stamped(0.0, 0, share("s", 1)))
    for number in range(BUFFERED_REPORTS + 25):
        uplink.add(Stamped(0.0, number, Log("info", "hello")))
    assert uplink.next_batch(STATUS, 1.0).serial == first.serial

    uplink.hear(Reply(collector=7, serial=first.serial))
    batch = uplink.next_batch(STATUS, 2.0)
    assert batch.status.dropped == 25
    assert batch.reports[0].report.message == "dropped 25 records while the collector was away"
    assert len(batch.reports) == 1 + BUFFERED_REPORTS + 1

    uplink.hear(Reply(collector=8, serial=batch.serial))
    assert [stamped.report for stamped in uplink.next_batch(STATUS, 3.0).reports] == [share("s", 1)]


def test_logs_crowd_out_no_rate_in_force_and_those_come_before_their_share():
    uplink, reports = Uplink(incarnation=1, heartbeat=1.0), [InForce({"f": 1.0}), share("s", 1)]
    for report in (*reports, *[Log("info", "hello")] * BUFFERED_REPORTS):
        uplink.add(Stamped(0.0, 0, report))
    assert [stamped.report for stamped in uplink.next_batch(STATUS, 0.0).reports[-2:]] == reports


def test_a_late_share_does_not_bring_back_an_older_allocation():
    shares = Shares()
    for node, session, members in ["ao3", "bo3", "an2", "bn2", "co3"]:
        shares.add(node, share(session, int(members)))
    assert [{s.outcome.session for s in group.values()} for group in shares.groups] == [{"n"}]


def test_logs_metrics_and_history_stay_bounded(tmp_path, monkeypatch):
    for limit in ("LOG_BYTES", "METRIC_BYTES", "HISTORY_BYTES"):
        monkeypatch.setattr(folders, limit, 10_000)
    folder, result = RunFolder(tmp_path), dpda.solve(link(2), engine="memory")
    folder.append_metrics([EventRecord(0.0, 0, "change", None, "kept")])
    for number in range(2000):
        folder.append_logs([LogRecord(0.0, "a", "info", number, "hello")])
        folder.append_metrics([RatesRecord(0.0, number, "a", {"f": 1.0}, {})])
    for revision in range(1, 41):
        folder.store(msgspec.structs.replace(result, revision=revision), "scenario")

    assert sum(path.stat().st_size for path in tmp_path.rglob("*.*")) < 45_000
    metrics = list(read_lines(folder.metrics, Metric))
    assert (metrics[0].message, metrics[1].round) == ("kept", 0)
    assert metrics[-1].round >= 1998
    kept = [dpda.Result.load(entry).revision for entry in sorted(folder.history.iterdir())]
    assert (kept[0], kept[-1]) == (1, 39)


def test_a_full_disk_leaves_the_earlier_result_whole_until_there_is_room(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    network = Simulation(link(2), tmp_path)
    network.settle()
    before = {
        path: path.read_bytes() for path in (tmp_path / "result.json", tmp_path / "scenario.yaml")
    }
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        network.apply(link(1))
        network.wait(10)
    assert {path: path.read_bytes() for path in before} == before
    assert not list(tmp_path.glob(".*.tmp"))
    network.settle()
    assert [result.rates["f0"] for result in network.published()] == [2, 1]


def test_a_line_cut_short_by_a_crash_is_skipped(tmp_path):
    folder = RunFolder(tmp_path)
    folder.append_logs([LogRecord(0.0, "a", "info", 1, "whole")])
    with folder.logs.open("ab") as file:
        file.write(b'{"time": 1')
    assert [record.message for record in read_lines(folder.logs, LogRecord)] == ["whole"]


def test_a_run_never_overwrites_another(tmp_path):
    dpda.solve(link(2), engine="memory", out=tmp_path)
    with pytest.raises(dpda.InputError, match="already holds a run"):
        dpda.solve(link(1), engine="memory", out=tmp_path)
    assert dpda.Result.load(tmp_path).rates == {"f0": 2}
