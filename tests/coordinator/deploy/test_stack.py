"""A stack, run on a swarm of one machine."""

import contextlib
import json
import secrets
from collections.abc import Iterator
from pathlib import Path

import pytest

from coordinator.deploy import stack
from tests.coordinator.deploy.support import (
    EAST,
    NORTH,
    SOUTH,
    SPUR,
    WEST,
    Folder,
    assert_feasible,
    assert_ring_carries,
    deploy,
    invoke,
    line,
    ring,
    run,
    saved,
    wait_for,
)
from tests.needs import lacking

pytestmark = [pytest.mark.deploy, pytest.mark.timeout(1200, func_only=True)]


def listed(kind: str, *options: str) -> list[str]:
    return run("docker", kind, "ls", "--quiet", *options).stdout.split()


@pytest.fixture
def swarm(docker: None) -> Iterator[str]:
    """The host name of a new swarm's only machine."""
    if run("docker", "info", "--format", "{{.Swarm.LocalNodeState}}").stdout != "inactive\n":
        lacking("this engine is already in a swarm, which the test must not disturb")
    gateway = "--filter", "name=^docker_gwbridge$"
    had_gateway = listed("network", *gateway)
    alone = "--advertise-addr", "127.0.0.1", "--listen-addr", "127.0.0.1"
    if (formed := run("docker", "swarm", "init", *alone, check=False)).returncode:
        lacking(f"this engine cannot form a swarm: {formed.stderr}")
    try:
        yield run("docker", "info", "--format", "{{.Name}}").stdout.strip()
    finally:
        run("docker", "swarm", "leave", "--force")
        if not had_gateway and listed("network", *gateway):
            run("docker", "network", "rm", "docker_gwbridge")


@contextlib.contextmanager
def deployed(file: Path) -> Iterator[tuple[str, str]]:
    """The options by which Docker lists what belongs to the stack."""
    name = f"dpdatest{secrets.token_hex(4)}"
    mine = "--filter", f"label=com.docker.stack.namespace={name}"
    try:
        run("docker", "stack", "deploy", "--resolve-image", "never", "--compose-file", file, name)
        yield mine
    finally:
        print(run("docker", "stack", "ps", "--no-trunc", name, check=False).stdout)
        run("docker", "stack", "rm", name)
        wait_for(
            "the stack to go",
            lambda: not (listed("container", "--all", *mine) or listed("network", *mine)),
            every=1,
        )


def test_a_stack_runs_on_one_machine(
    image: str, swarm: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(stack, "CONFIG_BYTES", 1500)  # so that the collector's comes in parts
    scenario = saved(ring(**{WEST: swarm}), tmp_path / "ring.json")
    # By its id, Swarm asks no registry for the image.
    image_id = run("docker", "inspect", "--format", "{{.Id}}", image).stdout.strip()
    options = "--image", image_id, "--collector", swarm, "--keep-running", "--write-off", "120"
    deploy("stack", scenario, "--out", tmp_path, *options)
    folder = Folder(tmp_path / "runs" / "stack")
    with deployed(tmp_path / "stack.yml") as mine:
        assert_ring_carries(folder.settled("converged"), far=7)
        assert {record["node"] for record in folder.logs()} >= {WEST, NORTH, SOUTH, EAST, SPUR}

        [victim] = listed("container", *mine, "--filter", f"label=dpda.node={SOUTH}")
        run("docker", "kill", victim)
        wait_for(
            "Swarm to replace the container",
            lambda: any("restarted" in record["message"] for record in folder.logs()),
            every=1,
        )
        narrow = saved(ring(north=1), tmp_path / "narrow.json")
        changed = json.loads(invoke("apply", narrow, "--run", folder.path, "--json").stdout)
        assert changed["status"] == "converged"
        assert_ring_carries(changed, far=4)
        assert_feasible(changed, narrow)

        assert invoke("stop", folder.path).stdout == "converged\n"
        wait_for("the tasks to complete", lambda: not listed("container", *mine), every=1)


def test_every_task_of_a_large_stack_gets_an_address(swarm: str, tmp_path: Path) -> None:
    # Swarm gives a task its address before it looks for a machine. It finds none, so nothing runs.
    scenario = line(260) | {"nodes": {f"n{n}": {"host": "nowhere"} for n in range(260)}}
    path = saved(scenario, tmp_path / "line.json")
    deploy("stack", path, "--out", tmp_path, "--collector", "nowhere")
    with deployed(tmp_path / "stack.yml") as mine:
        services = listed("service", *mine)

        def all_have_one() -> bool:
            tasks = run("docker", "service", "ps", "--format", "{{.CurrentState}}", *services)
            return tasks.stdout.count("Pending") == 261

        wait_for("an address for every task", all_have_one, every=1)
