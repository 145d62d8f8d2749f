"""From the edges that a file lists to a scenario's links: at most one in each direction."""

from collections.abc import Iterator, Sequence
from typing import Any, get_args

from dpda.importers.fields import listed
from dpda.importers.names import Names
from dpda.importers.source import Edge, Source, State
from dpda.scenario.faults import count, quote, some
from dpda.scenario.parts import Mode

_MARKED = "with one that is marked as a standby, which is left out"
_HEAVIER = (
    "that differ in weight: only the least is used, and the others are left out as standbys, "
    "unless you give --weight-attribute none"
)


def merge_links(source: Source, names: Names) -> list[dict[str, Any]]:
    edges = _with_directions(source, list(_named(source, names)))
    edges = _with_capacities(source, list(_without_empty(source, edges)))
    edges = _with_modes(source, _with_weights(source, edges))
    between: dict[frozenset[str], list[Edge]] = {}
    for edge in edges:
        between.setdefault(frozenset([edge.tail, edge.head]), []).append(edge)
    return [link for parallel in between.values() for link in _merge(source, parallel)]


def _named(source: Source, names: Names) -> Iterator[Edge]:
    for edge in source.edges:
        tail = names.resolve(source, edge.where, "source", edge.tail)
        head = names.resolve(source, edge.where, "target", edge.head)
        if tail is None or head is None:
            continue
        if tail == head:
            source.notes.tally("left out", "self-loop", example=tail)
        else:
            yield edge._replace(tail=tail, head=head)


def _with_directions(source: Source, edges: list[Edge]) -> list[Edge]:
    """A file that lists every link both ways gives each direction, whether it says so or not."""
    listed = {(edge.tail, edge.head) for edge in edges if edge.mode is None}
    both_ways = sum((head, tail) in listed for tail, head in listed)
    if source.options.mode or not both_ways:
        return edges
    if both_ways < len(listed):
        source.note(
            "warning",
            f"{both_ways:,} of {len(listed):,} links have a twin the other way, and are taken as "
            "parallel to it (if each is one direction, give --mode oneway)",
        )
        return edges
    source.note(
        "assumed",
        "each entry is one direction, as every link is listed both ways "
        "(--mode duplex adds them up instead)",
    )
    return [edge._replace(mode=edge.mode or "oneway") for edge in edges]


def _without_empty(source: Source, edges: list[Edge]) -> Iterator[Edge]:
    """One that is down stays, with the capacity 0, so that a timeline can bring it up."""
    for edge in edges:
        label = f"{edge.tail} - {edge.head}"
        if edge.state == "down":
            detail = "marked as down or not in service, and so given no capacity"
            source.notes.tally("warning", "link", detail, label)
            yield edge._replace(capacity=0.0)
        elif edge.capacity == 0:
            source.notes.tally("left out", "link", "of zero capacity", label)
        else:
            yield edge


def _with_capacities(source: Source, edges: list[Edge]) -> list[Edge]:
    default = source.options.default_capacity
    missing = [edge for edge in edges if edge.capacity is None]
    labels = [f"{edge.tail} - {edge.head}" for edge in missing]
    if missing and default is None:
        cause = f"is missing on {count(len(missing), 'link')} of {len(edges):,} ({some(labels)})"
        cause += "; give --default-capacity RATE"
        if numeric := source.fields.could_be_capacity():
            cause += f", or --capacity-attribute with one that holds numbers: {listed(numeric)}"
        source.fault(missing[0].where, "capacity", cause)
        return edges
    for label in labels:
        source.notes.tally("assumed", "link", f"at the default of {default:.12g} Mbit/s", label)
    return [edge._replace(capacity=default) if edge.capacity is None else edge for edge in edges]


