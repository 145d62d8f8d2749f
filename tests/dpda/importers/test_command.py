"""`dpda import` from the command line, and from TopoHub."""

import sys
import time
from pathlib import Path

import pytest

from dpda.cli import import_
from dpda.importers import Options, import_scenario, topohub
from dpda.scenario import load, parse
from tests.dpda.importers.samples import DEMANDS, GML, LINKS
from tests.dpda.scenario.helpers import dpda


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
        ("--scale-demands 0", "must be above 0"),
        ("--routing fastest", "is not one of"),
        ("--capacity-attribute speed", "those that hold numbers are 'capacity'"),
        ("-o .", "is not a file"),
        ("-o links.csv/net.yaml", "cannot be written"),
    ],
)
def test_bad_options(options, cause):
    result = dpda("import", "links.csv", *options.split())
    assert result.exit_code == 2
    assert cause in result.stderr


def test_routing_is_written_or_else_suggested():
    assert "--routing adaptive" in dpda("import", "links.csv").stderr
    for routing in ("downhill", "ecmp", "adaptive"):
        result = dpda("import", "links.csv", "--routing", routing)
        assert parse(result.stdout).routing == routing
        assert "--routing" not in result.stderr


def test_repeated_demands_make_a_timeline():
    Path("day.csv").write_text(DEMANDS, "utf-8")
    Path("night.csv").write_text(DEMANDS.replace("1200", "7"), "utf-8")
    options = "--demands day.csv --demands night.csv --scale-demands 2 -o net.yaml"
    assert dpda("import", "links.csv", *options.split()).stdout.endswith("2 flows, 1 step\n")
    assert (
        "is being imported"
        in dpda("import", "links.csv", "--demands=.", "-o", "day.csv", "--force").stderr
    )
    assert load("net.yaml").timeline[0].flows["Zürich>NO"]["max_rate"] == 14


def test_a_long_import_shows_its_task(monkeypatch):
    def slowly(path, options, announce):
        announce("taking its time")
        time.sleep(0.3)
        return import_scenario(path, options)

    monkeypatch.setattr(import_, "import_scenario", slowly)
    monkeypatch.setattr(import_, "QUIET_SECONDS", 0.01)
    result = dpda("import", "links.csv")
    assert "working: taking its time (" in result.stderr
    assert len(parse(result.stdout).links) == 3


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
