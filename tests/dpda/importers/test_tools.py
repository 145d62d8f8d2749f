"""The files of other network tools, with the quirks that published ones have."""

import re

import pytest

from tests.dpda.importers import samples
from tests.dpda.importers.views import demands, links, notes, over_time, positions, weights
from tests.dpda.scenario.helpers import edited


def with_commas(text):
    return "".join(re.sub(r"\t| +", ",", line) + ",,\n" for line in text.splitlines())


@pytest.mark.parametrize("save", [str, with_commas])
def test_pyntm(imported, save):
    result = imported(save(samples.PYNTM))
    one_way = [("b", "c", 100, "oneway"), ("c", "b", 100, "oneway")]
    assert links(result) == [("a", "b", 400, "duplex"), *one_way]
    assert weights(result) == [10, 30, 35]
    assert demands(result) == [("a", "c", 70), ("c", "b", 25)]
    assert positions(result) == {"a": (4, 52)}
    for unused in ["RSVP_LSP_TABLE, of 1 row", "'circuit_id'", "'igp_shortcuts_enabled"]:
        assert unused in notes(result)


def test_pyntm_names_with_spaces(imported):
    text = (
        samples.PYNTM.replace("a\t", "New York\t").replace("400 1", "400").replace("a-b", "ge 0 1")
    )
    assert links(imported(text.replace("b-New York", "x")))[0] == ("New York", "b", 400, "duplex")


def test_inet(imported, refused):
    result = imported(samples.INET, default_capacity=100)
    assert links(result) == [("0", "1", 100, "duplex"), ("1", "2", 100, "duplex")]
    assert weights(result) == [8048, 6672]
    assert positions(result)["1"] == (4410, 95)
    assert "promises 3 nodes and 2 links, but 6 rows follow" in refused(samples.INET + "0 2 5\n")


def test_rocketfuel(imported, refused):
    assert "give --default-capacity" in refused(samples.ROCKETFUEL)
    traffic = "from\tto\tdemand\nAsh+Vale,+XY101\tElm102\t5"
    result = imported(samples.ROCKETFUEL, traffic, default_capacity=100)
    assert links(result) == [
        ("Ash Vale, XY101", "Elm102", 100, "duplex"),
        ("Elm102", "Oak Hill, ZZ103", 100, "oneway"),
    ]
    assert weights(result) == [2.5, 7]
    assert demands(result) == [("Ash Vale, XY101", "Elm102", 5)]


def test_containerlab(imported):
    result = imported(samples.CONTAINERLAB, default_capacity=100)
    assert links(result) == [("a", "b", 200, "duplex"), ("b", "010", 10_000, "duplex")]
    assert positions(result) == {"a": (10, 20)}
    assert "2 links with an end outside the lab (a - host, a - dummy)" in notes(result)
    assert "'mtu'" in notes(result)


def test_dot_defaults_chains_and_subgraphs(imported):
    result = imported(samples.DOT)
    assert [link[:3] for link in links(result)] == [
        ("Zürich", "b", 20_000),
        ("b", "c", 10_000),
        ("c", "d", 250),
        ("c", 'e "1"', 250),
    ]
    assert weights(result) == [3, 3, 1, 1]
    assert positions(result) == {"Zürich": (1, 2)}
    assert "'color'" in notes(result)


def test_a_digraph_gives_each_direction(imported):
    result = imported("digraph { edge [bw=5]; a -> b; b -> c [dir=both]; d -> c [dir=back] }")
    assert links(result) == [
        ("a", "b", 5, "oneway"),
        ("b", "c", 5, "duplex"),
        ("c", "d", 5, "oneway"),
    ]


def test_dot_names_may_start_with_a_percent_sign(imported):
    result = imported('graph { "%1" [label="5% up"]; "%1" -- "%b" [bw=5, "%"=1] }')
    assert links(result) == [("5% up", "%b", 5, "duplex")]
    assert "the link attribute '%'" in notes(result)


def test_totem(imported):
    result = imported(samples.TOTEM, samples.TOTEM_MATRIX)
    assert links(result) == [
        ("1", "2", 2500, "duplex"),
        ("2", "3", 155, "oneway"),
        ("3", "2", 0, "oneway"),
    ]
    assert weights(result) == [20, 7, 1]
    assert demands(result) == [("1", "3", 120.0005)]  # kbit/s, as the matrix states no unit
    assert positions(result) == {"1": (5.5, 50.6)}
    for unused in ["1 link marked as down", "'delay'", "'mrbw'", "'mpls'", "'rid'"]:
        assert unused in notes(result)


def test_fnss(imported):
    result = imported(samples.FNSS, samples.FNSS_MATRIX)
    assert links(result) == [("0", "1", 10_000, "duplex")]
    assert over_time(result) == [{"0>1": 1500}, {"0>1": 0.5}]


@pytest.mark.parametrize(
    ("sample", "old", "new", "message"),
    [
        ("PYNTM", "c\tb\t25", "c\tb", "net:16: DEMANDS_TABLE: expected `source dest traffic`"),
        ("PYNTM", "source\tdest\ttraffic", "dest\tsource\ttraffic", "net:14: DEMANDS_TABLE: exp"),
        ("ROCKETFUEL", "ZZ103 7", "ZZ103", "net:3: expected `from to weight`"),
        ("CONTAINERLAB", "b:eth2", "z:eth2", "net:11: target: unknown node 'z'"),
        ("CONTAINERLAB", ", b:eth2", "", "net:11: endpoints: expected two, not 1"),
        ("DOT", "a -- b [color", "a -> b [color", "net:11: not valid DOT: syntax error near '->'"),
        ("DOT", "capacity=10", "capacity=10G", "net:5: not valid DOT: syntax ambiguity"),
        ("DOT", "cost=3", "metric=low", "net:6: metric: expected a number"),
        ("DOT", "  }\n", "  }}\n", "net:10: the graph ends here, but more follows"),
        ("DOT", "{d;", "{" * 99 + "d" + "}" * 98, "net:9: nested deeper than the limit"),
        ("TOTEM", "mbps", "erlang", "net:2: bandwidth_unit: unknown unit 'erlang'"),
        ("TOTEM", '<to node="3"/>', "", "net:13: target: the node is missing"),
    ],
)
def test_faults_have_a_line_and_a_cause(refused, sample, old, new, message):
    text = edited(old, new, getattr(samples, sample))
    assert refused(text, default_capacity=1).startswith(message)
