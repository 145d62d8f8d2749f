"""Next hops that the nodes choose, and routes round failures."""

import itertools
import random
from collections import defaultdict

import pytest
from pytest import approx

import dpda
from dpda.reference import solve_relaxation
from dpda.scenario import Scenario
from node_daemon.routing.routes import Routes
from node_daemon.solve.session import Session
from tests.networks import (
    PAPER_UTILITY,
    audit,
    fields_of,
    ladder,
    random_scenario,
    scenario_of,
    what_is_left,
    with_uneven_links,
)
from tests.node_daemon.lockstep import LOG, arc_names, assert_no_loop
from tests.simulation import Simulation

ROUTINGS = ["downhill", "ecmp", "adaptive"]
VIDEO = {"type": "polynomial", "coefficients": PAPER_UTILITY}


@pytest.fixture(autouse=True)
def no_routes_ever_loop(monkeypatch):
    """The nodes build their routes in the same exchanges, so the nth of each belong together."""
    run, build, runs, built = Session.run, Routes.__init__, itertools.count(), {}

    def run_named_apart(session, name, *more):  # or two runs would use the same names
        return run(session, f"{name}.{next(runs)}", *more)

    def record(routes, arcs, *more):
        build(routes, arcs, *more)
        by_node = built.setdefault(routes.tree.session, defaultdict(list))
        by_node[routes.topology.name].append(list(arc_names(arcs)))

    monkeypatch.setattr(Session, "run", run_named_apart)
    monkeypatch.setattr(Routes, "__init__", record)
    yield
    assert built
    for by_node in built.values():
        for parts in itertools.zip_longest(*by_node.values(), fillvalue=()):
            assert_no_loop(itertools.chain(*parts))


def solve(scenario, method="fast", routing="adaptive", recovery_rounds=0):
    options = {"routing": routing, "recovery_rounds": recovery_rounds, "max_rounds": 5000}
    result = dpda.solve(scenario, method, "memory", **options)
    if result.utility is not None:
        audit(scenario, result)
    return result


def triangle(names, guarantee):
    a, b, c = names
    flow = (a, b, LOG, {"min_rate": guarantee, "max_rate": 30})
    return scenario_of([(a, b, 10), (a, c, 10), (c, b, 10)], [flow])


@pytest.mark.parametrize("names", ["abc", "acb", "bac", "bca", "cab", "cba"])
def test_a_triangle_of_tens_carries_a_guarantee_of_15_under_any_naming(names):
    result = solve(triangle(names, 15))
    assert (result.status, result.rates["f0"]) == ("converged", approx(20, rel=1e-3))
    assert result.flows["f0"].path_length == approx(1.5, rel=1e-3)
    assert solve(triangle(names, 20.01)).status == "infeasible"
    by_name = "converged" if names[2] < names[0] else "infeasible"
    assert solve(triangle(names, 15), routing="downhill").status == by_name


def with_tight_guarantees(seed):
    chance = random.Random(seed)
    scenario = with_uneven_links(random_scenario(seed, flows=(2, 5), guarantees=0), seed)
    fields = fields_of(scenario)
    for flow, given in zip(scenario.flows, fields["flows"], strict=True):
        if chance.random() < 0.5:
            given["min_rate"] = min(scenario.max_rate(flow), 6) * chance.uniform(0.3, 0.95)
    return Scenario.model_validate(fields)


def renamed(scenario):
    """With the order of the nodes' names reversed."""
    names, fields = sorted(scenario.node_names), fields_of(scenario)
    other = dict(zip(names, reversed(names), strict=True))
    for link in fields["links"]:
        link["from"], link["to"] = other[link["from"]], other[link["to"]]
    for flow in fields["flows"]:
        flow["source"], flow["destination"] = other[flow["source"]], other[flow["destination"]]
    return Scenario.model_validate(fields)


