"""The report and the live page, in Chromium."""

import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest
from selenium.webdriver import Keys

from coordinator.collecting.collector import Collector
from coordinator.engines.memory import MemoryEngine
from coordinator.engines.run_loop import supervise
from coordinator.storage.folder import RunFolder
from coordinator.storage.network import Network
from coordinator.storage.result import Result
from dpda.report.server import serving
from node_daemon.process.config import read_record
from tests.dpda.report import runs
from tests.dpda.report.runs import FORMULA, MARKUP, MIXED, PLOTLY


@pytest.fixture(autouse=True)
def no_console_errors(browser) -> Iterator[None]:
    yield
    assert browser.console_errors() == []


def hops_of(result: Result, flow: str) -> set[tuple[str, str]]:
    return {(hop.tail, hop.head) for hop in result.flows[flow].hops if hop.rate > 0}


def series(browser, chart: str, name: str) -> list[list[float]]:
    (drawn,) = browser.each(f"#{chart}", "e.data.map((line) => [line.name, line.y])")
    return [values for title, values in drawn if title == name]


def column(browser, table: str, number: int) -> list[str]:
    return browser.texts(f"#{table}-table td:nth-child({number})")


def choose(browser, flow: str) -> None:
    browser.one("#flow-choice").send_keys(flow, Keys.TAB)


def test_the_report_draws_the_run_offline_and_lights_a_chosen_flow(browser, paper):
    result = Result.load(paper.result)
    browser.open(paper.report.as_uri())

    assert browser.one("#sentence").text.startswith(f"Converged in {result.rounds:,} rounds")
    assert len(browser.all("#topology .node")) == 24
    assert len(browser.all("#topology .link")) == len(result.links)
    priced = sum(link.price > 0 for link in result.links)
    assert len(browser.all("#topology .bottleneck")) == priced > 0
    colours = browser.each("#topology .link", "getComputedStyle(e).stroke")
    assert colours[0] != colours[-1]  # the emptiest and the fullest
    assert series(browser, "convergence", "upper bound")[0][-1] == pytest.approx(result.upper_bound)
    assert series(browser, "convergence", "best allocation")[0][-1] == pytest.approx(result.utility)

    for flow in ("f3", "f6"):
        choose(browser, flow)
        assert browser.lit_hops() == hops_of(result, flow)
        place = series(browser, "curve", "allocated")
        assert place == [[pytest.approx(result.flows[flow].utility, rel=1e-5)]]
        assert series(browser, "rates", flow)[0][-1] == pytest.approx(result.rates[flow], rel=0.2)
        assert series(browser, "rates", "average")
        assert [0, 0] in series(browser, "rates", "limits")
    assert hops_of(result, "f3") != hops_of(result, "f6")

    browser.all("#flows-table tbody tr")[0].click()
    assert browser.lit_hops() == hops_of(result, "f1")
    browser.one("#flow-previous").click()
    assert browser.lit_hops() == hops_of(result, "f8")
    assert browser.requests() == {paper.report.as_uri()}


def test_a_destination_shows_its_splits_and_needs_no_hops(browser, diamond, tmp_path):
    result, folder = Result.load(diamond.result), runs.without_hops(diamond, tmp_path)
    assert runs.dpda("report", folder.path).exit_code == 0
    browser.open(f"{folder.report.as_uri()}#flow=short")
    assert browser.lit_hops() == {("b", "a")}
    assert column(browser, "flows", 9) == ["4", "1"]  # links used
    assert column(browser, "flows", 10) == ["1.00", "1.00"]  # path against the shortest
    assert browser.one("#remarks").text.startswith("The proof holds for the given next hops")

    to_d = result.flows["wide"].traffic_class
    browser.one(f"#class-choice option[value='{to_d}']").click()
    browser.open(browser.driver.current_url)  # the address keeps the choice
    assert browser.lit_hops() == {("a", "b"), ("b", "d"), ("a", "c"), ("c", "d")}
    assert len(browser.all("#topology .onward")) == 4
    shares = sorted(float(text[:-1]) for text in browser.texts("#topology text.rate"))
    assert shares == pytest.approx([100 / 3, 200 / 3], abs=0.5)
    assert column(browser, "splits", 2) == ["a", "a", "b", "c"]
    assert list(map(float, column(browser, "splits", 5)[2:])) == pytest.approx([4, 2], rel=0.01)

    (node,) = [n for n in browser.all("#topology .node") if n.get_property("textContent") == "a"]
    node.click()
    assert column(browser, "splits", 3)[0] == "a"
    browser.all("#flows-table tbody tr")[0].click()
    assert browser.all("#topology .onward") == []
    assert browser.lit_hops() == hops_of(result, "wide")


