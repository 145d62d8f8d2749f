"""What the tests marked `deploy` need of the machine. Each says what is missing, and skips."""

import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest

from tests.deploy.support import ROOT, docker_answers, lacking, ring, run, saved


@pytest.fixture(scope="session")
def root() -> None:
    """Root, with the tools to make network namespaces and firewalls."""
    if os.geteuid() != 0:
        pytest.skip("needs root, for network namespaces")
    for tool, package in (("ip", "iproute2"), ("nft", "nftables"), ("nsenter", "util-linux")):
        if not shutil.which(tool):
            lacking(f"needs `{tool}`, from the package {package}")
    if (tried := run("unshare", "--net", "true", check=False)).returncode:
        lacking(f"cannot make a network namespace: {tried.stderr}")


@pytest.fixture(scope="session")
def docker() -> None:
    if not docker_answers():
        pytest.skip("needs a Docker engine that this user may use")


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
