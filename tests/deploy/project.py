"""A Compose project that a test owns."""

import contextlib
import json
import os
import secrets
import socket
from collections.abc import Iterator
from pathlib import Path

from tests.deploy.support import Folder, Json, run

SOMEONE = 4242  # an ordinary user, for tests that run as root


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
        made.compose("down", "--volumes")
