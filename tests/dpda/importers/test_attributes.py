"""Every column and attribute is used, or named as left out."""

import json
import re

import networkx as nx
import pytest

from tests.dpda.importers import samples
from tests.dpda.importers.views import demands, links, notes, weights


def as_csv(graph):
    names = next(iter(graph.edges(data=True)))[2]
    rows = ([tail, head, *map(str, data.values())] for tail, head, data in graph.edges(data=True))
    return "\n".join(map(",".join, [["from", "to", *names], *rows]))


def as_dot(graph):
    def listed(data):
        return ", ".join(f'"{name}"="{value}"' for name, value in data.items())

    edges = (f"{tail} -- {head} [{listed(data)}]" for tail, head, data in graph.edges(data=True))
    return f"graph {{ graph [{listed(graph.graph)}]; {'; '.join(edges)} }}"


GRAPHS = {
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
    "dot": as_dot,
}
every_graph = pytest.mark.parametrize("write", GRAPHS.values(), ids=GRAPHS)
every_format = pytest.mark.parametrize("write", [*GRAPHS.values(), as_csv], ids=[*GRAPHS, "csv"])


def one_link(whole=None, **attributes):
    return nx.Graph([("p", "q", attributes)], **(whole or {}))


@pytest.mark.parametrize("write", [GRAPHS["graphml"], as_csv], ids=["graphml", "csv"])
@pytest.mark.parametrize(
    "name", ["OSPF", "cost", "IGP Weights", "metric:int", "IS-IS metric", "link_cost", "Weights"]
)
def test_weights_under_other_names(imported, write, name):
    result = imported(write(one_link(capacity=5, **{name: 7})))
    assert weights(result) == [7]
    assert f"link weights are in '{name}'" in notes(result)


def test_a_cost_with_a_unit_is_a_price(imported):
    result = imported("from,to,capacity,Cost (EUR)\np,q,5,900")
    assert weights(result) == [1]
    assert "the link column 'Cost (EUR)'" in notes(result)


@every_format
@pytest.mark.parametrize(("name", "value"), [("weight", 0), ("cost", "high"), ("OSPF", "area 0")])
def test_what_cannot_be_a_weight_is_left_out(imported, write, name, value):
    result = imported(write(one_link(capacity=5, **{name: value})))
    assert weights(result) == [1]
    assert f"the weights in '{name}': they must be numbers above 0, and 1 of 1 are not" in notes(
        result
    )


@every_format
def test_what_is_not_used_is_listed(imported, write):
    result = imported(write(one_link(capacity=5, cost=9, delay=3, metric=2, owner="us")))
    assert weights(result) == [2]
    assert "s 'cost', 'delay', 'owner'\n" in notes(result)


@every_format
def test_names_of_the_users_own(imported, refused, write):
    text = write(one_link(Fwd=40, km=12, owner="us", weight=3))
    assert refused(text).endswith("one that holds numbers: 'Fwd', 'km', 'weight'")
    result = imported(text, capacity_attribute="fwd", weight_attribute="km")
    assert (links(result), weights(result)) == ([("p", "q", 40, "duplex")], [12])
    result = imported(text, capacity_attribute="weight")
    assert (links(result)[0][2], weights(result)) == (3, [1])
    assert weights(imported(text, default_capacity=1, weight_attribute="none")) == [1]


@every_format
@pytest.mark.parametrize("option", ["capacity_attribute", "weight_attribute"])
def test_a_name_that_is_not_there_is_refused(refused, write, option):
    message = refused(write(one_link(Fwd=40)), default_capacity=1, **{option: "Fdw"})
    assert (
        "no link has an attribute or a column 'Fdw'; those that hold numbers are 'Fwd'" in message
    )


@every_graph
@pytest.mark.parametrize(
    ("whole", "capacity"),
    [
        ({"capacity_unit": "Gbps"}, 10_000),
        ({"BandwidthUnits": "kbit/s", "delay_unit": "ms"}, 0.01),
        ({"unit": "Gbit/s"}, 10_000),
        ({"unit": "m"}, 10),
        ({"distance_unit": "Km"}, 10),
    ],
)
def test_a_unit_for_the_whole_graph(imported, write, whole, capacity):
    assert links(imported(write(one_link(whole, capacity=10))))[0][2] == capacity


@every_graph
def test_nearer_units_outrank_the_graphs(imported, refused, write):
    whole = {"capacity_unit": "Gbps"}
    assert links(imported(write(one_link(whole, capacity=10)), input_unit="k"))[0][2] == 10_000
    assert links(imported(write(one_link(whole, capacity=10, unit="kbps"))))[0][2] == 0.01
    assert links(imported(write(one_link(whole, capacity="10M"))))[0][2] == 10
    assert "unknown unit 'pps'" in refused(write(one_link({"capacity_unit": "pps"}, capacity=1)))


