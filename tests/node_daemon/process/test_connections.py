"""Real sockets on loopback: wrong programs on a port, large messages, and very many peers."""

import contextlib
import resource
import socket
import subprocess
import sys
import time

import msgpack
import pytest
import zmq

import dpda
from coordinator.collecting.collector import Collector
from coordinator.collecting.server import Server
from coordinator.storage.config import CollectorConfig
from coordinator.storage.folder import RunFolder
from coordinator.storage.keys import make_keyrings, write_keyring
from dpda.running.plans import split
from dpda.running.steering import successor
from dpda.scenario import dump
from node_daemon.core import wire
from node_daemon.model.plan import Settings
from node_daemon.model.reports import Log, Stamped, Status
from node_daemon.process import parts, sockets
from node_daemon.process.config import NodeConfig, as_json
from node_daemon.process.limits import allow_files
from node_daemon.process.sockets import Dialler, Listener, new_context
from node_daemon.process.uplink import Batch, Reply, Uplink
from tests.conftest import DPDA, eventually, run_dpda
from tests.networks import scenario_of

LOG = {"type": "log"}
PAIR = scenario_of([("a", "b", 1)], [("a", "b", LOG)])
STATUS = Status("setup", 0, "an old plan", None, [], 0)
TABLE = {"type": "points", "rates": list(range(1000)), "values": [n**0.5 for n in range(1000)]}


@pytest.fixture
def context():
    made = new_context()
    yield made
    made.destroy(linger=0)


def free_port():
    """A listening socket, and its address."""
    port = socket.create_server(("127.0.0.1", 0), backlog=1024)
    return port, f"127.0.0.1:{port.getsockname()[1]}"


@pytest.mark.parametrize("kind", [(zmq.PUSH, zmq.PULL), (zmq.DEALER, zmq.ROUTER)])
@pytest.mark.parametrize(
    "answer",
    [b"HTTP/1.1 400 Bad Request\r\n\r\n", b"\xff" + bytes(8) + b"\x7f\x03\x01NULL" + bytes(48)],
    ids=["a web server", "ZeroMQ without keys"],
)
def test_a_peer_is_reached_after_another_program_held_its_port(context, kind, answer, monkeypatch):
    monkeypatch.setattr(sockets, "STALL_MS", 300)
    keyrings, _ = make_keyrings({"a": "b", "b": "a"})
    port, address = free_port()
    dialler = Dialler(context, kind[0], address, keyrings["a"].public["b"], keyrings["a"])
    with port.accept()[0] as caller, contextlib.suppress(ConnectionResetError):
        caller.sendall(answer)
        while caller.recv(4096):  # until ZeroMQ hangs up
            pass
    port.setblocking(False)
    listener = Listener(context, kind[1], address, keyrings["b"], print, port.detach())

    def arrived():
        dialler.send(b"hello")
        dialler.refresh()
        listener.attend(listener.sockets)
        return listener.socket.poll(0)

    eventually(arrived, 20)


class Collecting:
    """A collector's socket, with the test as node a."""

    def __init__(self, context, path):
        self.logs = []
        network = split(PAIR, Settings())
        self.collector = Collector(network, RunFolder(path), 0.0, on_log=self.logs.append)
        keyrings, own = make_keyrings(network.neighbours())
        port, address = free_port()
        port.setblocking(False)
        addresses = dict.fromkeys("ab", address)
        self.server = Server(self.collector, address, own, addresses, port.detach())
        self.node = Dialler(context, zmq.DEALER, address, own.collector, keyrings["a"])

    def reply(self):
        eventually(lambda: self.server.step() or self.node.socket.poll(0))
        return parts.Unpacker(Reply).unpack(self.node.socket.recv_multipart())


@pytest.fixture
def collecting(context, tmp_path):
    made = Collecting(context, tmp_path)
    yield made
    made.server.close()


def crowded(flows):
    """Many flows from one source, which share a large utility."""
    return scenario_of(
        [("a", "b", 1000)], [("a", "b", "table")] * flows, utilities={"table": TABLE}
    )


def test_a_plan_past_the_limit_of_a_frame_reaches_its_node(collecting):
    changed = successor(collecting.collector.network, crowded(2000))
    assert len(wire.encode(changed.plans["a"])) > wire.MAX_MESSAGE
    collecting.collector.change(changed)
    collecting.node.send_parts(parts.pack(Batch(1, 1, STATUS, [])))
    assert collecting.reply().serial == 1
    assert collecting.reply().update.plan == changed.plans["a"]


def test_a_batch_past_the_limit_reaches_the_collector_and_is_not_soon_sent_again(collecting):
    uplink, text = Uplink(1, heartbeat=1.0), "x" * (2 * wire.MAX_MESSAGE + 1)
    uplink.add(Stamped(0.0, 0, Log("info", text)))
    collecting.node.send_parts(uplink.pack(uplink.next_batch(STATUS, 0.0)))
    assert uplink.deadline > 60
    assert collecting.reply().serial == 1
    assert len(text) in [len(record.message) for record in collecting.logs]


@pytest.mark.slow
def test_apply_takes_2000_flows_that_share_a_large_utility(start_run, tmp_path):
    run = start_run(PAIR, "--keep-running", "--web", "off", "--recovery-rounds", 0, "--tol", 0.05)
    run.reach(1)
    (tmp_path / "crowded.yaml").write_text(dump(crowded(2000)))
    assert run_dpda("apply", tmp_path / "crowded.yaml", "--run", run.folder).returncode == 0
    result = dpda.Result.load(run.folder)
    assert (result.status, len(result.flows)) == ("converged", 2000)