def test_a_link_that_is_down_is_dotted_and_a_new_node_is_drawn(browser, diamond, tmp_path):
    scenario = runs.diamond()
    scenario["links"] += [
        {"from": "a", "to": "d", "capacity": 0},
        {"from": "d", "to": "e", "capacity": 1},
    ]
    runs.written(scenario, tmp_path / "scenario.yaml")
    shutil.copy(diamond.result, tmp_path)
    assert runs.dpda("report", tmp_path, "--csv", "--figures", "svg").exit_code == 0
    browser.open((tmp_path / "report.html").as_uri())
    assert browser.texts("#topology .link.lost") == ["a → d\ndown"]
    assert len(browser.all("#topology .node")) == 5
    assert column(browser, "links", 3).count("down") == 1


def test_a_version_1_run_is_drawn(browser, tmp_path):
    stored = Path(__file__).parents[2] / "stored" / "version-1" / "run"
    result = Result.load(stored)
    assert runs.dpda("report", stored, "--csv", "--out", tmp_path).exit_code == 0
    flow = max(result.flows, key=lambda name: len(hops_of(result, name)))
    browser.open(f"{(tmp_path / 'report.html').as_uri()}#flow={flow}")
    assert browser.lit_hops() == hops_of(result, flow) != set()


def test_tables_page_sort_and_search(browser, abilene):
    result = Result.load(abilene.result)
    names = list(result.flows)
    browser.open(f"{abilene.report.as_uri()}#flow={names[40]}")
    assert browser.one("#flow-choice").get_property("value") == names[40]

    assert column(browser, "flows", 1) == names[:15]
    browser.one("#flows-table [title='Next page']").click()
    assert column(browser, "flows", 1) == names[15:30]

    rate = browser.all("#flows-table th button")[3]
    for descending in (True, False):
        rate.click()
        expected = sorted(result.rates.values(), reverse=descending)[:15]
        assert list(map(float, column(browser, "flows", 4))) == pytest.approx(expected, rel=1e-4)

    browser.one("#search").send_keys("denver SEATTLE")
    ends = set(zip(column(browser, "flows", 2), column(browser, "flows", 3), strict=True))
    assert ends == {("Denver", "Seattle"), ("Seattle", "Denver")}

    def extent() -> float:
        across = browser.each("#topology .node", "e.cx.baseVal.value")
        return max(across) - min(across)

    before = extent()
    browser.one("#zoom-in").click()
    browser.until(lambda: extent() > 1.5 * before)


def test_names_stay_text_and_faults_are_marked(browser, tmp_path):
    folder = runs.run_and_lose(runs.HOSTILE, tmp_path / "run", FORMULA)
    browser.open(folder.report.as_uri())
    choose(browser, PLOTLY)

    assert browser.driver.title == "<u>$data</u> · dpda"
    assert browser.one("#status").text == "degraded"
    assert f"Lost nodes: {FORMULA}." in browser.texts("#caveats li")
    assert browser.texts("#topology .node.lost") == [f"{FORMULA} (lost)"]
    assert {MARKUP, FORMULA, MIXED} <= set(browser.texts("#topology text"))
    assert {MARKUP, FORMULA, MIXED} <= set(column(browser, "nodes", 1))
    assert column(browser, "flows", 1) == list(runs.FLOWS)
    assert PLOTLY in browser.texts("#rates .legendtext")

    (mark,) = [one for one in browser.all("#convergence .annotation-text") if one.text == "lost"]
    browser.hover(mark)
    (tip,) = browser.until(lambda: browser.texts("#convergence .hovertext"))
    assert f"{MARKUP}: {FORMULA} is silent" in tip
    assert browser.all("b, u, td i:not(.meter i)") == []


