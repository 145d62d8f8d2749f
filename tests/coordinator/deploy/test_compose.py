"""Compose deployments, run for real."""

import json
import shutil
import urllib.request
from collections.abc import Iterator
from pathlib import Path

import pytest

import dpda
from coordinator.deploy.access import CONTAINER_USER
from tests.coordinator.deploy.project import Project, again_if_network_sticks, project
from tests.coordinator.deploy.support import (
    EAST,
    NORTH,
    ROOT,
    SOUTH,
    SPUR,
    WEST,
    Json,
    assert_feasible,
    assert_ring_carries,
    deploy,
    line,
    ring,
    run,
    saved,
    wait_for,
)

pytestmark = [pytest.mark.deploy, pytest.mark.timeout(1200, func_only=True)]

COLLECTOR, SETUP = "(collector)", "(setup)"


def test_the_image_holds_no_secret_and_is_not_root(image: str) -> None:
    inside = ("docker", "run", "--rm", "--network", "none", "--entrypoint", "")
    assert run(*inside, image, "id", "-u").stdout.strip() == str(CONTAINER_USER)
    assert run(*inside, "--user", "0", image, "find", "/", "-xdev", "-name", "*.keys").stdout == ""
    assert "collector" in run(*inside, image, "dpda", "--help").stdout


@again_if_network_sticks
def test_the_committed_file(compose_command: list[str], image: str, tmp_path: Path) -> None:
    (tmp_path / "deploy").mkdir()
    for name in ("docker-compose.yml", "deploy/collector.json"):
        shutil.copy(ROOT / name, tmp_path / name)
    with project(compose_command, tmp_path, image) as paper:
        printed = paper.compose("up")  # which returns by itself

        first = paper.folder.result
        assert "paper: converged (dpda" in printed
        assert (first["status"], first["method"]) == ("converged", "dpda")
        assert first["utility"] == pytest.approx(14.964, rel=0.003)
        assert_feasible(first, "paper")
        assert (paper.folder.path / "report.html").exists()
        nodes = set(dpda.load("paper").node_names)
        assert len(nodes) == 24
        assert {record["node"] for record in paper.folder.logs()} == nodes | {COLLECTOR}
        containers = paper.containers()
        assert containers.keys() == nodes | {COLLECTOR, SETUP}
        assert {(c["State"]["ExitCode"], c["RestartCount"]) for c in containers.values()} == {
            (0, 0)
        }
        assert json.loads(paper.as_user("cat", "runs/compose/result.json")) == first

        keys = ("sh", "-c", "stat -c '%i %Y' deploy/private/*/secret.keys")
        before = paper.as_user(*keys)
        paper.compose("up")
        assert json.loads(paper.as_user("cat", "runs/compose.1/result.json")) == first
        assert paper.folder.result["status"] == "converged"
        assert paper.as_user(*keys) == before

        paper.down()
        assert paper.owned("container", "--all") == []
        assert paper.owned("network") == paper.owned("volume") == []
        assert {mount["Type"] for c in containers.values() for mount in c["Mounts"]} == {"bind"}
        paper.as_user("rm", "-r", "runs", "deploy")


def test_a_killed_container_and_a_stopped_collector_in_mid_run(
    compose_command: list[str], image: str, ring_file: Path, tmp_path: Path
) -> None:
    deploy("compose", ring_file, "--out", tmp_path, "--delay", "150ms", "--write-off", "120")
    with project(compose_command, tmp_path, image) as slow:
        slow.compose("up", "--detach")
        ids = {name: container["Id"] for name, container in slow.containers().items()}
        wait_for("the first rounds", lambda: slow.folder.round)
        pid = slow.folder.status["nodes"][NORTH]["pid"]
        run("docker", "exec", ids[NORTH], "sh", "-c", f"kill -KILL {pid}", check=False)
        run("docker", "stop", ids[COLLECTOR])
        assert slow.folder.result["status"] == "interrupted"

        def finished() -> bool:
            logs = (run("docker", "logs", ids[node]).stderr for node in (WEST, NORTH, EAST))
            return all("finished: converged" in log for log in logs)

        wait_for("the nodes to finish alone", finished, every=2)
        slow.compose("up", "--detach")
        assert set(run("docker", "wait", *ids.values()).stdout.split()) == {"0"}

        assert slow.containers()[NORTH]["RestartCount"] == 1
        assert slow.folder.result["status"] == "converged"
        assert_feasible(slow.folder.result, ring_file)
        assert_ring_carries(slow.folder.result, far=7)
        assert any("restarted" in record["message"] for record in slow.folder.logs("--node", WEST))
        assert not (tmp_path / "runs" / "compose.1").exists()


def test_a_container_with_a_bad_config_is_not_restarted_for_ever(
    compose_command: list[str], image: str, tmp_path: Path
) -> None:
    out = tmp_path / "out"
    deploy("compose", saved(line(2), tmp_path / "line.json"), "--out", out, "--keep-running")
    with project(compose_command, out, image) as broken:
        broken.compose("up", "--detach")
        (out / "deploy" / "private" / "n0" / "config.json").write_text("{")
        run("docker", "restart", broken.containers()["n0"]["Id"])

        def given_up() -> Json | None:
            state = broken.containers()["n0"]["State"]
            return state if state["Status"] == "exited" else None

        assert wait_for("Docker to give up", given_up, every=2)["ExitCode"] == 2


