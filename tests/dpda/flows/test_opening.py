"""Flows opened at the nodes of a real network: a - b - c, whose narrow link carries 8 Gbit/s."""

import csv
import itertools
import json
import os
import signal
import subprocess
import threading
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import pytest
from click.testing import CliRunner

import dpda
from coordinator.storage.folder import RunFolder
from dpda.cli import cli
from dpda.cli.display import exit_status
from dpda.flows.client import NodeSocket
from dpda.running.steering import apply
from dpda.scenario.validation import validate
from tests.conftest import DPDA, LiveRun, eventually
from tests.dpda.flows.support import LADDER, answered, curl, result_with, sockets


def line(narrow=8, flows=()):
    links = [{"from": "a", "to": "b", "capacity": 20}, {"from": "b", "to": "c", "capacity": narrow}]
    data = {"unit": "Gbit/s", "links": links, "utilities": {"mine": LADDER}, "flows": list(flows)}
    return validate(data | {"nodes": {"c": {"prefixes": ["10.7.0.0/24"]}}}, "line")


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    # So deep that no client could connect to the sockets by their own paths.
    run = LiveRun(line(), tmp_path_factory.mktemp("deep" * 25) / "run", ["--keep-running"])
    try:
        run.sockets = sockets(run.folder)
        yield run
        RunFolder(run.folder).stop()
        assert run.finish() == 0
        assert not any(map(os.path.exists, run.sockets.values()))
    finally:
        run.kill()


@pytest.fixture
def run(network):
    """With no flow open."""
    yield network
    for socket in network.sockets.values():
        for answer in curl(socket, "GET", "/flows")[1]:
            curl(socket, "DELETE", f"/flows/{answer['name']}")


