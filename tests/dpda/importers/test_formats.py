"""What each topology format means, and how its faults are reported."""

import json

import networkx as nx
import pytest

from dpda.errors import InputError
from dpda.scenario import limits
from tests.dpda.importers import samples
from tests.dpda.importers.views import demands, links, notes, positions
from tests.dpda.scenario.helpers import LINE, damaged, edited


@pytest.mark.parametrize("text", [samples.GRAPHML, samples.GML], ids=["graphml", "gml"])
def test_topology_zoo(imported, refused, text):
    assert "1 link of 3 (Hub (1) - Hub (2)); give --default-capacity" in refused(text)
    result = imported(text, default_capacity=100, input_unit="Gbit/s")
    assert links(result) == [
        ("Bodø", "Hub (1)", 3500, "duplex"),
        ("Hub (1)", "Hub (2)", 100, "duplex"),
    ]
    assert positions(result) == {"Bodø": (14, 67)}
    for note in ["1 set of parallel links", "1 self-loop", "1 node with no link", "default of 100"]:
        assert note in notes(result)


@pytest.mark.parametrize("text", [samples.SNDLIB, samples.SNDLIB_XML], ids=["native", "xml"])
def test_sndlib(imported, text):
    result = imported(text)
    one_way = [("b", "c", 2500, "oneway"), ("c", "b", 1000, "oneway")]
    assert links(result) == [("a", "b", 10_000, "duplex"), *one_way]
    assert demands(result) == [("a", "c", 3000), ("a", "c", 300)]
    assert positions(result) == {"a": (4.35, 50.84), "c": (1, 2)}
    assert "warning: 1 link with nothing pre-installed" in notes(result)
    assert links(imported(text, mode="shared")) == [("a", "b", 10_000, "shared"), *one_way]


def test_xml_is_read_in_its_declared_encoding(imported):
    text = samples.SNDLIB_XML.replace("8859-1", "8859-2")
    text = text.replace('"a"', '"Łódź"').replace(">a<", ">Łódź<")
    assert imported(text.encode("iso-8859-2")).scenario.node_names[0] == "Łódź"


def test_a_demand_file_replaces_the_topologys_demands(imported):
    head, _, rest = samples.SNDLIB_XML.partition("<links>")
    evening = head + rest.partition("</links>")[2].replace(" 3.0 ", "0.5")
    assert demands(imported(samples.SNDLIB, evening)) == [("a", "c", 500), ("a", "c", 300)]


def test_repetita_counts_rows_whatever_the_labels(imported):
    result = imported(samples.REPETITA, samples.REPETITA_DEMANDS)
    assert links(result) == [
        ("2", "1", 622, "oneway"),
        ("1", "2", 155, "oneway"),
        ("1", "0", 1500, "duplex"),
    ]
    assert [link.weight for link in result.scenario.links] == [160, 160, 10]
    assert demands(result) == [("2", "0", 365.7)]
    assert set(positions(result)) == {"2", "1"}
    assert "kbit/s" in notes(result)
    assert "1 zero demand" in notes(result)


@pytest.mark.parametrize("key", ["edges", "links"])
def test_node_link(imported, key):
    result = imported(samples.NODE_LINK.replace("edges", key))
    assert links(result) == [("NO", "1", 50, "duplex"), ("1", "2", 1000, "oneway")]
    assert demands(result) == [("NO", "2", 7.5)]
    assert positions(result) == {"NO": (10.7, 59.9)}
    assert "1 demand with no path (2 to NO)" in notes(result)


def test_mode_makes_arrows_two_way_without_doubling_pairs(imported):
    result = imported(samples.NODE_LINK, mode="duplex")
    assert links(result) == [("NO", "1", 50, "duplex"), ("1", "2", 1000, "duplex")]


@pytest.mark.parametrize(
    "write",
    [
        lambda graph: "\n".join(nx.generate_gml(graph)),
        lambda graph: "\n".join(nx.generate_graphml(graph)),
        lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
    ],
    ids=["gml", "graphml", "json"],
)
@pytest.mark.parametrize(("kind", "mode"), [(nx.Graph, "duplex"), (nx.MultiDiGraph, "oneway")])
def test_what_networkx_writes(imported, write, kind, mode):
    graph = kind([("010", "Fès", {"bandwidth_gbps": 2.5, "weight": 3})])
    result = imported(write(graph))
    assert links(result) == [("010", "Fès", 2500, mode)]
    assert result.scenario.links[0].weight == 3


def test_graphml_defaults(imported):
    text = edited('id="d0"/>', 'id="d0"><default>5e6</default></key>', samples.GRAPHML)
    assert [link[2] for link in links(imported(text))] == [3500, 5]