def test_a_unit_for_a_graphs_demands(imported):
    text = samples.NODE_LINK.replace(
        '{"demands"', '{"demand_unit": "Gbps", "owner": "us", "demands"'
    )
    result = imported(text)
    assert (demands(result), links(result)[0][2]) == ([("NO", "2", 7500)], 50)
    assert "the graph attribute 'owner'" in notes(result)


def test_grouped_attributes_in_json(imported):
    link = {"source": "p", "target": "q", "cost": 3, "properties": {"capacity": 10}}
    result = imported(json.dumps({"links": [link], "units": {"capacity": "Gbps", "delay": "ms"}}))
    assert (links(result), weights(result)) == ([("p", "q", 10_000, "duplex")], [3])


def silent_on_direction(write, *edges):
    """Each edge as given, in a file that does not say that it is directed."""
    return re.sub(
        r'edgedefault="directed"|directed 1|"directed": true,', "", write(nx.MultiDiGraph(edges))
    )


@every_format
def test_a_graph_that_lists_both_ways_gives_each_direction(imported, write):
    edges = ("p", "q", {"capacity": 100, "metric": 10}), ("q", "p", {"capacity": 100, "metric": 50})
    text = silent_on_direction(write, *edges)
    result = imported(text)
    assert links(result) == [("p", "q", 100, "oneway"), ("q", "p", 100, "oneway")]
    assert weights(result) == [10, 50]
    assert "every link is listed both ways" in notes(result)
    assert links(imported(text, mode="duplex", weight_attribute="none"))[0][2] == 200


@every_format
@pytest.mark.parametrize("routing", ["ecmp", "downhill", "adaptive"])
def test_a_standby_link_is_not_added_to_its_primary(imported, write, routing):
    sizes = (1000, 5000), (60, 10), (40, 10)
    text = write(nx.MultiGraph([("p", "q", {"capacity": c, "metric": m}) for c, m in sizes]))
    result = imported(text, routing=routing)
    assert (links(result), weights(result)) == ([("p", "q", 100, "duplex")], [10])
    assert "warning: 1 set of parallel links that differ in weight" in notes(result)
    assert links(imported(text, weight_attribute="none"))[0][2] == 1100


@every_format
@pytest.mark.parametrize(
    ("name", "up", "down"),
    [
        ("status", "Connected", "planned"),
        ("LinkStatus", "active", "Under Construction"),
        ("oper_state", "up(1)", "down(2)"),
        ("enabled", "true", "false"),
        ("is_down", "0", "1"),
        ("Protocol", "up", "down"),
        ("role", "core", "planned"),
    ],
)
def test_links_that_are_not_in_service_are_down(imported, write, name, up, down):
    marks = {"pq": [up, down], "qr": [up], "rs": [down]}
    edges = [(*ends, {"bw": 5, name: mark}) for ends in marks for mark in marks[ends]]
    result = imported(write(nx.MultiGraph(edges)))
    assert [link[:3] for link in links(result)] == [("p", "q", 5), ("q", "r", 5), ("r", "s", 0)]
    assert "warning: 2 links marked as down or not in service" in notes(result)
    assert f"'{name}'" not in notes(result)


def test_standby_and_unknown_states_get_a_warning(imported):
    result = imported("from,to,bw,status\np,q,5,up\np,q,7,standby\nq,r,3,flapping\nr,s,2,backup")
    assert [link[2] for link in links(result)] == [5, 3, 2]
    for warning in ["'status' says 'flapping'", "standby, which is left out", "carries traffic"]:
        assert warning in notes(result)


@every_format
@pytest.mark.parametrize(
    ("name", "capacity", "said"),
    [("role", 5, "marked as a standby"), ("remark", 12, "though 'remark' says 'Standby'")],
)
def test_a_state_under_another_heading_is_used_or_warned_of(imported, write, name, capacity, said):
    edges = [("p", "q", {"bw": 5, name: "core"}), ("p", "q", {"bw": 7, name: "Standby"})]
    result = imported(write(nx.MultiGraph(edges)))
    assert (links(result)[0][2], said in notes(result)) == (capacity, True)
    assert "'core'" not in notes(result)


def test_one_direction_may_be_down_and_needs_no_capacity(imported, refused):
    text = "from,to,bw,admin status,oper status\np,q,5,up,up\nq,p,,up,down"
    assert links(imported(text)) == [("p", "q", 5, "oneway"), ("q", "p", 0, "oneway")]
    assert "links that are down" in refused(text.replace("up,up", "down,up"))