@pytest.mark.parametrize(
    ("min_rate", "options", "words", "at_fault"),
    [
        (7, (), "Infeasible: the guarantees of wide need more than b → d, c → d can carry.", 2),
        (7, ("--max-rounds", "1"), "before any feasible allocation was found.", 0),
    ],
)
def test_a_run_with_no_allocation_says_why(browser, tmp_path, min_rate, options, words, at_fault):
    assert runs.run(runs.diamond(min_rate=min_rate), tmp_path / "run", *options).exit_code == 3
    browser.open((tmp_path / "run" / "report.html").as_uri())
    assert browser.one("#sentence").text.endswith(words)
    assert len(browser.all("#topology .node")) == 4
    assert len(browser.all("#topology .at-fault")) == at_fault
    assert browser.lit_hops() == set()


def test_the_live_page_draws_before_the_first_result(browser, diamond, tmp_path):
    folder = RunFolder(tmp_path)
    collector = Collector(read_record(diamond.network, Network), folder, 0.0)
    with folder.claimed(), serving(folder, "127.0.0.1:0") as url:
        collector.flush()
        browser.open(url)
        assert browser.one("#sentence").text == "Solving revision 1 (nodes: 4 absent)."
        assert len(browser.all("#topology .node")) == 4

        supervise(collector, MemoryEngine(collector))
        browser.until(lambda: browser.one("#sentence").text.startswith("Converged"))
        assert browser.lit_hops()
        browser.until(lambda: series(browser, "convergence", "upper bound"))
        assert browser.console_errors() == []
        browser.leave()


def test_a_network_that_waits_for_its_flows_is_drawn(browser, tmp_path):
    out = tmp_path / "run"
    assert runs.run(runs.diamond() | {"flows": []}, out).exit_code == 0
    assert runs.dpda("report", out, "--csv", "--figures", "svg").exit_code == 0
    browser.open((out / "report.html").as_uri())
    assert browser.one("#sentence").text.endswith("with no flow to carry.")
    assert len(browser.all("#topology .node")) == 4


def test_the_live_page_follows_a_change(browser, tmp_path):
    out, changed = tmp_path / "run", runs.diamond(upper=8)
    changed["flows"][1]["name"] = MARKUP

    def rates() -> dict[str, float]:
        rows = browser.each("#flows-table tbody tr", "[0, 3].map((n) => e.cells[n].textContent)")
        return {name: round(float(rate), 1) for name, rate in rows}

    with runs.kept_running(runs.diamond(), out) as url:
        browser.open(url)
        assert rates() == {"wide": 6, "short": 1}
        assert column(browser, "nodes", 2) == ["finished"] * 4
        choose(browser, "wide")

        assert (
            runs.dpda("apply", runs.written(changed, tmp_path / "b.json"), "--run", out).exit_code
            == 0
        )
        browser.until(lambda: rates() == {"wide": 10, MARKUP: 1})
        browser.until(lambda: "change" in browser.texts("#convergence .annotation-text"))
        assert "revision 2" in browser.one("#facts").text
        assert browser.one("#remarks").text.endswith("1 flow rose and 0 fell.")
        assert browser.lit_hops() == {("a", "b"), ("b", "d"), ("a", "c"), ("c", "d")}

        browser.one("#log-tab").click()
        assert len(set(column(browser, "log", 3))) > 1
        browser.one("#log-node option[value='(collector)']").click()
        assert set(column(browser, "log", 3)) == {"(collector)"}
        browser.one("#search").send_keys("stored revision 2:")
        stored = "stored the result of revision 2: converged"
        browser.until(lambda: stored in column(browser, "log", 5))
        assert all("stored" in message for message in column(browser, "log", 5))
        browser.one("#log-level option[value='error']").click()
        assert column(browser, "log", 5) == []

        assert all(asked.startswith(url) for asked in browser.requests())
        assert browser.console_errors() == []

        report = out / "report.html"
        runs.eventually(
            lambda: (
                report.exists() and runs.embedded(report)["allocation"]["totals"]["revision"] == 2
            )
        )
        assert runs.dpda("stop", out).exit_code == 0
        browser.until(lambda: "does not answer" in browser.one("#notice").text)
        browser.leave()
