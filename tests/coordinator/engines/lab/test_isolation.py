"""A lab leaves its host alone, leaves nothing behind, and needs no root."""

import os
import shutil

import psutil
import pytest

from coordinator.engines.lab import requirements
from tests.conftest import eventually
from tests.coordinator.deploy.support import DPDA, ROOT, invoke, run
from tests.coordinator.engines.lab.support import (
    DIAMOND_RATES,
    EAST,
    NORTH,
    WEST,
    diamond,
    has_ended,
    lab,
)
from tests.ordinary import ordinary_dpda
from tests.stalls import assert_throughput

pytestmark = pytest.mark.lab

HOST = (
    "ip -brief link; ip -brief address; ip route show table all; ip rule; ip netns; "
    "tc qdisc; nft --stateless list ruleset; grep -r . /proc/sys/net/ipv4/conf; true"
)


@pytest.fixture
def host(kernel):
    """A command that runs dpda on a host of its own, where nothing else changes the network."""
    sleeper = psutil.Popen(["unshare", "--map-root-user", "--net", "sleep", "600"])
    eventually(lambda: sleeper.name() == "sleep")
    enter = ["nsenter", f"--target={sleeper.pid}", "--user", "--net", "--preserve-credentials"]
    run(*enter, "ip", "link", "set", "lo", "up")
    yield enter
    sleeper.kill()
    sleeper.wait()


@pytest.fixture
def ordinary_user(kernel):
    with ordinary_dpda() as both:
        yield both


def kill_and_see_nothing_left(network):
    network.at(EAST, "iperf3", "--server", "--daemon")
    spaces = {
        os.readlink(f"/proc/{node['pid']}/ns/net") for node in network.status["nodes"].values()
    }
    inside = []
    for process in psutil.process_iter():
        try:
            inside += [process] * (os.readlink(f"/proc/{process.pid}/ns/net") in spaces)
        except OSError:
            continue
    assert len(spaces) == 4
    assert "iperf3" in [process.name() for process in inside if not has_ended(process)]
    started = psutil.Process(network.process.pid).children()
    network.process.kill()
    eventually(lambda: all(map(has_ended, [*inside, *started])), 20)
    refused = network.at(EAST, "true", check=False)
    assert (refused.returncode, "is not running" in refused.stderr) == (2, True)


def test_two_labs_run_at_once_and_change_nothing_outside(host, tmp_path):
    before, dpda = run(*host, "sh", "-c", HOST).stdout, [*host, *DPDA]
    with (
        lab(diamond(), tmp_path / "one", dpda=dpda) as one,
        lab(diamond(north=1), tmp_path / "other", dpda=dpda) as other,
    ):
        assert run(*host, "sh", "-c", HOST).stdout == before
        kill_and_see_nothing_left(one)
        assert_throughput(other.delivered, pytest.approx(other.rates, rel=0.02))
    assert run(*host, "sh", "-c", HOST).stdout == before
    assert "rp_filter" in before


def test_an_ordinary_user_can_do_it_all(ordinary_user):
    dpda, home = ordinary_user
    with lab(diamond(), home / "run", dpda=dpda) as network:
        assert psutil.Process(network.status["nodes"][WEST]["pid"]).uids().effective != 0
        assert_throughput(network.delivered, pytest.approx(DIAMOND_RATES, rel=0.02))
        network.link(WEST, NORTH, "down")
        network.settle(lambda result: result["lost_links"])
        network.at(WEST, "ping", "-c", 1, network.address(NORTH))
        kill_and_see_nothing_left(network)


def test_a_missing_kernel_feature_is_named_before_anything_starts(kernel, tmp_path, monkeypatch):
    feature = "teleports", "teleport", "ip link add t0 type teleport"
    monkeypatch.setattr(requirements, "FEATURES", [*requirements.FEATURES, feature])
    done = invoke("run", "campus", "--engine", "lab", "--out", tmp_path / "run")
    assert done.exit_code == 1
    assert "needs teleports" in done.output
    assert "modprobe teleport" in done.output
    assert not (tmp_path / "run").exists()


def test_forbidden_namespaces_are_named_with_their_remedy(kernel, tmp_path):
    forbid = 'echo 0 > /proc/sys/user/max_net_namespaces && exec "$@"'  # in its own user namespace
    inside = shutil.which("unshare"), "--map-root-user", "sh", "-c", forbid, "sh"
    command = "run", "campus", "--engine", "lab", "--out", tmp_path / "run"
    done = run(*inside, *DPDA, *command, check=False, env={**os.environ, "PYTHONPATH": str(ROOT)})
    assert done.returncode == 1
    assert "cannot make a network namespace" in done.stderr
    assert "sysctl" in done.stderr
    assert not (tmp_path / "run").exists()
