"""The live page's HTTP server. It is read-only, and sleeps in the kernel while nobody asks."""

import contextlib
import ipaddress
import selectors
import socket
import socketserver
import sys
import threading
from collections.abc import Iterator
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit

import msgspec

from coordinator.storage.folder import RunFolder
from dpda.errors import InputError
from node_daemon.process.config import Address, ConfigError

if TYPE_CHECKING:
    from dpda.report.site import Site

MOST_CONNECTIONS = 64
PATIENCE = 10.0  # seconds for which a client may stall


@contextlib.contextmanager
def serving(folder: RunFolder, address: str, published_at: str | None = None) -> Iterator[str]:
    """Serve the folder's live page at `address`, a HOST:PORT, and give its URL.

    `published_at` is the URL by which users reach it, if a port is forwarded to `address`.
    """
    server = _listen(address)
    server.folder, server.published_at = folder, published_at
    wake, woken = socket.socketpair()
    thread = threading.Thread(target=server.serve_until, args=[woken], name="live page")
    with server, woken:
        thread.start()
        try:
            yield server.url
        finally:
            wake.close()
            thread.join()


def check_address(address: str) -> None:
    """Refuse an address at which the page cannot be served."""
    _listen(address).server_close()


def _listen(address: str) -> "_Server":
    refusal = f"web: the live page cannot listen on {address!r}"
    try:
        host, _, port = msgspec.convert(address, Address).rpartition(":")
        if int(port) > 65535:
            raise InputError(f"{refusal}: ports end at 65535")
        return _Server(host.strip("[]"), int(port))
    except (msgspec.ValidationError, TypeError):  # the socket's word for a name it cannot encode
        raise InputError(f"{refusal}: expected HOST:PORT, such as 127.0.0.1:8080") from None
    except OSError as error:
        raise InputError(f"{refusal}: {error.strerror}") from None


def _host_in(url: str) -> str:
    with contextlib.suppress(ValueError):
        return urlsplit(url).hostname or ""
    return ""


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    with contextlib.suppress(ValueError):
        return ipaddress.ip_address(host)
    return None


def _is_loopback(host: str) -> bool:
    return address.is_loopback if (address := _address(host)) else host == "localhost"


class _Server(socketserver.ThreadingTCPServer):
    allow_reuse_address = True
    daemon_threads = True
    request_queue_size = MOST_CONNECTIONS
    timeout = 0
    folder: RunFolder
    published_at: str | None = None

    def __init__(self, host: str, port: int) -> None:
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        super().__init__((host, port), _Handler)
        self._host, self._port = self.socket.getsockname()[:2]
        self._site: Site | None = None
        self._making_site = threading.Lock()
        self._places = threading.Semaphore(MOST_CONNECTIONS)

    @property
    def url(self) -> str:
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self._host, self._host)
        return f"http://{f'[{host}]' if ':' in host else host}:{self._port}/"

    @property
    def site(self) -> "Site":
        with self._making_site:
            if self._site is None:
                from dpda.report.site import Site  # only once somebody looks

                self._site = Site(self.folder)
            return self._site

    def answers_to(self, host_header: str) -> bool:
        """A page that is meant for this machine refuses names that a web site could point at it."""
        host = _host_in(f"//{host_header}")
        if _is_loopback(self._host):
            return _is_loopback(host)
        if self.published_at and _is_loopback(_host_in(self.published_at)):
            # In a container, whose neighbours know it by its address or its service's name.
            return _address(host) is not None or (host != "" and "." not in host)
        return True

    def serve_until(self, woken: socket.socket) -> None:
        """`serve_forever` would wake twice a second, and be as slow to stop."""
        with selectors.DefaultSelector() as selector:
            selector.register(self, selectors.EVENT_READ)
            selector.register(woken, selectors.EVENT_READ)
            while all(key.fileobj is self for key, _ in selector.select()):
                self.handle_request()

    def verify_request(self, request: Any, client_address: Any) -> bool:
        return self._places.acquire(blocking=False)

    def finish_request(self, request: Any, client_address: Any) -> None:
        try:
            super().finish_request(request, client_address)
        finally:
            self._places.release()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), OSError):  # a client that left is no news
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    timeout = PATIENCE

    def do_GET(self) -> None:
        if not self.server.answers_to(self.headers.get("Host", "")):
            self._refuse(HTTPStatus.FORBIDDEN, "this page answers only to localhost")
            return
        try:
            answer = self.server.site.answer(self.path.partition("?")[0])
        except (InputError, ConfigError, OSError) as error:
            self._refuse(HTTPStatus.SERVICE_UNAVAILABLE, str(error))
            return
        if answer is None:
            self._refuse(HTTPStatus.NOT_FOUND, "no such page")
            return
        tag = {"ETag": f'"{answer.version}"'} if answer.version else {}
        if tag and self.headers.get("If-None-Match") == tag["ETag"]:
            self._send(HTTPStatus.NOT_MODIFIED, answer.content_type, b"", tag)
        else:
            self._send(HTTPStatus.OK, answer.content_type, answer.body, tag)

    do_HEAD = do_GET

    def do_POST(self) -> None:
        self._refuse(HTTPStatus.METHOD_NOT_ALLOWED, "this page is read-only")

    do_PUT = do_PATCH = do_DELETE = do_POST

    def _refuse(self, status: HTTPStatus, reason: str) -> None:
        self._send(status, "text/plain; charset=utf-8", f"{reason}\n".encode(errors="replace"), {})

    def _send(self, status: HTTPStatus, kind: str, body: bytes, headers: dict[str, str]) -> None:
        self.send_response(status)
        for name, value in {
            "Allow": "GET, HEAD",
            "Cache-Control": "no-store",
            "Content-Length": str(len(body)),
            "Content-Type": kind,
            "X-Content-Type-Options": "nosniff",
            **headers,
        }.items():
            self.send_header(name, value)
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Standard error belongs to the run."""
