"""The central solves, against answers worked out by hand, by brute force, or by the envelopes."""

import itertools
import json
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner

from dpda.cli import cli
from dpda.reference import program, solve_exact, solve_relaxation
from dpda.reference.loops import loop_free_splits
from dpda.reference.outline import Outline
from dpda.reference.routes import Routes
from dpda.scenario import Scenario, dump, load
from node_daemon.model.envelope import envelope_of
from tests.dpda.reference.cases import TRIANGLE, network, triangle

PAPER = [0, 1.763, -20.718, 88.568, -169.102, 145.167, -44.677]
UTILITIES = [
    {"type": "ladder", "rates": [1, 3, 6], "values": [1, 7, 9]},
    {"type": "points", "rates": [1, 2, 4, 7], "values": [1, 0, 6, 5]},
    {"type": "sigmoid", "midpoint": 5, "steepness": 2},
    {"type": "log", "scale": 0.5},
    {"type": "alpha_fair", "alpha": 0.5},
    {"type": "alpha_fair", "alpha": 2},
    {"type": "polynomial", "coefficients": [1, 2]},
    {"type": "polynomial", "coefficients": [0, -2, -1, 2]},
    {"type": "polynomial", "coefficients": PAPER},
]
every_utility = pytest.mark.parametrize("utility", UTILITIES, ids=lambda utility: utility["type"])
both_solves = pytest.mark.parametrize("solve", [solve_relaxation, solve_exact])


def detour():
    """A guarantee of 15 on links of 10, where the way round through c is not downhill."""
    flow = {"utility": "elastic", "min_rate": 15, "max_rate": 20}
    return network([(tail, head, 10) for tail, head in ("ab", "ac", "cb")], [flow])


def assert_installable(scenario, solution):
    for table in solution.forwarding.values():
        assert nx.is_directed_acyclic_graph(
            nx.DiGraph({n: list(s) for n, s in table.splits.items()})
        )
        assert all(sum(shares.values()) == pytest.approx(1) for shares in table.splits.values())
    loads, total = Counter(), 0.0
    for flow in scenario.flows:
        given = solution.flows[flow.name]
        assert flow.min_rate <= given.rate <= scenario.max_rate(flow)
        total += flow.weight * scenario.shape(flow).value(given.rate)
        surplus = Counter({flow.source: given.rate, flow.destination: -given.rate})
        for hop in given.hops:
            assert hop.head in scenario.next_hops(flow)[hop.tail]
            surplus.update({hop.tail: -hop.rate, hop.head: hop.rate})
            loads[hop.tail, hop.head] += hop.rate
        assert max(map(abs, surplus.values())) <= 1e-9 * given.rate
    for tail, head, capacity, shared in scenario.capacities():
        assert loads[tail, head] + shared * loads[head, tail] <= capacity * (1 + 1e-9)
    assert solution.utility == pytest.approx(total)
    assert solution.upper_bound >= solution.utility


@pytest.mark.parametrize(("name", "value"), [("paper", 14.96416), ("paper-congested", 6.44673)])
def test_the_papers_relaxation(name, value):
    solution = solve_relaxation(load(name))
    assert (solution.status, solution.solver) == ("converged", "SCS")
    assert solution.utility == solution.upper_bound == pytest.approx(value, rel=1e-5)


def test_the_papers_network_exactly():
    scenario = load("paper")
    solution = solve_exact(scenario)
    assert (solution.status, solution.sampled) == ("converged", True)
    assert solution.utility == pytest.approx(14.96416, rel=1e-5)
    assert_installable(scenario, solution)


@every_utility
@pytest.mark.parametrize(("min_rate", "capacity"), [(0, 0.7), (1.5, 2.5), (2, 2), (0, 20)])
def test_one_flow_relaxes_to_its_envelope(utility, min_rate, capacity):
    flow = {"utility": utility, "weight": 3, "min_rate": min_rate, "max_rate": 10}
    scenario = network([("a", "b", capacity)], [flow])
    envelope = envelope_of(scenario.shape(scenario.flows[0]), min_rate, 10)
    assert solve_relaxation(scenario).utility == pytest.approx(3 * envelope.value(capacity), 1e-5)