def test_the_collector_names_a_node_of_another_version_once_and_tells_it(collecting):
    for _ in range(5):
        collecting.node.send(msgpack.packb([9, {"serial": 1}]))
    collecting.node.send_parts(parts.pack(Batch(1, 1, STATUS, [])))
    assert [collecting.reply().serial for _ in range(2)] == [None, 1]
    [warning] = [record.message for record in collecting.logs if record.level == "warning"]
    assert warning.startswith("dropped a message from a: protocol version 9")


def test_a_node_names_a_collector_of_another_version_once(context, tmp_path):
    keyrings, own = make_keyrings({"a": ()})
    port, address = free_port()
    port.setblocking(False)
    listener = Listener(context, zmq.ROUTER, address, own, print, port.detach())
    plan = {"name": "a"}
    config = {"plan": plan, "listen": "127.0.0.1:0", "peers": {}, "collector": address}
    (tmp_path / "a.json").write_bytes(as_json(config | {"keyring": "a.keys"}))
    write_keyring(tmp_path / "a.keys", keyrings["a"])
    with started("node", tmp_path / "a.json") as node:
        eventually(lambda: listener.attend(listener.sockets) or listener.socket.poll(0))
        route, *_ = listener.socket.recv_multipart()
        for _ in range(5):
            listener.socket.send_multipart([route, msgpack.packb([9, {}])])
        listener.socket.send_multipart([route, *parts.pack(Reply(1, release=True))])
        assert node.communicate(timeout=60)[1].count("protocol version 9") == 1


@contextlib.contextmanager
def started(*arguments, files=None):
    """A dpda command, with `files` as its soft and hard limits on open files."""
    limit = files and (lambda: resource.setrlimit(resource.RLIMIT_NOFILE, files))
    command = [*DPDA, *map(str, arguments)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=limit) as process:
        try:
            yield process
        finally:
            process.kill()
            print(process.stderr.closed or process.stderr.read()[-2000:], file=sys.stderr)


class Star:
    """A hub with more leaves than the usual limits on files and on ZeroMQ's sockets allow."""

    LEAVES = 1100
    USUAL_LIMITS = 1024, resource.getrlimit(resource.RLIMIT_NOFILE)[1]

    def __init__(self, folder):
        allow_files(4 * self.LEAVES, "the leaves")
        self.leaves = [f"n{number}" for number in range(self.LEAVES)]
        scenario = scenario_of([("hub", leaf, 1) for leaf in self.leaves], [("hub", "n0", LOG)])
        self.network = split(scenario, Settings())
        self.keyrings, self.collector_keyring = make_keyrings(self.network.neighbours())
        self.config, self.keys = folder / "config.json", folder / "keys"
        self.mute, self.nowhere = free_port()  # a port of ours that never answers
        spare, self.address = free_port()
        spare.close()

    def configure_hub(self):
        peers = dict.fromkeys(self.leaves, self.nowhere)
        config = NodeConfig(self.network.plans["hub"], self.address, peers, self.nowhere, "keys")
        self.config.write_bytes(as_json(config))
        write_keyring(self.keys, self.keyrings["hub"])

    def diallers(self, context, kind, key):
        return [Dialler(context, kind, self.address, key, self.keyrings[n]) for n in self.leaves]


@pytest.fixture
def star(tmp_path):
    made = Star(tmp_path)
    with made.mute:
        yield made


@pytest.mark.deploy
def test_a_collector_hears_over_a_thousand_nodes(context, star):
    addresses = dict.fromkeys(star.network.plans, star.nowhere)
    config = CollectorConfig(star.address, addresses, "keys", "run", star.network, web=None)
    star.config.write_bytes(as_json(config))
    write_keyring(star.keys, star.collector_keyring)
    with started("collector", star.config, files=star.USUAL_LIMITS) as collector:
        nodes = star.diallers(context, zmq.DEALER, star.collector_keyring.collector)

        def all_answered():
            assert collector.poll() is None
            unanswered = [node for node in nodes if not node.socket.poll(0)]
            for node in unanswered:
                node.send_parts(parts.pack(Batch(1, 1, STATUS, [])))
            time.sleep(1)
            return not unanswered

        eventually(all_answered)


@pytest.mark.deploy
def test_a_node_hears_over_a_thousand_neighbours(context, star):
    star.configure_hub()
    with started("node", star.config, files=star.USUAL_LIMITS) as hub:
        leaves = star.diallers(context, zmq.PUSH, star.keyrings["n0"].public["hub"])
        for leaf in leaves:
            leaf.send(b"")
        heard = set()
        for line in hub.stderr:
            if "dropped a message from" in line:
                heard.add(line.partition(" from ")[2].partition(":")[0])
            if len(heard) == star.LEAVES:
                break
        assert heard == set(star.leaves)


def test_a_hard_limit_that_is_too_low_is_named(star):
    star.configure_hub()
    with started("node", star.config, files=(1024, 1024)) as hub:
        errors = hub.communicate(timeout=60)[1]
    assert hub.returncode == 2
    assert "1100 neighbours need 4464 open files, and the hard limit (ulimit -Hn) is 1024" in errors
