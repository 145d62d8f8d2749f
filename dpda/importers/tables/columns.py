"""Finding the header of a CSV list, and in it the columns that matter."""

from collections.abc import Sequence
from typing import NamedTuple

from dpda.importers.headings import WEIGHT, find, heading, stated_unit
from dpda.importers.source import Source
from dpda.importers.table import Row, looks_numeric
from dpda.scenario.faults import quote

TITLE_ROWS = 50
_SIDES = [
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("source", "sink"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("origin", "destination"),
    ("ingress", "egress"),
    ("tail", "head"),
    ("start", "end"),
    ("local", "remote"),
    ("a", "z"),
    ("a", "b"),
    ("1", "2"),
    ("u", "v"),
]
_NOUNS = ["", "node", "site", "device", "router", "switch", "city", "pop", "end", "endpoint", "id"]
_ENDS = [
    (form.format(first, noun), form.format(second, noun))
    for first, second in _SIDES
    for noun in _NOUNS
    for form in ("{0}{1}", "{1}{0}")
]


class Columns(NamedTuple):
    header: Row | None
    first: int
    second: int
    rate: int | None
    weight: int | None = None
    mode: int | None = None
    unit: int | None = None

    def name(self, column: int | None) -> str:
        """A column as a message calls it."""
        return (self.header and self.header.cell(column)) or f"column {(column or 0) + 1}"


def by_heading(source: Source, rows: Sequence[Row], rate_words: Sequence[str]) -> Columns | None:
    """The columns, if one of the first rows has headings that we or the user know."""
    chosen = [[heading(name).word for name in names] for names in source.options.columns]
    ends = [(words[0], words[1]) for words in chosen] + _ENDS
    rate_words = [words[2] for words in chosen if len(words) > 2] + list(rate_words)
    for row in rows[:TITLE_ROWS]:
        words = [heading(cell).word for cell in row.cells]
        present = set(words)
        for first, second in ends:
            if first in present and second in present:
                rate = _rate_column(source, row, rate_words)
                if len(first) == 1 and rate is None:
                    continue  # nodes may well be called a and b, or 1 and 2
                return Columns(
                    header=row,
                    first=_only(source, row, words, first),
                    second=_only(source, row, words, second),
                    rate=rate,
                    weight=_column(row, WEIGHT),
                    mode=_column(row, ["mode"]),
                    unit=_column(row, ["unit", "units"]),
                )
    return None


def by_position(source: Source, rows: Sequence[Row]) -> Columns | None:
    """Three columns that end in a number can only be two nodes and a rate."""
    body = [row for row in rows if row.filled > 1]
    if not body or max(len(row.cells) for row in body) != 3:
        return None
    header = None if looks_numeric(body[0].cell(2)) else body[0]
    if not any(looks_numeric(row.cell(2)) for row in body):
        return None
    source.note("assumed", "the three columns are from, to and rate")
    return Columns(header, 0, 1, 2)


def _rate_column(source: Source, row: Row, rate_words: Sequence[str]) -> int | None:
    """A column with a known heading or, failing that, with a rate's unit in its heading."""
    headings = [cell for cell in row.cells if not looks_numeric(cell)]
    with_unit = [cell for cell in headings if stated_unit(cell)]
    candidates = list(dict.fromkeys(find(rate_words, row.cells) or with_unit))
    if not candidates:
        return None
    if len(candidates) > 1:
        source.note("assumed", f"the rates are in column {quote(candidates[0])} (see --columns)")
    return _only(source, row, row.cells, candidates[0])


def _column(row: Row, words: Sequence[str]) -> int | None:
    found = find(words, row.cells)
    return row.cells.index(found[0]) if found else None


def _only(source: Source, row: Row, cells: Sequence[str], cell: str) -> int:
    column = cells.index(cell)
    if cells.count(cell) > 1:
        source.fault(row.line, row.cells[column], "duplicate column; rename or remove one")
    return column
