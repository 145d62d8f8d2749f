"""CURVE keys for a run."""

import os
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

import zmq

from node_daemon.process.config import Keyring, as_json


class KeyPair(NamedTuple):
    public: str
    secret: str


class Keys:
    """A key pair for the collector, and one for each node that is asked about."""

    def __init__(self) -> None:
        self._collector = _key_pair()
        self._nodes: defaultdict[str, KeyPair] = defaultdict(_key_pair)

    def public(self, node: str) -> str:
        return self._nodes[node].public

    def of_node(self, node: str, neighbours: Iterable[str]) -> Keyring:
        return self._keyring(self._nodes[node], neighbours)

    def of_collector(self, nodes: Iterable[str]) -> Keyring:
        return self._keyring(self._collector, nodes)

    def _keyring(self, own: KeyPair, callers: Iterable[str]) -> Keyring:
        public = {node: self.public(node) for node in callers}
        return Keyring(own.secret, public, self._collector.public)


def make_keyrings(neighbours: Mapping[str, Collection[str]]) -> tuple[dict[str, Keyring], Keyring]:
    """A keyring for each node, with its neighbours' public keys alone, and the collector's."""
    keys = Keys()
    nodes = {name: keys.of_node(name, peers) for name, peers in neighbours.items()}
    return nodes, keys.of_collector(neighbours)


def write_keyring(path: Path, keyring: Keyring) -> None:
    """Write it whole, and for its owner's eyes alone."""
    staging = path.with_name(f".{path.name}.tmp")
    staging.unlink(missing_ok=True)
    with open(os.open(staging, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
        file.write(as_json(keyring))
    staging.replace(path)


def _key_pair() -> KeyPair:
    public, secret = zmq.curve_keypair()
    return KeyPair(public.decode(), secret.decode())
