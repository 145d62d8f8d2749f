"""What is drawn: the layout, the curves, the series and the sentence."""

import itertools
import math

import msgspec
import networkx as nx
import numpy as np
import pytest

from coordinator.storage.records import EventRecord, ProgressRecord, RatesRecord
from coordinator.storage.result import Changed, ClassResult, FlowResult, Result
from dpda.report import trace as tracing
from dpda.report.allocation import allocation_of
from dpda.report.curves import curve_of
from dpda.report.layout import MOST_REFINED, positions
from dpda.report.outcome import remarks, sentence
from dpda.scenario import Scenario, load
from node_daemon.model.envelope import envelope_of
from node_daemon.model.utility import AlphaFair, Ladder, Log, Points, Polynomial, Sigmoid


def scenario_of(edges, places=None) -> Scenario:
    links = [{"from": str(a), "to": str(b), "capacity": 1} for a, b in edges]
    ends = {"source": links[0]["from"], "destination": links[0]["to"]}
    nodes = {str(node): {"position": place} for node, place in (places or {}).items()}
    flows = [{"name": "f", **ends, "utility": {"type": "log"}}]
    return Scenario.model_validate({"nodes": nodes, "links": links, "flows": flows})


def closest(places) -> float:
    return min(itertools.starmap(math.dist, itertools.combinations(places.values(), 2)))


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(2),
        nx.path_graph(12),
        nx.star_graph(20),
        nx.complete_graph(8),
        nx.balanced_tree(3, 3),
        nx.disjoint_union(nx.cycle_graph(5), nx.path_graph(4)),
    ],
    ids=str,
)
def test_no_node_hides_another_and_the_order_of_the_file_is_nothing(graph):
    places = positions(scenario_of(graph.edges))
    assert closest(places) > 0.02
    assert all(0 <= x <= 1 and 0 <= y <= 1 for x, y in places.values())
    assert positions(scenario_of(reversed(list(graph.edges)))) == places


@pytest.mark.parametrize("side", [6, math.isqrt(MOST_REFINED) + 2])
def test_a_grid_is_drawn_untangled(side):
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    places = positions(scenario_of(grid.edges))
    assert max(math.dist(places[str(a)], places[str(b)]) for a, b in grid.edges) < 2 / side


def test_given_positions_are_kept_and_the_rest_fall_between():
    places = positions(
        scenario_of(
            ["ab", "bc", "cd", "da"], {"a": [10, 50], "b": [30, 50], "c": [30, 60], "d": [10, 60]}
        )
    )
    assert places == {"a": (0, 0), "b": (1, 0), "c": (1, 0.5), "d": (0, 0.5)}
    places = positions(scenario_of(["ab", "bc"], {"a": [0, 0], "c": [8, 0]}))
    assert places["a"][1] == places["c"][1]
    assert places["b"][0] == pytest.approx(0.5, abs=0.1)


@pytest.mark.parametrize(
    ("name", "north_west", "south_east"), [("abilene", "Seattle", "Atlanta"), ("geant", "IS", "IL")]
)
def test_the_bundled_backbones_are_drawn_as_maps(name, north_west, south_east):
    scenario = load(name)
    places = positions(scenario)
    assert scenario.nodes.keys() == places.keys()
    assert places[north_west][0] < places[south_east][0]
    assert places[north_west][1] > places[south_east][1]


@pytest.mark.parametrize("far", [[9, 9], [1, 1]])
def test_nodes_in_one_place_are_parted(far):
    assert (
        closest(positions(scenario_of(["ab", "bc"], {"a": [1, 1], "b": [1, 1], "c": far}))) > 0.02
    )


@pytest.mark.parametrize("low", [0, 1.5])
@pytest.mark.parametrize(
    "shape",
    [
        Ladder((1, 3, 6), (1, 9, 14)),
        Points((0, 2, 4, 20), (0, 1, 8, 9)),
        Polynomial((0, 1.763, -20.718, 88.568, -169.102, 145.167, -44.677)),
        Sigmoid(4, 3),
        Log(),
        AlphaFair(1),
        AlphaFair(3),
    ],
    ids=lambda shape: type(shape).__name__,
)
def test_a_curve_holds_its_flows_under_the_true_envelope(shape, low):
    curve, exact = curve_of(shape, low, 10, [2.5]), envelope_of(shape, low, 10)
    assert curve.utility.rates[0] <= 2.5 <= curve.utility.rates[-1]
    drawn = np.interp(2.5, curve.utility.rates, curve.utility.values)
    assert drawn == pytest.approx(shape.value(2.5), abs=0.01)
    assert low <= curve.envelope.rates[0] < curve.envelope.rates[-1] <= 10
    expected = [exact.value(rate) for rate in curve.envelope.rates]
    assert curve.envelope.values == pytest.approx(expected, rel=1e-3, abs=1e-4)


