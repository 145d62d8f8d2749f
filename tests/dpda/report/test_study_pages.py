"""The studies' pages in a real browser, and their tables, with names that try to be markup."""

import pytest

import dpda
from dpda.scenario import parse
from tests.dpda.studies.cases import (
    DAY,
    DAY_UTILITIES,
    EVENING,
    EVENING_UTILITIES,
    GROUPED,
    rows,
    timed,
)

NAME = "=</script><img src=x onerror=alert(1)>$data"


@pytest.fixture
def scenario():
    text = DAY.replace("name: cap", f"name: '{NAME}'")
    for key in ("from", "to", "source", "destination"):
        text = text.replace(f"{key}: a,", f"{key}: '{NAME}',")
    return parse(text)


def assert_self_contained(browser, page):
    assert (browser.console_errors(), browser.requests()) == ([], {page.as_uri()})
    assert not browser.all("img")


def test_a_replay_plots_its_steps(browser, scenario, tmp_path):
    dpda.replay(scenario, engine="memory", out=tmp_path)
    browser.open((page := tmp_path / "replay.html").as_uri())
    plotted = "Object.fromEntries(e.data.map((series) => [series.name, series.customdata]))"
    utility, changed, _ = browser.each(".chart", plotted)
    assert utility["utility"] == DAY_UTILITIES
    assert all(b >= u for b, u in zip(utility["upper bound"], DAY_UTILITIES, strict=True))
    assert (changed["lowered"], changed["lowered to 0"]) == ([0, 1, 0, 0, 0], [0, 0, 1, 0, 0])
    assert browser.texts("#study-table td:nth-child(2)")[:2] == ["start", NAME]
    assert_self_contained(browser, page)
    assert rows(tmp_path / "replay.csv")[1]["name"] == f"'{NAME}"


def test_a_timed_replay_plots_the_utility_in_force_against_the_bound(browser, tmp_path):
    dpda.replay(parse(timed(*EVENING)), engine="memory", out=tmp_path)
    browser.open((page := tmp_path / "replay.html").as_uri())
    plotted = "Object.fromEntries(e.data.map(({name, x, y}) => [name, [x, y]]))"
    utility, flows = browser.each(".chart", plotted)
    times, in_force = utility["utility in force"]
    assert (times[:5], times[-1]) == ([0, 100, 200, 300, 400], 500)
    assert in_force[:5] == EVENING_UTILITIES
    assert all(b >= u - 1e-9 for b, u in zip(utility["upper bound"][1], in_force, strict=True))
    assert flows["flows"][1][:5] == [2, 3, 4, 3, 3]
    assert_self_contained(browser, page)


def test_a_whatif_colours_links_by_their_cost(browser, scenario, tmp_path):
    dpda.whatif(scenario, out=tmp_path)
    browser.open((page := tmp_path / "whatif.html").as_uri())
    colours = dict(browser.each("line.failure", "[e.dataset.rank, getComputedStyle(e).stroke]"))
    assert colours["1"] != colours["2"] != colours["3"] == colours["4"]
    assert browser.texts("#study-table td:nth-child(2)")[0] == f"{NAME} – b"
    assert browser.texts("#dearest") == ["43.5%"]
    browser.one("#study-table tbody tr").click()
    assert len(browser.all("#topology .halo")) == 1
    assert_self_contained(browser, page)
    assert rows(tmp_path / "whatif.csv")[0]["from"] == f"'{NAME}"


def test_a_whatif_of_groups_shows_each_links_worst_group(browser, tmp_path):
    dpda.whatif(parse(GROUPED.replace("duct", f"'{NAME}'")), groups=True, out=tmp_path)
    browser.open((page := tmp_path / "whatif.html").as_uri())
    assert browser.each("line.failure", "e.dataset.rank") == ["1", "1", "2"]
    assert browser.texts("#study-table td:nth-child(2)") == [NAME, "bridge"]
    browser.all("#study-table tbody tr")[1].click()
    assert len(browser.all("#topology .halo")) == 2
    assert_self_contained(browser, page)
