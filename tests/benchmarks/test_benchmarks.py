"""The baseline, the untuned networks and the direct runner, on which the benchmarks rest."""

import numpy as np
import pytest

from benchmarks import changes, direct, subgradient
from benchmarks.common import median_and_worst
from benchmarks.demand import Demand
from benchmarks.networks import RECIPES, scenario_of
from benchmarks.refill import refilled
from dpda.reference.program import Clock, check_guarantees
from dpda.reference.routes import Routes
from dpda.scenario import load
from tests.dpda.reference.cases import TRIANGLE, network, triangle
from tests.node_daemon.solve.ring import backbone, changed
from tests.simulation import Simulation


def test_the_baseline_solves_a_concave_case():
    record = subgradient.solve(triangle(), rounds=300)
    assert 0.995 * TRIANGLE < record.utility <= TRIANGLE
    assert record.bytes_sent == 300 * 3 * subgradient.BYTES_PER_HOP


def test_the_baseline_steps_down_to_rungs_and_refills():
    """Scaled to fit, each of the three would get 10/3, which is worth nothing."""
    flows = [{"utility": {"type": "ladder", "rates": [4], "values": [1]}}] * 3
    assert subgradient.solve(network([("a", "b", 10)], flows), rounds=20).utility == 2


def test_a_refilled_allocation_can_be_carried():
    routes = Routes(load("abilene"))
    evenly = routes.splits(np.ones(len(routes.link)))
    free = np.zeros(len(routes.links)), np.zeros(routes.stops + 1)
    scaled = routes.scaled_to_fit(routes.max_rates, evenly, routes.min_rates)
    by_rate, by_price = refilled(routes, Demand(routes), routes.max_rates, evenly, *free)
    for packing in by_rate, by_price:
        sent = packing.hop_rates
        surplus = routes.at_stops(routes.tail, sent) - routes.at_stops(routes.head, sent)
        starting = routes.at_stops(routes.sources, packing.rates)
        assert surplus[:-1] == pytest.approx(starting[:-1], abs=1e-9)
        assert sent.min() >= 0 and (routes.loads(sent) <= routes.capacities * (1 + 1e-9)).all()
        assert routes.utilities(packing.rates).sum() > routes.utilities(scaled).sum()


def test_the_untuned_networks_differ_and_their_guarantees_fit():
    assert len({recipe.graph for recipe in RECIPES}) == len({r[1:] for r in RECIPES}) == 20
    for recipe in RECIPES:
        scenario = scenario_of(recipe)
        assert 10 <= len(scenario.node_names) <= 30
        assert any(flow.min_rate for flow in scenario.flows) == (recipe.mix == "guarantees")
        assert check_guarantees(Routes(scenario), Clock(None)) == "converged"
    assert scenario_of(recipe).model_dump() == scenario.model_dump()


def test_the_summary_gives_the_median_and_the_worst_of_what_is_known():
    shares = [(0.9, None), (1.0, None), (0.0, 0.5)]
    columns = [median_and_worst(column) for column in zip(*shares, strict=True)]
    assert columns == ["90.00% / 0.00%", "50.00% / 50.00%"]


def test_a_small_change_may_lower_one_flow_or_one_in_a_hundred():
    sizes = [(50, 1), (50, 2), (400, 4), (400, 5)]
    trials = [changes.Trial("small", 1.0, flows, lowered, 10) for flows, lowered in sizes]
    assert "2 of 4" in changes.summary(trials)


def test_the_direct_runner_gives_the_memory_engines_results(tmp_path):
    scenario = backbone("adaptive")
    network, solved = Simulation(scenario, tmp_path), None
    for step in (scenario, changed(scenario, "a link is halved")):
        if solved:
            network.apply(step)
        result, solved = network.settle(), direct.solve(step, solved)
        for field in ("rates", "upper_bound", "rounds", "first_allocation_rounds", "changed"):
            assert getattr(solved.result, field) == getattr(result, field), field
    assert result.changed.lowered
