"""What a measured flow asks for, with the test in the place of the kernel and the core."""

import math

import pytest

from node_daemon.model.plan import Flow
from node_daemon.model.reports import Outcome, Share
from node_daemon.model.utility import AlphaFair, Ladder, Log, Points, Sigmoid
from node_daemon.process.demand import WINDOW, Demands

LADDER = Ladder((1, 3, 6), (4, 9, 14))
SHAPES = [LADDER, Log(), AlphaFair(2), Sigmoid(4, 2), Points((0, 2, 6), (0, 5, 7))]


class Source:
    """Each second, the flow gets what it asked for, if the network has that much `room`."""

    def __init__(self, shape, room=math.inf, **more):
        self.flow = self.asked = Flow("f", shape, 6, demand="measured", **more)
        self.demands, self.room, self.now, self.offered = Demands(), room, 0, 0.0
        self.demands.follow({"f": self.flow, "declared": Flow("declared", shape, 6)}, 0)
        self.rate = min(6, room)
        self.send(0, 1)

    def send(self, wanted, seconds, backs_off=False):
        """It gives each second's limit. One that `backs_off`, as TCP does, offers what fits."""
        limits = []
        for _ in range(seconds):
            self.now += 1
            self.offered += min(wanted, self.rate or 0.05) if backs_off else wanted
            self.demands.read({"f": self.offered}, {"f": self.rate}, self.now)
            (self.asked,) = self.demands.stand_ins() or [self.flow]
            self.rate = min(self.asked.max_rate, self.room)
            self.demands.hear(self.share())
            limits.append(self.asked.max_rate)
        return limits

    def share(self):
        outcome = Outcome("s", 1, 1, None, True, 0.0, 0, None, None)
        return Share(outcome, "", {"f": self.rate}, {}, [], [], [], [], asked=(self.asked,))

    @property
    def is_other_traffic(self):
        return self.demands.idle({"f": self.rate}) == {"f"}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_silent_flow_gives_up_its_rate_and_asks_for_all_when_it_wakes(shape):
    source = Source(shape)
    assert source.send(9, 20, backs_off=True) == [6] * 20
    assert source.send(0, int(WINDOW))[-1] < 0.01
    assert source.is_other_traffic
    assert math.isfinite(source.flow.utility(source.rate))
    assert source.send(9, 20, backs_off=True) == [6] * 20
    assert not source.is_other_traffic


@pytest.mark.parametrize(
    ("shape", "sent", "limit"),
    [
        (Log(), 2, 2.5),
        (AlphaFair(1), 2, 2.5),
        (LADDER, 0.1, 1),
        (LADDER, 2.8, 3),
        (SHAPES[3], 1, 5.1),
    ],
)
def test_a_steady_flow_asks_steadily_for_a_rate_that_is_worth_giving(shape, sent, limit):
    source = Source(shape)
    source.send(sent, 12)
    limits = [source.send(sent * (1 - 0.03 * (second % 3)), 1)[0] for second in range(40)]
    assert len(set(limits)) == 1
    assert limits[0] == pytest.approx(limit, rel=0.03)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_flow_that_fills_its_rate_can_climb(shape):
    source = Source(shape)
    assert (low := source.send(0.5, 12)[-1]) < 6
    assert source.send(low + 1, 1, backs_off=True) == [6]


def test_the_pauses_between_segments_are_no_silence():
    source = Source(LADDER)
    for _ in range(5):
        assert source.send(9, 2, backs_off=True) + source.send(0, 6) == [6] * 8


def test_one_that_wakes_is_other_traffic_until_its_answer_even_if_that_is_nothing():
    source = Source(LADDER, room=0)
    source.send(0, 10)
    stale = source.share()
    source.demands.read({"f": 1.0}, {"f": 0.0}, source.now + 0.5)
    source.demands.hear(stale)
    assert source.is_other_traffic
    source.send(2, 1)
    assert (source.asked.max_rate, source.is_other_traffic) == (6, False)


def test_a_guarantee_is_kept():
    source = Source(Log(), min_rate=1)
    assert (source.send(0, 10)[-1], source.is_other_traffic) == (1, False)
