"""Bundles, run on machines that are network namespaces."""

import csv
import json
import os
import random
import signal
import socket
import sys
from pathlib import Path

import pytest

import dpda
from tests.coordinator.deploy.machines import Machines, Started, machines
from tests.coordinator.deploy.support import (
    EAST,
    NORTH,
    SOUTH,
    SPUR,
    WEST,
    Folder,
    Json,
    assert_feasible,
    assert_ring_carries,
    deploy,
    invoke,
    ring,
    run,
    saved,
    wait_for,
)
from tests.needs import require_program

pytestmark = [pytest.mark.deploy, pytest.mark.timeout(1200)]

PATIENT = "--write-off", "120"  # so that a busy machine is not taken for a fault


@pytest.fixture(scope="module")
def local_abilene(root: None) -> Json:
    return json.loads(dpda.solve(dpda.load("abilene"), engine="memory").to_json())


def shuffled(names: list[str]) -> list[str]:
    order = random.sample(names, len(names))
    print("started in the order", order)
    return order


def assert_same_allocation(result: Json, local: Json) -> None:
    assert result["status"] == "converged"
    assert result["flows"] == local["flows"]
    assert_feasible(result, "abilene")


def test_a_backbone_on_three_machines(local_abilene: Json, tmp_path: Path) -> None:
    names = ["ash", "birch", "cedar"]
    deploy("hosts", "abilene", "--out", tmp_path, "--hosts", ",".join(names), *PATIENT)
    with machines(names, tmp_path) as site:
        *early, last = shuffled(names)
        started = []
        for name in early:
            started.append(bundle := site.start(name, tmp_path / name))
            wait_for(f"{name} to say whom it waits for", lambda b=bundle: "waiting for" in b.output)
        started.append(site.start(last, tmp_path / last))
        assert [bundle.wait() for bundle in started] == [0, 0, 0]
    folder = Folder(tmp_path / "ash" / "runs" / "hosts")
    assert_same_allocation(folder.result, local_abilene)
    assert {record["node"] for record in folder.logs()} >= set(dpda.load("abilene").node_names)


def test_a_backbone_behind_firewalls(local_abilene: Json, tmp_path: Path) -> None:
    """A machine for each node, which can reach its neighbours and the collector and no other."""
    scenario = dpda.load("abilene")
    homes = {node: f"m{index}" for index, node in enumerate(scenario.node_names)}
    pinned = {node: dpda.scenario.Node(host=home) for node, home in homes.items()}
    path = tmp_path / "pinned.yaml"
    path.write_text(dpda.scenario.dump(scenario.model_copy(update={"nodes": pinned})))
    names = [*homes.values(), "hub"]
    with machines(names, tmp_path) as site:
        at = site.addresses
        listed = ",".join(f"{name}={address}" for name, address in at.items())
        deploy("hosts", path, "--out", tmp_path, "--hosts", listed, "--collector", "hub", *PATIENT)
        with (tmp_path / "connections.csv").open() as file:
            allowed = list(csv.DictReader(file))
        links = {(at[homes[link.tail]], at[homes[link.head]]) for link in scenario.links}
        reporting = {(at[home], at["hub"]) for home in homes.values()}
        assert {(row["from"], row["to"]) for row in allowed} == (
            links | {(head, tail) for tail, head in links} | reporting
        )
        for name in names:
            _allow_only(site, name, allowed)

        # Nothing listens yet, so an open path is refused at once and a closed one is not.
        row = next(row for row in allowed if row["to"] != at["hub"])
        caller = next(name for name in names if at[name] == row["from"])
        assert _dial(site, caller, row["to"], int(row["port"])) == "ConnectionRefusedError"
        assert _dial(site, "hub", row["to"], int(row["port"])) == "TimeoutError"

        started = [site.start(name, tmp_path / name) for name in shuffled(names)]
        assert {bundle.wait() for bundle in started} == {0}
    assert_same_allocation(Folder(tmp_path / "hub" / "runs" / "hosts").result, local_abilene)


def _allow_only(site: Machines, name: str, connections: list[dict[str, str]]) -> None:
    accepted = [
        f"ip saddr {row['from']} tcp dport {row['port']} accept"
        for row in connections
        if row["to"] == site.addresses[name]
    ]
    rules = "\n".join(["iif lo accept", "ct state established accept", *accepted])
    chain = f"chain in {{ type filter hook input priority 0; policy drop;\n{rules}\n}}"
    site.run(name, "nft", "--file", "-", input=f"table inet wall {{\n{chain}\n}}")


