import itertools

import pytest

from tests import stalls


@pytest.fixture
def stalling(monkeypatch):
    monkeypatch.setattr(stalls, "stolen", itertools.count().__next__)


def test_a_stalled_measurement_is_taken_again(stalling):
    stalls.assert_throughput(iter([1, 2, 4]).__next__, 4)


def test_one_on_a_steady_machine_is_final(monkeypatch):
    monkeypatch.setattr(stalls, "stolen", lambda: 0)
    with pytest.raises(AssertionError, match="measured 1"):
        stalls.assert_throughput(iter([1, 4]).__next__, 4)


def test_any_other_failure_is_final(stalling):
    loops = iter([1, 0])

    def measure():
        assert next(loops) == 0, "a packet has looped"
        return 4

    with pytest.raises(AssertionError, match="looped"):
        stalls.assert_throughput(measure, 4)
