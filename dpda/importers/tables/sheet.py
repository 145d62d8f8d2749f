"""CSV as spreadsheets and people write it: any delimiter, stray rows, either decimal mark."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from dpda.importers.source import Source, tidy
from dpda.scenario import limits
from dpda.scenario.faults import quote

_DELIMITERS = "\t;|,"  # on a tie, the one least likely to stand inside a value
_DECLARED = re.compile(r'"?sep=([^"\n])"?[^\w\n]*(?=\n)', re.IGNORECASE)  # Excel's own line
_SAMPLE = 200
_NUMBER = re.compile(r"([-+]?[\d.,][\d.,'’ ]*)(.*)", re.ASCII)
_FORMS = {
    "point": re.compile(r"[-+]?(?:\d*|[1-9]\d{0,2}(?:[,'’ ]\d{3})+)(?:\.\d*)?"),
    "comma": re.compile(r"[-+]?(?:\d*|[1-9]\d{0,2}(?:[.'’ ]\d{3})+)(?:,\d*)?"),
}


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Up to the last one that is filled."""

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


class Table(NamedTuple):
    rows: list[Row]
    """Without empty rows, comments and empty leading columns."""
    delimiter: str


def read_table(source: Source) -> Table:
    text = source.text
    if declared := _DECLARED.match(text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = _delimiter(text)
    rows = [row for row in _rows(source, text, delimiter) if row.cells and not _is_comment(row)]
    margin = min((row.cells.index(next(filter(None, row.cells))) for row in rows), default=0)
    return Table([Row(row.line, row.cells[margin:]) for row in rows], delimiter)


def looks_numeric(cell: str) -> bool:
    """Whether a cell starts as a number does, with or without a unit after it."""
    return bool(re.match(r"[-+]?[.,]?\d", cell))


class Numbers:
    """Puts a table's numbers in standard form. Cells like `2,5` settle what `1,250` means."""

    def __init__(self, source: Source, cells: Iterable[str], delimiter: str) -> None:
        self._source = source
        self._mark: str | None = source.options.decimal
        if self._mark is None:
            seen = {
                mark for cell in set(cells) if len(marks := _marks(cell)) == 1 for mark in marks
            }
            self._mark = seen.pop() if len(seen) == 1 else None
        # Semicolons are what spreadsheets write where the comma is the decimal mark.
        self._point_is_usual = delimiter != ";"

    def standard(self, line: int, name: str, cell: str) -> str:
        """The cell with a decimal point and no separators. What is no number is left as it is."""
        marks, parts = _marks(cell), _NUMBER.fullmatch(cell)
        if not parts or not marks:
            return cell
        if self._mark in marks:
            return _standard(parts[1], self._mark) + parts[2]
        if self._source.options.decimal:
            cause = f"{quote(cell)} does not fit --decimal {self._mark}"
        elif len(marks) == 1:
            return _standard(parts[1], marks[0]) + parts[2]
        elif "," not in parts[1] and ("." not in parts[1] or self._point_is_usual):
            return _standard(parts[1], "point") + parts[2]
        else:
            point, comma = (_standard(parts[1], mark) for mark in _FORMS)
            cause = (
                f"{quote(cell)} is ambiguous: "
                f"{point} with --decimal point, or {comma} with --decimal comma"
            )
        self._source.fault(line, name, cause)
        return "1"


def _marks(cell: str) -> list[str]:
    """The decimal marks under which the cell is a well-formed number."""
    parts = _NUMBER.fullmatch(cell)
    return [mark for mark, form in _FORMS.items() if parts and form.fullmatch(parts[1].rstrip())]


def _standard(digits: str, mark: str) -> str:
    return re.sub(r"[,'’ ]" if mark == "point" else r"[.'’ ]", "", digits).replace(",", ".")


def _delimiter(text: str) -> str:
    """The one that splits rows most evenly. Titles and decimal commas mislead `csv.Sniffer`."""
    lines = (line.strip(" \n") for line in io.StringIO(text))
    sample = islice((line for line in lines if line and not line.startswith("#")), _SAMPLE)
    unquoted = [re.sub(r'"[^"]*"', "x", line) for line in sample]

    def evenness(mark: str) -> int:
        """The most rows with equally many marks, doubled if that makes three columns or more."""
        rows_with = Counter(line.count(mark) for line in unquoted)
        return max((rows * min(marks, 2) for marks, rows in rows_with.items()), default=0)

    best = max(_DELIMITERS, key=evenness)
    is_rare = 2 * sum(best in line for line in unquoted) < len(unquoted)
    return " " if is_rare and evenness(" ") > 2 * evenness(best) else best


def _rows(source: Source, text: str, delimiter: str) -> Iterator[Row]:
    padded_quote = rf'" +(?={re.escape(delimiter)}|$)' if delimiter != " " else r'" +$'
    lines = (re.sub(padded_quote, '"', line) for line in io.StringIO(text))
    line = 1
    try:
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        for raw in reader:
            if len(raw) > limits.CSV_COLUMNS:
                raise source.fatal(line, f"more columns than the limit of {limits.CSV_COLUMNS:,}")
            cells = [tidy(cell) for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise source.fatal(line, f"not valid CSV: {error}; is a quote left open?") from None


def _is_comment(row: Row) -> bool:
    first = row.cells[0]
    return (
        first == "#" * row.filled or first.startswith("# ") or (first[:1], row.filled) == ("#", 1)
    )
