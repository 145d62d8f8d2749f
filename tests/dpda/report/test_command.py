"""`dpda report`, the report that every run leaves, and names in the terminal."""

import csv
import shutil
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

import pytest

from coordinator.storage.result import Result
from tests.dpda.report import runs
from tests.dpda.report.runs import FORMULA, MARKUP, MIXED, dpda, embedded

FIGURES = ("network", "convergence", "gap", "rates", "utilities")


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def texts(path: Path) -> set[str]:
    return {element.text for element in ElementTree.parse(path).findall(".//{*}text")}


def test_plain_report_writes_the_page_again(diamond, tmp_path):
    copy = shutil.copytree(diamond.path, tmp_path / "copy")
    (copy / "report.html").unlink()
    outcome = dpda("report", copy)
    assert (outcome.exit_code, outcome.stdout) == (0, f"{copy / 'report.html'}\n")
    assert (copy / "report.html").read_bytes() == diamond.report.read_bytes()


def test_a_result_and_its_scenario_are_enough(diamond, tmp_path):
    for part in (diamond.result, diamond.scenario):  # as in an entry of history/
        shutil.copy(part, tmp_path)
    assert dpda("report", tmp_path, "--csv", "--figures", "svg").exit_code == 0
    assert embedded(tmp_path / "report.html")["allocation"]["totals"]["status"] == "converged"
    assert "not traced" in texts(tmp_path / "rates.svg")


def test_a_run_that_is_cut_short_has_a_report(tmp_path):
    outcome = runs.run("abilene", tmp_path / "run", "--timeout", "1ms")
    assert outcome.exit_code == 3
    sentence = embedded(tmp_path / "run" / "report.html")["allocation"]["sentence"]
    assert sentence.startswith("Ran out of time")


def test_a_failure_to_draw_does_not_lose_the_result(tmp_path, monkeypatch):
    monkeypatch.setattr("dpda.report.allocation.positions", lambda _: 1 / 0)
    outcome = runs.run(runs.diamond(), tmp_path / "run")
    assert outcome.exit_code == 0
    assert "warning: cannot write" in outcome.stderr and "ZeroDivisionError" in outcome.stderr
    assert Result.load(tmp_path / "run").status == "converged"


