"""`dpda.open_flow`: from what people write to what a node's socket takes."""

import secrets
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from coordinator.storage.folder import RunFolder
from dpda.errors import InputError, RunError
from dpda.flows.client import NodeSocket
from dpda.flows.holding import HeldFlow
from dpda.scenario import load, units
from dpda.scenario.faults import quote, suggest
from dpda.scenario.presets import PRESETS, preset
from dpda.scenario.utilities import Spec
from node_daemon.process.applications.messages import DEFAULT_LEASE

DEFAULT_UTILITY = "elastic"

_RATES = {"min_rate", "max_rate", "rates", "midpoint", "scale"}
_NUMBERS = {"weight", "headroom", "values", "coefficients", "steepness", "alpha"}


def open_flow(
    run: str | PathLike[str],
    source: str | None = None,
    destination: str | None = None,
    utility: str | Mapping[str, Any] | Spec = DEFAULT_UTILITY,
    *,
    name: str | None = None,
    lease: float | str = DEFAULT_LEASE,
    **keys: Any,
) -> HeldFlow:
    """Open a flow at a running node. It stays open until `close`, or the end of a `with`.

    Args:
        run: The run folder, or the socket of the flow's source.
        source: The node, which a socket implies.
        destination: A node. It may follow from `match`.
        utility: A preset, a mapping as in a scenario or, with a run folder, one of its `utilities`.
        name: By default a new one.
        lease: How long the flow outlives a program that dies.
        keys: Any other keys of a scenario's flow. Rates may have units, here and in `utility`.

    Raises:
        InputError: An argument is wrong.
        RunError: The node is away, or has all the flows that it takes.
    """
    folder = RunFolder(Path(run)) if Path(run).is_dir() else None
    node = NodeSocket(_socket_in(folder, source) if folder else run)
    about = node.about()
    if source not in (None, about.node):
        raise InputError(f"{run}: is the socket of {quote(about.node)}, not of {quote(source)}")
    if isinstance(utility, str):
        utility = _named_utility(utility, folder, about.unit)
    keys |= {"utility": utility, "destination": destination, "lease": lease}
    body = {k: _plain(k, value, about.unit) for k, value in keys.items() if value is not None}
    name = f"flow-{secrets.token_hex(4)}" if name is None else name
    return HeldFlow(node, name, body, about.unit)


def _socket_in(folder: RunFolder, source: str | None) -> str:
    if not folder.status.exists():
        raise InputError(f"{folder.path}: not a run folder: it has no {folder.status.name}")
    if folder.is_over():
        raise InputError(f"{folder.path}: is not running; start it with --keep-running")
    nodes = folder.current_state().nodes
    if source not in nodes:
        cause = "name the flow's source" if source is None else f"unknown node {quote(source)}"
        raise InputError(f"{folder.path}: {cause}{suggest(source or '', nodes)}")
    if path := nodes[source].socket:
        return path
    if nodes[source].state == "absent":
        raise RunError(f"{folder.path}: {quote(source)} has not started yet")
    raise InputError(
        f"{folder.path}: {quote(source)} has no socket; that needs --keep-running, and an engine "
        "other than `memory`"
    )


def _named_utility(name: str, folder: RunFolder | None, unit: str) -> Spec:
    own = load(folder.scenario).utilities if folder else {}
    if name not in own and name not in PRESETS:
        raise InputError(f"utility: unknown utility {quote(name)}{suggest(name, [*own, *PRESETS])}")
    return own.get(name) or preset(name, unit)


def _plain(key: str, value: Any, unit: str) -> Any:
    """`value` with its text read as a scenario's would be. The node checks the rest."""
    if isinstance(value, Spec):
        return value.model_dump()
    if key == "utility" and isinstance(value, Mapping):
        return {inner: _plain(inner, each, unit) for inner, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(key, each, unit) for each in value]
    try:
        if key in _RATES:
            return units.parse_rate(value, unit)
        if key in _NUMBERS:
            return units.parse_number(value)
        return units.parse_duration(value) if key == "lease" else value
    except InputError as error:
        raise InputError(f"{key}: {error}") from None
