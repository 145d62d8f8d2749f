"""What the frames that a viewer saw were worth."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from benchmarks.video.players import Frame
from benchmarks.video.trials import Trial, Viewer

STALL = 0.5  # seconds for which a picture may stand; the next is due after 0.2


class Stretch(NamedTuple):
    """Seconds after a viewer's arrival. The rung is None while there is no moving picture."""

    begins: float
    ends: float
    rung: int | None


@dataclass(frozen=True)
class Viewing:
    viewer: Viewer
    frames: list[Frame]
    counts_from: float = 0.0  # seconds after its arrival

    @cached_property
    def stretches(self) -> list[Stretch]:
        """From its arrival until it leaves."""
        leaves = self.viewer.stays
        frames = [frame for frame in self.frames if frame.at < leaves]
        pieces = [Stretch(0.0, frames[0].at if frames else leaves, None)]
        for frame, following in pairwise([*frames, Frame(leaves, 0)]):
            moves = following.at - frame.at <= STALL
            pieces.append(Stretch(frame.at, following.at, frame.rung if moves else None))
        runs = (list(run) for _, run in groupby(pieces, lambda piece: piece.rung))
        return [run[0]._replace(ends=run[-1].ends) for run in runs]

    @property
    def counted_seconds(self) -> float:
        return self.viewer.stays - self.counts_from

    @property
    def worth(self) -> float:
        """The mean value of the rung on the screen. Waiting and stalls are worth nothing."""
        earned = (
            self.viewer.ladder.values[rung] * max(ends - max(begins, self.counts_from), 0)
            for begins, ends, rung in self.stretches
            if rung is not None
        )
        return sum(earned) / self.counted_seconds

    @property
    def start_up(self) -> float:
        return self.stretches[0].ends

    @property
    def stalls(self) -> list[float]:
        """Their lengths."""
        return [ends - begins for begins, ends, rung in self.stretches[1:] if rung is None]

    @property
    def switches(self) -> int:
        return sum(one.rung != other.rung for one, other in pairwise(self.frames))


@dataclass(frozen=True)
class Outcome:
    """A trial under one regime."""

    name: str
    trial: Trial
    viewings: list[Viewing]
    allocated: float | None  # the allocation's utility, as a mean over time

    @property
    def worth(self) -> float:
        """Of all the screens together, as a mean over time."""
        earned = sum(viewing.worth * viewing.counted_seconds for viewing in self.viewings)
        return earned / (self.trial.seconds - self.trial.counts_from)


def table(outcomes: Sequence[Outcome]) -> tuple[list[str], list[list[str]]]:
    """A header and rows. The outcomes with no allocation are plain TCP's."""
    plain = max(outcome.worth for outcome in outcomes if outcome.allocated is None)
    header = [
        "",
        "worth",
        "allocated",
        "times TCP",
        "worst viewer",
        "switches",
        "stalls",
        "start-up",
    ]
    return header, [_row(outcome, plain) for outcome in outcomes]


def _row(outcome: Outcome, plain: float) -> list[str]:
    stalls = [stall for viewing in outcome.viewings for stall in viewing.stalls]
    waits = [viewing.start_up for viewing in outcome.viewings]
    return [
        outcome.name,
        f"{outcome.worth:.1f}",
        f"{outcome.allocated:.1f}" if outcome.allocated else "–",
        f"{outcome.worth / plain:.2f}",
        f"{min(viewing.worth for viewing in outcome.viewings):.1f}",
        str(sum(viewing.switches for viewing in outcome.viewings)),
        f"{len(stalls)} ({sum(stalls):.0f} s)" if stalls else "0",
        f"{statistics.median(waits):.1f} s ({max(waits):.1f})",
    ]
