"""Excel workbooks, with a sheet for each table."""

import io
import random
import zipfile
from datetime import datetime

import openpyxl
import pytest

from dpda.errors import InputError
from dpda.scenario import limits
from tests.dpda.importers.views import demands, links, notes, over_time, positions

LINKS = [["From", "To", "Capacity (Gbit/s)"], ["a", "b", 1.125], ["b", 7, "2,5"]]
BOTH_LINKS = [("a", "b", 1125, "duplex"), ("b", "7", 2500, "duplex")]
LIST = [["source", "destination", "demand"], ["a", 7, 40]]
MATRIX = [[None, "a", "b", 7], ["a", None, 0, 40], ["b", 0, None, 0]]
PROSE = [["Drawn up by", "planning"], [None, "Draft", 3, "of", 4]]


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "Old" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("traffic", [LIST, MATRIX], ids=["list", "matrix"])
@pytest.mark.parametrize("names", [("Links", "Nodes", "Demands"), ("Sheet1", "Sheet2", "Sheet3")])
def test_a_sheet_for_each_table(imported, traffic, names):
    tables = LINKS, [["name", "lon", "lat"], ["a", 4.5, 52]], traffic
    book = workbook(About=PROSE, **dict(zip(names, tables, strict=True)), Old=LINKS)
    for result in imported(book), imported(book, book):
        assert (links(result), demands(result)) == (BOTH_LINKS, [("a", "7", 40)])
        assert positions(result) == {"a": (4.5, 52)}
        assert "the sheet 'About'" in notes(result) and "the hidden sheet 'Old'" in notes(result)


@pytest.mark.parametrize(
    ("shown", "capacity"),
    [('0" Gbps"', 2500), ('#,##0.0\\ "kbit/s"', 0.0025), ('0" links"', 2.5), ("0.00", 2.5)],
)
def test_a_unit_that_a_cell_shows_is_its_unit(imported, shown, capacity):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in ["from", "to", "capacity"], ["a", "b", 2.5]:
        book.active.append(row)
    book.active["C2"].number_format = shown
    book.save(file)
    assert links(imported(file.getvalue()))[0][2] == capacity


@pytest.mark.parametrize("name", ["Plan", "Links"])
def test_a_table_may_stand_anywhere_under_a_title(imported, name):
    rows = [[], [None, "Backbone", "draft"], [], *([None, *row] for row in LINKS)]
    result = imported(workbook(**{name: rows}), workbook(Plan=[["a", 7, 40]]))
    assert (links(result), demands(result)) == (BOTH_LINKS, [("a", "7", 40)])
    assert f"row 2 of '{name}', 'Backbone draft'" in notes(result)


def test_sheets_of_matrices_and_cells_of_dates_make_a_timeline(imported):
    evening = [[None, "b", 7], ["a", 0, 90]]
    result = imported(workbook(Links=LINKS, Noon=MATRIX, Evening=evening))
    assert over_time(result) == [{"a>7": 40}, {"a>7": 90}]
    assert result.scenario.timeline[0].name == "Evening"
    dated = [
        ["time", *LIST[0]],
        [datetime(2026, 2, 1), "a", 7, 90],
        [datetime(2026, 1, 2), *LIST[1]],
    ]
    assert over_time(imported(workbook(Links=LINKS, Traffic=dated))) == over_time(result)


@pytest.mark.parametrize("cell", ["#REF!", "=20*2", -1])
def test_a_fault_names_its_sheet_and_row(refused, cell):
    message = refused(workbook(Links=LINKS, Matrix=[*MATRIX, [7, cell]]))
    assert message.startswith("net[Matrix]:4: a: ") and f"'{cell}'" in message


def test_a_workbook_is_limited_by_what_it_unpacks_to(refused, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10_000)
    assert "unpacks to more than the limit" in refused(workbook(Links=LINKS))


def test_damage_never_gives_a_traceback(imported, tmp_path):
    sound, chance = zipfile.ZipFile(io.BytesIO(workbook(Links=LINKS))), random.Random(0)
    for name in ("xl/workbook.xml", "xl/worksheets/sheet2.xml", "[Content_Types].xml"):
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            for part in sound.namelist():
                content = sound.read(part)
                archive.writestr(
                    part, content[: chance.randrange(200)] if part == name else content
                )
        with pytest.raises(InputError, match=f"^{tmp_path}/net: is a damaged workbook"):
            imported(file.getvalue())
