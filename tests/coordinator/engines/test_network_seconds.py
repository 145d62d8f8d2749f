"""How long the network takes, which on the memory engine is not how long the run takes."""

import pytest

import dpda
from dpda.cli.display import outcome_lines
from tests.networks import ladder, scenario_of


def solve(delay, **options):
    flows = [("a", "c", ladder([1, 2], [1, 3]))]
    scenario = scenario_of([("a", "b", 2), ("b", "c", 2)], flows, impairment={"delay": delay})
    return dpda.solve(scenario, **options)


def test_on_the_memory_engine_links_take_their_delay_and_computing_takes_nothing():
    instant, near, far = (solve(delay, engine="memory") for delay in (0, 0.01, 0.04))
    assert instant.network_seconds == 0 < instant.seconds
    assert far.network_seconds == pytest.approx(4 * near.network_seconds)
    assert 0.04 * far.rounds / 2 < far.network_seconds <= 0.04 * far.exchanges
    assert f"the network would take {far.network_seconds:.1f} s" in outcome_lines(far)[0]
    assert "network" not in outcome_lines(instant)[0]


def test_as_processes_it_is_the_real_time():
    result = solve(0)
    assert result.network_seconds == result.seconds > 0
    assert "network" not in outcome_lines(result)[0]