@pytest.mark.parametrize(
    "seed", [*range(8), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(8, 70))]
)
def test_the_verdict_and_the_bound_are_those_of_all_routes_whatever_the_names(seed):
    scenario = with_tight_guarantees(seed)
    central = solve_relaxation(scenario, routing="adaptive")
    for result in (solve(scenario), solve(renamed(scenario))):
        assert result.status == central.status
        if central.status == "converged":
            assert result.upper_bound >= central.utility - 1e-6 * abs(central.utility)
            assert result.upper_bound == approx(central.utility, rel=3e-3, abs=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_tight_guarantees_are_met_or_refuted_on_what_a_failure_leaves(seed, tmp_path):
    scenario = with_tight_guarantees(seed).with_routing("adaptive")
    network = Simulation(scenario, tmp_path, recovery_rounds=0, max_rounds=5000)
    whole, link = network.settle(), random.Random(seed).choice(scenario.links)
    network.cut(link.tail, link.head)
    result = network.settle()
    central = solve_relaxation(what_is_left(scenario, result))
    assert result.status == ("infeasible" if central.status == "infeasible" else "degraded")
    if result.status == "degraded":
        audit(scenario, result)
        assert result.upper_bound == approx(central.utility, rel=3e-3, abs=1e-3)
    network.heal(link.tail, link.head)
    assert network.settle().status == whole.status


@pytest.mark.parametrize("method", ["fast", "dpda"])
def test_a_detour_over_one_way_and_shared_links_beside_a_flow_with_its_own_next_hops(method):
    """The detour is uphill, and shares a link with the other flow."""
    links = [("a", "b", 1, "oneway"), ("a", "c", 4, "shared"), ("c", "b", 3, "oneway")]
    own = {"min_rate": 2, "max_rate": 2, "next_hops": {"c": ["a"]}}
    scenario = scenario_of(links, [("a", "b", VIDEO, {"max_rate": 3}), ("c", "a", VIDEO, own)])
    assert solve(scenario, routing="downhill").rates["f0"] <= 1
    result = solve(scenario, method, recovery_rounds=None)
    assert result.rates == approx({"f0": 3, "f1": 2}, rel=2e-2)
    assert result.upper_bound == approx(result.utility, rel=5e-3)


def uncongested(seed, routing):
    """Every two nodes have two separate paths, and every link could carry all the flows."""
    chance, names = random.Random(seed), "abcdef"
    pairs = [*itertools.pairwise(names), ("a", "f"), ("a", "c"), ("b", "e")]
    flows = [
        (*chance.sample(names, 2), *kind)
        for kind in [(ladder([1, 2], [1, 3]),), (LOG, {"max_rate": 2})] * 4
    ]
    fields = fields_of(scenario_of([(a, b, 20) for a, b in pairs], flows, routing=routing))
    for link in fields["links"]:
        link["weight"] = chance.choice([1, 2, 3])
    return Scenario.model_validate(fields)


def assert_shortest_paths(scenario, result):
    audit(scenario, result)
    for name, flow in result.flows.items():
        if name not in result.stranded_flows:
            assert (flow.rate, flow.path_length) == approx((2, flow.shortest_length)), name


@pytest.mark.parametrize("routing", ROUTINGS)
@pytest.mark.parametrize("seed", range(2))
def test_an_uncongested_network_takes_shortest_paths_round_failures_and_back(
    seed, routing, tmp_path
):
    scenario = uncongested(seed, routing)
    network = Simulation(scenario, tmp_path)
    whole = network.settle()
    assert_shortest_paths(scenario, whole)
    busiest = max(whole.links, key=lambda link: link.load)
    node, ends = busiest.tail, (busiest.tail, busiest.head)
    at_node = [flow.name for flow in scenario.flows if node in (flow.source, flow.destination)]
    for fail, mend, target, stranded in [
        (network.cut, network.heal, ends, []),
        (network.crash, network.start, (node,), at_node),
    ]:
        fail(*target)
        degraded = network.settle()
        audit(scenario, degraded)
        assert (degraded.status, degraded.stranded_flows) == ("degraded", stranded)
        assert degraded.rates == approx(whole.rates | dict.fromkeys(stranded, 0))
        mend(*target)
        assert_shortest_paths(scenario, network.settle())


@pytest.mark.parametrize("routing", ROUTINGS)
def test_a_flow_whose_own_next_hops_are_gone_is_stranded_and_a_plain_one_is_not(routing, tmp_path):
    call, direct = ladder([1], [1]), {"next_hops": {"a": ["b"]}}
    links = [("a", "b", 5), ("a", "c", 5), ("c", "b", 5)]
    scenario = scenario_of(links, [("a", "b", call, direct), ("a", "b", call)], routing=routing)
    network = Simulation(scenario, tmp_path)
    network.settle()
    network.cut("a", "b")
    result = network.settle()
    assert (result.stranded_flows, result.rates) == (["f0"], {"f0": 0, "f1": 1})
    assert result.forwarding["b"].splits == {"a": {"c": 1}, "c": {"b": 1}}


@pytest.mark.parametrize("routing", ["downhill", "adaptive"])
def test_smooth_flows_keep_no_next_hop_for_a_tiny_share(routing):
    shares = []
    for seed in range(4):
        scenario = random_scenario(seed, (6, 8), (10, 14), kinds=("log",), guarantees=0)
        tables = solve(scenario, routing=routing).forwarding.values()
        shares += [share for t in tables for split in t.splits.values() for share in split.values()]
    assert 1e-3 <= min(shares) < 1
