"""The live server and its metrics, over real sockets."""

import json
import shutil
import socket
import threading
from collections.abc import Iterator
from urllib.parse import urlsplit

import pytest
from prometheus_client.parser import text_string_to_metric_families

from coordinator.storage.folder import RunFolder
from coordinator.storage.records import LogRecord
from coordinator.storage.result import Result
from dpda.report import site
from dpda.report.log_tail import TAIL_BYTES, log_tail
from dpda.report.server import serving
from tests.dpda.report import runs
from tests.dpda.report.runs import FORMULA, MARKUP, MIXED, request


@pytest.fixture
def folder(hostile, tmp_path) -> RunFolder:
    return RunFolder(shutil.copytree(hostile.path, tmp_path / "copy"))


@pytest.fixture
def url(folder) -> Iterator[str]:
    with serving(folder, "127.0.0.1:0") as served:
        yield served


def test_metrics_follow_the_conventions_and_keep_names_as_text(url, folder):
    result, reply = Result.load(folder.result), request(url, "/metrics")
    assert reply.headers["Content-Type"].startswith("text/plain; version=0.0.4")
    families = list(text_string_to_metric_families(reply.text))
    assert len({family.name for family in families}) == len(families)
    values = {}
    for family in families:
        assert family.name.startswith("dpda_") and family.documentation
        for sample in family.samples:
            assert sample.name.endswith("_total") == (family.type == "counter")
            values[sample.name, *sample.labels.values()] = sample.value

    assert values["dpda_utility",] == result.utility
    assert values["dpda_run_state", "converged"] == 1
    assert values["dpda_link_capacity_bytes_per_second", MARKUP, FORMULA] == 4e6 / 8
    for name, rate in result.rates.items():
        assert values["dpda_flow_rate_bytes_per_second", name] == pytest.approx(rate * 1e6 / 8)
    for node in (MARKUP, FORMULA, MIXED):
        assert values["dpda_node_up", node] == 1
        assert values["dpda_node_rounds_total", node] > 0


def test_before_the_first_result_there_is_a_network_and_no_utility(url, folder):
    folder.result.unlink()
    allocation = json.loads(request(url, "/data/allocation").text)
    assert (allocation["totals"], len(allocation["nodes"])) == (None, 4)
    metrics = request(url, "/metrics").text
    assert "dpda_node_up{" in metrics and "dpda_utility" not in metrics


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:8470", 200),
        ("127.0.0.1", 200),
        ("[::1]:1", 200),
        ("rebound.example", 403),
        ("127.0.0.1.example:80", 403),
        ("[", 403),
        ("", 403),
    ],
)
def test_on_loopback_only_local_names_are_answered(url, host, status):
    assert request(url, "/data/state", Host=host).status == status


def test_on_every_interface_any_name_is_answered(folder):
    with serving(folder, "0.0.0.0:0") as url:
        assert urlsplit(url).hostname == "127.0.0.1"
        assert request(url, "/metrics", Host="collector:8470").status == 200


def test_behind_a_port_on_loopback_public_names_are_refused(folder):
    with serving(folder, "0.0.0.0:0", published_at="http://127.0.0.1:8470/") as url:
        for host in ("localhost:8470", "127.0.0.1:8470", "collector:8470"):
            assert request(url, "/metrics", Host=host).status == 200
        assert request(url, "/metrics", Host="rebound.example:8470").status == 403


def test_it_is_read_only_and_serves_no_files(url, folder):
    def contents() -> dict:
        return {path: path.read_bytes() for path in folder.path.rglob("*") if path.is_file()}

    before = contents()
    for method in ("POST", "PUT", "PATCH", "DELETE"):
        assert request(url, "/data/state", method).status == 405
    for path in ("/result.json", "/control/network.json", "/data/../scenario.yaml", "/data/"):
        assert request(url, path).status == 404
    head = request(url, "/", "HEAD")
    assert (head.status, head.text) == (200, "")
    assert contents() == before


def test_a_part_is_sent_again_only_once_it_has_changed(url, folder):
    version = request(url, "/data/allocation").headers["ETag"]
    assert request(url, "/data/allocation", If_None_Match=version).status == 304
    folder.result.write_text(folder.result.read_text().replace('"converged"', '"degraded"'))
    reply = request(url, "/data/allocation", If_None_Match=version)
    assert json.loads(reply.text)["totals"]["status"] == "degraded"


def test_a_damaged_file_is_named_and_the_server_lives_on(url, folder):
    folder.result.write_text("{")
    reply = request(url, "/data/allocation")
    assert reply.status == 503 and "result.json" in reply.text
    assert request(url, "/data/state").status == 200


def test_a_costly_answer_rests_however_often_it_is_asked_for(tmp_path, monkeypatch):
    clock, made = [0.0], []

    class Time:
        monotonic = thread_time = staticmethod(lambda: clock[0])

    def make() -> bytes:
        clock[0] += 0.1
        made.append(clock[0])
        return b""

    monkeypatch.setattr(site, "time", Time)
    source = tmp_path / "growing"
    kept = site.Kept(make, [source], rests=True)
    for size in range(1000):
        source.write_bytes(b"x" * size)
        kept.get()
        clock[0] += 0.1
    assert len(made) > 1
    assert 0.1 * len(made) / clock[0] < 0.025


def test_a_stalled_client_holds_up_neither_others_nor_the_end(folder):
    with socket.socket() as stalled:
        with serving(folder, "127.0.0.1:0") as url:
            stalled.connect(("127.0.0.1", urlsplit(url).port))
            stalled.sendall(b"GET / HT")
            assert request(url, "/data/state").status == 200
        assert "live page" not in [thread.name for thread in threading.enumerate()]
        stalled.setblocking(False)
        with pytest.raises(BlockingIOError):  # still open: the server did not wait it out
            stalled.recv(1)


def test_the_log_tail_is_bounded_and_spans_a_rotation(tmp_path):
    folder = RunFolder(tmp_path)
    records = [LogRecord(float(n), "a", "info", n, "x" * 100) for n in range(5000)]
    folder.append_logs(records[:-10])
    folder.logs.rename(folder.older_logs)
    folder.append_logs(records[-10:])
    with folder.logs.open("ab") as file:
        file.write(b'{"time": 1')
    tail = log_tail(folder)
    assert 100 < len(tail) < TAIL_BYTES / 100
    assert tail == records[-len(tail) :]


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("8080", "expected HOST:PORT"),
        ("", "expected HOST:PORT"),
        ("127.0.0.1:http", "expected HOST:PORT"),
        ("127.0.0.1:70000", "ports end at 65535"),
        ("127.0.0.1:{busy}", "already in use"),
    ],
)
def test_a_bad_address_is_refused_before_any_node_starts(tmp_path, address, cause):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        address = address.format(busy=busy.getsockname()[1])
        outcome = runs.dpda("run", "campus", "--out", tmp_path / "run", "--web", address)
    assert outcome.exit_code == 2
    assert repr(address) in outcome.stderr and cause in outcome.stderr
    assert not (tmp_path / "run").exists()
