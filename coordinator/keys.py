"""CURVE keys for a run."""

import os
from collections.abc import Collection, Mapping
from pathlib import Path

import zmq

from node_daemon.process.config import Keyring, as_json


def make_keyrings(neighbours: Mapping[str, Collection[str]]) -> tuple[dict[str, Keyring], Keyring]:
    """A keyring for each node, with its neighbours' public keys alone, and the collector's."""
    collector_public, collector_secret = _key_pair()
    pairs = {name: _key_pair() for name in neighbours}
    public = {name: pair[0] for name, pair in pairs.items()}
    nodes = {
        name: Keyring(pairs[name][1], {peer: public[peer] for peer in peers}, collector_public)
        for name, peers in neighbours.items()
    }
    return nodes, Keyring(collector_secret, public, collector_public)


def write_keyring(path: Path, keyring: Keyring) -> None:
    """Write it whole, and for its owner's eyes alone."""
    staging = path.with_name(f".{path.name}.tmp")
    staging.unlink(missing_ok=True)
    with open(os.open(staging, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
        file.write(as_json(keyring))
    staging.replace(path)


def _key_pair() -> tuple[str, str]:
    public, secret = zmq.curve_keypair()
    return public.decode(), secret.decode()
