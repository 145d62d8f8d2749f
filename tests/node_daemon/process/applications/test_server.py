"""The server over real connections, with the test for its loop and its clock."""

import contextlib
import json
import socket
import stat

import pytest

from node_daemon.process.applications import server
from node_daemon.process.applications.messages import MOST_BYTES
from node_daemon.process.applications.socket_file import LONGEST_PATH, listen_at, short_path
from tests.node_daemon.process.applications.support import BODY, Bench

GOOD = json.dumps(BODY).encode()


def request(method, target, body=b"", *headers):
    lines = [
        f"{method} {target} HTTP/1.1",
        "Host: x",
        *(headers or [f"Content-Length: {len(body)}"]),
    ]
    return "\r\n".join([*lines, "", ""]).encode() + body


class Served(Bench):
    def __init__(self, path, cleanup):
        super().__init__()
        self.now, self._cleanup = 0.0, cleanup
        self.server = server.Server(cleanup.enter_context(listen_at(path)), self.leases)
        self.path = str(short_path(path))

    def turn(self, times=5):
        for _ in range(times):
            self.server.serve(self.now)

    def connect(self, data=b""):
        client = self._cleanup.enter_context(socket.socket(socket.AF_UNIX))
        client.connect(self.path)
        client.setblocking(False)
        self.send(client, data)
        return client

    def send(self, client, data):
        self.turn()
        while data:
            with contextlib.suppress(BlockingIOError):
                data = data[client.send(data) :]
            self.turn()

    def hear(self, client):
        """The statuses and bodies that have come, or None if the connection has ended."""
        self.turn()
        try:
            data = client.recv(2**20)
        except BlockingIOError:
            return []
        except ConnectionError:
            return None
        answers = data.split(b"HTTP/1.1 ")[1:]
        return [
            (int(a[:3]), json.loads(a.partition(b"\r\n\r\n")[2] or "0")) for a in answers
        ] or None


@pytest.fixture
def served(tmp_path):
    with contextlib.ExitStack() as cleanup:
        yield Served(tmp_path / "s", cleanup)


def test_a_request_may_come_a_byte_at_a_time_while_others_are_served(served):
    slow = served.connect()
    *most, last = request("PUT", "/flows/f", GOOD)
    for byte in most:
        served.send(slow, bytes([byte]))
    assert served.hear(served.connect(request("GET", "/flows"))) == [(200, [])]
    served.send(slow, bytes([last]))
    assert served.hear(slow) == [(200, {"name": "f", "state": "pending", "rate": 0, "revision": 1})]


def test_requests_on_one_connection_are_answered_in_order_past_a_wait(served):
    targets = "/flows/f?after=1&wait=30", "/flows/g"
    client = served.connect(request("PUT", "/flows/f", GOOD) + request("GET", targets[0]))
    served.send(client, request("GET", targets[1]))
    assert [status for status, _ in served.hear(client)] == [200]
    served.answer(served.take(), {"a/f": 3.0})
    assert served.server.deadline == 0
    (_, answer), (status, _) = served.hear(client)
    assert (answer["rate"], status) == (3, 404)


def test_a_wait_ends_at_its_time_or_with_its_flow(served):
    served.put("f")
    short, long = (served.connect(request("GET", f"/flows/f?after=1&wait={s}")) for s in (20, 99))
    assert served.server.deadline == 20
    served.now = 20
    assert (served.hear(short)[0][1]["revision"], served.hear(long)) == (1, [])
    served.leases.delete("f")
    assert served.hear(long)[0][0] == 404


CHUNKED = "Transfer-Encoding: chunked"


@pytest.mark.parametrize(
    ("data", "status"),
    [
        (request("PUT", "/flows/f", GOOD.ljust(MOST_BYTES)), 200),
        (request("PUT", "/flows/f", b"%x\r\n%s\r\n0\r\n\r\n" % (len(GOOD), GOOD), CHUNKED), 200),
        (request("PUT", "/flows/f", b"", f"Content-Length: {MOST_BYTES + 1}"), 413),
        (request("PUT", "/flows/f", b" " * 2**21), 413),
        (request("PUT", "/flows/f", b"ffff\r\n%s\r\n" % (b" " * 0xFFFF) * 2, CHUNKED), 413),
        (request("GET", "/" + "x" * 50_000), 413),
        (request("GET", "/flows", b"", "A: " + "x" * 8_000), 200),
        (request("GET", "/flows", b"", "A: " + "x" * 8_300), 413),
        (b"\x16\x03\x01 hello\r\n\r\n", 400),
        (request("POST", "/flows/f", GOOD), 400),
        (request("HEAD", "/flows"), 400),
        (request("CONNECT", "x:1"), 404),
        (request("GET", "/flows/open?wait=soon"), 400),
        (request("GET", "/flows/open?since=1"), 400),
        (request("DELETE", "/flows/f"), 404),
    ],
    ids=lambda value: value if isinstance(value, int) else value[:24].decode(),
)
def test_every_request_gets_its_answer(served, data, status):
    served.put("open")
    client = served.connect(data)
    served.turn()
    ((found, content),) = served.hear(client)
    assert found == status
    assert status == 200 or data.startswith(b"HEAD") or content["error"]


def test_a_client_that_stalls_is_dropped_and_an_idle_one_is_not(served):
    stalled, idle = served.connect(b"PUT /flo"), served.connect(request("GET", "/flows"))
    served.hear(idle)
    served.now = server.PATIENCE
    assert (served.hear(stalled), served.hear(idle)) == (None, [])


def test_a_client_that_never_reads_holds_up_nobody(served):
    for number in range(500):
        served.put(number)
    deaf = served.connect(request("GET", "/flows") * 100)
    served.turn(100)
    assert served.server.deadline == server.PATIENCE  # there is nothing more to do for it
    assert served.hear(served.connect(request("GET", "/flows/7")))[0][0] == 200
    deaf.close()
    served.turn()


def test_past_the_limit_on_clients_the_longest_idle_makes_room(tmp_path, monkeypatch):
    monkeypatch.setattr(server, "MOST_CLIENTS", 3)
    with contextlib.ExitStack() as cleanup:
        served = Served(tmp_path / "s", cleanup)
        served.put("f")
        clients = [served.connect(request("GET", "/flows/f?wait=9"))]
        clients += [served.connect() for _ in range(3)]
        assert [served.hear(client) for client in clients] == [[], None, [], []]


def test_the_socket_is_for_those_who_may_write_its_folder_and_keeps_a_chosen_mode(tmp_path):
    def mode():
        listen_at(tmp_path / "s").close()
        return stat.S_IMODE((tmp_path / "s").stat().st_mode)

    tmp_path.chmod(0o755)
    assert mode() == 0o600
    (tmp_path / "s").chmod(0o666)
    assert mode() == 0o666


def test_a_file_in_the_sockets_place_is_left_alone(tmp_path):
    (tmp_path / "s").write_text("mine")
    with pytest.raises(OSError):
        listen_at(tmp_path / "s")
    assert (tmp_path / "s").read_text() == "mine"


def test_a_socket_in_a_deep_folder_has_a_short_path(tmp_path):
    with contextlib.ExitStack() as cleanup:
        served = Served(tmp_path / ("é" * 100) / "s", cleanup)
        assert len(served.path.encode()) <= LONGEST_PATH
        assert served.hear(served.connect(request("GET", "/")))[0][1]["node"] == "a"
