"""Demands at several times become a timeline."""

import pytest

from dpda.errors import InputError
from dpda.importers import Options, demands, import_scenario
from dpda.scenario import parse
from tests.dpda.importers.samples import LINKS, SLOTS
from tests.dpda.importers.views import notes, over_time

THREE_TIMES = [
    {"Zürich>NO": 40, "NO>010": 10},
    {"Zürich>NO": 90, "NO>010": 10, "010>NO": 5},
    {"Zürich>NO": 20},
]
MATRICES = [
    ",NO,010\nZürich,40,0\nNO,0,10\n",
    ",NO,010\nZürich,90,0\nNO,0,10\n010,5,0\n",
    ",NO,010\nZürich,20,0\nNO,0,0\n",
]


def test_a_step_holds_only_what_changes(imported):
    result = imported(LINKS, SLOTS)
    assert over_time(result) == THREE_TIMES
    second, third = result.scenario.timeline
    assert (second.name, list(second.flows)) == ("2026-03-02 08:15", ["Zürich>NO", "010>NO"])
    assert third.flows["Zürich>NO"]["utility"].rates[-1] == 20
    assert "the flows are those of '2026-03-02 08:00'; a timeline of 2 steps" in notes(result)
    assert parse(result.text()) == result.scenario


def retimed(heading, *times):
    text = SLOTS.replace("time", heading)
    for old, new in zip(("08:00", "08:15", "08:30"), times, strict=True):
        text = text.replace(f"2026-03-02 {old}", new)
    return text


def upside_down(text):
    header, *rows = text.splitlines()
    return "\n".join([header, *reversed(rows)])


def by_pair(text):
    header, *rows = text.splitlines()
    return "\n".join([header, *sorted(rows, key=lambda row: row.partition(",")[2])])


SHAPES = {
    "latest first": upside_down(SLOTS),
    "numbered": upside_down(retimed("slot", "2", "9", "10")),
    "clock, by pair": by_pair(retimed("Time (UTC)", "8:00", "9:45", "10:00")),
    "past midnight": retimed("time", "23:30", "23:45", "00:00"),
    "words": retimed("period", "morning", "noon", "evening"),
    "date and time": retimed("date,time", "1/3/2026,08:00", "1/3/2026,09:00", "2/3/2026,08:00"),
    "day first": upside_down(retimed("time", "30/01/2026 08:00", "31/01/2026 7:00", "01/02/2026")),
    "month first": upside_down(
        retimed("date", "12/31/25 9:00 PM", "1/1/26 12:30 AM", "1/1/26 1 AM")
    ),
    "dots": upside_down(retimed("time,date", "9:00,31.1.2026", "10:00,31.1.2026", "8:00,1.2.2026")),
    "named months": upside_down(retimed("day", "31-Jan-26", "1 February 2026", "Mar 1 2026")),
    "year first": upside_down(
        retimed("time", "2026/1/31 23:00", "2026/2/1 9:00", "2026/2/1 10:00")
    ),
    "dated matrices": "".join(
        f"{day}/2026\n{MATRICES[n]}" for n, day in [(1, "31/01"), (2, "01/02"), (0, "30/01")]
    ),
    "flat": "0 40 0 0 0 0 10 0 0 0 0 0 0 0 0 0\n0 90 0 0 0 0 10 0 0 5 0 0 0 0 0 0\n0 20"
    + " 0" * 14,
    "unknown heading": SLOTS.replace("time", "Zeitpunkt"),
    "loose heading": retimed("time_bin", "0", "300", "600"),
    "totals": upside_down(retimed("slot", "2", "9", "10")) + "\nTotal,,,175",
    "a column each": "from,to,08:00,08:15,08:30\nZürich,NO,40,90,20\nNO,010,10,10,0\n010,NO,,5",
    "a row each": "time,Zürich->NO,NO_010,010 to NO\n1,40,10,0\n2,90,10,5\n3,20,,\nTotal,150,20,5",
    "titled lists": "08:00\nfrom,to,demand\nZürich,NO,40\nNO,010,10\n"
    "08:15\nfrom,to,demand\nZürich,NO,90\nNO,010,10\n010,NO,5\n08:30\nfrom,to,demand\nZürich,NO,20",
    "stacked matrices": "\n".join(MATRICES),
    "titled matrices": "".join(f"Day {n}\n{matrix}" for n, matrix in enumerate(MATRICES)),
    "matrix with times": "hour,site,NO,010\n1,Zürich,40,0\n1,NO,0,10\n"
    "2,Zürich,90,0\n2,NO,0,10\n2,010,5,0\n3,Zürich,20,0",
}


