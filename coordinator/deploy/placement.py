"""Which machine each node runs on."""

import contextlib
import ipaddress
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from node_daemon.process.config import ConfigError

_LABEL = r"[A-Za-z0-9_]([A-Za-z0-9_-]{0,61}[A-Za-z0-9])?"
_HOST_NAME = re.compile(rf"({_LABEL}\.)*(?![0-9]+\.?$){_LABEL}\.?")


@dataclass(frozen=True)
class Machine:
    name: str
    host: str  # where the others reach it: a host name or an address, IPv6 in brackets


def checked_host(text: str, place: str) -> str:
    """`text` as the part of an address before the port."""
    with contextlib.suppress(ValueError):
        address = ipaddress.ip_address(text.removeprefix("[").removesuffix("]"))
        if "%" not in text:  # a zone has a meaning on one machine only
            return f"[{address}]" if address.version == 6 else str(address)
    if not _HOST_NAME.fullmatch(text):
        raise ConfigError(f"{place}: {text!r} is neither a host name nor an address")
    return text


def parse_machines(entries: Sequence[str], place: str) -> dict[str, Machine]:
    """Entries of the form `HOST` or `NAME=HOST`, several to an entry if commas part them."""
    machines: dict[str, Machine] = {}
    for part in (part for entry in entries for part in entry.split(",")):
        name, _, host = map(str.strip, part.rpartition("="))
        name = name or host
        if name in machines:
            raise ConfigError(f"{place}: {name!r} is named twice")
        machines[name] = Machine(name, checked_host(host, place))
    return machines


def spread(
    neighbours: Mapping[str, Sequence[str]], pinned: Mapping[str, str], machines: Sequence[str]
) -> dict[str, str]:
    """Each node's machine: its own if `pinned`, or else one of `machines`.

    The machines end up as evenly filled as the pins allow. Each takes one stretch of a walk
    through the network, so that many links stay inside a machine.
    """
    free = [node for node in _walk(neighbours) if node not in pinned]
    loads = {machine: list(pinned.values()).count(machine) for machine in machines}
    seats = []
    for _ in free:
        seats.append(emptiest := min(loads, key=loads.__getitem__))
        loads[emptiest] += 1
    placed = {**pinned, **dict(zip(free, sorted(seats, key=machines.index), strict=True))}
    return {node: placed[node] for node in neighbours}


def _walk(neighbours: Mapping[str, Sequence[str]]) -> list[str]:
    """Depth first."""
    seen: dict[str, None] = {}
    stack = sorted(neighbours, reverse=True)
    while stack:
        if (node := stack.pop()) not in seen:
            seen[node] = None
            stack += neighbours[node]
    return list(seen)
