"""Rows of cells, from CSV as spreadsheets and people write it: any delimiter, and stray lines."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from dpda.importers.headings import is_quantity
from dpda.importers.source import Source, tidy
from dpda.importers.tables.padding import unpadded
from dpda.scenario import limits

ROWS = 600_000
_DELIMITERS = "\t;|,"  # on a tie, the one least likely to stand inside a value
_DECLARED = re.compile(r'"?sep=([^"\n])"?[^\w\n]*(?=\n)', re.IGNORECASE)  # Excel's own line
_SAMPLE = 200
_RULE = re.compile(r"\n[ \t]*[-+=|:][-+=|: \t,;]*(?=\n|\Z)")  # under a header, or round a table
_UNTIDY = re.compile(r"[^!-~]")
_EMPHASIS = re.compile(r"(\*\*|`)([^|\n]+?)\1")


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Up to the last one that is filled."""

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    @property
    def has_numbers(self) -> bool:
        return any(map(is_quantity, reversed(self.cells)))


class Sheet(NamedTuple):
    rows: list[Row]
    """Without empty rows, comments and empty leading columns."""
    comments: list[Row]
    """Without their `#`."""
    delimiter: str


def read_sheet(source: Source) -> Sheet:
    text = source.text
    if text.count("\n") > ROWS and len(text.split("\n", ROWS)[-1].strip(" \t\n,;|")):
        raise source.fatal(ROWS + 1, f"more lines than the limit of {ROWS:,}")
    text = _RULE.sub("\n", "\n" + text)[1:]
    if declared := _DECLARED.match(text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = _delimiter(text)
    if delimiter in " \t" and not declared:
        text = unpadded(text, delimiter)
    if delimiter == " ":
        text = text.replace("\t", " ")
    elif delimiter == "|":
        text = _EMPHASIS.sub(r"\2", text)
    return sheet_of(_rows(source, text, delimiter), delimiter)


def sheet_of(filled_rows: Iterable[Row], delimiter: str) -> Sheet:
    rows, comments = [], []
    for row in filled_rows:
        if row.cells[0].startswith(("#", "%")) and _is_comment(row, delimiter):
            words = [row.cells[0].lstrip("#% "), *row.cells[1:]]
            comments.append(Row(row.line, words if words[0] else words[1:]))
        else:
            rows.append(row)
    if not any(row.cells[0] for row in rows):
        margin = min((row.cells.index(next(filter(None, row.cells))) for row in rows), default=0)
        rows = [Row(row.line, row.cells[margin:]) for row in rows]
    return Sheet(rows, comments, delimiter)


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
    if '" ' in text:
        text = re.sub(rf'(?m)" +(?={re.escape(delimiter.strip() or chr(10))}|$)', '"', text)
    line, tidied = 1, cache(tidy)
    try:
        reader = csv.reader(
            io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        for cells in reader:
            if len(cells) > limits.CSV_COLUMNS:
                raise source.fatal(line, f"more columns than the limit of {limits.CSV_COLUMNS:,}")
            if _UNTIDY.search("".join(cells)):
                cells = list(map(tidied, cells))
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise source.fatal(line, f"not valid CSV: {error}; is a quote left open?") from None


def _is_comment(row: Row, delimiter: str) -> bool:
    """A `#` may also head a column of row numbers, or begin a name."""
    first = row.cells[0]
    if first.startswith(("# ", "% ", "##")) or row.filled == 1:
        return True
    return delimiter == " " if first in ("#", "%") else not row.has_numbers
