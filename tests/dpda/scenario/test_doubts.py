"""Warnings of what a scenario is unlikely to mean."""

import pytest

from dpda.scenario import parse
from dpda.scenario.doubts import doubts
from tests.dpda.scenario.helpers import dpda, edited

MEASURED = """\
links: [{from: a, to: b, capacity: 3}]
utilities:
  measured: {type: points, rates: [1, 2, 4], values: [70, 85, 95]}
flows:
  - {name: v1, source: a, destination: b, utility: measured}
"""


@pytest.mark.parametrize("command", ["check", "run --engine memory --web off --out out"])
def test_points_that_pay_at_rate_0_get_a_warning(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.yaml").write_text(MEASURED)
    done = dpda(*command.split(), "net.yaml")
    assert done.exit_code == 0
    assert "warning: a `points` utility pays at rate 0" in done.stderr
    assert "v1 still earns its first value, 70" in done.stderr
    assert "add the point (0, 0)" in done.stderr


@pytest.mark.parametrize(
    ("old", "new", "warned"),
    [
        ("[1, 2, 4], values: [", "[0, 1, 2, 4], values: [0, ", False),
        ("[1, 2", "[0, 2", True),
        ("type: points", "type: ladder", False),
        ("utility: measured", "utility: measured, min_rate: 1", False),
        ("utility: measured", "utility: measured, min_rate: 0.5", True),
        ("utility: measured}", "utility: elastic}", False),
        ("measured}", "voice}\ntimeline: [{flows: {v1: {utility: measured}}}]", True),
    ],
)
def test_only_flows_that_can_be_paid_for_nothing_count(old, new, warned):
    assert any(doubts(parse(edited(old, new, MEASURED)))) == warned
