"""`dpda deploy compose --packets`, run for real."""

from pathlib import Path

import pytest

from tests.conftest import eventually
from tests.coordinator.deploy.project import project
from tests.coordinator.deploy.support import deploy, saved
from tests.coordinator.engines.lab.support import (
    DIAMOND_RATES,
    EAST,
    NORTH,
    SOUTH,
    WEST,
    WIDE,
    Network,
    Transfer,
    diamond,
    link,
)
from tests.stalls import assert_throughput

pytestmark = [pytest.mark.deploy, pytest.mark.timeout(1200, func_only=True)]


def test_containers_carry_packets(compose_command: list[str], image: str, tmp_path: Path) -> None:
    scenario, out = saved(diamond(), tmp_path / "diamond.json"), tmp_path / "out"
    deploy("compose", scenario, "--out", out, "--packets", "--keep-running", "--write-off", "1h")
    with project(compose_command, out, image) as routers:
        routers.compose("up", "--detach")
        network = Network(routers.folder.path)
        network.settle()
        for node in (WEST, NORTH, SOUTH, EAST):
            host = routers.containers()[node]["HostConfig"]
            added = {capability.removeprefix("CAP_") for capability in host["CapAdd"]}
            assert (host["CapDrop"], added) == (["ALL"], {"NET_ADMIN", "NET_RAW"})
            assert not host["Privileged"]
        assert_throughput(network.delivered, pytest.approx(DIAMOND_RATES, rel=0.02))
        network.at(WEST, "ping", "-c", 1, "-M", "do", "-s", 1472, network.address(EAST))
        assert network.at(EAST, "sh", "-c", "exit 7", check=False).returncode == 7

        pid = network.status["nodes"][NORTH]["pid"]
        with network.iperf(WIDE, *Transfer.udp(3.99, 8)) as wide:
            network.at(NORTH, "sh", "-c", f"kill -KILL {pid}")
            eventually(lambda: network.status["nodes"][NORTH]["pid"] != pid)
        assert wide.lost < 0.01

        network.link(WEST, NORTH, "down")
        network.settle(lambda result: result["lost_links"])
        assert_throughput(network.delivered, pytest.approx(DIAMOND_RATES | {WIDE: 1}, rel=0.02))
        network.link(WEST, NORTH, "up")
        network.settle(lambda result: not result["lost_links"])

        changed = diamond()
        changed["links"][:2] = [link(WEST, EAST, 5, "shared"), link(NORTH, EAST, 3)]
        network.apply(changed)
        assert network.rates[WIDE] == pytest.approx(4)
        assert_throughput(network.delivered, pytest.approx(network.rates, rel=0.02))