def _with_weights(source: Source, edges: list[Edge]) -> list[Edge]:
    """Tools that have no use for weights write 0, which no routing can work with."""
    if zeros := sum(edge.weight == 0 for edge in edges):
        cause = f"must be numbers above 0, and {zeros:,} of {len(edges):,} are not"
        source.note("left out", f"the weights in {listed(source.fields.weights)}: they {cause}")
        return [edge._replace(weight=None) for edge in edges]
    if any(edge.weight for edge in edges):
        if not source.options.weight_attribute:
            origin = listed(source.fields.weights)
            source.note("assumed", f"link weights are in {origin} (see --weight-attribute)")
        for edge in edges:
            if edge.weight is None:
                detail = "of weight 1, where the file gives none"
                source.notes.tally("assumed", "link", detail, f"{edge.tail} - {edge.head}")
    return edges


def _with_modes(source: Source, edges: list[Edge]) -> list[Edge]:
    """`--mode` decides for every edge but those that the file gives a direction at a time."""
    chosen = source.options.mode
    one_way = {(edge.tail, edge.head) for edge in edges if edge.mode == "oneway"}

    def mode_of(edge: Edge) -> Mode:
        if edge.mode is None:
            if chosen is None:
                source.notes.say("assumed", "links are duplex: the capacity each way (see --mode)")
            return chosen or "duplex"
        if chosen and edge.mode == "oneway" and (edge.head, edge.tail) not in one_way:
            return chosen
        if chosen and chosen != edge.mode:
            source.note("warning", "--mode does not change links whose directions are stated")
        return edge.mode

    return [edge._replace(mode=mode_of(edge)) for edge in edges]


def _merge(source: Source, parallel: Sequence[Edge]) -> Iterator[dict[str, Any]]:
    """The links that the edges between one pair of nodes add up to."""
    tail, head = parallel[0].tail, parallel[0].head
    forward = [edge for edge in parallel if edge.mode != "oneway" or edge.tail == tail]
    back = [edge for edge in parallel if edge.mode != "oneway" or edge.tail == head]
    (forward, spare), (back, spare_back) = _in_use(forward), _in_use(back)
    for reason in dict.fromkeys(spare + spare_back):
        source.notes.tally("warning", "set", f"of parallel links {reason}", f"{tail} - {head}")
    if any(edge.state == "standby" for edge in forward + back):
        detail = "marked as a standby, which has no parallel link and so carries traffic"
        source.notes.tally("warning", "link", detail, f"{tail} - {head}")
    if max(len(forward), len(back)) > 1:
        source.notes.tally("merged", "set", "of parallel links, added up", f"{tail} - {head}")
    shared = [edge.mode == "shared" for edge in forward + back]
    if all(shared):
        yield _link(tail, head, forward, "shared")
    elif any(shared):
        cause = f"only some links between {quote(tail)} and {quote(head)} are shared"
        source.fault(parallel[-1].where, "mode", f"{cause}, so they cannot be added up")
    elif back and _totals(forward) == _totals(back):
        yield _link(tail, head, forward, "duplex")
    else:
        yield _link(tail, head, forward, "oneway")
        if back:
            yield _link(head, tail, back, "oneway")


def _in_use(parallel: list[Edge]) -> tuple[list[Edge], list[str]]:
    """The edges that a router would send on, and why it would leave others that work idle."""

    def rank(edge: Edge) -> tuple[int, float]:
        return get_args(State).index(edge.state), edge.weight or 1.0

    best = min(map(rank, parallel), default=None)
    idle = [edge for edge in parallel if rank(edge) != best and edge.state != "down"]
    reasons = [_MARKED if edge.state == "standby" else _HEAVIER for edge in idle]
    return [edge for edge in parallel if rank(edge) == best], reasons


def _totals(edges: Sequence[Edge]) -> dict[str, float]:
    capacity = sum(edge.capacity or 0 for edge in edges)
    weight = min(edge.weight or 1.0 for edge in edges)
    # Fifteen digits, so that 0.1 and 0.2 make 0.3.
    return {"capacity": float(f"{capacity:.15g}"), "weight": weight}


def _link(tail: str, head: str, edges: Sequence[Edge], mode: Mode) -> dict[str, Any]:
    return {"from": tail, "to": head, "mode": mode, **_totals(edges)}
