"""Writing the nodes' shares down as one result. This only copies and adds up."""

import math
import platform
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from importlib.metadata import version

import msgspec

from coordinator.collecting.forwarding import Ends
from coordinator.collecting.merged_shares import MergedShares
from coordinator.collecting.opened import as_answered, opened_flows
from coordinator.collecting.shares import Group
from coordinator.storage.network import Network
from coordinator.storage.result import (
    Bottleneck,
    Changed,
    FlowResult,
    Infeasibility,
    LinkResult,
    Result,
    RunStatus,
)
from node_daemon.model.plan import NOTICEABLE_CHANGE
from node_daemon.model.reports import Iterates, Outcome, Quality, RecoveryEnd, Share


def assemble(
    network: Network,
    groups: Sequence[Group],
    lost_nodes: Collection[str],
    earlier: Result | None,
    cut_short: RunStatus | None = None,
) -> Result:
    """`groups` and `lost_nodes` cover the network, unless the run was `cut_short`."""
    # Sorted, so that sums do not depend on who finished first.
    planned, (network, groups) = network, as_answered(network, sorted(groups, key=min))
    shares = {node: share for group in groups for node, share in group.items()}
    outcomes = [next(iter(group.values())).outcome for group in groups]
    whole = bool(groups) and all(node in shares or node in lost_nodes for node in network.plans)
    stranded = {flow for share in shares.values() for flow in share.stranded}
    stranded.update(flow.name for node in lost_nodes for flow in network.plans[node].flows)
    refused = {flow for share in shares.values() for flow in share.refused}
    imprecise = {flow for share in shares.values() for flow in share.imprecise}
    lost_links = {(min(a, b), max(a, b)) for a, share in shares.items() for b in share.lost}
    prices = {
        (tail, head): price for share in shares.values() for tail, head, price in share.prices
    }

    allocated = whole and all(outcome.has_allocation for outcome in outcomes)
    allocation = MergedShares(network, shares) if allocated else None
    flows = allocation.flows() if allocation else {}
    # A flow with no rate whose utility there is minus infinity is left out of both totals.
    utility = math.fsum(flow.utility or 0.0 for flow in flows.values()) if allocated else None
    bound = math.fsum(outcome.upper_bound for outcome in outcomes) + math.fsum(
        _finite(flow.utility(0.0)) or 0.0
        for plan in network.plans.values()
        for flow in plan.flows
        if flow.name in stranded or flow.name in refused
    )
    upper_bound = _finite(bound) if whole else None
    gap = None
    if utility is not None and upper_bound is not None:
        if math.isclose(upper_bound, utility, rel_tol=1e-8):
            upper_bound = max(upper_bound, utility)  # they differ by rounding alone
        gap = (upper_bound - utility) / (max(abs(upper_bound), abs(utility)) or 1.0)
    seconds = max((share.seconds for share in shares.values()), default=0.0)
    return Result(
        name=network.name,
        status=cut_short or _status(outcomes, degraded=bool(lost_nodes or lost_links)),
        method=network.settings.method,
        routing=network.settings.routing,
        unit=network.unit,
        revision=network.revision,
        utility=utility,
        upper_bound=upper_bound,
        gap=gap,
        rounds=max((outcome.rounds for outcome in outcomes), default=0),
        relaxation_rounds=_latest([o.relaxation_rounds for o in outcomes]) if whole else None,
        first_allocation_rounds=_latest([o.first_allocation_rounds for o in outcomes]),
        recovery_end=_recovery_end(outcomes) if whole else None,
        changed=_changed(flows, earlier),
        exchanges=max((share.exchanges for share in shares.values()), default=0),
        seconds=seconds,
        network_seconds=seconds,
        bytes_sent=sum(share.bytes_sent for share in shares.values()),
        lost_nodes=sorted(lost_nodes),
        lost_links=sorted(lost_links),
        stranded_flows=[flow for flow in network.flows if flow in stranded],
        refused_flows=[flow for flow in network.flows if flow in refused],
        imprecise_flows=[flow for flow in network.flows if flow in imprecise],
        infeasibility=_infeasibility(network, shares, prices),
        iterates=_iterates(outcomes),
        settings=network.settings,
        versions=_versions(),
        flows=flows,
        opened=opened_flows(planned, network),
        forwarding=allocation.forwarding if allocation else {},
        links=_links(network, allocation.loads(), prices) if allocation else [],
    )


