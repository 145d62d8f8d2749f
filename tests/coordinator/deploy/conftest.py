"""What the tests marked `deploy` need of the machine."""

import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest

from tests.coordinator.deploy.support import ROOT, ring, run, saved
from tests.needs import lacking, require_docker, require_program, require_root


@pytest.fixture(scope="session")
def root() -> None:
    """Root, with the tools to make network namespaces and firewalls."""
    require_root("network namespaces")
    for tool, package in (("ip", "iproute2"), ("nft", "nftables"), ("nsenter", "util-linux")):
        require_program(tool, package)
    if (tried := run("unshare", "--net", "true", check=False)).returncode:
        lacking(f"cannot make a network namespace: {tried.stderr}")


@pytest.fixture(scope="session")
def docker() -> None:
    require_docker()


@pytest.fixture(scope="session")
def compose_command(docker: None) -> list[str]:
    if run("docker", "compose", "version", check=False).returncode == 0:
        return ["docker", "compose"]
    if not shutil.which("docker-compose"):
        lacking("needs Docker Compose")
    return ["docker-compose"]


@pytest.fixture(scope="session")
def image(docker: None) -> Iterator[str]:
    """This checkout's image, under a tag of its own. Only its cached layers stay."""
    tag = f"dpda:test-{secrets.token_hex(4)}"
    # Where a stand-in base can be made, the tests do not depend on a registry.
    offline = {"DPDA_BASE": "stand-in"} if shutil.which("debootstrap") and not os.geteuid() else {}
    run("make", "image", cwd=ROOT, env={**offline, **os.environ, "DPDA_IMAGE": tag}, timeout=1800)
    yield tag
    run("docker", "rmi", "--no-prune", tag)


@pytest.fixture
def ring_file(tmp_path: Path) -> Path:
    return saved(ring(), tmp_path / "ring.json")
