"""What a test needs of the machine. Without it the test skips, or with CI=true it fails."""

import os
import shutil
import subprocess
from typing import NoReturn

import pytest


def lacking(reason: str) -> NoReturn:
    if os.environ.get("CI") == "true":
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


def require_program(name: str, package: str) -> str:
    """Its path."""
    return shutil.which(name) or lacking(f"needs `{name}`, from the package {package}")


def require_root(purpose: str) -> None:
    if os.geteuid() != 0:
        lacking(f"needs root, for {purpose}")


def require_docker() -> None:
    docker = require_program("docker", "docker.io")
    if subprocess.run([docker, "info"], capture_output=True).returncode:
        lacking("needs a Docker engine that this user may use")
