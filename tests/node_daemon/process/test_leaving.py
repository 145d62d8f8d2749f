"""When a node that was never released ends its process."""

import pytest

from node_daemon.model.plan import Settings
from node_daemon.process.leaving import COLLECTOR_WAIT, Leaving

GIVE_UP = 600


def leaves_at(collector, left, right, goodbye=None):
    """The second at which a node leaves, given when each of its peers falls silent."""
    leaving = Leaving(Settings(start_wait=100), GIVE_UP, 0.0)
    leaving.expect(["left", "right"])
    for now in range(5000):
        if now < collector:
            leaving.hear_collector()
        leaving.heard.update(name for name, end in [("left", left), ("right", right)] if now < end)
        if now == goodbye:
            leaving.hear_goodbye("left")
        if leaving.reason(now):
            return now
    return None


ALWAYS = float("inf")


@pytest.mark.parametrize(
    ("collector", "left", "right", "since"),
    [(50, 50, 50, 50), (50, 55, ALWAYS, 55), (50, 300, 900, 900), (0, 0, 0, 100)],
    ids=["alone", "in a group", "by stages", "started after the end"],
)
def test_a_node_that_is_cut_off_gives_up(collector, left, right, since):
    assert leaves_at(collector, left, right) == pytest.approx(since + GIVE_UP, abs=1)


@pytest.mark.parametrize(
    ("collector", "left", "right"),
    [
        (50, ALWAYS, ALWAYS),
        (0, ALWAYS, ALWAYS),
        (200, 50, ALWAYS),
        (50, 200, ALWAYS),
        (ALWAYS, 0, 0),
    ],
    ids=["no collector", "never one", "a death before", "a death after", "only the collector"],
)
def test_a_node_that_is_not_cut_off_stays(collector, left, right):
    assert leaves_at(collector, left, right) is None


def test_a_goodbye_counts_only_if_the_collector_does_not_answer():
    assert leaves_at(50, 60, ALWAYS, goodbye=60) == pytest.approx(60 + COLLECTOR_WAIT, abs=1)
    assert leaves_at(500, 60, ALWAYS, goodbye=60) is None


def test_a_nodes_own_pause_is_nobodys_silence():
    leaving = Leaving(Settings(), GIVE_UP, 0.0)
    leaving.hear_collector()
    assert leaving.reason(100 * GIVE_UP) is None
