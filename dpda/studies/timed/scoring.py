"""From what happened in a timed replay to its figures: the utility in force, and the waits."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from dpda.studies.records import RateInForce, Sample, TimedReplay, Wait
from node_daemon.model.plan import NOTICEABLE_CHANGE, Flow

MOST_SAMPLES = 2000  # in the record, for its plot


class Change(NamedTuple):
    """A flow arrives, or stays on other terms."""

    at: float
    source: str
    flow: Flow


class Departure(NamedTuple):
    at: float
    name: str


class Answer(NamedTuple):
    at: float
    source: str
    rates: Mapping[str, float]


class Bound(NamedTuple):
    at: float
    value: float  # infinite while the guarantees cannot all be met
    stranded: Sequence[str]  # the flows that it leaves out


Happening = Change | Departure | Answer | Bound


def scored(
    replay: TimedReplay, start: Iterable[Happening], later: Iterable[Happening], duration: float
) -> TimedReplay:
    """The record with its figures, which are means over the first `duration` seconds.

    `later` may be out of order, since each process reports in its own time.
    """
    tally = _Tally(duration)
    for happening in start:
        tally.take(happening)
    tally.begin()
    samples = {0.0: tally.sample(0.0)}
    for happening in sorted(later, key=lambda happening: happening.at):
        tally.take(happening)
        if happening.at <= duration:
            samples[happening.at] = tally.sample(happening.at)
    course = list(samples.values())
    mean = _means(course, [0.0, duration])[0] if duration else course[-1]
    if len(course) > MOST_SAMPLES:
        course = _means(course, np.linspace(0, duration, MOST_SAMPLES + 1).tolist())
    return replace(
        replay,
        duration=duration,
        mean_utility=mean.utility,
        mean_bound=mean.upper_bound,
        mean_flows=mean.flows,
        wait=tally.wait(),
        lowerings=tally.lowerings,
        unscored_flows=tuple(tally.unscored),
        samples=tuple(course),
        rates=tuple(tally.rates),
    )


@dataclass
class _Present:
    source: str
    flow: Flow
    waiting_since: float | None  # None once it has an answer
    rate: float = 0.0
    utility: float = 0.0  # as counted


class _Tally:
    """The flows that are on, and their rates. Each happening costs only what it names."""

    def __init__(self, duration: float) -> None:
        self.rates: list[RateInForce] = []
        self.lowerings = 0
        self.unscored: dict[str, None] = {}
        self._duration = duration
        self._flows: dict[str, _Present] = {}
        self._utility = Fraction()  # exact, since a huge term that has gone must leave no trace
        self._bound: float | None = None
        self._infinite: set[str] = set()  # flows that count as 0 for now
        self._arrivals = 0
        self._waits: list[float] = []

    def begin(self) -> None:
        """All so far was the start, of which only the outcome counts."""
        self.rates = [RateInForce(0.0, name, one.rate) for name, one in self._flows.items()]
        self.lowerings, self._arrivals, self._waits = 0, 0, []
        for present in self._flows.values():
            present.waiting_since = None

    def take(self, happening: Happening) -> None:
        match happening:
            case Change(at, source, flow):
                self._change(at, source, flow)
            case Departure(at, name):
                self._depart(at, name)
            case Answer(at, source, rates):
                for name, rate in rates.items():
                    # A source answers a flow that has left, until it hears of that.
                    if (present := self._flows.get(name)) and present.source == source:
                        self._answer(at, present, rate)
            case Bound(_, value, stranded):
                idle = [self._flows[f].flow.utility(0.0) for f in stranded if f in self._flows]
                bound = value + math.fsum(filter(math.isfinite, idle))
                self._bound = bound if math.isfinite(bound) else None

    def sample(self, at: float) -> Sample:
        self.unscored |= dict.fromkeys(sorted(self._infinite))
        self._infinite.clear()
        return Sample(at, len(self._flows), float(self._utility), self._bound)

    def wait(self) -> Wait:
        if not self._waits:
            return Wait(unanswered=self._arrivals)
        median, p95 = np.percentile(self._waits, [50, 95]).round(9).tolist()
        return Wait(median, p95, len(self._waits), self._arrivals - len(self._waits))

    def _change(self, at: float, source: str, flow: Flow) -> None:
        if flow.name in self._flows and self._flows[flow.name].source != source:
            self._depart(at, flow.name)
        if flow.name not in self._flows:
            self._flows[flow.name] = _Present(source, flow, waiting_since=at)
            self._arrivals += 1
        self._flows[flow.name].flow = flow
        self._count(self._flows[flow.name])

    def _depart(self, at: float, name: str) -> None:
        present = self._flows.pop(name)
        self._utility -= Fraction(present.utility)
        if present.rate:
            self.rates.append(RateInForce(at, name, 0.0))

    def _answer(self, at: float, present: _Present, rate: float) -> None:
        if present.waiting_since is not None:
            self._waits.append(at - present.waiting_since)
        self.lowerings += at <= self._duration and rate < present.rate * (1 - NOTICEABLE_CHANGE)
        present.rate, present.waiting_since = rate, None
        self.rates.append(RateInForce(at, present.flow.name, rate))
        self._count(present)

    def _count(self, present: _Present) -> None:
        """As in a result, a utility of minus infinity is left out of the total."""
        utility = present.flow.utility(present.rate)
        if math.isfinite(utility):
            self._infinite.discard(present.flow.name)
        else:
            self._infinite.add(present.flow.name)
            utility = 0.0
        self._utility += Fraction(utility) - Fraction(present.utility)
        present.utility = utility


def _means(samples: Sequence[Sample], edges: Sequence[float]) -> list[Sample]:
    """The means between each edge and the next. A sample holds until the one after it."""
    means, first = [], 0
    for begin, end in itertools.pairwise(edges):
        while first + 1 < len(samples) and samples[first + 1].at <= begin:
            first += 1
        last = first + 1
        while last < len(samples) and samples[last].at < end:
            last += 1
        held = samples[first:last]
        seconds = np.diff([begin, *(sample.at for sample in held[1:]), end])
        figures = np.array([(one.flows, one.utility, one.upper_bound) for one in held], float)
        flows, utility, bound = (seconds @ figures / (end - begin)).tolist()
        means.append(Sample(begin, flows, utility, None if math.isnan(bound) else bound))
    return means