@pytest.mark.parametrize("text", SHAPES.values(), ids=SHAPES)
def test_ways_of_writing_times(imported, text):
    assert over_time(imported(LINKS, text)) == THREE_TIMES


def test_dates_that_could_be_read_both_ways_get_a_question(imported, refused):
    text = retimed("date", "01/02/2026", "02/01/2026", "03/03/2026")
    assert refused(LINKS, text).startswith("traffic:4: '02/01/2026' can be read both ways")
    assert "--dates day-first or --dates month-first" in refused(LINKS, text)
    assert over_time(imported(LINKS, text, dates="month-first")) == THREE_TIMES
    assert over_time(imported(LINKS, text, dates="day-first"))[:2] == THREE_TIMES[1::-1]
    mixed = retimed("date", "31/01/2026", "01/31/2026", "03/03/2026")
    assert "'01/31/2026' is no date that fits the others" in refused(LINKS, mixed)


def test_a_date_that_tells_no_rows_apart_is_no_time(imported):
    result = imported(LINKS, "from,to,demand,added\nZürich,NO,40,2025-01-01\nNO,010,10,2026-01-01")
    assert over_time(result) == THREE_TIMES[:1]
    assert "the demand column 'added'" in notes(result)


def test_a_demand_without_its_time_is_refused(refused):
    assert refused(LINKS, SLOTS + ",NO,010,1").startswith("traffic:9: time: the time is missing")


def test_links_at_several_times_are_not_added_up(refused):
    text = "time,from,to,capacity\n08:00,a,b,10\n08:15,a,b,10"
    assert refused(text).startswith("net:1: time: lists the same link at several times")


def test_scaled_demands(imported):
    assert over_time(imported(LINKS, SLOTS, scale_demands=0.1))[1:] == [
        {"Zürich>NO": 9, "NO>010": 1, "010>NO": 0.5},
        {"Zürich>NO": 2},
    ]
    made, doubled = (over_time(imported(LINKS, scale_demands=scale))[0] for scale in (1, 2))
    assert doubled == {name: 2 * rate for name, rate in made.items()}


@pytest.fixture
def folder(tmp_path):
    for number, matrix in zip((1, 2, 10), MATRICES, strict=True):
        (tmp_path / f"tm{number}.csv").write_text(matrix, "utf-8")
    (tmp_path / "links.csv").write_text(LINKS, "utf-8")
    return tmp_path


def test_several_files_are_taken_as_given(folder):
    files = tuple(str(folder / f"tm{number}.csv") for number in (10, 2, 1, 1))
    result = import_scenario(str(folder / "links.csv"), Options(demands=files))
    assert over_time(result) == [*THREE_TIMES[::-1], THREE_TIMES[0]]


def test_a_folder_is_taken_in_order_of_name(folder):
    (folder / "README.md").write_text("Three matrices")
    (folder / ".DS_Store").write_bytes(b"\0")
    (folder / "tm3.csv").write_text(",NO,010\nNO,0,0\n010,0,0")
    result = import_scenario(str(folder / "links.csv"), Options(demands=str(folder)))
    assert over_time(result) == THREE_TIMES
    assert [step.name for step in result.scenario.timeline] == ["tm2", "tm10"]
    assert result.read[1] == "read: 4 files, tm1.csv to tm10.csv, as CSV: 6 demands"
    assert "1 step with no demand (tm3)" in notes(result)
    assert "1 item in the folder of demands (README.md)" in notes(result)


def test_a_folder_of_dated_files_is_taken_in_order_of_date(folder):
    for number, day in (1, "30-01"), (2, "31-01"), (10, "01-02"):
        (folder / f"tm{number}.csv").rename(folder / f"tm_{day}-2026.csv")
    result = import_scenario(str(folder / "links.csv"), Options(demands=str(folder)))
    assert over_time(result) == THREE_TIMES


def test_a_timelines_demands_are_limited(folder, monkeypatch):
    monkeypatch.setattr(demands, "DEMANDS_OVER_TIME", 5)
    with pytest.raises(InputError, match="3 files hold about 6 demands, past the limit of 5"):
        import_scenario(str(folder / "links.csv"), Options(demands=str(folder)))
