"""An Excel workbook's sheets, as the rows of cells that a CSV file would give."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from dpda.errors import InputError
from dpda.importers.headings import stated_unit
from dpda.importers.source import SHEET_ROWS, Source, tidy
from dpda.importers.tables.numbers import Exact
from dpda.importers.tables.sheet import ROWS, Row, Sheet, sheet_of
from dpda.scenario import limits
from dpda.scenario.faults import printable, quote

# A number format that shows a word after the number. A comma at the number's end would scale it.
_WITH_SUFFIX = re.compile(r'[#0,.]*[#0](?:\\? )*"([^"]+)"')


def is_workbook(path: Path) -> bool:
    with suppress(OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        if path.is_file():  # a pipe can be read only once
            with zipfile.ZipFile(path) as archive:
                return "xl/workbook.xml" in archive.namelist()
    return False


def read_sheets(source: Source, path: Path) -> list[Sheet]:
    """Those that are not empty. A sheet's name stands above its rows, as a title would."""
    with zipfile.ZipFile(path) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.FILE_BYTES:
            most = limits.FILE_BYTES >> 20
            raise InputError(f"{source.origin}: unpacks to more than the limit of {most} MiB")
    import openpyxl  # here, as other formats need not wait for it

    try:
        with (
            warnings.catch_warnings(action="ignore"),  # of styles that it does not know
            path.open("rb") as file,
            closing(openpyxl.load_workbook(file, read_only=True, data_only=True)) as values,
            closing(openpyxl.load_workbook(file, read_only=True)) as formulas,
        ):
            sheets = list(_sheets(source, values, formulas))
    except InputError:
        raise
    except Exception as error:  # a damaged file can raise any kind
        cause = printable(f"{type(error).__name__}: {error}", 200)
        raise InputError(f"{source.origin}: is a damaged workbook ({cause})") from None
    if not sheets:
        raise InputError(f"{source.origin}: is empty")
    return sheets


def _sheets(source: Source, values: Any, formulas: Any) -> Iterator[Sheet]:
    room = limits.VALUES
    for saved, written in zip(values.worksheets, formulas.worksheets, strict=True):
        if saved.sheet_state != "visible":
            source.note("left out", f"the hidden sheet {quote(saved.title)}")
            continue
        top, rows = len(source.sheet_names) * SHEET_ROWS, list[Row]()
        source.sheet_names.append(name := tidy(saved.title))
        saved.reset_dimensions()  # some writers state them wrongly
        written.reset_dimensions()
        for number, (row, typed) in enumerate(zip(saved.rows, written.values, strict=True), 1):
            room -= len(row) + 1
            if room < 0 or len(rows) > ROWS or number >= SHEET_ROWS:
                raise source.fatal(top + 1, "more rows or cells than the limit")
            cells = list(map(_text, row, typed))
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                rows.append(Row(top + number, cells))
        if (sheet := sheet_of(rows, ",")).rows:
            yield sheet._replace(rows=[Row(top, [name]), *sheet.rows])


def _text(cell: Any, typed: object) -> str:
    match cell.value:
        case None if typed is not None and cell.data_type == "n":
            # A formula that was never worked out must not pass for an empty cell.
            return tidy(typed) if isinstance(typed, str) else "=..."
        case int(number) | float(number) if unit := _shown_unit(cell.number_format):
            return Exact(f"{number:.15g} {unit}")
        case float(number):
            return Exact(f"{number:.15g}")
        case datetime.datetime() | datetime.time() as moment:
            return str(moment).removesuffix(":00")
        case value:
            return tidy(value)


@lru_cache(maxsize=256)
def _shown_unit(number_format: str | None) -> str | None:
    suffix = _WITH_SUFFIX.fullmatch(number_format or "")
    return stated_unit(suffix[1]) if suffix else None
