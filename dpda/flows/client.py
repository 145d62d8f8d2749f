"""The requests that a node's socket takes, one method each."""

import contextlib
import http.client
import json
import socket
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import quote

import msgspec

from dpda.errors import InputError, RunError
from node_daemon.process.applications.messages import About, Answer
from node_daemon.process.applications.socket_file import short_path

T = TypeVar("T")

PATIENCE = 10.0  # seconds for a node to answer


class NotOpen(InputError):
    """The node has no flow of that name."""


class NodeSocket:
    """A bad request raises `InputError`, and a node that is away or full raises `RunError`."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path).absolute()

    def about(self) -> About:
        return self._request("GET", "/", About)

    def put(self, name: str, body: Mapping[str, Any]) -> Answer:
        try:
            content = json.dumps(body).encode()
        except (TypeError, ValueError) as error:
            raise InputError(f"the flow cannot be put as JSON: {error}") from None
        return self._request("PUT", _target(name), Answer, content)

    def get(self, name: str, after: int = 0, wait: float = 0.0) -> Answer:
        query = f"?after={after}&wait={wait:.3f}"
        return self._request("GET", _target(name) + query, Answer, wait=wait)

    def delete(self, name: str) -> None:
        self._request("DELETE", _target(name), Answer)

    def flows(self) -> list[Answer]:
        return self._request("GET", "/flows", list[Answer])

    def _request(
        self, method: str, target: str, kind: type[T], body: bytes | None = None, wait: float = 0.0
    ) -> T:
        try:
            with contextlib.closing(http.client.HTTPConnection("localhost")) as connection:
                connection.sock = socket.socket(socket.AF_UNIX)
                connection.sock.settimeout(wait + PATIENCE)
                connection.sock.connect(str(short_path(self.path)))
                connection.request(method, target, body, {"Content-Type": "application/json"})
                response = connection.getresponse()
                content = response.read()
            if response.status == 200:
                return msgspec.json.decode(content, type=kind)
            text = msgspec.json.decode(content, type=_Error).error
        except (OSError, http.client.HTTPException, msgspec.DecodeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise RunError(f"{self.path}: no node answers: {cause}") from None
        raise {404: NotOpen, 429: RunError}.get(response.status, InputError)(text)


class _Error(msgspec.Struct):
    error: str


def _target(name: str) -> str:
    return f"/flows/{quote(name, safe='', errors='surrogatepass')}"
