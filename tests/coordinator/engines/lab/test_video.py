"""`dpda stream` across real wires, with GStreamer and curl at hosts behind a node."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.video.media import make_title
from benchmarks.video.players import play, player_environment
from benchmarks.video.requirements import missing_packages
from coordinator.storage.folder import RunFolder
from dpda.flows.client import NodeSocket
from dpda.traffic.routers import Routers
from tests.conftest import eventually
from tests.coordinator.deploy.support import run
from tests.coordinator.engines.lab.support import lab, link
from tests.dpda.video.support import streaming
from tests.needs import lacking, require_program

pytestmark = [pytest.mark.lab, pytest.mark.usefixtures("kernel")]

STREET = {
    "nodes": {"home": {"prefixes": ["10.7.0.0/24"]}},
    "links": [link("origin", "home", 4)],
    "flows": [],
}


@pytest.fixture
def street(tmp_path):
    """The routers, the origin's socket, and the URL of a film with rungs of 0.5, 3 and 6."""
    if missing := missing_packages():
        lacking(f"needs the packages {' '.join(missing)}")
    make_title(tmp_path / "film", [0.5, 3, 6], seconds=12)
    with lab(STREET, tmp_path / "run") as network:
        routers = Routers(RunFolder(network.folder))
        status = json.loads(network.dpda("status", network.folder, "--json").stdout)
        socket, address = (status["nodes"]["origin"][key] for key in ("socket", "address"))
        place = routers.command("origin")
        with streaming(tmp_path / "film", socket, listen=f"{address}:8080", place=place) as url:
            yield routers, NodeSocket(socket), url


def test_a_stock_player_starts_low_and_then_plays_the_rung_in_force(street, tmp_path):
    routers, origin, url = street
    host = routers.command("home", host="10.7.0.11")
    with ThreadPoolExecutor() as pool:
        playing = pool.submit(play, url, 60, host, player_environment(tmp_path))
        eventually(lambda: [flow.rate for flow in origin.flows()] == [3.24])
    rungs = [frame.rung for frame in playing.result()]
    assert len(rungs) == 12 * 5  # every frame, through the change of resolution
    assert (rungs[0], rungs[-1]) == (0, 1) and rungs == sorted(rungs)
    eventually(lambda: not origin.flows())


def test_the_503_reaches_a_viewer_whose_flow_passes_no_packet(street):
    routers, origin, url = street
    origin.put("all", {"destination": "home", "utility": {"type": "log"}, "min_rate": 4})
    eventually(lambda: origin.get("all").rate == 4)
    curl = require_program("curl", "curl"), "-s", "--noproxy", "*", "--max-time", "20", url

    def ask():
        return run(*routers.command("home", *curl, host="10.7.0.11")).stdout

    eventually(lambda: ask().startswith("No rate for 10.7.0.11"))
    assert "no room" in ask()
    origin.delete("all")
    eventually(lambda: ask().startswith("#EXTM3U"))