@every_utility
def test_an_outline_never_lies_under_its_utility(utility):
    scenario = network([("a", "b", 1)], [{"utility": utility, "weight": 2}])
    outline = Outline.of(scenario.flows[0], scenario.shape(scenario.flows[0]), 6, 10)
    rates = np.linspace(0.001, 10, 2000)
    for candidate in outline, outline.refined([0, 3, 10]):
        chains = [np.interp(rates, *chain, left=-np.inf) for chain in candidate.concave_chains()]
        assert (np.max(chains, axis=0) >= outline.true_value(rates) - 1e-12).all()


@every_utility
def test_two_flows_on_a_link_match_a_search_of_every_split(utility):
    flows = [{"utility": utility, "max_rate": 8}, {"utility": UTILITIES[2], "weight": 4}]
    scenario = network([("a", "b", 8)], flows)
    first, second = map(scenario.shape, scenario.flows)
    rates = np.arange(8001) / 1000
    best = (first.value(rates) + 4 * second.value(8 - rates)).max()
    solution = solve_exact(scenario)
    assert solution.status == "converged"
    assert solution.utility == pytest.approx(best, rel=2e-5)
    assert min(solution.upper_bound, solve_relaxation(scenario).upper_bound) >= best - 1e-5
    assert_installable(scenario, solution)


@pytest.mark.parametrize("seed", range(4))
def test_ladders_on_a_line_match_a_search_of_every_rung(seed):
    rng = np.random.default_rng(seed)
    rates, values = rng.uniform(0.5, 2, (2, 5, 3)).cumsum(axis=2)
    paths = ["ab", "bc", "ac", "ac", "bc"]
    flows = [
        {
            "source": p[0],
            "destination": p[1],
            "utility": {"type": "ladder", "rates": r, "values": v},
        }
        for p, r, v in zip(paths, rates.tolist(), values.tolist(), strict=True)
    ]
    scenario = network([("a", "b", 5), ("b", "c", 7)], flows)
    rungs = np.array(list(itertools.product(range(4), repeat=5)))
    sent, worth = (np.pad(table, ((0, 0), (1, 0)))[range(5), rungs] for table in (rates, values))
    fits = (sent @ [1, 0, 1, 1, 0] <= 5) & (sent @ [0, 1, 1, 1, 1] <= 7)
    solution = solve_exact(scenario)
    assert solution.utility == pytest.approx(worth[fits].sum(axis=1).max())
    assert not solution.sampled
    assert_installable(scenario, solution)


def test_rungs_that_fit_exactly_are_kept():
    flows = [{"utility": {"type": "ladder", "rates": [0.1], "values": [1]}}] * 10
    assert solve_exact(network([("a", "b", 0.3)], flows)).utility == 3


@both_solves
@pytest.mark.parametrize(("unit", "worth"), [(1, 1), (1e9, 1e-8), (1e-7, 1e8)])
def test_any_unit_gives_the_same_answer(solve, unit, worth):
    solution = solve(triangle(unit, worth))
    assert solution.utility / worth == pytest.approx(TRIANGLE, rel=1e-5)
    assert solution.flows["f2"].rate / unit == pytest.approx(108 / 7, rel=1e-2)


@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_moments_and_envelopes_mix_in_any_unit(unit):
    root = {"type": "polynomial", "coefficients": [0, 2 / unit**0.5, 0]}
    line = {"type": "points", "rates": [0, 10 * unit], "values": [0, 5]}
    solution = solve_relaxation(
        network([("a", "b", 6 * unit)], [{"utility": root}, {"utility": line}])
    )
    assert solution.utility == pytest.approx(2 * 4**0.5 + 0.5 * 2, rel=1e-5)
    assert solution.links[0].price * unit == pytest.approx(0.5, rel=1e-4)


@both_solves
@pytest.mark.parametrize("utility", [UTILITIES[0], UTILITIES[3], UTILITIES[-1]])
@pytest.mark.parametrize(("min_rate", "status"), [(2, "converged"), (2.00001, "infeasible")])
def test_guarantees_are_infeasible_only_if_they_do_not_fit(solve, utility, min_rate, status):
    solution = solve(network([("a", "b", 4)], [{"utility": utility, "min_rate": min_rate}] * 2))
    assert solution.status == status
    assert (solution.utility is None) == (status == "infeasible")


