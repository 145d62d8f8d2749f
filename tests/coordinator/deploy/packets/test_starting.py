"""Two machines on a switch: the checks, the dry run, privileges, and tunnels over IPv6."""

import contextlib
import os
import re
import shutil
from pathlib import Path

import psutil
import pytest

from node_daemon.process.kernel.tools import find_program
from tests.coordinator.deploy.machines import machines
from tests.coordinator.deploy.packets.ring import STATE
from tests.coordinator.deploy.support import deploy, saved, wait_for
from tests.ordinary import NOBODY, ordinary_dpda

pytestmark = [pytest.mark.deploy, pytest.mark.timeout(300)]

NAMES = ["ash", "birch"]


@pytest.fixture
def site(root, tmp_path):
    """Each machine has the first address of its prefix."""
    with machines(NAMES, tmp_path) as made:
        for number, name in enumerate(NAMES, 1):
            own, outer = f"10.{number}.0.1/32 dev lo", f"2001:db8::{number}/64 dev eth0 nodad"
            made.ip(name, f"address add {own}", f"address add {outer}")
            wait_for("IPv6", lambda n=name: "tentative" not in made.run(n, "ip", "address").stdout)
        yield made


def deploy_pair(out, hosts="ash,birch", prefix="10.2.0.0/24"):
    nodes = {"a": ("ash", "10.1.0.0/24"), "b": ("birch", prefix)}
    scenario = {
        "nodes": {node: {"host": host, "prefixes": [own]} for node, (host, own) in nodes.items()},
        "links": [{"from": "a", "to": "b", "capacity": 10, "mode": "shared"}],
        "flows": [],
    }
    deploy("hosts", saved(scenario, out / "pair.json"), "--out", out, "--packets", "--hosts", hosts)


def state(site, name="ash"):
    return site.run(name, "sh", "-c", STATE).stdout


def diverted(site, name="ash"):
    return site.run(name, "ip", "route", "show", "proto", "77").stdout


def test_a_dry_run_prints_the_changes_that_a_start_makes(site, tmp_path):
    deploy_pair(tmp_path, "ash=2001:db8::1,birch=2001:db8::2")
    before = state(site)
    dry = site.start("ash", tmp_path / "ash", "--dry-run")
    assert dry.wait() == 0
    assert state(site) == before

    bundles = [site.start(name, tmp_path / name) for name in NAMES]
    wait_for("the routes", lambda: diverted(site) and diverted(site, "birch"))
    promised = re.findall(r"^ip route prepend (\S+)", dry.output, re.MULTILINE)
    assert promised == [line.split()[0] for line in diverted(site).splitlines()]
    assert "ip link set dpda7100-1 mtu 1430" in dry.output
    site.run("ash", "ping", "-c1", "-W2", "-Mdo", "-s", 1430 - 28, "10.2.0.1")

    site.ip("ash", "route flush proto 77")
    wait_for("the routes to be put back", lambda: diverted(site))
    assert [bundle.stop() for bundle in bundles] == [0, 0]
    assert state(site) == before


def services(supervisor):
    """Its collector and its nodes. Its other children, such as `ip`, may end at any moment."""
    for child in psutil.Process(supervisor).children():
        with contextlib.suppress(psutil.NoSuchProcess):
            if "dpda" in child.cmdline():
                yield child


@contextlib.contextmanager
def lingering(supervisor):
    """Keep its nodes' namespaces, as a dead connection would, or a kernel that is busy."""
    processes = [supervisor, *(each.pid for each in services(supervisor))]
    machine, *others = (Path(f"/proc/{pid}/ns/net") for pid in processes)
    inside = [each for each in others if each.readlink() != machine.readlink()]
    assert inside
    with contextlib.ExitStack() as held:
        for each in inside:
            held.enter_context(each.open())
        yield


@pytest.mark.parametrize("ending", ["stopped", "killed"])
def test_the_machine_is_as_it_was_though_a_namespace_lingers(site, tmp_path, ending):
    deploy_pair(tmp_path)
    before = state(site, "birch")  # which has no collector that could be left behind
    _, birch = (site.start(name, tmp_path / name) for name in NAMES)
    wait_for("the routes", lambda: diverted(site, "birch"))
    with lingering(birch.process.pid):
        if ending == "stopped":
            assert birch.stop() == 0
            assert state(site, "birch") == before
        else:
            birch.process.kill()
            wait_for("the machine", lambda: state(site, "birch") == before)


def test_what_is_missing_is_named_before_anything_changes(site, tmp_path):
    deploy_pair(tmp_path, prefix="10.99.0.0/16")  # which holds the address of `birch`
    site.run("ash", "mount", "--bind", "/dev/null", find_program("nft"))
    before = state(site)
    bundle = site.start("ash", tmp_path / "ash", through=["setpriv", "--bounding-set=-net_admin"])
    assert bundle.wait() == 2
    for named in (
        "10.99.0.0/16 of node 'b' would capture the tunnels' own packets to birch (10.99.0.2)",
        "`nft` is not installed",
        "CAP_NET_ADMIN",
    ):
        assert named in bundle.output
    assert state(site) == before
    assert not (tmp_path / "ash" / "runs").exists()


def test_an_ordinary_user_needs_one_capability_which_only_the_supervisor_keeps(site, tmp_path):
    before = state(site)
    granted = (
        f"--{which}=-all,+net_admin" for which in ("inh-caps", "ambient-caps", "bounding-set")
    )
    with ordinary_dpda("--no-new-privs", *granted) as (dpda, home):
        deploy_pair(tmp_path)
        shutil.copytree(tmp_path / "ash", home / "ash")
        for path in home.glob("ash/**/*"):
            os.chown(path, NOBODY, NOBODY)
        os.chown(home / "ash", NOBODY, NOBODY)
        bundle = site.spawn("ash", *dpda, "deploy", "start", home / "ash")
        other = site.start("birch", tmp_path / "birch")
        wait_for(
            "the routes", lambda: bundle.poll() or (diverted(site) and diverted(site, "birch"))
        )
        site.run("ash", "ping", "-c1", "-W2", "10.2.0.1")

        def has_power(process):
            files = Path(f"/proc/{process.pid}")
            is_inside = (files / "ns/user").readlink() != Path("/proc/self/ns/user").readlink()
            return not is_inside and f"CapPrm:\t{0:016}" not in (files / "status").read_text()

        assert [has_power(each) for each in (bundle, *services(bundle.pid))] == [True, False, False]
        with lingering(bundle.pid):
            bundle.terminate()
            assert (bundle.wait(), other.stop()) == (0, 0)
            assert state(site) == before
