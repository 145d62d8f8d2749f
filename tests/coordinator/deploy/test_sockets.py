"""Flows opened at the nodes of deployments."""

import json
import signal
from pathlib import Path

import pytest

from tests.coordinator.deploy.machines import machines
from tests.coordinator.deploy.project import project
from tests.coordinator.deploy.support import (
    EAST,
    SPUR,
    WEST,
    Folder,
    deploy,
    invoke,
    ring,
    saved,
    wait_for,
)
from tests.dpda.flows.support import answered, curl, result_with, sockets

pytestmark = [pytest.mark.deploy, pytest.mark.timeout(1200, func_only=True)]

OPTIONS = "--keep-running", "--write-off", "120"


def test_on_machines_flows_outlive_the_collector(root: None, tmp_path: Path) -> None:
    scenario, out = saved(ring() | {"flows": []}, tmp_path / "ring.json"), tmp_path / ("x" * 100)
    deploy("hosts", scenario, "--out", out, "--hosts", "ash,birch", "--collector", "hub", *OPTIONS)
    folder = out / "hub" / "runs" / "hosts"
    with machines(["ash", "birch", "hub"], tmp_path) as site:
        hub, *_ = (site.start(name, out / name) for name in ("hub", "ash", "birch"))
        answered(sockets(folder)[WEST], "before", destination=SPUR)
        result_with(folder, [f"{WEST}/before"])
        hub.signal_all(signal.SIGKILL)
        wait_for("it to go", lambda: "away" in invoke("status", folder).stdout)

        socket = json.loads(invoke("status", folder, "--json").stdout)["nodes"][WEST]["socket"]
        assert curl(socket, "DELETE", "/flows/before")[0] == 200
        assert answered(socket, "meanwhile", destination=EAST, lease=900)["rate"] == 3
        site.start("hub", out / "hub")
        assert result_with(folder, [f"{WEST}/meanwhile"]).utility == 3


@pytest.mark.parametrize("packets", [[], ["--packets"]], ids=["plain", "with packets"])
def test_in_compose_the_owner_opens_flows(
    compose_command: list[str], image: str, packets: list[str], tmp_path: Path
) -> None:
    pair = {"links": [{"from": "a", "to": "b", "capacity": 9}], "flows": []}
    deploy("compose", saved(pair, tmp_path / "pair.json"), "--out", tmp_path, *OPTIONS, *packets)
    with project(compose_command, tmp_path, image) as made:
        made.compose("up", "--detach")
        Folder(made.folder.path).settled("converged")
        assert answered(sockets(made.folder.path)["a"], "f", destination="b")["rate"] == 3
        result_with(made.folder.path, ["a/f"])

        opening = "dpda.open_flow('runs/compose', 'b', 'a', 'video-hd')"
        code = f"import dpda\nwith {opening} as flow: print(next(iter(flow)).rate)"
        assert made.as_user("python", "-c", code) == "6.0\n"
        made.down()
        made.as_user("rm", "-r", "runs", "deploy")
