"""A flow that is opened at a node of a lab."""

import pytest

from tests.conftest import eventually
from tests.coordinator.engines.lab.support import Transfer, lab, link
from tests.dpda.flows.support import answered, result_with, sockets

pytestmark = pytest.mark.lab


def test_its_packets_are_held_to_its_rate(kernel, tmp_path):
    scenario = {"links": [link("a", "b", 20), link("b", "c", 20)], "flows": []}
    with lab(scenario, tmp_path / "run") as network:
        match = {"protocol": "udp", "destination": network.address("c"), "destination_port": 5201}
        assert answered(sockets(network.folder)["a"], "f", match=match)["rate"] == 3
        assert result_with(network.folder, ["a/f"]).opened["a/f"].destination == "c"

        network.at("c", "iperf3", "--server", "--one-off", "--daemon")
        eventually(lambda: network.at("c", "ss", "-Hltn", "sport = 5201").stdout)
        client = "iperf3", "--json", "--client", network.address("c"), *Transfer.udp(9, 4)
        with network.start("exec", network.folder, "a", "--", *client) as process:
            (transfer := Transfer(process)).finish()
        assert transfer.megabits == pytest.approx(3, rel=0.1)
