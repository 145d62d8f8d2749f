"""Imported scenarios are ones that the nodes can solve."""

import random

import pytest

import dpda
from dpda.importers import Options, import_scenario, topohub
from tests.dpda.importers import samples
from tests.networks import audit

ZOO = [name for name in topohub.catalogue() if name.startswith("topozoo/")]


def served_share(scenario):
    """The share of the demand that the nodes serve, once their allocation is seen to be sound."""
    result = dpda.solve(scenario, engine="memory")
    assert result.status == "converged"
    audit(scenario, result)
    return sum(result.rates.values()) / sum(flow.max_rate for flow in scenario.flows)


def test_demands_that_fit_are_served_in_full(imported):
    assert served_share(imported(samples.LINKS, samples.MATRIX).scenario) == pytest.approx(1)


def test_made_up_demands_are_served_in_part(imported):
    assert 0.3 < served_share(imported(samples.GML, default_capacity=100).scenario) < 1


@pytest.mark.slow
@pytest.mark.parametrize("name", random.Random(0).sample(ZOO, 20))
def test_topology_zoo_networks_converge(name):
    imported = import_scenario(f"topohub:{name}", Options(default_capacity=1000))
    assert 0.3 < served_share(imported.scenario) < 1