def test_a_plain_report_imports_nothing_heavy(diamond, tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "dpda", "report", diamond.path]
    done = subprocess.run([*command, "--out", tmp_path], capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "dpda.report.page" in imported
    assert not imported & {"matplotlib", "scipy", "cvxpy", "plotly.graph_objs._figure"}


@pytest.mark.parametrize(("file", "key"), [("forwarding.csv", "flow"), ("splits.csv", "class")])
def test_forwarding_tables_carry_the_allocation(abilene, tmp_path, file, key):
    result = Result.load(abilene.result)
    assert dpda("report", abilene.path, "--csv", "--out", tmp_path).exit_code == 0
    tables, loads, listed = defaultdict(list), defaultdict(float), defaultdict(float)
    for row in rows(tmp_path / file):
        tables[row["node"], row[key]].append((row["next_hop"], float(row["share"])))
        listed[row["node"], row["next_hop"]] += float(row["rate"])
    assert any(len(table) > 1 for table in tables.values())

    def delivered(flow: dict[str, str], node: str, rate: float) -> float:
        if node == flow["destination"]:
            return rate
        for hop, share in tables[node, flow[key]]:
            loads[node, hop] += share * rate
        return sum(delivered(flow, hop, share * rate) for hop, share in tables[node, flow[key]])

    flows = rows(tmp_path / "flows.csv")
    assert {flow["flow"]: float(flow["rate"]) for flow in flows} == result.rates
    for flow in flows:
        rate = float(flow["rate"])
        assert delivered(flow, flow["source"], rate) == pytest.approx(rate)
    links = rows(tmp_path / "links.csv")
    assert len(links) == len(result.links)
    for link in links:
        assert loads[link["from"], link["to"]] == pytest.approx(float(link["load"]))
        assert listed[link["from"], link["to"]] == pytest.approx(float(link["load"]))


def test_a_run_without_hops_has_its_tables_by_class_only(diamond, tmp_path):
    outcome = dpda("report", runs.without_hops(diamond, tmp_path).path, "--csv")
    assert "splits.csv has the nodes' tables" in outcome.stderr
    assert not (tmp_path / "forwarding.csv").exists()
    to_d = [row for row in rows(tmp_path / "splits.csv") if row["destination"] == "d"]
    assert [row["node"] + row["next_hop"] for row in to_d] == ["ab", "ac", "bd", "cd"]
    wide, _ = rows(tmp_path / "flows.csv")
    assert (float(wide["path_length"]), float(wide["shortest_length"])) == pytest.approx((2, 2))


def test_the_terminal_suggests_other_routes_for_guarantees_that_do_not_fit(tmp_path):
    shown = runs.run(runs.diamond(min_rate=7), tmp_path / "run").stdout
    assert "holds for the given next hops (routing: downhill)" in shown
    assert "try --routing adaptive" in shown


def test_names_stay_text_in_spreadsheets_and_figures(hostile, tmp_path):
    options = "--csv", "--figures", "svg", "--out", tmp_path
    assert dpda("report", hostile.path, *options).exit_code == 0
    for table in ("flows", "links", "splits", "forwarding"):
        cells = {cell for row in rows(tmp_path / f"{table}.csv") for cell in row.values()}
        assert {MARKUP, MIXED, f"'{FORMULA}"} <= cells
        assert not any(cell.startswith(("=", "@")) for cell in cells)
    assert {MARKUP, FORMULA, MIXED} <= texts(tmp_path / "network.svg")
    for figure in ("rates", "utilities"):
        assert set(runs.FLOWS) <= texts(tmp_path / f"{figure}.svg")


def test_names_stay_text_in_the_terminal(tmp_path):
    out = tmp_path / "run"
    shown = runs.run(runs.HOSTILE, out).stdout
    assert all(flow in shown for flow in runs.FLOWS)
    for text in (shown, dpda("status", out).stdout, dpda("logs", out, "--level", "debug").stdout):
        assert all(node in text for node in (MARKUP, FORMULA, MIXED))


def test_figures_as_png(diamond, tmp_path):
    outcome = dpda("report", diamond.path, "--figures", "png", "--flow", "wide", "--out", tmp_path)
    paths = [tmp_path / f"{name}.png" for name in FIGURES]
    assert outcome.stdout.split()[1:] == list(map(str, paths))
    assert all(path.read_bytes().startswith(b"\x89PNG") for path in paths)


def test_several_runs_share_one_plot(paper, tmp_path):
    fast, out = tmp_path / "fast", tmp_path / "out"
    runs.run("paper", fast, "--method", "fast", "--recovery-rounds", "0")
    assert dpda("report", paper.path, fast, "--flow", "f3", "--out", out).exit_code == 0
    for name in ("convergence", "gap", "rates"):
        assert {"dpda", "fast"} <= texts(out / f"compare-{name}.svg")
    assert {"f3", "f4"} & texts(out / "compare-rates.svg") == {"f3"}
    assert (out / "1-run" / "report.html").exists() and (out / "2-fast" / "report.html").exists()

    labels = "--label", "_old", "--label", "$new$"
    assert dpda("report", paper.path, fast, "--flow", "f3", *labels, "--out", out).exit_code == 0
    assert {"_old", "$new$"} <= texts(out / "compare-gap.svg")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["{tmp}"], "not a run folder: it has no scenario.yaml"),
        (["{run}", "--flow", "wyde"], "has no flow 'wyde'; did you mean 'wide'?"),
        (["{run}", "--label", "a", "--label", "b"], "--label: give a different one for each"),
        (["{run}", "{run}"], "the same run is given twice"),
        (["{run}", "--out", "{run}/result.json"], "is a file, not a folder"),
    ],
)
def test_bad_arguments_are_named(diamond, tmp_path, arguments, message):
    outcome = dpda("report", *(part.format(run=diamond.path, tmp=tmp_path) for part in arguments))
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert message in outcome.stderr


def test_a_damaged_or_missing_result_is_named(diamond, tmp_path):
    shutil.copy(diamond.scenario, tmp_path)
    outcome = dpda("report", tmp_path, "--csv")
    assert outcome.exit_code == 2 and "has no allocation" in outcome.stderr
    (tmp_path / "result.json").write_text('{"version": 2}')
    outcome = dpda("report", tmp_path)
    assert outcome.exit_code == 2 and "result.json" in outcome.stderr
