"""Measuring every flow, and scoring what arrives with the flows' utilities."""

import math
import time
from collections.abc import Mapping
from typing import Literal

from coordinator.collecting.meter import Meter
from coordinator.storage.folder import LOOK_EVERY, RunFolder
from coordinator.storage.result import Result
from dpda.errors import RunError
from dpda.traffic.agent import Tally
from dpda.traffic.measurement import ALLOWANCE, MeasuredFlow, MeasuredLink, Measurement, Regime
from dpda.traffic.routers import Routers
from dpda.traffic.sending import Sending, sendable
from node_daemon.model.plan import Flow
from node_daemon.model.utility import Ladder

OVERLOAD = 2.0  # times its allocation that a flow sends, so that the shapers decide its rate
KEPT_UP = 0.95  # of all that the senders were to send
MATCHED, OPENED = "its packets are those of its `match`", "an application has opened it"


def settled(folder: RunFolder) -> tuple[Routers, Result]:
    """Wait until the nodes have an allocation in force, and, unless flows churn, seek no other."""
    while folder.is_live() and (state := folder.read_state()).state in ("starting", "running"):
        if state.churning and folder.result.exists():
            break
        time.sleep(LOOK_EVERY)
    routers = Routers(folder)
    result = Result.load(folder.result) if folder.result.exists() else None
    if result is None or result.revision != routers.network.revision:
        raise RunError(f"{folder.path}: the nodes have no allocation yet")
    return routers, result


def measure(
    routers: Routers,
    result: Result,
    seconds: float,
    regime: Regime = "allocated",
    overload: float = OVERLOAD,
) -> Measurement:
    flows = sendable(routers.network)
    offers = {name: flow.max_rate for name, flow in flows.items()}
    waking = {name for name, flow in flows.items() if flow.demand == "measured"}
    if regime == "allocated":
        rates = result.rates | {name: offers[name] for name in waking}
        offers = {name: rates.get(name, 0.0) * overload for name in flows}
    protocol: Literal["udp", "tcp"] = "tcp" if regime == "unmanaged_tcp" else "udp"
    with Sending(routers, offers, seconds, protocol, regime != "allocated") as sending:
        tallies = sending.tallies()
    if waking and regime == "allocated":  # the traffic has changed the allocation
        result = Result.load(routers.folder.result)
    return summarise(routers, result, regime, offers, seconds, tallies)


def summarise(
    routers: Routers,
    result: Result,
    regime: Regime,
    offers: Mapping[str, float],
    seconds: float,
    tallies: Mapping[str, Tally],
) -> Measurement:
    network, rates = routers.network, result.rates
    per_byte = 8 / seconds / routers.book.bits_per_unit
    sent = {port: size for tally in tallies.values() for port, size in tally.sent.items()}
    came = {port: got.bytes for tally in tallies.values() for port, got in tally.received.items()}
    flows, total, asked = {}, 0.0, 0.0
    for source, plan in network.plans.items():
        for flow in (each for each in plan.flows if each.match is None):
            port, allocated = routers.book.ports[flow.name], rates.get(flow.name, 0.0)
            offered, delivered = sent.get(port, 0) * per_byte, came.get(port, 0) * per_byte
            utility = score(flow, delivered, allocated)
            flows[flow.name] = MeasuredFlow(allocated, offered, delivered, _finite(utility))
            total += utility
            asked += offers.get(flow.name, 0.0) * (source in tallies)

    planned = set(network.flows)
    unsent = {name: MATCHED if name in planned else OPENED for name in rates if name not in flows}
    computed = result.utility
    if unsent:
        own = sendable(network)
        computed = _finite(sum(own[name].utility(each.allocated) for name, each in flows.items()))

    meter = Meter()
    for node, tally in tallies.items():
        for counters in tally.counters:
            meter.read(node, counters)
    carried = {(link.tail, link.head): link.carried.rate for link in meter.links(network)}
    all_offered = sum(flow.offered for flow in flows.values())
    return Measurement(
        regime=regime,
        unit=network.unit,
        seconds=seconds,
        utility=_finite(total),
        computed_utility=computed,
        kept_up=regime == "unmanaged_tcp" or all_offered >= KEPT_UP * asked,
        flows={name: flows[name] for name in network.flows if name in flows},
        unsent=unsent,
        links=[
            MeasuredLink(link.tail, link.head, link.load, carried.get((link.tail, link.head), 0.0))
            for link in result.links
        ],
    )


def score(flow: Flow, delivered: float, allocated: float) -> float:
    """A flow that falls just short of its allocation, or of a rung, is scored as if on it."""
    targets = [allocated, *(flow.shape.rates if isinstance(flow.shape, Ladder) else ())]
    near = [rate for rate in targets if rate * (1 - ALLOWANCE) <= delivered <= rate]
    return max(flow.utility(min(rate, flow.max_rate)) for rate in (delivered, *near))


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