def without_effort(result: Result) -> Result:
    """For a revision that the nodes' earlier answer already serves."""
    rounds = dict.fromkeys(["rounds", "relaxation_rounds", "first_allocation_rounds"], 0)
    times = dict.fromkeys(["seconds", "network_seconds"], 0.0)
    return msgspec.structs.replace(result, **rounds, **times, exchanges=0, bytes_sent=0)


def _status(outcomes: Sequence[Outcome], degraded: bool) -> RunStatus:
    verdicts = {outcome.verdict for outcome in outcomes}
    if "infeasible" in verdicts:
        return "infeasible"
    if None in verdicts:
        return "unsettled"
    if "round_limit" in verdicts:
        return "round_limit"
    if "imprecise" in verdicts:
        return "imprecise"
    return "degraded" if degraded else "converged"


def _recovery_end(outcomes: Sequence[Outcome]) -> RecoveryEnd | None:
    """That of the component which is furthest from done."""
    ends = {outcome.recovery_end for outcome in outcomes}
    order: list[RecoveryEnd | None] = [None, "budget_spent", "search_exhausted", "gap_closed"]
    return next((end for end in order if end in ends), None)


def _latest(rounds: Sequence[int | None]) -> int | None:
    """When the last component got there, if all did."""
    return None if None in rounds else max((count or 0 for count in rounds), default=None)


def _changed(flows: Mapping[str, FlowResult], earlier: Result | None) -> Changed | None:
    if earlier is None or not flows:
        return None
    pairs = [(flow.rate, flows[name].rate) for name, flow in earlier.flows.items() if name in flows]
    lowered = [new for old, new in pairs if new < old * (1 - NOTICEABLE_CHANGE)]
    raised = sum(new > old * (1 + NOTICEABLE_CHANGE) for old, new in pairs)
    return Changed(raised, len(lowered), lowered.count(0.0))


def _links(
    network: Network, loads: Mapping[Ends, float], prices: Mapping[Ends, float]
) -> list[LinkResult]:
    return [
        LinkResult(
            link.tail,
            link.head,
            link.capacity,
            load=sum(loads.get(ends, 0.0) for ends in link.directions),
            price=sum(prices.get(ends, 0.0) for ends in link.directions),
            shared=link.shared,
        )
        for link in network.capacities
    ]


def _infeasibility(
    network: Network, shares: Mapping[str, Share], prices: Mapping[tuple[str, str], float]
) -> Infeasibility | None:
    refuted = {node for node, share in shares.items() if share.outcome.verdict == "infeasible"}
    if not refuted:
        return None
    at_fault = {flow for node in refuted for flow in shares[node].at_fault}
    return Infeasibility(
        [
            Bottleneck(link.tail, link.head, link.capacity)
            for link in network.capacities
            if link.tail in refuted and any(ends in prices for ends in link.directions)
        ],
        [flow for flow in network.flows if flow in at_fault],
    )


def _iterates(outcomes: Sequence[Outcome]) -> Iterates | None:
    def joined(parts: list[Quality]) -> Quality:
        return Quality(sum(part.utility for part in parts), max(part.violation for part in parts))

    known = [outcome.iterates for outcome in outcomes if outcome.iterates]
    if not known:
        return None
    return Iterates(joined([one.last for one in known]), joined([one.average for one in known]))


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


@cache
def _versions() -> dict[str, str]:
    packages = {name: version(name) for name in ("dpda", "numpy", "pyzmq", "msgpack", "scs")}
    return {**packages, "python": platform.python_version()}
