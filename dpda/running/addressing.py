"""Making a network one whose nodes carry packets."""

import itertools
import math
from collections.abc import Mapping

import msgspec

from coordinator.storage.address_book import AddressBook, BookFull
from coordinator.storage.network import Network
from dpda.errors import InputError
from dpda.scenario.units import BITS_PER_SECOND
from node_daemon.model.rules.matches import is_forwarded
from node_daemon.process.kernel.addressing import SplitRule

SLOWEST, FASTEST = 1e3, 1e12  # bit/s, of a link on the wire


def with_packets(
    network: Network,
    rate_scale: float | None = None,
    split: SplitRule | None = None,
    hosts: Mapping[str, str] | None = None,
    on_machines: bool = False,
) -> Network:
    """`hosts` are the nodes' containers, or their machines."""
    if rate_scale is not None and not 0 < rate_scale < math.inf:
        raise InputError(f"--rate-scale: {rate_scale} is not a positive, finite number")
    settings = msgspec.structs.replace(network.settings, packets=True)
    plans = {
        node: msgspec.structs.replace(plan, settings=settings)
        for node, plan in network.plans.items()
    }
    bits_per_unit = BITS_PER_SECOND[network.unit] * (rate_scale or 1.0)
    book = AddressBook(
        {},
        bits_per_unit,
        split or "packet",
        dict(hosts) if hosts else None,
        on_machines=on_machines,
    )
    return _addressed(msgspec.structs.replace(network, settings=settings, plans=plans), book)


def carry_over(running: Network, changed: Network) -> Network:
    """`changed`, with the addresses and ports that `running` has given out, if it has any."""
    if running.book is None:
        return changed
    if changed.unit != running.unit:
        raise InputError(
            f"{changed.name}: unit: a network that carries packets keeps its own, {running.unit}"
        )
    return _addressed(changed, running.book)


def _addressed(network: Network, book: AddressBook) -> Network:
    for node, plan in network.plans.items():
        for prefix in itertools.filterfalse(is_forwarded, plan.prefixes):
            raise InputError(
                f"{network.name}: the prefix {prefix} of {node!r} is loopback, link-local or "
                "multicast, and no router forwards such packets"
            )
    for link in network.capacities:
        if link.capacity and not SLOWEST <= link.capacity * book.bits_per_unit <= FASTEST:
            raise InputError(
                f"{network.name}: the link from {link.tail!r} to {link.head!r} would carry "
                f"{link.capacity * book.bits_per_unit:.3g} bit/s, and a wire can be shaped to "
                "between 1 kbit/s and 1 Tbit/s; see --rate-scale"
            )
    try:
        return msgspec.structs.replace(network, book=book.revised(network.plans, network.flows))
    except BookFull as error:
        raise InputError(f"{network.name}: {error}") from None
