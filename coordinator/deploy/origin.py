"""Which deployment wrote a run folder: a restarted collector picks up its own run, and no other."""

from typing import Any, Literal

import msgspec

from coordinator.storage.folder import RunFolder, write_atomically
from coordinator.storage.network import Network
from node_daemon.model.plan import Record, digest
from node_daemon.process.config import ConfigError, Keyring, as_json, read_record


class Origin(Record, frozen=True):
    network: str  # a digest of it as deployed, before any `dpda apply`
    collector: str  # its public key
    version: Literal[1] = 1

    @classmethod
    def of(cls, network: Network, keyring: Keyring) -> "Origin":
        return cls(
            digest(_in_version_1(network) if network.version == 1 else network), keyring.collector
        )


def _in_version_1(network: Network) -> dict[str, Any]:
    """The network without the fields that came later, as the run folders of its day digested it."""

    def only(record: dict[str, Any], fields: str) -> dict[str, Any]:
        return {field: record[field] for field in fields.split()}

    def settings(record: dict[str, Any]) -> dict[str, Any]:
        return only(record, "method tol max_rounds recovery_rounds write_off start_wait")

    def plan(record: dict[str, Any]) -> dict[str, Any]:
        link = "neighbour capacity_out capacity_in shared flows_out flows_in impairment"
        flow = "name shape max_rate min_rate weight"
        return {
            "name": record["name"],
            "links": [only(each, link) for each in record["links"]],
            "flows": [only(each, flow) for each in record["flows"]],
            "settings": settings(record["settings"]),
        }

    fields = "name unit settings plans flows capacities scenario revision version"
    whole = only(msgspec.to_builtins(network), fields)
    plans = {node: plan(record) for node, record in whole["plans"].items()}
    return whole | {"settings": settings(whole["settings"]), "plans": plans}


def remember(folder: RunFolder, origin: Origin) -> None:
    write_atomically(folder.origin, as_json(origin))


def forget(folder: RunFolder) -> None:
    """Have the next collector start a new run, even if this one has not ended."""
    folder.origin.unlink(missing_ok=True)


def unfinished_network(folder: RunFolder, origin: Origin) -> Network | None:
    """The network as it last stood, if the folder holds an unfinished run of this origin."""
    try:
        ended = folder.status.exists() and folder.read_state().ended
        if ended or read_record(folder.origin, Origin) != origin:
            return None
        return read_record(folder.network, Network)
    except ConfigError:
        return None
