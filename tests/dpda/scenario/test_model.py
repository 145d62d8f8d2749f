"""What a valid scenario means: routes, defaults, units and presets."""

import networkx as nx
import numpy as np
import pytest

from dpda.errors import InputError
from dpda.scenario import Capacity, Flow, Impairment, Scenario, parse, parse_duration
from dpda.scenario.presets import PRESETS
from node_daemon.model.utility import Ladder
from tests.dpda.scenario.helpers import KITE, LINE, edited


def hops_of(text):
    scenario = parse(text)
    return scenario.next_hops(scenario.flows[0])


def max_rate_of(text):
    scenario = parse(text)
    return scenario.max_rate(scenario.flows[0])


def test_downhill_breaks_ties_by_name():
    assert hops_of(KITE) == {"a": ("b", "c"), "b": ("d",), "c": ("b", "d")}


def test_ecmp_keeps_shortest_paths_only():
    assert hops_of("routing: ecmp\n" + KITE) == {"a": ("b", "c"), "b": ("d",), "c": ("d",)}
    longer = edited("capacity: 8", "capacity: 8, weight: 5", KITE)
    assert hops_of("routing: ecmp\n" + longer) == {"a": ("c",), "c": ("d",)}


def test_ecmp_does_not_loop_where_rounding_hides_a_short_link():
    far = edited("capacity: 32", "capacity: 32, weight: 1e9", KITE).replace("n: d", "n: e")
    assert nx.is_directed_acyclic_graph(nx.DiGraph(hops_of("routing: ecmp\n" + far)))


def test_own_next_hops_are_cut_to_what_the_source_reaches():
    own = edited("}}", "}, next_hops: {a: [b], b: [d], c: [d], d: []}}", KITE)
    assert hops_of(own) == {"a": ("b",), "b": ("d",)}


def test_capacities_follow_the_mode():
    capacities = parse(KITE).capacities()
    assert capacities[:3] == (("a", "b", 1, False), ("b", "a", 1, False), ("a", "c", 2, True))
    assert [c for c in capacities if c.capacity == 16] == [Capacity("c", "d", 16, False)]


def test_default_max_rate():
    assert max_rate_of(LINE) == 3
    assert max_rate_of(KITE) == 1 + 2
    assert max_rate_of(edited("video}", "video, max_rate: 2}")) == 2
    assert max_rate_of(edited("video}", "video, min_rate: 7}")) == 7
    assert max_rate_of(edited("}}", "}, min_rate: 50}", KITE)) == 50


@pytest.mark.parametrize(
    ("written", "kilobits"),
    [("1e3", 1e3), ("10 Gbps", 1e7), ("2.5G", 2.5e6), ("0.3 Mbit/s", 300), ("1 MB/s", 8e3)],
)
def test_rates_are_converted_to_the_scenarios_unit(written, kilobits):
    scenario = parse(edited("capacity: 10", f"capacity: {written}") + "unit: kbps\n")
    assert (scenario.unit, scenario.links[0].capacity) == ("kbit/s", kilobits)


def test_a_part_on_its_own_does_not_guess_the_unit():
    with pytest.raises(ValueError, match="only a whole scenario"):
        Flow(name="f", source="a", destination="b", utility="voice", min_rate="1 Gbit/s")


@pytest.mark.parametrize("name", PRESETS)
def test_presets_are_converted_too(name):
    scenario = parse("unit: kbit/s\n" + edited("utility: video", f"utility: {name}"))
    assert scenario.shape(scenario.flows[0]).rates == pytest.approx(
        [1000 * rate for rate in PRESETS[name].rates]
    )


def test_a_scenarios_own_utility_hides_a_preset():
    scenario = parse(LINE.replace("video", "voice"))
    assert scenario.shape(scenario.flows[0]) == Ladder((1, 3), (4, 9))


def test_impairments():
    text = edited("capacity: 5", "capacity: 5, impairment: {loss: 5%, seed: 7}")
    scenario = parse("impairment: {delay: 20ms, jitter: 0.001}\n" + text)
    assert scenario.impairment == Impairment(delay=0.02, jitter=0.001)
    assert scenario.links[1].impairment == Impairment(loss=0.05, seed=7)
    assert parse_duration("2 min") == 120


def test_the_papers_method_needs_polynomials():
    parse(LINE).check_method("fast")
    parse(edited("video}", "{type: polynomial, coefficients: [0, 1]}}")).check_method("dpda")
    with pytest.raises(InputError, match=r"\(f1\).*`dpda fit`.*`--method fast`"):
        parse("method: dpda\n" + LINE).check_method("dpda")


def test_a_copy_with_other_links_routes_over_them():
    scenario = parse(KITE)
    scenario.next_hops(scenario.flows[0])
    cut = scenario.model_copy(update={"links": scenario.links[1:-1]})
    assert cut.next_hops(cut.flows[0])["a"] == ("c",)
    assert "e" not in cut.node_names


def test_a_copy_with_other_utilities_has_their_shapes():
    scenario, other = parse(LINE), parse(edited("[4, 9]", "[5, 9]"))
    [flow] = scenario.flows
    assert scenario.shape(flow).values == (4, 9)
    assert scenario.model_copy(update={"utilities": other.utilities}).shape(flow).values == (5, 9)


def test_from_networkx():
    graph = nx.MultiGraph([((0, 0), 1, {"capacity": "1G"}), ((0, 0), 1, {"capacity": 5}), (1, 1)])
    graph.add_node(1, pos=np.array([4.9, 52.4]))
    scenario = Scenario.from_networkx(
        graph, [{"source": (0, 0), "destination": 1, "utility": "voice"}], routing="ecmp"
    )
    assert scenario.capacities() == (("(0, 0)", "1", 1005, False), ("1", "(0, 0)", 1005, False))
    assert (scenario.nodes["1"].position, scenario.routing) == ((4.9, 52.4), "ecmp")


def test_from_networkx_keeps_directions_and_invents_no_capacity():
    flows = [Flow(name="f", source="b", destination="a", utility="voice")]
    with pytest.raises(InputError, match="'a' is unreachable"):
        Scenario.from_networkx(nx.DiGraph([("a", "b", {"capacity": 1})]), flows)
    with pytest.raises(InputError, match="edge 'a' to 'b': capacity"):
        Scenario.from_networkx(nx.Graph([("a", "b")]), flows)
