"""A table with a row for each encoding: its rate, and perhaps its quality score."""

import re

from dpda.errors import InputError
from dpda.importers.headings import heading, is_blank, is_quantity, stated_unit
from dpda.importers.source import Source
from dpda.importers.tables.numbers import Numbers
from dpda.importers.tables.sheet import Row, read_sheet
from dpda.importers.tables.workbook import read_sheets
from dpda.scenario import units
from dpda.scenario.faults import quote, some

# Patterns for a heading's letters, the likeliest first.
_RATE = "(bit)?rates?", "(total|actual|measured).*(bit)?rate", ".*(bitrate|bandwidth).*", "bw|br"
_SCORE = (
    "vmaf|vmafmean|meanvmaf",
    ".*vmaf.*",
    ".*(score|quality).*|values?|utility|worth|mos",
    ".*(ssim|psnr).*",
)
_SUMMARY = re.compile(r"(grand |sub)?totals?\b|sum\b|mean\b|average\b", re.IGNORECASE)
_HIGHEST_RUNG = 200  # Mbit/s; no ladder ends above this, nor at under a thousandth of it


def read_table(source: Source) -> tuple[list[float], list[float]]:
    """The rates in Mbit/s, and a score for each or for none."""
    sheet, *further = (
        read_sheets(source, source.workbook) if source.workbook else [read_sheet(source)]
    )
    if further:
        source.note("left out", f"the sheets {some([other.rows[0].text for other in further])}")
    header, rows = _split(source, sheet.rows, sheet.comments)
    rate, score = _rate_column(header), _column(header, _SCORE)
    assert rate is not None
    if others := [cell for n, cell in enumerate(header.cells) if cell and n not in (rate, score)]:
        source.note("left out", f"the columns {some(others)}")
    cells = [row.cell(column) for row in rows for column in (rate, score)]
    numbers = Numbers(source, cells, sheet.delimiter)

    def read(column: int) -> list[tuple[int, str, str]]:
        name = header.cells[column]
        return [(r.line, name, numbers.standard(r.line, name, r.cell(column))) for r in rows]

    written = read(rate)
    unit = _unit(source, header.line, header.cells[rate], [cell for *_, cell in written])
    rates = [_rate(source, *entry, unit) for entry in written]
    return rates, [] if score is None else [_score(source, *entry) for entry in read(score)]


def _split(source: Source, rows: list[Row], comments: list[Row]) -> tuple[Row, list[Row]]:
    """The header, and the rows of encodings under it."""
    headers = [row for row in rows if _rate_column(row) is not None and not row.has_numbers]
    headers = headers or [
        row for row in comments if _rate_column(row) is not None and row.filled > 1
    ]
    if headers:
        header = max(headers, key=lambda row: row.filled)  # a title may speak of bitrates too
    elif rows and all(len(row.cells) <= 2 and all(map(is_quantity, row.cells)) for row in rows):
        header = Row(0, ["rate", "score"][: max(len(row.cells) for row in rows)])
        source.note("assumed", f"which has no header, each row is a {' and a '.join(header.cells)}")
    else:
        expected = "an HLS master playlist, a DASH manifest, or a table"
        raise source.fatal(1, f"expected {expected} with headings such as `bitrate` and `vmaf`")
    below = next((row for row in rows if row.line > header.line), header)
    if not below.has_numbers and stated_unit(below.cell(column := _rate_column(header))):
        rows = [row for row in rows if row is not below]  # it holds the columns' units
        cells = [f"{c} {below.cell(n)}" if n == column else c for n, c in enumerate(header.cells)]
        header = Row(header.line, cells)
    encodings = []
    for row in rows:
        if row.line == header.line or row.cells == header.cells:
            continue
        is_remark = row.filled == 1 and header.filled > 1 and not row.has_numbers
        if row.line < header.line or is_remark or any(map(_SUMMARY.match, row.cells)):
            source.notes.tally("left out", "line", "without an encoding", row.text)
        else:
            encodings.append(row)
    if not encodings:
        raise source.fatal(header.line, "has no rows under its header")
    return header, encodings


def _column(header: Row, patterns: tuple[str, ...]) -> int | None:
    words = list(enumerate(heading(cell).word for cell in header.cells))
    return next((n for p in patterns for n, word in words if re.fullmatch(p, word)), None)


def _rate_column(header: Row) -> int | None:
    """Failing a name, a heading such as `kbps` will do."""
    by_unit = (n for n, cell in enumerate(header.cells) if stated_unit(cell))
    return next(by_unit, None) if (named := _column(header, _RATE)) is None else named


def _unit(source: Source, line: int, name: str, cells: list[str]) -> str:
    """Of bare rates. Encoders write bit/s, kbit/s and Mbit/s, and the size tells them apart."""
    if name.isupper():  # then a capital B does not mean bytes
        name = name.lower()
    if (stated := heading(name).unit) and source.stated_unit(line, name, stated):
        return stated
    bare = [float(cell) for cell in cells if re.fullmatch(r"\d+\.?\d*([eE][-+]?\d+)?", cell)]
    if source.options.input_unit or not bare:
        return source.options.input_unit or units.DEFAULT_UNIT
    top = max(bare) / _HIGHEST_RUNG
    unit = "Mbit/s" if top < 1 else "kbit/s" if top < 1e3 else "bit/s"
    source.note("assumed", f"rates are in {unit}, by their size; a heading can state their unit")
    return unit


def _rate(source: Source, line: int, name: str, cell: str, unit: str) -> float:
    before = len(source.faults)
    if not (rate := source.rate(line, name, cell, unit)) and len(source.faults) == before:
        source.fault(line, name, "a rung's rate must be above 0")
    return rate


def _score(source: Source, line: int, name: str, cell: str) -> float:
    if is_blank(cell):
        source.fault(line, name, "has no score")
        return 0.0
    try:
        if (score := units.parse_number(cell)) < 0:
            raise InputError(f"cannot be negative, but is {quote(cell)}")
    except InputError as error:
        source.fault(line, name, str(error))
        return 0.0
    return score