def _dial(site: Machines, name: str, host: str, port: int) -> str:
    """The error with which a connection fails."""
    code = f"import socket; socket.create_connection(({host!r}, {port}), 2)"
    errors = site.run(name, sys.executable, "-c", code, check=False).stderr
    return errors.splitlines()[-1].partition(":")[0]


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL], ids=["stopped", "killed"])
def test_nodes_finish_without_the_collector(
    root: None, ending: signal.Signals, ring_file: Path, tmp_path: Path
) -> None:
    options = "--hosts", "ash,birch", "--collector", "hub", "--delay", "50ms", *PATIENT
    deploy("hosts", ring_file, "--out", tmp_path, *options)
    folder = Folder(tmp_path / "hub" / "runs" / "hosts")
    with machines(["ash", "birch", "hub"], tmp_path) as site:
        hub = site.start("hub", tmp_path / "hub")
        wait_for("the collector", lambda: folder.status)
        workers = [site.start(name, tmp_path / name) for name in ("ash", "birch")]
        wait_for("the first rounds", lambda: folder.round)
        hub.signal_all(ending)
        wait_for("it to go", lambda: invoke("status", folder.path).stdout.count("away"))
        assert folder.result.get("status") != "converged"

        def finished() -> int:
            return sum(worker.output.count("finished: converged") for worker in workers)

        wait_for("the nodes to finish alone", lambda: finished() == 5)
        assert "waiting for the collector at hub:7100" in workers[0].output
        hub = site.start("hub", tmp_path / "hub")
        assert [bundle.wait() for bundle in (hub, *workers)] == [0, 0, 0]
    assert folder.result["status"] == "converged"
    assert_ring_carries(folder.result, far=7)
    assert_feasible(folder.result, ring_file)
    late = [record["node"] for record in folder.logs() if "finished" in record["message"]]
    assert sorted(late) == sorted([WEST, NORTH, SOUTH, EAST, SPUR])


def test_steering_across_machines(root: None, tmp_path: Path) -> None:
    homes = {WEST: "ash", SPUR: "ash", NORTH: "birch", SOUTH: "birch", EAST: "cedar"}
    scenario = saved(ring(**homes), tmp_path / "ring.json")
    deploy("hosts", scenario, "--out", tmp_path, "--keep-running", *PATIENT)
    wider = ring()
    wider["links"].append({"from": WEST, "to": EAST, "capacity": 5, "weight": 2})
    wider_file = saved(wider, tmp_path / "wider.json")
    folder = Folder(tmp_path / "ash" / "runs" / "hosts")

    def pids() -> dict[str, int]:
        status = json.loads(invoke("status", folder.path, "--json").stdout)
        return {name: node["pid"] for name, node in status["nodes"].items()}

    names = ["ash", "birch", "cedar"]
    with machines(names, tmp_path) as site:
        started = [site.start(name, tmp_path / name) for name in names]
        assert_ring_carries(folder.settled("converged"), far=7)
        before = pids()
        with folder.follow("--level", "info") as follower:
            try:
                # A link between two nodes that have never had each other's address or key.
                applied = invoke("apply", wider_file, "--run", folder.path, "--json")
                assert_ring_carries(json.loads(applied.stdout), far=12)
                assert pids() == before

                # The node starts again from its bundle's config, which lacks that link.
                os.kill(before[EAST], signal.SIGKILL)
                wait_for("the node to start again", lambda: pids()[EAST] != before[EAST])
                assert_ring_carries(folder.settled("converged", revision=2), far=12)
                assert_feasible(folder.result, wider_file)

                assert invoke("stop", folder.path).stdout == "converged\n"
                followed = list(map(json.loads, follower.communicate()[0].splitlines()))
            finally:
                follower.kill()
        assert [bundle.wait() for bundle in started] == [0, 0, 0]
    assert {r["node"] for r in followed if r["message"] == "has a new config"} == {WEST, EAST}
    assert not [record for record in followed if "written off" in record["message"]]


