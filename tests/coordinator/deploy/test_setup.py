"""Compose's setup service, run here on a plain folder."""

import errno
import json
import os
import stat
from pathlib import Path

import pytest

from coordinator.deploy.access import CONTAINER_USER
from tests.coordinator.deploy.project import SOMEONE
from tests.coordinator.deploy.support import NORTH, SOUTH, Json, deploy, invoke, ring, run, saved

pytestmark = [pytest.mark.deploy, pytest.mark.usefixtures("root")]


def set_up(scenario: Json, out: Path) -> str:
    deploy("compose", saved(scenario, out / "scenario.json"), "--out", out, "--force")
    source = out / "deploy" / "collector.json"
    (out / "runs").mkdir(exist_ok=True)
    saved(json.loads(source.read_text()) | {"out": str(out / "runs" / "compose")}, source)
    os.chown(source, SOMEONE, SOMEONE)
    outcome = invoke("deploy", "setup", source)
    assert outcome.exit_code == 0, outcome.output
    return outcome.stderr


def secrets(out: Path) -> set[str]:
    return {json.loads(path.read_text())["secret"] for path in out.rglob("*.keys")}


def can(user: int, folder: Path, script: str) -> bool:
    become = "setpriv", f"--reuid={user}", f"--regid={user}", "--clear-groups"
    return run(*become, "sh", "-ec", script, cwd=folder, check=False).returncode == 0


def test_keys_last_until_they_no_longer_fit(tmp_path: Path) -> None:
    set_up(ring(), tmp_path)
    first = secrets(tmp_path)
    assert len(first) == 6
    set_up(ring(north=1), tmp_path)
    assert secrets(tmp_path) == first

    linked = ring()
    linked["links"].append({"from": NORTH, "to": SOUTH, "capacity": 1})
    set_up(linked, tmp_path)
    second = secrets(tmp_path)
    assert not second & first

    (tmp_path / "deploy" / "private" / "node-010" / "secret.keys").unlink()
    set_up(linked, tmp_path)
    assert len(secrets(tmp_path) - second) == 6


def test_the_user_and_the_containers_share_the_run_folder_with_nobody(tmp_path: Path) -> None:
    runs = tmp_path / "runs"
    runs.mkdir(0o750)
    set_up(ring(), tmp_path)
    assert can(CONTAINER_USER, runs, "umask 077; mkdir compose; echo > compose/result")
    assert can(SOMEONE, runs, "umask 077; cat compose/result; echo > compose/request")
    assert can(CONTAINER_USER, runs, "cat compose/request; rm compose/request")
    assert not can(SOMEONE + 1, runs, "cat compose/result")
    assert not can(SOMEONE + 1, tmp_path / "deploy", "ls private")


def test_a_file_system_without_access_control_lists(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    def unsupported(*_: object) -> None:
        raise OSError(errno.ENOTSUP, os.strerror(errno.ENOTSUP))

    monkeypatch.setattr(os, "setxattr", unsupported)
    assert "docker compose exec collector" in set_up(ring(), tmp_path)
    runs = tmp_path / "runs"
    assert can(CONTAINER_USER, runs, "umask 022; mkdir compose; echo > compose/result")
    assert can(SOMEONE, runs, "cat compose/result; mkdir local")
    assert not runs.stat().st_mode & stat.S_IWOTH