def test_flows_to_one_destination_share_their_variables():
    routes = Routes(load("abilene"))
    assert (len(routes.flows), routes.stops, len(routes.hops)) == (110, 11 * 10, 11 * 14)


@both_solves
def test_adaptive_routing_carries_what_the_given_next_hops_cannot(solve):
    assert solve(detour()).status == "infeasible"
    solution = solve(detour(), routing="adaptive")
    assert (solution.status, solution.routing) == ("converged", "adaptive")
    assert solution.flows["f0"].path_length > solution.flows["f0"].shortest_length == 1
    assert_installable(detour().with_routing("adaptive"), solution)


@pytest.mark.parametrize("seed", range(6))
def test_over_all_routes_flows_to_one_node_get_the_maximum_flow(seed):
    rng = np.random.default_rng(seed)
    graph = nx.relabel_nodes(nx.connected_watts_strogatz_graph(9, 4, 0.5, seed=seed), str)
    nx.set_edge_attributes(graph, {e: int(rng.integers(1, 20)) for e in graph.edges}, "capacity")
    line = {"type": "points", "rates": [0, 1000], "values": [0, 1000]}
    flows = [{"source": source, "destination": "0", "utility": line} for source in "357"]
    scenario = Scenario.from_networkx(graph, flows, routing="adaptive")
    graph.add_edges_from(("all", source) for source in "357")
    solution = solve_exact(scenario)
    assert solution.utility == pytest.approx(nx.maximum_flow_value(graph, "all", "0"))
    assert solve_relaxation(scenario).utility == pytest.approx(solution.utility)
    assert_installable(scenario, solution)


def test_loops_and_dead_ends_are_taken_out_of_a_solvers_rates():
    links = [(tail, head, 10) for tail, head in ("ab", "ac", "cd", "da", "db", "ae", "ef")]
    routes = Routes(network(links, [{"utility": "elastic"}]).with_routing("adaptive"))
    sent = {"ab": 3, "ac": 5, "cd": 5, "da": 4, "db": 1, "ae": 1e-12, "ef": 2, "fe": 2}
    names = [tail + head for _, tail, head in routes.hops]
    splits = loop_free_splits(routes, np.array([sent.get(name, 0.0) for name in names]))
    used = {name: share for name, share in zip(names, splits, strict=True) if share}
    assert used == {"ab": 0.75, "ac": 0.25, "cd": 1, "db": 1, "ea": 1, "fe": 1}


@both_solves
def test_a_small_guarantee_is_kept_beside_a_huge_flow_of_its_class(solve):
    ladder = {"type": "ladder", "rates": [1e-3], "values": [1]}
    flows = [
        {"utility": ladder | {"rates": [1e7]}},
        {"source": "c", "utility": ladder, "min_rate": 1e-3},
    ]
    scenario = network([("a", "b", 2e7), ("c", "a", 1e-3)], flows)
    solution = solve(scenario)
    assert solution.utility == pytest.approx(2)
    assert_installable(scenario, solution)


@both_solves
@pytest.mark.parametrize("routing", ["downhill", "adaptive"])
def test_flows_go_round_a_link_that_is_down_or_are_stranded(solve, routing):
    flows = [
        {"utility": "video-hd"},
        {"utility": "video-hd", "next_hops": {"a": ["b"]}},
        {"utility": {"type": "alpha_fair", "alpha": 1}, "destination": "d", "min_rate": 1},
    ]
    links = [("a", "b", 0), ("a", "c", 3), ("c", "b", 3), ("b", "d", 0)]
    solution = solve(network(links, flows), routing=routing)
    assert (solution.status, solution.stranded_flows) == ("converged", ["f1", "f2"])
    assert solution.utility == solution.upper_bound == pytest.approx(14)
    assert [flow.utility for flow in solution.flows.values()] == [pytest.approx(14), 0, None]
    assert solution.forwarding["b"].splits == {"a": {"c": 1}, "c": {"b": 1}}
    assert len(solution.links) == 4


