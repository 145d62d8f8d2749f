"""`dpda import` from the command line, and from TopoHub."""

import sys
from pathlib import Path

import pytest

from dpda.importers import Options, import_scenario, topohub
from dpda.scenario import load, parse
from tests.importers.samples import GML, LINKS
from tests.scenario.helpers import dpda


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("links.csv").write_text(LINKS, "utf-8")


def test_the_scenario_is_written_with_its_account():
    Path("zoo.gml").write_text(GML, "utf-8")
    result = dpda("import", "zoo.gml", "--default-capacity", "1 Gbit/s", "-o", "new/zoo.yaml")
    assert result.stdout.splitlines() == [
        "read: zoo.gml as GML: 4 nodes, 4 links",
        "wrote: new/zoo.yaml: 3 nodes, 2 links, 6 flows",
    ]
    assert "left out: 1 self-loop" in result.stderr
    text = Path("new/zoo.yaml").read_text("utf-8")
    assert "# left out: 1 self-loop" in text
    assert "  - {from: Hub (1), to: Hub (2), capacity: 1000}\n" in text
    assert dpda("check", "new/zoo.yaml").exit_code == 0


def test_without_a_file_the_scenario_alone_is_printed():
    assert parse(dpda("import", "links.csv").stdout).node_names == ("Zürich", "NO", "010", "1.10")


def test_nothing_is_overwritten_unasked():
    Path("mine.yaml").write_text("mine")
    result = dpda("import", "links.csv", "-o", "mine.yaml")
    assert (result.exit_code, "--force" in result.stderr) == (2, True)
    assert dpda("import", "absent.csv", "-o", "mine.yaml", "--force").exit_code == 2
    assert Path("mine.yaml").read_text() == "mine"
    assert dpda("import", "links.csv", "-o", "links.csv", "--force").exit_code == 2
    assert dpda("import", "links.csv", "-o", "mine.yaml", "--force").exit_code == 0
    assert load("mine.yaml").name == "links"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--default-capacity 0", "must be above 0"),
        ("--default-capacity nan", "finite"),
        ("--input-unit furlongs", "unknown unit"),
        ("--utility voise", "did you mean 'voice'"),
        ("--encoding klingon", "unknown encoding"),
        ("--columns a", "two or three headings"),
        ("--flows 0", "not in the range"),
        ("--flows 3 --demands links.csv", "only one"),
        ("-o .", "is not a file"),
        ("-o links.csv/net.yaml", "cannot be written"),
    ],
)
def test_bad_options(options, cause):
    result = dpda("import", "links.csv", *options.split())
    assert result.exit_code == 2
    assert cause in result.stderr


def test_topohub_by_name():
    result = dpda("import", "topohub:topozoo/Abilene", "--default-capacity", "10G")
    scenario = parse(result.stdout)
    assert (len(scenario.node_names), len(scenario.links)) == (11, 14)
    assert scenario.nodes["New York"].position == pytest.approx((-74, 40.7), abs=0.1)
    assert "sndlib/abilene, topozoo/Abilene" in dpda("import", "topohub:abilene").stderr
    assert "mean 'topozoo/Abilene'" in dpda("import", "topohub:topozoo/Abilen").stderr


def test_topohub_is_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "topohub", None)
    assert "pip install topohub" in dpda("import", "topohub:topozoo/Abilene").stderr


@pytest.mark.slow
def test_every_topology_zoo_network_imports():
    names = [name for name in topohub.catalogue() if name.startswith("topozoo/")]
    assert len(names) > 200
    for name in names:
        imported = import_scenario(f"topohub:{name}", Options(default_capacity=1000))
        assert parse(imported.text()) == imported.scenario