class TestKeptRunning:
    """One network for them all. Each test leaves it whole, until the last."""

    @pytest.fixture(scope="class")
    @staticmethod
    def started(
        compose_command: list[str], image: str, tmp_path_factory: pytest.TempPathFactory
    ) -> Iterator[Project]:
        path = tmp_path_factory.mktemp("kept")
        saved(ring(north=1), path / "narrow.json")
        scenario = saved(ring(), path / "ring.json")
        deploy("compose", scenario, "--out", path, "--keep-running", "--write-off", "4")
        with project(compose_command, path, image) as made:
            made.compose("up", "--detach")
            yield made

    @pytest.fixture
    def live(self, started: Project) -> Project:
        assert_ring_carries(started.folder.settled("converged", lost_links=[]), far=7)
        return started

    def test_containers_are_healthy_and_confined(self, live: Project) -> None:
        def healthy() -> dict[str, Json] | None:
            found = live.containers()
            del found[SETUP]
            states = {container["State"]["Health"]["Status"] for container in found.values()}
            return found if states == {"healthy"} else None

        containers = wait_for("the health checks", healthy, every=2)
        assert containers.keys() == {WEST, NORTH, SOUTH, EAST, SPUR, COLLECTOR}
        held = set()
        for container in containers.values():
            processes = run("docker", "top", container["Id"], "-o", "pid,uid").stdout
            assert {line.split()[1] for line in processes.splitlines()[1:]} == {str(CONTAINER_USER)}
            search = "find /etc /home /opt /runs /tmp -name '*.keys' -exec cat {} + 2> /dev/null"
            keyrings = run("docker", "exec", container["Id"], "sh", "-c", search, check=False)
            held.add(json.loads(keyrings.stdout)["secret"])  # a second keyring would not parse
        assert len(held) == len(containers)

    def test_the_live_page_is_on_loopback_only(self, live: Project) -> None:
        status = json.loads(live.as_user("dpda", "status", "runs/compose", "--json"))
        assert status["url"] == f"http://127.0.0.1:{live.web_port}/"
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(status["url"] + "metrics") as page:
            assert b"dpda_" in page.read()
        published = [
            binding["HostIp"]
            for container in live.containers().values()
            for bindings in container["NetworkSettings"]["Ports"].values()
            for binding in bindings or ()
        ]
        assert published == ["127.0.0.1"]

    def test_a_container_that_stays_dead_is_written_off(self, live: Project) -> None:
        victim = live.containers()[NORTH]["Id"]
        run("docker", "kill", victim)
        assert_ring_carries(live.folder.settled("degraded", lost_nodes=[NORTH]), far=3)
        run("docker", "start", victim)
        assert_ring_carries(live.folder.settled("converged"), far=7)

    def test_a_partition_heals(self, root: None, live: Project) -> None:
        containers = live.containers()
        west = containers[WEST]["NetworkSettings"]["Networks"][f"{live.name}_control"]["IPAddress"]
        rules = f"""table ip cut {{
            chain in {{ type filter hook input priority 0; ip saddr {west} drop; }}
            chain out {{ type filter hook output priority 0; ip daddr {west} drop; }}
        }}"""
        firewalls = [
            ("nsenter", "--net", "--target", containers[node]["State"]["Pid"], "nft")
            for node in (NORTH, SOUTH)
        ]
        for nft in firewalls:
            run(*nft, "--file", "-", input=rules)
        apart = live.folder.settled("degraded", stranded_flows=["far"], lost_nodes=[])
        assert_ring_carries(apart, far=0)
        assert set(map(frozenset, apart["lost_links"])) == {
            frozenset((WEST, NORTH)),
            frozenset((WEST, SOUTH)),
        }
        for nft in firewalls:
            run(*nft, "delete", "table", "ip", "cut")
        healed = live.folder.settled("converged")
        assert_ring_carries(healed, far=7)
        assert_feasible(healed, live.path / "ring.json")

    def test_the_user_applies_a_change_and_stops_the_run(self, live: Project) -> None:
        started = {name: c["State"]["StartedAt"] for name, c in live.containers().items()}
        del started[SETUP]
        with live.folder.follow("--node", NORTH) as follower:
            try:
                apply = "dpda", "apply", "narrow.json", "--run", "runs/compose", "--json"
                changed = json.loads(live.as_user(*apply))
                assert changed["revision"] == 2
                assert_ring_carries(changed, far=4)
                assert_feasible(changed, live.path / "narrow.json")

                assert live.as_user("dpda", "stop", "runs/compose") == "converged\n"
                followed = list(map(json.loads, follower.communicate()[0].splitlines()))
            finally:
                follower.kill()
        assert {record["node"] for record in followed} == {NORTH}
        assert "has a new config" in [record["message"] for record in followed]
        containers = live.containers()
        assert {name: containers[name]["State"]["StartedAt"] for name in started} == started
        exits = run("docker", "wait", *(container["Id"] for container in containers.values()))
        assert set(exits.stdout.split()) == {"0"}


@again_if_network_sticks
def test_up_after_down_starts_a_new_run(
    compose_command: list[str], image: str, ring_file: Path, tmp_path: Path
) -> None:
    deploy("compose", ring_file, "--out", tmp_path, "--keep-running", "--write-off", "4")
    with project(compose_command, tmp_path, image) as kept:
        kept.compose("up", "--detach")
        first = kept.folder.settled("converged")
        kept.down()
        assert kept.folder.result == first  # the nodes' leaving was not taken for a fault
        kept.compose("up", "--detach")
        aside = tmp_path / "runs" / "compose.1" / "result.json"
        wait_for("the first run to be set aside", aside.exists)
        assert json.loads(aside.read_bytes()) == first
