import pytest

from dpda.traffic.scoring import score
from node_daemon.model.plan import Flow
from node_daemon.model.utility import Ladder, Log


@pytest.mark.parametrize(
    ("delivered", "allocated", "utility"),
    [(1.97, 0, 10), (1.95, 0, 0), (1.97, 2, 10), (3.95, 2, 16), (3.9, 4, 10), (50, 0, 16)],
)
def test_a_rung_is_reached_within_two_per_cent(delivered, allocated, utility):
    assert score(Flow("f", Ladder((2, 4, 8), (10, 16, 99)), 4), delivered, allocated) == utility


def test_a_curve_gets_no_more_than_its_allocation_for_free():
    curve = Flow("f", Log(), 10)
    assert score(curve, 2.97, 3) == curve.utility(3)
    assert score(curve, 2.9, 3) == curve.utility(2.9)
