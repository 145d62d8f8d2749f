"""The one-shot service of a Compose deployment. It runs as root, so that no other has to.

It may run again beside a live network, and then must leave the keys as they are.
"""

import os
import socket
import stat
from collections.abc import Callable, Mapping
from pathlib import Path

import msgspec

from coordinator.deploy import containers, origin
from coordinator.deploy.access import CONTAINER_USER, share_with_containers
from coordinator.storage.config import CollectorConfig
from coordinator.storage.folder import RunFolder, write_atomically
from coordinator.storage.keys import make_keyrings, write_keyring
from node_daemon.process.config import ConfigError, Keyring, as_json, read_record

PRIVATE = "private"  # beside the collector's config; it holds a folder for each service
KEYRING = "secret.keys"


def set_up(source: Path, url: str | None, say: Callable[[str], None]) -> None:
    """Give each service its config and keys, and open the run folder to the collector."""
    whole = msgspec.structs.replace(read_record(source, CollectorConfig), url=url)
    owner = source.stat()  # whoever cloned or wrote the deployment
    private = source.parent / PRIVATE
    services = containers.service_names(whole.network.plans)
    homes = {node: private / service for node, service in services.items()}
    collector_home = private / containers.COLLECTOR

    # The user owns the folders, and so can delete them. Other users cannot look inside.
    _own_folder(private, owner, 0o700)
    write_atomically(private / ".gitignore", b"*\n")
    configs = {
        home: containers.container_config(whole, node, home.name) for node, home in homes.items()
    }
    for home, config in [*configs.items(), (collector_home, whole)]:
        _own_folder(home, owner, 0o755)
        write_atomically(home / Path(containers.CONFIG).name, as_json(config))

    neighbours = whole.network.neighbours()
    if _keys_fit(neighbours, homes, collector_home):
        say("kept the keys of an earlier start")
    else:
        keyrings, collector_keyring = make_keyrings(neighbours)
        for node, keyring in keyrings.items():
            write_keyring(homes[node] / KEYRING, keyring)
        write_keyring(collector_home / KEYRING, collector_keyring)
        say(f"made keys for {len(homes)} nodes and the collector")
    node_user = 0 if whole.network.book else CONTAINER_USER
    for home in homes.values():
        os.chown(home / KEYRING, node_user, node_user)
    os.chown(collector_home / KEYRING, CONTAINER_USER, CONTAINER_USER)

    folder = RunFolder(Path(whole.out))
    _open_run_folder(folder.path, owner, say)
    if whole.keep_running:
        sockets = folder.path.parent / containers.SOCKETS
        _own_folder(sockets, owner, 0o755)
        for service in services.values():
            _open_socket_folder(sockets / service, node_user, owner)
    if _first_start_of_container(private) and not folder.is_live():
        origin.forget(folder)  # after `down`, no node is left to carry an unfinished run on


def _first_start_of_container(private: Path) -> bool:
    mark = private / f".started-{socket.gethostname()}"  # a container's id
    if mark.exists():
        return False
    for earlier in private.glob(".started-*"):
        earlier.unlink()
    mark.touch()
    return True


def _own_folder(folder: Path, owner: os.stat_result, mode: int) -> None:
    folder.mkdir(exist_ok=True)
    os.chown(folder, owner.st_uid, owner.st_gid)
    folder.chmod(mode)


def _open_socket_folder(folder: Path, node_user: int, owner: os.stat_result) -> None:
    """The node's socket is for those who may write this folder: the node and the owner."""
    folder.mkdir(exist_ok=True)
    os.chown(folder, node_user, owner.st_gid)
    if not share_with_containers(folder, owner.st_uid):
        folder.chmod(0o2775)


def _keys_fit(
    neighbours: Mapping[str, list[str]], homes: Mapping[str, Path], collector_home: Path
) -> bool:
    """Whether the stored keyrings were made together, and for this network."""
    try:
        collector = read_record(collector_home / KEYRING, Keyring)
        keyrings = {node: read_record(home / KEYRING, Keyring) for node, home in homes.items()}
    except ConfigError:
        return False
    return collector.public.keys() == neighbours.keys() and all(
        keyring.collector == collector.collector and keyring.public.keys() == set(neighbours[node])
        for node, keyring in keyrings.items()
    )


def _open_run_folder(folder: Path, owner: os.stat_result, say: Callable[[str], None]) -> None:
    runs = folder.parent
    if runs.stat().st_uid == 0:  # Docker has made it
        os.chown(runs, owner.st_uid, owner.st_gid)
    # What the user has left in the run folder, the collector must be able to set aside.
    folders = [runs, *(Path(inside) for inside, _, _ in os.walk(folder))]
    if all(share_with_containers(each, owner.st_uid) for each in folders):
        return
    for each in folders:
        os.chown(each, -1, CONTAINER_USER)
        each.chmod(each.stat().st_mode | stat.S_IRWXG)
    say(
        "this file system has no access control lists; if `dpda apply` or `dpda stop` is refused, "
        f"run it on {folder} with `docker compose exec collector dpda`"
    )