def test_a_curve_is_not_lost_in_a_wide_range():
    assert 5 < curve_of(Sigmoid(4, 3), 0, 1e6, [0.0]).utility.rates[-1] < 12


def progress(round_, stage="relaxation", bound=10.0, utility=9.0, root="a") -> ProgressRecord:
    return ProgressRecord(0.0, round_, root, stage, bound, utility, utility, None)


def test_a_long_run_is_thinned_but_keeps_its_ends():
    rounds = range(20_000)
    records = [*map(progress, rounds), *(RatesRecord(0.0, n, "a", {"f": n}, {}) for n in rounds)]
    trace = tracing.trace_of(records)
    for series in (trace.components[0], trace.rates["f"]):
        assert len(series.rounds) == tracing.SERIES_POINTS
        assert (series.rounds[0], series.rounds[-1]) == (0, rounds[-1])
    assert trace.rates["f"].last == trace.rates["f"].rounds


def test_components_recoveries_and_events_are_told_apart():
    stages = ["relaxation", "recovery", "recovery", "relaxation", "recovery"]
    trace = tracing.trace_of(
        [
            *(progress(10 * n, stage) for n, stage in enumerate(stages)),
            progress(35, root="b"),
            EventRecord(0.0, 20, "back", "c", "a: c is back"),
            EventRecord(0.0, 20, "lost", "b", "a: b is silent"),
        ]
    )
    assert [part.root for part in trace.components] == ["a", "b"]
    assert trace.components[0].utility == [9, 9, 9, None, 9, 9]  # no line across the loss
    assert trace.recoveries == [(0, 20), (30, 40)]
    assert trace.marks == [tracing.Mark(20, "lost", ["a: c is back", "a: b is silent"])]


def test_wild_early_figures_do_not_flatten_the_plot():
    records = [progress(0, bound=1e9, utility=-1e20), *map(progress, range(1, 9))]
    low, high = tracing.trace_of(records).window
    assert -20 < low < 9 and 10 < high < 30


@pytest.mark.parametrize(
    ("changes", "ending"),
    [
        ({"gap": 0.00101}, "within 0.11% of the best possible."),
        ({"gap": 0.0}, "which no allocation can beat."),
        ({"gap": None, "status": "interrupted"}, "with no upper bound yet."),
    ],
)
def test_the_sentence_claims_no_more_than_the_bound_proves(diamond, changes, ending):
    result = msgspec.structs.replace(Result.load(diamond.result), **changes)
    assert sentence(result, served=2).endswith(ending)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"gap": None}, None),
        ({"routing": None}, "The proof holds for the given next hops."),
        ({"routing": "ecmp"}, "The proof holds for the given next hops (routing: ecmp)."),
        ({"routing": "adaptive", "forwarding": {"d": ClassResult("d", {})}}, "over all routes."),
        ({"routing": "adaptive", "forwarding": {"f": ClassResult("d", {})}}, "own next_hops."),
        ({"routing": "adaptive", "status": "infeasible", "forwarding": {}}, "own next_hops."),
        ({"status": "infeasible", "gap": None}, "try --routing adaptive."),
        ({"recovery_end": "gap_closed"}, "the gap was closed."),
        ({"recovery_end": "search_exhausted"}, "more rounds would not help."),
        ({"recovery_end": "budget_spent"}, "--recovery-rounds buys more."),
        ({"changed": Changed(0, 0, 0)}, "no flow's rate changed by over 1%."),
        ({"changed": Changed(3, 2, 1)}, "3 flows rose and 2 fell, 1 of those to 0."),
    ],
)
def test_remarks_say_what_was_proved_and_what_to_try(diamond, changes, words):
    result = msgspec.structs.replace(Result.load(diamond.result), recovery_end=None)
    said = remarks(msgspec.structs.replace(result, **changes))
    assert said[-1].endswith(words) if words else said == []


def test_an_exhausted_search_after_a_change_names_the_price(diamond):
    changes = {"recovery_end": "search_exhausted", "changed": Changed(1, 0, 0)}
    said = remarks(msgspec.structs.replace(Result.load(diamond.result), **changes))
    assert said[-2].endswith("worth the --disturbance-price.")


def test_a_flow_with_a_trickle_is_not_called_carried(diamond):
    scenario, result = load(diamond.scenario), Result.load(diamond.result)
    assert "carrying all 2 flows" in allocation_of(scenario, result).sentence
    result.flows["short"] = FlowResult(1e-9, 0.0, [])
    assert "carrying 1 of 2 flows" in allocation_of(scenario, result).sentence


def test_a_scenario_may_be_newer_than_its_result(diamond, hostile):
    allocation = allocation_of(load(hostile.scenario), Result.load(diamond.result))
    assert (
        {flow.rate for flow in allocation.flows}
        == {link.load for link in allocation.links}
        == {None}
    )
