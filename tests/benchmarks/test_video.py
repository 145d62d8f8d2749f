"""The scoring of what players showed, and the check of the machine."""

import pytest

from benchmarks.video import requirements
from benchmarks.video.players import Frame
from benchmarks.video.scoring import Outcome, Viewing, table
from benchmarks.video.trials import Ladder, Trial, Viewer

VIEWER = Viewer("10.7.0.11", "home", "origin", Ladder.of("video-hd"), arrives=0, stays=10)


def frames(begins, ends, rung):
    return [Frame(n / 4, rung) for n in range(begins * 4, ends * 4)]


def test_waiting_and_stalls_are_worth_nothing():
    seen = frames(1, 3, 0) + frames(3, 5, 2) + frames(7, 12, 2)
    viewing = Viewing(VIEWER, seen)
    assert (viewing.start_up, viewing.stalls, viewing.switches) == (1, [2.25], 1)
    assert viewing.worth == pytest.approx((2 * 4 + 4.75 * 14) / 10)
    assert Viewing(VIEWER, seen, counts_from=8).worth == 14


def test_a_player_that_gives_up_is_stalled_until_its_viewer_leaves():
    assert Viewing(VIEWER, frames(0, 2, 1)).stalls == [8.25]
    assert (Viewing(VIEWER, []).worth, Viewing(VIEWER, []).start_up) == (0, 10)


def test_the_better_plain_tcp_is_the_yardstick():
    trial = Trial([], {}, [VIEWER])
    outcomes = [
        Outcome("", trial, [Viewing(VIEWER, frames(0, 10, rung))], allocated)
        for rung, allocated in [(2, 14), (0, None), (1, None)]
    ]
    header, rows = table(outcomes)
    assert [row[header.index("times TCP")] for row in rows] == ["1.56", "0.44", "1.00"]


def test_missing_packages_are_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match=r"apt-get install .*ffmpeg gstreamer1.0-tools .*-libav"):
        requirements.check_machine()
