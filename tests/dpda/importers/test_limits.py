"""A file at a limit is read, and one past it is refused before its entries are."""

import pytest

from dpda.importers.formats import gml
from dpda.importers.source import Source
from dpda.scenario import limits
from tests.dpda.importers import samples
from tests.dpda.importers.views import demands
from tests.dpda.scenario.helpers import edited


@pytest.fixture
def unread(monkeypatch):
    """From the call on, reading a link or a demand fails the test."""

    def forbid(*methods):
        for method in methods:
            monkeypatch.setattr(Source, method, lambda *_: pytest.fail("an entry was read"))

    return forbid


@pytest.mark.parametrize(
    ("sample", "count"),
    {
        "GRAPHML": 4,
        "GML": 4,
        "SNDLIB": 3,
        "SNDLIB_XML": 3,
        "REPETITA": 6,
        "NODE_LINK": 3,
        "LINKS": 3,
        "PYNTM": 4,
        "INET": 2,
        "ROCKETFUEL": 3,
        "CONTAINERLAB": 5,
        "TOTEM": 4,
        "DOT": 5,
    }.items(),
)
def test_links(imported, refused, monkeypatch, unread, sample, count):
    monkeypatch.setattr(limits, "NODES", 6)  # a list counts as long by this limit too
    monkeypatch.setattr(limits, "LINKS", count)
    imported(getattr(samples, sample), default_capacity=1)
    monkeypatch.setattr(limits, "LINKS", count - 1)
    unread("add_edge")
    assert refused(getattr(samples, sample)) == f"net: more links than the limit of {count - 1}"


@pytest.mark.parametrize(
    "text",
    [
        "from,to,demand\nNO,NO,5\nNO,010,0\nNO,010,0.5\nZürich,NO,1\n010,NO,0.0\nTotal,,6.5\n",
        ",Zürich,NO,010,Total\nZürich,5,1,0,6\nNO,0,5,0.5,5.5\nTotal,5,6,0.5,11.5\n",
    ],
    ids=["list", "matrix"],
)
@pytest.mark.parametrize("nodes", [4, 10_000], ids=["long", "short"])
def test_only_demands_that_become_flows_count(imported, refused, monkeypatch, unread, text, nodes):
    monkeypatch.setattr(limits, "NODES", nodes)
    monkeypatch.setattr(limits, "FLOWS", 2)
    assert len(demands(imported(samples.LINKS, text))) == 2
    monkeypatch.setattr(limits, "FLOWS", 1)
    unread("add_demand")
    assert refused(samples.LINKS, text) == "traffic: more demands than the limit of 1"


def test_a_long_list_under_its_counts_is_read(imported, monkeypatch):
    monkeypatch.setattr(limits, "NODES", 300)
    text = "201 200\n" + "".join(f"n{n} n{n + 1} 5\n" for n in range(200))
    assert len(imported(text, flows=1).scenario.links) == 200


def test_a_timeline_may_have_more_demands_than_one_step(imported, monkeypatch):
    monkeypatch.setattr(limits, "NODES", 4)
    monkeypatch.setattr(limits, "FLOWS", 3)
    assert len(imported(samples.LINKS, samples.SLOTS).scenario.timeline) == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 target 2", "1 target 9", "net:12: target: unknown node '9'"),
        ("id 3", "id 2", "net:9: id: duplicate node '2'"),
    ],
)
def test_faulty_ids_in_a_long_gml_file(imported, refused, monkeypatch, unread, old, new, message):
    monkeypatch.setattr(gml, "_LONG", 0)
    imported(samples.GML, default_capacity=1)
    unread("add_edge")
    assert refused(edited(old, new, samples.GML)) == message
