"""After a change, the nodes start from the allocation in force and disturb it little."""

import pytest

import dpda
from dpda.reference import solve_relaxation
from node_daemon.model.envelope import envelope_of
from node_daemon.solve import relaxation
from node_daemon.solve.memory import Traffic
from node_daemon.solve.sources import Sources
from tests.networks import audit, ladder, scenario_of
from tests.node_daemon.lockstep import Nodes, along, flow_of, sources_of
from tests.node_daemon.solve.ring import LONGEST_ROUTE, backbone, changed
from tests.simulation import Simulation


def follow(network, scenario):
    """The result of a change, whose bound and count of changed flows are checked."""
    before = network.collector.result.rates
    network.apply(scenario)
    result = network.settle()
    audit(scenario, result)
    assert result.status == "converged"
    assert result.upper_bound >= solve_relaxation(scenario).utility * (1 - 1e-7)
    pairs = [(before[name], rate) for name, rate in result.rates.items() if name in before]
    assert result.changed.raised == sum(new > old for old, new in pairs)
    assert result.changed.lowered == sum(new < old for old, new in pairs)
    assert result.changed.cut_off == sum(new == 0 < old for old, new in pairs)
    assert 0 < result.first_allocation_rounds <= 5 * LONGEST_ROUTE
    return result


@pytest.mark.parametrize("routing", ["downhill", "adaptive"])
def test_a_small_change_lowers_at_most_one_flow(routing, tmp_path):
    scenario = backbone(routing)
    network = Simulation(scenario, tmp_path, recovery_rounds=300)
    assert network.settle().changed is None
    for change in ("a call arrives", "a link gains 1%", "a flow leaves"):
        scenario = changed(scenario, change)
        result = follow(network, scenario)
        assert result.changed.lowered <= 1, change
        assert result.utility >= 0.985 * result.upper_bound, change
        assert result.rates["call"] == 0.1


def test_a_price_lowers_fewer_flows_and_none_is_as_good_as_a_cold_solve(tmp_path):
    halved, results = changed(backbone(), "a link is halved"), []
    for price in (0, 0.1, 10):
        folder = tmp_path / str(price)
        network = Simulation(backbone(), folder, recovery_rounds=600, disturbance_price=price)
        network.settle()
        results.append(follow(network, halved))
    free, default, high = results
    assert max(default.changed.lowered, high.changed.lowered) < free.changed.lowered
    cold = dpda.solve(halved, engine="memory", recovery_rounds=600).utility
    assert free.utility >= 0.995 * cold
    assert default.utility >= 0.985 * cold


@pytest.mark.parametrize(("price", "rates"), [(0, [0, 2]), (0.1, [0, 2]), (1, [2, 0])])
def test_a_newcomer_displaces_a_flow_only_for_a_gain_above_the_price(price, rates, tmp_path):
    flows = [("a", "b", ladder([2], [worth])) for worth in (100, 103)]
    network = Simulation(scenario_of([("a", "b", 2)], flows[:1]), tmp_path, disturbance_price=price)
    network.settle()
    network.apply(scenario_of([("a", "b", 2)], flows))
    result = network.settle()
    assert list(result.rates.values()) == rates
    assert result.upper_bound >= 103


def beside_many_calls(links, flows, **fields):
    calls = [("b", "z", ladder([1], [10]))] * 66  # one too many, or they would be a tier apart
    return scenario_of([*links, ("b", "z", 65)], [*flows, *calls], **fields)


def test_the_relaxation_keeps_routes_that_the_allocation_has_no_use_for(tmp_path, monkeypatch):
    """Half of the large flow would fit with a detour, which raises the bound and nothing else."""
    choices, choose = [], relaxation.better_routes
    monkeypatch.setattr(relaxation, "better_routes", lambda *a: choices.append(a) or choose(*a))
    call, large = ("a", "b", ladder([1], [10])), ("a", "b", ladder([38], [76]))

    def triangle(capacity, *flows):
        links = [("a", "b", capacity), ("a", "c", 10), ("c", "b", 10)]
        return beside_many_calls(links, flows, routing="adaptive")

    network = Simulation(triangle(10, call), tmp_path)
    first = network.settle()
    network.apply(triangle(10, call, large))
    assert network.settle().upper_bound == pytest.approx(660 + 38, rel=2e-3)
    assert choices
    choices.clear()
    for change in (lambda: network.apply(triangle(10.1, call, large)), lambda: network.start("a")):
        change()
        result = network.settle()
        assert result.upper_bound == pytest.approx(660 + 38.2, rel=2e-3)
        assert (result.utility, result.forwarding) == (first.utility, first.forwarding)
    assert not choices


def test_a_flow_that_stays_keeps_its_envelope():
    flows = [flow_of({"type": "sigmoid", "midpoint": m, "steepness": 2}) for m in (1, 2)]
    earlier = sources_of(*flows)
    envelope_of.cache_clear()
    later = Sources(flows[::-1], earlier.slope_error, earlier)
    assert later.envelopes.each[0] is earlier.envelopes.each[1]
    finer = Sources(flows, earlier.slope_error / 10, earlier)
    assert len(finer.envelopes.each[0].rates) > len(earlier.envelopes.each[0].rates)


@pytest.mark.parametrize("routing", ["downhill", "adaptive"])
def test_a_restarted_source_keeps_its_flows_rates(routing, tmp_path):
    """Its neighbours know only each class's total, which several of its flows share."""
    videos = [("a", "c", ladder([1, 2, 4], [worth, 1.6 * worth, 2 * worth])) for worth in (1, 2, 3)]
    files = [("a", "d", {"type": "log"}, {"weight": weight}) for weight in (1, 2)]
    links = [("a", "b", 20), ("b", "c", 5), ("b", "d", 7)]
    scenario = scenario_of(links, [*videos, *files], routing=routing)
    network = Simulation(scenario, tmp_path, tol=1e-5, disturbance_price=10)
    before = network.settle()
    assert list(before.rates.values()) == pytest.approx([1, 2, 2, 2, 5], rel=1e-2)
    network.start("a")
    after = network.settle()
    audit(scenario, after)
    assert after.rates == pytest.approx(before.rates, rel=1e-2)
    assert (len(network.published()), after.changed.lowered) == (2, 0)


def test_a_restarted_source_shares_a_classs_total_among_its_flows_at_one_price():
    files = [("a", "b", {"type": "log"}, {"weight": weight}) for weight in (1, 2)]
    nodes = Nodes.of([("a", "b", 7)], files)
    far = nodes["b"]
    known = Traffic.of(far.routes, far.sources, far.own({}), far.on_arcs(along(("ab", 7))))
    memories = {"a": Traffic(), "b": known}
    rates, _ = nodes.each(lambda node: memories[node.name].recall(node.routes, node.sources))["a"]
    assert rates == pytest.approx([2, 5], rel=1e-3)