def _cut(site: Machines, name: str, *others: str) -> None:
    sources = ", ".join(site.addresses[other] for other in others)
    chain = f"chain in {{ type filter hook input priority 0; ip saddr {{ {sources} }} drop; }}"
    site.run(name, "nft", "--file", "-", input=f"table inet cut {{\n{chain}\n}}")


@pytest.mark.parametrize(
    ("cut_from", "give_up", "reason"),
    [(["hub"], "1000", "has left the run"), (["hub", "ash"], "15", "cut off for 15 s")],
    ids=["from the collector", "from all"],
)
def test_nodes_that_are_cut_off_when_the_run_ends_exit(
    root: None, cut_from: list[str], give_up: str, reason: str, tmp_path: Path
) -> None:
    homes = {WEST: "ash", SPUR: "ash", NORTH: "birch", SOUTH: "birch", EAST: "birch"}
    scenario = saved(ring(**homes), tmp_path / "ring.json")
    options = "--collector", "hub", "--keep-running", "--give-up", give_up
    deploy("hosts", scenario, "--out", tmp_path, *options)
    folder = Folder(tmp_path / "hub" / "runs" / "hosts")
    names = ["hub", "ash", "birch"]
    with machines(names, tmp_path) as site:
        started = [site.start(name, tmp_path / name) for name in names]
        folder.settled("converged")
        _cut(site, "birch", *cut_from)
        invoke("stop", folder.path)
        assert [bundle.wait() for bundle in started] == [0, 0, 0]
    assert reason in started[2].output
    assert started[2].output.count("leaving: ") == 3


def test_a_kept_running_network_outlives_its_collector(
    root: None, ring_file: Path, tmp_path: Path
) -> None:
    options = "--hosts", "ash", "--collector", "hub", "--keep-running", "--give-up", "4"
    deploy("hosts", ring_file, "--out", tmp_path, *options)
    folder = Folder(tmp_path / "hub" / "runs" / "hosts")
    with machines(["ash", "hub"], tmp_path) as site:
        hub, nodes = (site.start(name, tmp_path / name) for name in ("hub", "ash"))
        folder.settled("converged")
        hub.stop()
        # Each of five nodes says so after 3, 6 and 12 s.
        wait_for("12 s", lambda: nodes.output.count("waiting for the collector") >= 15)
        hub = site.start("hub", tmp_path / "hub")
        wait_for("the collector", lambda: "stored the result" in hub.output)
        assert_ring_carries(folder.settled("converged"), far=7)
        assert "leaving" not in nodes.output


def test_a_bundle_that_cannot_listen_gives_up(ring_file: Path, tmp_path: Path) -> None:
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        deploy("hosts", ring_file, "--out", tmp_path, "--hosts", "here=127.0.0.1", "--port", port)
        # Alone, so that no node dials a port that is not this test's.
        manifest = tmp_path / "here" / "bundle.json"
        saved(json.loads(manifest.read_text()) | {"nodes": []}, manifest)
        with Started(tmp_path / "here") as bundle:
            assert bundle.wait() == 1
    assert f"cannot listen on 127.0.0.1:{port}" in bundle.output
    assert "Traceback" not in bundle.output
    assert [path.name for path in (tmp_path / "here" / "runs").iterdir()] == ["hosts"]


def test_a_bundle_runs_only_once(root: None, ring_file: Path, tmp_path: Path) -> None:
    deploy("hosts", ring_file, "--out", tmp_path, "--hosts", "ash", "--collector", "hub")
    with machines(["ash", "hub"], tmp_path) as site:
        first = site.start("hub", tmp_path / "hub")
        wait_for("the collector", lambda: "waiting for" in first.output)
        second = site.start("hub", tmp_path / "hub")
        assert second.wait() == 2
        assert "is already running" in second.output
        assert first.stop() == 0


def test_systemd_accepts_the_unit(ring_file: Path, tmp_path: Path) -> None:
    require_program("systemd-analyze", "systemd")
    deploy("hosts", ring_file, "--out", tmp_path, "--hosts", "ash")
    [template] = (tmp_path / "ash").glob("*@.service")
    unit = tmp_path / template.name.replace("@", "@someone")
    # The check wants the script to exist, and the test installs nothing.
    unit.write_text(template.read_text().replace("/opt/dpda/ring-of-100-x", str(tmp_path / "ash")))
    assert unit.name not in run("systemd-analyze", "verify", unit).stderr
