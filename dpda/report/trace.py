"""How a run went: `metrics.jsonl` as series against rounds, thinned to what a plot can show."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from operator import attrgetter
from typing import TypeVar

from msgspec import Struct

from coordinator.storage.records import EventRecord, Metric, ProgressRecord, RatesRecord
from dpda.report.formatting import rounded

T = TypeVar("T")

SERIES_POINTS = 1000
RATE_POINTS = 60_000  # of all flows together, though each may keep
FEWEST_RATE_POINTS = 40
MARKS = 200  # the latest
MESSAGES = 5  # of one mark
HEADROOM = 0.6  # of the utilities' span: how far above them a bound is still worth showing

# When events coincide, the first of these names the mark.
EVENT_WORDS = {"change": "change", "lost": "lost", "restarted": "restart", "back": "back"}


class Convergence(Struct, frozen=True):
    """The progress of one connected component, as the root of its tree reported it."""

    root: str
    rounds: list[int]
    upper_bound: list[float | None]
    utility: list[float | None]  # of the best allocation so far
    relaxed: list[float | None]  # of the relaxation's best feasible point
    last: list[float | None]  # the objective at the paper's iterate, which need not be feasible
    average: list[float | None]  # and at its running average
    gap: list[float | None]  # between the bound and `relaxed`, relative


class Trajectory(Struct, frozen=True):
    rounds: list[int]
    last: list[float]
    average: list[float]  # empty unless the method is `dpda`


class Mark(Struct, frozen=True):
    """The faults and changes of one round."""

    round: int
    label: str
    messages: list[str]


class Trace(Struct, frozen=True):
    components: list[Convergence]
    rates: dict[str, Trajectory]
    marks: list[Mark]
    recoveries: list[tuple[int, int]]  # the first and last round of each
    window: tuple[float, float] | None  # the utilities worth showing: early figures can be wild


def trace_of(records: Iterable[Metric]) -> Trace:
    progress: defaultdict[str, list[ProgressRecord]] = defaultdict(list)
    rates: defaultdict[str, list[RatesRecord]] = defaultdict(list)
    events: defaultdict[int, list[EventRecord]] = defaultdict(list)
    for record in sorted(records, key=attrgetter("round")):
        match record:
            case ProgressRecord():
                progress[record.root].append(record)
            case RatesRecord():
                rates[record.node].append(record)
            case EventRecord():
                events[record.round].append(record)

    marks = [_mark(events[round_]) for round_ in list(events)[-MARKS:]]
    losses = [mark.round for mark in marks if mark.label == EVENT_WORDS["lost"]]
    components = [
        _convergence(_broken(_spread(series, SERIES_POINTS), losses))
        for series in progress.values()
    ]
    recoveries = sorted(span for series in progress.values() for span in _recoveries(series))
    return Trace(
        components,
        _trajectories(list(rates.values())),
        marks,
        recoveries[-MARKS:],
        _window(components),
    )


def _spread(items: Sequence[T], most: int) -> Sequence[T]:
    """At most so many, evenly spaced, with the first and the last."""
    if len(items) <= most:
        return items
    return [items[index * (len(items) - 1) // (most - 1)] for index in range(most)]


def _broken(series: Sequence[ProgressRecord], losses: Sequence[int]) -> list[ProgressRecord]:
    """With a blank after each loss: the figures before it no longer hold, nor perhaps the root."""
    points = [series[0]]
    for before, point in pairwise(series):
        if bisect_left(losses, before.round) < bisect_left(losses, point.round):
            blank = None, None, None, None
            points.append(
                ProgressRecord(before.time, before.round, before.root, before.stage, *blank)
            )
        points.append(point)
    return points


def _convergence(series: Sequence[ProgressRecord]) -> Convergence:
    # The iterates stand still once the relaxation is solved.
    iterates = [point.iterates if point.stage == "relaxation" else None for point in series]
    return Convergence(
        series[0].root,
        [point.round for point in series],
        upper_bound=[point.upper_bound for point in series],
        utility=[point.utility for point in series],
        relaxed=[point.relaxed_utility for point in series],
        last=[pair.last.utility if pair else None for pair in iterates],
        average=[pair.average.utility if pair else None for pair in iterates],
        gap=[_gap(point) for point in series],
    )


def _gap(point: ProgressRecord) -> float | None:
    bound, reached = point.upper_bound, point.relaxed_utility
    if point.stage != "relaxation" or bound is None or reached is None or bound <= reached:
        return None
    return rounded((bound - reached) / max(abs(bound), abs(reached)))


def _trajectories(by_node: Sequence[Sequence[RatesRecord]]) -> dict[str, Trajectory]:
    traced = sum(len(series[-1].last) for series in by_node)
    most = min(max(RATE_POINTS // max(traced, 1), FEWEST_RATE_POINTS), SERIES_POINTS)
    found: defaultdict[str, Trajectory] = defaultdict(lambda: Trajectory([], [], []))
    for series in by_node:
        for record in _spread(series, most):
            for flow, rate in record.last.items():
                found[flow].rounds.append(record.round)
                found[flow].last.append(rounded(rate))
            for flow, rate in record.average.items():
                found[flow].average.append(rounded(rate))
    return dict(found)


def _mark(events: Sequence[EventRecord]) -> Mark:
    kinds = {event.event for event in events}
    label = next(word for kind, word in EVENT_WORDS.items() if kind in kinds)
    messages = [event.message for event in events[:MESSAGES]]
    if len(events) > MESSAGES:
        messages.append(f"and {len(events) - MESSAGES} more")
    return Mark(events[0].round, label, messages)


def _recoveries(series: Sequence[ProgressRecord]) -> list[tuple[int, int]]:
    spans: list[tuple[int, int]] = []
    for before, point in pairwise(series):
        if point.stage == "recovery":
            continued = before.stage == "recovery" and spans
            spans.append((spans.pop()[0] if continued else before.round, point.round))
    return spans


def _window(components: Sequence[Convergence]) -> tuple[float, float] | None:
    reached = [x for part in components for x in (*part.utility, *part.relaxed) if x is not None]
    bounds = [x for part in components for x in part.upper_bound if x is not None]
    if not reached or not bounds:
        return None
    # A utility with a pole at zero starts out astronomically low.
    median = sorted(reached)[len(reached) // 2]
    ends = [part.utility[-1] for part in components if part.utility[-1] is not None]
    low = min([max(min(reached), median - 2 * abs(median)), *ends])
    top = max(*reached, min(bounds))
    high = max(top, min(max(bounds), top + HEADROOM * (top - low)))
    margin = 0.05 * (high - low or abs(high) or 1.0)
    return low - margin, high + margin
