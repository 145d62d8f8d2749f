"""Measured demand: asking only for about what a flow has lately sent, or tried to.

A shaper hides how much more a flow wants, so one that fills its rate asks for all that it declared.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import msgspec
import numpy as np

from node_daemon.model.plan import Flow
from node_daemon.model.reports import Share
from node_daemon.model.utility import Ladder

WINDOW = 8.0  # seconds for which a peak counts; it spans the pauses between a video's segments
START = 3.0  # seconds for which a flow that has woken asks for all, to show what it needs
FULL = 0.95  # of its rate: a flow that offers this much may want more
MARGIN = 1.25  # times the peak
SLACK = 1.15  # a limit stays while it is within this factor of what the peak calls for
LEAST = 1e-3  # of its `max_rate`, for an idle flow whose utility at 0 is minus infinity


@dataclass
class _Measured:
    flow: Flow  # as declared
    limit: float  # the `max_rate` that is asked for
    peaks: list[tuple[float, float]] = field(default_factory=list)  # until when, and the rate
    reading: tuple[float, float] | None = None  # when, and how much it had offered by then
    denied: bool = False  # it has asked for a rate since it was last idle, and got none


class Demands:
    """It is told the time, by the counters' clock. Rates are in the scenario's unit."""

    def __init__(self) -> None:
        self._measured: dict[str, _Measured] = {}

    def __bool__(self) -> bool:
        return bool(self._measured)

    def follow(self, declared: Mapping[str, Flow], now: float) -> None:
        """A flow that is new, or has changed, starts with all that it declares."""
        before, self._measured = self._measured, {}
        for name, flow in declared.items():
            if name in before and before[name].flow == flow:
                self._measured[name] = before[name]
            elif flow.demand == "measured":
                self._measured[name] = _Measured(flow, flow.max_rate, [(now + WINDOW, math.inf)])

    def read(self, offered: Mapping[str, float], rates: Mapping[str, float], now: float) -> None:
        """`offered` is each flow's rate times seconds so far, and `rates` are those in force."""
        idle = self.idle(rates)
        for name, each in self._measured.items():
            before, each.reading = each.reading, (now, offered.get(name, 0.0))
            if before and now > before[0] and (sent := each.reading[1] - before[1]) > 0:
                rate = sent / (now - before[0])
                if name in idle or name not in rates:
                    each.peaks.append((now + START, math.inf))
                else:
                    each.peaks.append(
                        (now + WINDOW, rate if rate < FULL * rates[name] else math.inf)
                    )
            each.peaks = [peak for peak in each.peaks if peak[0] > now]
            peak = max((rate for _, rate in each.peaks), default=0.0)
            limit = limit_for(each.flow, peak)
            if not 0 < peak < FULL * each.limit or not limit / SLACK < each.limit < limit * SLACK:
                each.limit = limit
            each.denied &= peak > 0

    def hear(self, share: Share) -> None:
        asked = {flow.name: flow for flow in share.asked}
        for name, each in self._measured.items():
            answered = asked.get(name, each.flow).max_rate > _least(each.flow)
            each.denied = answered and bool(each.peaks) and not share.rates.get(name)

    def idle(self, rates: Mapping[str, float]) -> set[str]:
        """Those that have given up their rate, and have had no answer since."""
        return {
            name
            for name, each in self._measured.items()
            if rates.get(name, 0.0) <= _least(each.flow) and not (each.denied or each.flow.min_rate)
        }

    def stand_ins(self) -> list[Flow]:
        """The flows that ask for less than they declared."""
        return [
            msgspec.structs.replace(each.flow, max_rate=each.limit)
            for each in self._measured.values()
            if each.limit < each.flow.max_rate
        ]


def limit_for(flow: Flow, peak: float) -> float:
    """The least `max_rate` that carries `peak`, and at which the flow is worth serving."""
    if not peak:
        return _least(flow)
    if isinstance(flow.shape, Ladder):
        wanted = flow.shape.rung_above(peak / FULL)
    elif (wanted := peak * MARGIN) < flow.max_rate and math.isfinite(base := flow.shape.at(0)):
        # Below its best value for each unit of rate, a curve would be outbid for asking too little.
        rates = np.geomspace(wanted, flow.max_rate, 64)
        worth = (flow.shape.value(rates) - base) / rates
        wanted = float(rates[np.argmax(worth >= worth.max() - 1e-9 * abs(worth.max()))])
    return min(max(wanted, _least(flow)), flow.max_rate)


def _least(flow: Flow) -> float:
    """A guarantee is kept, since one that was given up might not be had again."""
    return flow.min_rate or (0.0 if math.isfinite(flow.shape.at(0)) else LEAST * flow.max_rate)