def invoke(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def test_a_flow_gets_its_rate_and_shows_wherever_flows_do(run, tmp_path):
    assert answered(run.sockets["a"], "t%20v", destination="c", headroom=1.5)["rate"] == 4.5
    result = result_with(run.folder, ["a/t v"])
    assert (result.utility, result.upper_bound) == (3, pytest.approx(3, rel=1e-2))
    assert [(hop.head, hop.rate) for hop in result.flows["a/t v"].hops] == [("b", 4.5), ("c", 4.5)]

    state = eventually(lambda: run.status()["opened"] and run.status())
    assert state["opened"]["a/t v"]["rate"] == 4.5
    assert "a/t v" in invoke("status", run.folder).stdout
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    metrics = direct.open(state["url"] + "metrics").read().decode()
    assert 'dpda_flow_utility{flow="a/t v"} 3.0' in metrics
    assert 'dpda_opened_flows{node="a",state="allocated"} 1.0' in metrics
    (drawn,) = json.load(direct.open(state["url"] + "data/allocation"))["flows"]
    assert (drawn["name"], drawn["rate"]) == ("a/t v", 4.5)
    invoke("report", run.folder, "--csv", "--out", tmp_path)
    (row,) = csv.DictReader((tmp_path / "flows.csv").read_text().splitlines())
    assert (row["flow"], row["source"], row["max_rate"]) == ("a/t v", "a", "4.5")

    assert curl(run.sockets["a"], "DELETE", "/flows/t%20v")[0] == 200
    assert curl(run.sockets["a"], "GET", "/flows/t%20v")[0] == 404
    assert result_with(run.folder, []).utility == 0


def test_a_flow_that_is_opened_again_or_changed_is_answered_again(run):
    node = NodeSocket(run.sockets["a"])
    for keys in ({}, {}, {"weight": 2}, {"destination": "b"}):
        node.put("f", {"destination": "c", "utility": LADDER})
        if not keys:
            node.delete("f")
        assert answered(run.sockets["a"], "f", **{"destination": "c"} | keys)["rate"] == 3


def test_apply_leaves_opened_flows_alone(run):
    answered(run.sockets["a"], "f", destination="c")
    # The scenario's flow has the name that the opened one would have.
    theirs = {"name": "a/f", "source": "b", "destination": "a", "utility": "mine"}
    result = apply(line(2, [theirs]), RunFolder(run.folder))
    assert (result.rates, list(result.opened)) == ({"a/f": 3, "a/f'": 1}, ["a/f'"])
    assert curl(run.sockets["a"], "GET", "/flows/f")[1]["rate"] == 1
    assert apply(line(), RunFolder(run.folder)).rates == {"a/f": 3}


def test_a_held_flow_that_ties_with_a_new_one_is_refused_until_that_goes(run):
    theirs = {"name": "theirs", "source": "a", "destination": "c", "utility": "mine"}
    with dpda.open_flow(run.folder, "a", "c", "mine", match={"destination_port": 80}) as flow:
        assert flow.wait(60) and flow.rate == 3
        apply(line(flows=[theirs | {"match": {"source_port": 9}}]), RunFolder(run.folder))
        try:
            assert flow.wait(60)
            assert (flow.state, flow.rate, "theirs" in flow.answer.reason) == ("refused", 0, True)
        finally:
            apply(line(), RunFolder(run.folder))
        assert flow.wait(60)
        assert (flow.state, flow.rate) == ("allocated", 3)


def test_a_guarantee_that_cannot_be_met_is_refused_and_disturbs_no_other(run):
    first = answered(run.sockets["a"], "first", destination="c", min_rate=6, max_rate=6)
    other = answered(run.sockets["b"], "other", destination="c")
    late = answered(run.sockets["b"], "late", destination="c", min_rate=3, weight=100)
    assert (late["state"], late["rate"]) == ("refused", 0)
    result = result_with(run.folder, ["a/first", "b/other", "b/late"])
    assert (result.refused_flows, result.infeasibility) == (["b/late"], None)
    assert result.utility == 5 <= result.upper_bound
    assert curl(run.sockets["a"], "GET", "/flows/first")[1] == first
    assert curl(run.sockets["b"], "GET", "/flows/other")[1] == other

    curl(run.sockets["a"], "DELETE", "/flows/first")
    _, late = curl(run.sockets["b"], "GET", f"/flows/late?after={late['revision']}&wait=60")
    assert (late["state"], late["rate"]) == ("allocated", 3)


def test_a_node_knows_the_others_and_their_prefixes(run):
    status, said = curl(
        run.sockets["a"], "PUT", "/flows/f", {"destination": "z", "utility": LADDER}
    )
    assert (status, "unknown node 'z'" in said["error"]) == (400, True)
    answered(run.sockets["a"], "viewer", match={"destination": "10.7.0.12"})
    assert result_with(run.folder, ["a/viewer"]).opened["a/viewer"].destination == "c"


def test_apply_returns_under_steady_churn(run):
    node, done = NodeSocket(run.sockets["a"]), threading.Event()

    def churn():
        for number in itertools.takewhile(lambda _: not done.wait(0.004), itertools.count()):
            node.put(str(number), {"destination": "c", "utility": LADDER, "lease": 0.1})

    with ThreadPoolExecutor() as pool:
        churning = pool.submit(churn)
        try:
            revision = eventually(lambda: run.status()["churning"] and run.status()["revision"])
            result = apply(line(1), RunFolder(run.folder), timeout=60)
        finally:
            done.set()
    churning.result()
    assert (result.revision, exit_status(result)) == (revision + 1, 0)
    assert sum(result.rates.values()) <= 1 and result.utility <= result.upper_bound
    apply(line(), RunFolder(run.folder))


def test_open_flow_takes_presets_and_units_and_outlives_its_lease(run):
    with dpda.open_flow(
        run.folder, "a", "c", "video-hd", max_rate="4 Mbit/s", lease="1.5s"
    ) as flow:
        assert flow.wait(60)
        assert (flow.state, flow.rate, flow.unit) == ("allocated", 0.003, "Gbit/s")
        answered(run.sockets["a"], "dead", destination="b", lease=2)
        assert curl(run.sockets["a"], "GET", "/flows/dead?wait=60")[0] == 404
        assert curl(run.sockets["a"], "GET", f"/flows/{flow.name}")[1]["revision"] == flow.revision
    assert curl(run.sockets["a"], "GET", "/flows") == (200, [])
    assert list(flow) == []


def test_a_restarted_node_gets_its_flows_back(run):
    with dpda.open_flow(run.sockets["a"], destination="c", utility=LADDER, name="f") as flow:
        assert next(iter(flow)).rate == 3
        os.kill(run.status()["nodes"]["a"]["pid"], signal.SIGKILL)
        eventually(lambda: flow.state == "pending")
        assert flow.wait(60)
        assert (flow.rate, curl(run.sockets["a"], "GET", "/flows/f")[1]["rate"]) == (3, 3)


def test_flows_need_no_collector_which_then_catches_up(run):
    run.process.send_signal(signal.SIGSTOP)
    try:
        answered(run.sockets["a"], "brief", destination="c")
        curl(run.sockets["a"], "DELETE", "/flows/brief")
        assert answered(run.sockets["c"], "back", destination="a")["rate"] == 3
    finally:
        run.process.send_signal(signal.SIGCONT)
    assert result_with(run.folder, ["c/back"]).utility == 3


def test_dpda_flow_prints_each_rate_and_ends_its_flow(run):
    command = [*DPDA, "flow", run.folder, "a", "c", "--utility", "mine"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "3 Gbit/s allocated\n"
            answered(run.sockets["b"], "rival", destination="c", min_rate=7)
            assert process.stdout.readline() == "1 Gbit/s allocated\n"
        finally:
            process.terminate()
    assert (process.returncode, curl(run.sockets["a"], "GET", "/flows")[1]) == (0, [])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["z", "c"], "unknown node 'z'"),
        (["a", "a"], "is also the source"),
        (["a", "c", "--utility", "video-hdd"], "did you mean 'video-hd'?"),
        (["a", "c", "--utility", "{type: log, scale: -1 Mbps}"], "utility.scale: must be above 0"),
        (["a", "c", "--min-rate", "3 furlongs"], "min_rate: unknown unit"),
        (["a", "c", "--match", "{dscp: 99}"], "match.dscp"),
    ],
)
def test_dpda_flow_says_what_is_wrong(run, arguments, words):
    done = invoke("flow", run.folder, *arguments)
    assert (done.exit_code, words in done.stderr) == (2, True), done.stderr
