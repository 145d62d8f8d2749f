"""`dpda stream` beside real nodes, with curl as the viewers. Each has an address on loopback."""

import json
import os
import signal
import subprocess
from typing import NamedTuple

import pytest
from click.testing import CliRunner

from dpda.cli import cli
from dpda.flows.client import NodeSocket
from tests.conftest import LiveRun, eventually, run_dpda
from tests.dpda.video.support import streaming
from tests.needs import require_program
from tests.networks import scenario_of

ANN, BOB, STRANGER = "127.7.0.11", "127.7.0.12", "127.8.0.1"


class Reply(NamedTuple):
    status: int
    body: str


def fetch(master, name, viewer=ANN, *options):
    command = [require_program("curl", "curl"), "-s", "--noproxy", "*", "--path-as-is", *options]
    command += ["--interface", viewer, "-w", "%{http_code}", master.replace("master.m3u8", name)]
    printed = subprocess.run(command, capture_output=True, text=True).stdout
    return Reply(int(printed[-3:]), printed[:-3])


@pytest.fixture(scope="module")
def nodes(tmp_path_factory):
    """3.3 Mbit/s has room for the top rung with its headers, and then for nothing else."""
    scenario = scenario_of(
        [("origin", "home", 3.3)], [], nodes={"home": {"prefixes": ["127.7.0.0/24"]}}
    )
    run = LiveRun(scenario, tmp_path_factory.mktemp("stream") / "run", ["--keep-running"])
    try:
        eventually(lambda: run.status()["state"] == "idle")
        yield json.loads(run_dpda("status", run.folder, "--json").stdout)["nodes"]
    finally:
        run.kill()


@pytest.fixture
def origin(nodes):
    return NodeSocket(nodes["origin"]["socket"])


def rates(origin):
    return sorted(flow.rate for flow in origin.flows() if flow.state != "pending")


def test_each_viewer_gets_the_rung_in_force_and_one_who_leaves_frees_it(folder, nodes, origin):
    def segment(viewer):
        return fetch(url, "v2/part%201.ts", viewer).body

    with streaming(folder, origin.path, "--idle", 2) as url:
        os.kill(nodes["home"]["pid"], signal.SIGSTOP)  # so no answer can come
        try:
            assert [segment(ANN), segment(ANN)] == ["rung 0, segment 1"] * 2
        finally:
            os.kill(nodes["home"]["pid"], signal.SIGCONT)
        eventually(lambda: segment(ANN) == "rung 2, segment 1")
        assert rates(origin) == [3.24]
        assert fetch(url, "v0/part%202.ts", ANN, "--range", "3-") == (200, "rung 2, segment 2")
        eventually(lambda: {segment(ANN), segment(BOB)} == {"rung 1, segment 1"})
        eventually(lambda: segment(BOB) == "rung 2, segment 1")
        assert rates(origin) == [3.24]
    assert origin.flows() == []


def test_an_ipv6_listener_serves_ipv4_viewers_too(folder, origin):
    with streaming(folder, origin.path, listen="[::ffff:127.0.0.1]:0") as url:
        url = url.replace("[::ffff:127.0.0.1]", "127.0.0.1")
        eventually(lambda: fetch(url, "v0/part%201.ts").body == "rung 2, segment 1")


def test_a_viewer_without_a_rate_gets_503_until_there_is_room(folder, origin):
    voice = {"destination": "home", "utility": {"type": "log"}, "min_rate": 3}
    origin.put("guaranteed", voice)
    eventually(lambda: rates(origin))
    with streaming(folder, origin.path, "--values", "1,2,3") as url:
        eventually(lambda: fetch(url, "master.m3u8").status == 503)
        for _ in range(3):
            reply = fetch(url, "v2/part%200.ts", ANN, "--include")
            assert reply.status == 503 and "no room" in reply.body and "Retry-After" in reply.body
        assert len(origin.flows()) == 1  # a flow at rate 0 would stop the 503 itself
        origin.delete("guaranteed")
        eventually(lambda: fetch(url, "v2/part%200.ts").body == "rung 2, segment 0")
        reply = fetch(url, "master.m3u8", STRANGER)
        assert reply.status == 503 and STRANGER in reply.body


def test_only_the_folder_is_served_and_hanging_up_is_leaving(folder, origin):
    (folder.parent / "beside").write_text("not video")
    (folder / "link").symlink_to(folder.parent / "beside")
    (folder / ".hidden").touch()
    (folder / "index.html").write_text("a player")
    os.truncate(folder / "v0" / "part 0.ts", 2**26)
    with streaming(folder, origin.path, "--idle", 600) as url:
        outside = "../beside", "%2e%2e/beside", f"/{folder.parent}/beside", "link"
        for name in *outside, ".hidden", "v0", "%00":
            assert fetch(url, name).status == 404, name
        assert fetch(url, "index.html") == (200, "a player")
        assert origin.flows() == []
        fetch(url, "v0/part%200.ts", ANN, "--max-filesize", "1000")
        assert len(origin.flows()) == 1
        eventually(lambda: not origin.flows())


@pytest.mark.parametrize(
    ("options", "status", "said"),
    [
        (["--values", "1,2"], 2, "2 values for 3 rungs"),
        (["--listen", "8080"], 2, "expected HOST:PORT"),
        ([], 1, "none.sock: no node answers"),
    ],
)
def test_it_refuses_to_start_with_the_reason(folder, options, status, said):
    usual = ["--socket", str(folder / "none.sock"), "--listen", "127.0.0.1:0"]
    done = CliRunner().invoke(cli, ["stream", str(folder), *usual, *options])
    assert done.exit_code == status and said in done.stderr