@pytest.mark.parametrize("options", [[], ["--exact"]])
def test_a_network_with_every_link_down_is_solved(tmp_path, options):
    flows = [{"utility": UTILITIES[6]}, {"utility": UTILITIES[5]}]
    scenario = network([("a", "b", 0)], flows)
    record = json.loads(reference(tmp_path, scenario, "--json", *options).stdout)
    assert (record["status"], record["utility"], record["upper_bound"]) == ("converged", 1, 1)
    assert "Flows with no route: f0, f1." in reference(tmp_path, scenario, *options).stdout


def test_an_unfinished_sdp_is_not_called_solved(monkeypatch):
    monkeypatch.setattr(program, "SCS_ITERATIONS", 30)
    solution = solve_relaxation(load("paper"))
    assert (solution.status, solution.upper_bound) == ("round_limit", None)


def test_a_search_that_runs_out_of_time_keeps_its_best(monkeypatch):
    solves, solve = [], program.solve

    def counted(*arguments, **options):
        solves.append(solve(*arguments, **options))
        return solves[-1]

    monkeypatch.setattr(program, "solve", counted)
    monkeypatch.setattr(program.Clock, "left", property(lambda _: 0.0 if solves else 60.0))
    solution = solve_exact(triangle())
    assert solution.status == "time_limit"
    assert solution.utility < TRIANGLE < solution.upper_bound
    assert_installable(triangle(), solution)


def reference(tmp_path, scenario, *options):
    path = tmp_path / "scenario.yaml"
    path.write_text(dump(scenario))
    return CliRunner().invoke(cli, ["reference", str(path), *options])


@pytest.mark.parametrize("options", [[], ["--exact"]])
def test_json_has_the_fields_of_a_result(tmp_path, options):
    result = reference(tmp_path, triangle(), "--json", *options)
    record = json.loads(result.stdout, parse_constant=pytest.fail)
    assert (result.exit_code, record["status"]) == (0, "converged")
    assert record["utility"] == pytest.approx(TRIANGLE, rel=1e-5)
    assert record.keys() >= {"upper_bound", "gap", "seconds", "unit"}
    assert record["flows"]["f2"]["hops"][0].keys() == {"from", "to", "rate"}
    splits = record["forwarding"][record["flows"]["f2"]["class"]]["splits"]
    assert splits == {"a": pytest.approx({"b": 0.5, "c": 0.5}), "c": {"b": 1}}
    assert record["routing"] == "downhill"
    assert record["links"][0]["load"] == pytest.approx(10)


def test_the_summary_admits_to_sampling_and_keeps_names_as_they_are(tmp_path):
    scenario = network([("a", "b", 4)], [{"name": "[bold]x", "utility": {"type": "log"}}])
    result = reference(tmp_path, scenario, "--exact")
    assert "sampled" in result.stdout
    assert "[bold]x" in result.stdout


def test_any_status_but_converged_exits_with_3(tmp_path):
    infeasible = network([("a", "b", 4)], [{"utility": "voice", "min_rate": 5}])
    for scenario, options, status in [
        (infeasible, [], "infeasible"),
        (triangle(), ["--exact", "--time-limit", "1e-9"], "time_limit"),
    ]:
        result = reference(tmp_path, scenario, *options)
        assert result.exit_code == 3
        assert status in result.stdout


@pytest.mark.parametrize("limit", ["0", "-1", "nan", "soon"])
def test_a_bad_time_limit_is_refused(tmp_path, limit):
    result = reference(tmp_path, triangle(), "--time-limit", limit)
    assert result.exit_code == 2
    assert "--time-limit" in result.stderr


def test_an_infeasible_scenario_suggests_other_routes_and_the_option_finds_them(tmp_path):
    fixed = reference(tmp_path, detour())
    assert fixed.exit_code == 3 and "try --routing adaptive" in fixed.stdout
    free = reference(tmp_path, detour(), "--routing", "adaptive")
    assert free.exit_code == 0 and "over all routes" in free.stdout
