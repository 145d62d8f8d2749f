"""One real node, with the test as its neighbours: keys, names and bad messages."""

import json
import socket
import subprocess

import msgpack
import pytest
import zmq

from coordinator.storage.keys import make_keyrings, write_keyring
from dpda.running.plans import split
from node_daemon.agreement.lockstep import PeerError
from node_daemon.core import wire
from node_daemon.model.plan import Settings
from node_daemon.process.config import NodeConfig, as_json
from node_daemon.process.sockets import Dialler
from tests.conftest import DPDA, eventually, run_dpda
from tests.networks import scenario_of

STAR = scenario_of(
    [("left", "hub", 1), ("hub", "right", 1), ("right", "far", 1)],
    [("left", "far", {"type": "log"})],
)


class Hub:
    def __init__(self, folder):
        network = split(STAR, Settings())
        self.keyrings, _ = make_keyrings(network.neighbours())
        self.context, self.log = zmq.Context(), folder / "log"
        self.diallers = []
        # The node's peers are all at a port of ours that never answers.
        self.mute = socket.create_server(("127.0.0.1", 0))
        mute = f"127.0.0.1:{self.mute.getsockname()[1]}"
        with socket.create_server(("127.0.0.1", 0)) as spare:
            self.address = f"localhost:{spare.getsockname()[1]}"
        peers = dict.fromkeys(["left", "right"], mute)
        config = NodeConfig(network.plans["hub"], self.address, peers, mute, "keys.json")
        (folder / "hub.json").write_bytes(as_json(config))
        write_keyring(folder / "keys.json", self.keyrings["hub"])
        with self.log.open("w") as log:
            self.process = subprocess.Popen([*DPDA, "node", folder / "hub.json"], stderr=log)

    def dial(self, name):
        key = self.keyrings["left"].public["hub"]
        address = self.address.replace("localhost", "127.0.0.1")
        self.diallers.append(Dialler(self.context, zmq.PUSH, address, key, self.keyrings[name]))
        return self.diallers[-1]

    def says(self, text):
        eventually(lambda: text in self.log.read_text() or self.process.poll() is not None)
        assert self.process.poll() is None, self.log.read_text()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.context.destroy(linger=0)
        self.mute.close()
        assert self.process.wait() == 0


@pytest.fixture(scope="module")
def hub(tmp_path_factory):
    with Hub(tmp_path_factory.mktemp("hub")) as hub:
        yield hub


def test_a_key_that_is_no_neighbours_is_refused_and_logged(hub):
    hub.dial("far").send(b"anything")
    hub.says(f"refused unknown key {hub.keyrings['right'].public['far']} from 127.0.0.1")


def test_a_neighbour_cannot_speak_under_anothers_name(hub):
    key = hub.keyrings["left"].public["hub"]
    impostor = hub.context.socket(zmq.PUSH)
    impostor.routing_id = b"right"
    impostor.curve_secretkey = hub.keyrings["left"].secret.encode()
    impostor.curve_publickey = hub.keyrings["hub"].public["left"].encode()
    impostor.curve_serverkey = key.encode()
    impostor.setsockopt(zmq.METADATA, f"X-User-Id:{hub.keyrings['hub'].public['right']}".encode())
    impostor.connect(f"tcp://{hub.address}")
    for incarnation in (1, 2):
        impostor.send(wire.encode((wire.HEARTBEAT, incarnation, 1, 0, None)))
    hub.says("left has restarted")
    assert "right has restarted" not in hub.log.read_text()


@pytest.mark.parametrize(
    ("message", "logged"),
    [
        (lambda: b"\xc1", "malformed message"),
        (lambda: wire.encode(("frame", 1, 1, 0, None)), "malformed message: Expected `int`"),
        (lambda: msgpack.packb([9, []]), "protocol version 9, and this process speaks"),
        (lambda: bytes(wire.MAX_MESSAGE + 1), "oversized message"),
    ],
    ids=["not msgpack", "wrong types", "other version", "oversized"],
)
def test_a_bad_message_is_logged_and_survived(hub, message, logged):
    hub.dial("right").send(message())
    hub.says(f"dropped a message from right: {logged}")


def test_a_message_too_large_to_read_is_logged_too(tmp_path):
    with Hub(tmp_path) as hub:
        hub.dial("left").send(bytes(2 * wire.MAX_MESSAGE + 100))
        hub.says("a connection ended: its peer left, or sent over 64 MiB at once")


def test_a_lone_node_says_whom_it_waits_for(hub):
    hub.says("waiting for left, right")
    hub.says("waiting for the collector")


def test_no_damaged_message_raises_anything_but_a_peer_error():
    good = wire.encode((wire.FRAME, 7, 1, 3, [b"12345678", [1.5, None]]))
    damaged = [good[:cut] for cut in range(len(good))]
    damaged += [
        good[:at] + bytes([byte]) + good[at + 1 :] for at in range(len(good)) for byte in range(256)
    ]
    refused = 0
    for data in damaged:
        try:
            wire.read_packet(data)
        except PeerError:
            refused += 1
    assert 0 < refused < len(damaged)


def config_with(**fields):
    addresses = {"listen": "127.0.0.1:0", "collector": "127.0.0.1:1", "peers": {}}
    return json.dumps({"plan": {"name": "a"}, "keyring": "node.keys", **addresses, **fields})


def plan_with(**fields):
    return config_with(plan={"name": "a", **fields})


def flow(shape, **fields):
    return {"name": "f", "shape": shape, "max_rate": 1, **fields}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{", "truncated"),
        ('{"version": 99}', "$.version"),
        (plan_with(nmae=1), "nmae"),
        (config_with(peers={"b": "127.0.0.1:70000"}), "127.0.0.1:70000: ports end at 65535"),
        (plan_with(links=[{"neighbour": "a"}]), "other than this node"),
        (plan_with(links=[{"neighbour": "b"}] * 2), "a neighbour of its own"),
        (plan_with(links=[{"neighbour": "b", "flows_out": ["f"]}]), "needs a `capacity_out`"),
        (plan_with(flows=[flow({"type": "log"})] * 2), "the same name"),
        (plan_with(flows=[flow({"type": "log"}, min_rate=2)]), "above `max_rate`"),
        (plan_with(flows=[flow({"type": "log", "scale": 0})]), "$.plan.flows[0].shape.scale"),
        (plan_with(flows=[flow({"type": "polynomial", "coefficients": [1]})]), ".coefficients"),
        (plan_with(flows=[flow({"type": "ladder", "rates": [1], "values": []})]), "one entry"),
        (plan_with(flows=[flow({"type": "points", "rates": [2, 1], "values": [1, 2]})]), "sorted"),
    ],
)
def test_a_bad_config_is_named(tmp_path, text, cause):
    (tmp_path / "node.json").write_text(text)
    done = run_dpda("node", tmp_path / "node.json")
    assert done.returncode == 2
    assert done.stderr.startswith(f"error: {tmp_path / 'node.json'}: ") and cause in done.stderr


def test_a_damaged_key_is_named(tmp_path):
    (tmp_path / "node.json").write_text(config_with())
    keys = {"secret": "#" * 40, "collector": "0" * 40, "public": {}}
    (tmp_path / "node.keys").write_text(json.dumps(keys))
    done = run_dpda("node", tmp_path / "node.json")
    assert done.returncode == 2
    assert done.stderr == f"error: {tmp_path / 'node.keys'}: the key for 'secret' is damaged\n"