@pytest.mark.parametrize(
    ("sample", "old", "new", "message"),
    [
        ("GRAPHML", "2.5e9", "fast", "net:14: LinkSpeedRaw: expected a rate"),
        ("GRAPHML", 'target="2"', 'target="9"', "net:15: target: unknown node '9'"),
        ("GRAPHML", 'id="3"', 'id="2"', "net:12: id: duplicate node '2'"),
        ("GRAPHML", "</graph>", "", "net:18: not valid XML"),
        ("GRAPHML", "<graphml", '<!DOCTYPE g [<!ENTITY a "a">]><graphml', "net:2: declares"),
        (
            "GRAPHML",
            "<node",
            "<a>" * 99 + "</a>" * 99 + "<node",
            "net:9: nested deeper than the limit",
        ),
        ("GML", "1e+09", "-1", "net:10: LinkSpeedRaw: cannot be negative"),
        ("GML", "1 target 2", "1 target 9", "net:12: target: unknown node '9'"),
        ("GML", "id 3", "id 2", "net:9: id: duplicate node '2'"),
        ("GML", "id 3", "id 3 4", "net:9: not valid GML: expected a key, not '4'"),
        ("GML", "2 ]\n]", "2 ]", "net:13: not valid GML: a '[' is never closed"),
        ("GML", "id 3", "id 3 ] ] ] a [ b [ c [", "net:9: not valid GML: a ']' closes nothing"),
        ("GML", '"2-34 Mbit/s"', '"2', "net:12: not valid GML: a string is never closed"),
        ("GML", "node [ id 3", "node 3 x [", "net:2: not valid GML: every node needs its values"),
        ("GML", "id 3", "a [" * 99 + "]" * 99, "net:9: nested deeper than the limit"),
        ("SNDLIB", "GBITPERSEC", "ERLANG", "net:3: unit: unknown unit 'ERLANG'; give one with"),
        ("SNDLIB", "( a b ) 10.00", "( a b )", "net:13: LINKS: expected ID"),
        ("SNDLIB", "3.00", "NaN", "net:18: demand value: must be a finite number"),
        ("SNDLIB", ")\nDEMANDS", "DEMANDS", "net:12: LINKS: the section is never closed"),
        ("SNDLIB_XML", "<target>c", "<target>d", "net:13: target: unknown node 'd'"),
        ("REPETITA", "EDGES 6", "EDGES 7", "net:7: EDGES: promises 7 rows, but 6 follow"),
        ("NODE_LINK", '"1 Gbps"', "NaN", "net:6: capacity: must be a finite number"),
        ("NODE_LINK", '"target": 0,', '"target": 0, "target": 2,', "net:5: edges[1].target: dup"),
        ("NODE_LINK", "50},", "50}", "net:5: not valid JSON"),
    ],
)
def test_faults_have_a_line_and_a_cause(refused, sample, old, new, message):
    assert refused(edited(old, new, getattr(samples, sample)), default_capacity=1).startswith(
        message
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04...", "save the sheet as CSV"),
        ("<html></html>", "the root element is 'html'"),
        ("Dear colleague", "expected a known topology format"),
        (LINE, "a scenario already"),
        (samples.REPETITA_DEMANDS, "goes after --demands"),
    ],
)
def test_files_that_are_no_topology(refused, content, cause):
    assert cause in refused(content)


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("JSON", '{"hosts": [], "links": [{"src": "h1", "dest": "s1", "opts": {"bw": 10}}]}'),
        ("JSON", '{"flows": [{"id": 1}]}'),
        ("JSON", "[[0, 1, 100], [1, 2, 100]]"),
        ("JSON", '[\n {"source": "a", "target": "b"}\n]'),
        ("YAML", "nodes: [r1, r2, r3]\nlinks:\n- r1:\n  r2:\n  bandwidth: 1000\n- r2-r3"),
        ("YAML", "# ours\n---\n- from: a\n  to: b"),
        ("YAML", "topology:\n  routers: {a: 1}"),
        ("YAML", "- a, b, 10\n- b, c, 20"),
        ("YAML", "name: lab\nsize: 3"),
    ],
)
def test_a_document_of_another_kind_is_refused_as_that(refused, language, text):
    for name, message in ("net", refused(text)), ("traffic", refused(samples.LINKS, text)):
        assert message.startswith(f"{name}: is a {language} file of a kind that is not read")
        assert "node-link JSON" in message and "containerlab" in message


@pytest.mark.parametrize("title", ["Links:", "Source: planning", "[Links]", "---"])
def test_a_title_that_looks_like_yaml_is_still_a_title(imported, title):
    assert links(imported(f"{title}\n  a b 100\n  b c 100"))[0] == ("a", "b", 100, "duplex")


@pytest.mark.parametrize("limit", ["NODES", "LINKS", "FLOWS", "XML_ELEMENTS"])
def test_sizes_are_limited(refused, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    assert "than the limit of 1" in refused(samples.SNDLIB_XML)


TOPOLOGY_OF = {
    "REPETITA_DEMANDS": samples.REPETITA,
    "DEMANDS": samples.LINKS,
    "MATRIX": samples.LINKS,
    "SLOTS": samples.LINKS,
    "TOTEM_MATRIX": samples.TOTEM,
    "FNSS_MATRIX": samples.FNSS,
}
TEXTS = [name for name, text in vars(samples).items() if name.isupper() and isinstance(text, str)]


@pytest.mark.parametrize("copies", [80, pytest.param(5000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("sample", TEXTS)
def test_damage_never_gives_a_traceback(imported, tmp_path, sample, copies):
    refusals = 0
    for content in damaged(getattr(samples, sample), copies):
        files = [TOPOLOGY_OF[sample], content] if sample in TOPOLOGY_OF else [content]
        try:
            imported(*files, default_capacity=1)
        except InputError as error:
            assert str(error).startswith(str(tmp_path))
            refusals += 1
    assert 0 < refusals < copies
