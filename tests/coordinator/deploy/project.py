"""A Compose project that a test owns."""

import contextlib
import json
import os
import secrets
import socket
import warnings
from collections.abc import Iterator
from pathlib import Path

import pytest

from tests.coordinator.deploy.support import Folder, Json, run

SOMEONE = 4242  # an ordinary user, for tests that run as root


class StuckNetworkError(Exception):
    """Docker will not remove a network, although no container is on it.

    Engines before 28.1 can miscount the endpoints of containers that come or go together (moby
    issue 42119). Only a restart of the engine frees the network.
    """


# The test must then pass whole, as a new project. Any other failure is final.
again_if_network_sticks = pytest.mark.flaky(reruns=2, only_rerun=StuckNetworkError.__name__)


class Project:
    def __init__(self, command: list[str], path: Path, image: str) -> None:
        self.path, self.image = path, image
        self.folder = Folder(path / "runs" / "compose")
        self.name = f"dpdatest{secrets.token_hex(4)}"
        self._command = [*command, "--project-name", self.name]
        self._mine = "--filter", f"label=com.docker.compose.project={self.name}"
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.web_port = free.getsockname()[1]
        # As in a home folder that nobody else may read.
        self.user = os.geteuid() or SOMEONE
        for each in (path, *path.rglob("*")):
            each.chmod(0o700 if each.is_dir() else 0o600)
            os.chown(each, self.user, -1)

    def compose(self, *arguments: str) -> str:
        variables = {"DPDA_IMAGE": self.image, "DPDA_WEB_PORT": str(self.web_port)}
        environment = {**os.environ, **variables, "COMPOSE_HTTP_TIMEOUT": "400"}
        done = run(*self._command, *arguments, cwd=self.path, env=environment)
        return done.stdout + done.stderr

    def down(self, *options: str) -> None:
        try:
            self.compose("down", *options)
        except AssertionError as failure:
            if "has active endpoints" not in str(failure) or self._holds_containers():
                raise
            run("docker", "network", "rm", *self.owned("network"), check=False)  # any others
            raise StuckNetworkError(f"restart Docker to free the network of {self.name}") from None

    def _holds_containers(self) -> bool:
        """Its own, or anyone's on its networks."""
        networks = (f"--filter=network={each}" for each in self.owned("network", "--no-trunc"))
        attached = run("docker", "container", "ls", "--quiet", "--all", *networks).stdout
        return bool(attached or self.owned("container", "--all"))

    def containers(self) -> dict[str, Json]:
        """By node name; the setup service's and the collector's by their service in brackets."""
        found = json.loads(run("docker", "inspect", *self.owned("container", "--all")).stdout)
        return {_name(container["Config"]["Labels"]): container for container in found}

    def owned(self, kind: str, *options: str) -> list[str]:
        return run("docker", kind, "ls", "--quiet", *options, *self._mine).stdout.split()

    def as_user(self, *command: object, check: bool = True) -> str:
        """Run a command in the project's folder, as the user who owns it."""
        done = run(
            *("docker", "run", "--rm", "--network", "none", "--user", f"{self.user}:{self.user}"),
            *("--volume", f"{self.path}:/home", "--workdir", "/home", "--entrypoint", ""),
            *(self.image, *command),
            check=check,
        )
        return done.stdout


def _name(labels: dict[str, str]) -> str:
    return labels.get("dpda.node") or f"({labels['com.docker.compose.service']})"


@contextlib.contextmanager
def project(command: list[str], path: Path, image: str) -> Iterator[Project]:
    made = Project(command, path, image)
    try:
        yield made
    finally:
        print(made.compose("logs", "--no-color", "--tail", "30"))  # shown if the test has failed
        try:
            made.down("--volumes")
        except StuckNetworkError as error:
            warnings.warn(str(error), stacklevel=1)
