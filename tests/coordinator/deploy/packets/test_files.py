"""What `dpda deploy hosts --packets` writes, and what it refuses."""

import configparser
import json

import pytest

from tests.coordinator.deploy.packets.ring import scenario
from tests.coordinator.deploy.support import DPDA, environment, invoke, run, saved

HOSTS = "ash=192.0.2.1,birch=192.0.2.2,cedar=192.0.2.3,dogwood=192.0.2.4"


def deploy(folder, hosts=HOSTS, *options):
    file = saved(scenario(), folder / "ring.json")
    return invoke("deploy", "hosts", file, "--out", folder / "out", "--hosts", hosts, *options)


def capabilities(bundle):
    unit = configparser.ConfigParser(interpolation=None)
    unit.read(bundle.glob("*.service"))
    return unit["Service"].get("AmbientCapabilities")


def test_tunnels_are_listed_and_only_their_machines_get_a_privilege(tmp_path):
    assert deploy(tmp_path, HOSTS, "--packets", "--collector", "hub=192.0.2.9").exit_code == 0
    header, *rows = (tmp_path / "out" / "connections.csv").read_text().split()
    ring = [(n, n % 4 + 1) for n in range(1, 5)]
    assert header == "from,to,port,protocol"
    assert set(rows) == {
        *(f"192.0.2.{a},192.0.2.{b},7100,udp" for ends in ring for a, b in (ends, ends[::-1])),
        *(f"192.0.2.{n},192.0.2.9,7100,tcp" for n in range(1, 5)),
    }
    assert capabilities(tmp_path / "out" / "ash") == "CAP_NET_ADMIN"
    assert capabilities(tmp_path / "out" / "hub") is None
    assert json.loads((tmp_path / "out" / "hub" / "collector.json").read_text())["keep_running"]


def test_a_bundle_without_packets_changes_nothing(tmp_path):
    deploy(tmp_path)
    assert capabilities(tmp_path / "out" / "ash") is None
    dry = invoke("deploy", "start", "--dry-run", tmp_path / "out" / "ash")
    assert (dry.exit_code, "changes no device or route" in dry.stdout) == (0, True)
    assert not (tmp_path / "out" / "ash" / "runs").exists()


@pytest.mark.parametrize(
    ("address", "option", "said"),
    [
        ("10.3.1.1", "--packets", "the prefix 10.3.1.0/24 of node 'c' would capture the tunnels'"),
        ("2001:db8:9::1", "--packets", "all on IPv4, or all on IPv6"),
        ("192.0.2.2", "--split=hash", "add --packets"),
    ],
)
def test_what_no_machine_could_carry_is_refused(address, option, said, tmp_path):
    refused = deploy(tmp_path, HOSTS.replace("192.0.2.2", address), option)
    assert (refused.exit_code, said in refused.stderr) == (2, True)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "damage",
    [
        {"port": 70000},
        {"prefixes": {"a": ["10.1.1.0/33"]}},
        {"hosts": {"a": "a..b"}},
        {"hosts": {}},
    ],
)
def test_a_damaged_bundle_is_named(damage, tmp_path):
    deploy(tmp_path, HOSTS, "--packets")
    file = tmp_path / "out" / "ash" / "bundle.json"
    bundle = json.loads(file.read_text())
    saved(bundle | {"overlay": bundle["overlay"] | damage}, file)
    refused = invoke("deploy", "start", "--dry-run", file.parent)
    assert (refused.exit_code, refused.stderr.startswith(f"error: {file.parent}/")) == (2, True)


@pytest.mark.deploy
def test_a_node_started_by_hand_leaves_the_machine_alone(root, tmp_path):
    deploy(tmp_path, HOSTS, "--packets")
    script = '"$@"; echo $?; ip -brief link; ip address; ip route; nft list ruleset'

    def outcome(*command):
        return run("unshare", "--net", "sh", "-c", script, "sh", *command, env=environment())

    by_hand = outcome(*DPDA, "node", tmp_path / "out" / "ash" / "nodes" / "a.json")
    assert "is started by its start.sh" in by_hand.stderr
    assert by_hand.stdout == outcome("sh", "-c", "exit 2").stdout
