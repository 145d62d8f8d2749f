"""What stands round a table's entries: titles, a row of units, and totals."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice

from dpda.importers import counts
from dpda.importers.headings import heading, is_blank, looks_numeric, stated_unit
from dpda.importers.source import DEMANDS_OVER_TIME, SHEET_ROWS, Source
from dpda.importers.tables.sheet import Row
from dpda.scenario import limits
from dpda.scenario.faults import quote

TOTALS = frozenset(["total", "totals", "sum", "grandtotal"])
_IN_UNIT = re.compile(r"(?:\bin|units?\W|[(\[]) ?([\w/]+)", re.IGNORECASE)


def leave_out_titles(source: Source, titles: Sequence[Row]) -> None:
    titles = [title for title in titles if title.line % SHEET_ROWS]  # not a sheet's name
    if titles:
        lines = source.name_lines(titles[0].line, titles[-1].line)
        source.note("left out", f"{lines}, {'from ' * (len(titles) > 1)}{quote(titles[0].text)}")


def column_unit(source: Source, line: int, name: str, titles: Sequence[Row]) -> str | None:
    """The unit in a column's heading, or else in a title, as in "Links in Gbit/s"."""
    if unit := heading(name).unit:
        return source.stated_unit(line, name, unit)
    for title in reversed(titles):
        for phrase in (title.text, *_IN_UNIT.findall(title.text[:400])):
            unit = stated_unit(phrase)
            if unit and not re.search(rf"\d ?{re.escape(unit)}", title.text):
                source.note("assumed", f"rates are in {unit}, as the title says")
                return unit
    return None


def demand_unit(source: Source, line: int, name: str, titles: Sequence[Row]) -> str | None:
    """As `column_unit`, where the demands may be counts of bytes or bits."""
    if not stated_unit(name) and (counted := counts.unit_in(name)):
        _check_interval(source, name)
        return counted
    if not heading(name).unit and counts.are_packets(name):
        raise source.fatal(line, f"{quote(name)} counts packets, whose size is not known")
    if unit := column_unit(source, line, name, titles):
        return unit
    for title in (each.text[:400] for each in titles):
        named = counts.unit_in(re.sub(r"\d ?[A-Za-z]+", "", title))  # but not that of "10 GB links"
        for counted in filter(counts.is_count, (title, *_IN_UNIT.findall(title), named or "")):
            _check_interval(source, title)
            return counted
    return None


def _check_interval(source: Source, caption: str) -> None:
    stated, given = counts.seconds_in(caption), source.options.interval
    if stated and given and stated != given:
        cause = f"{quote(caption)} counts over {stated:,} s, but --interval is {given:,g} s"
        source.note("warning", f"{cause}, which is used")


def names_unit(cell: str) -> bool:
    """Whether a matrix's corner, or a cell under a heading, says what the numbers are in."""
    return bool(stated_unit(cell) or counts.is_count(heading(cell).unit or cell))


def units_below(
    source: Source, row: Row, nodes: Sequence[int], rates: Sequence[int]
) -> dict[int, str | None] | None:
    """The unit of each column of `rates`, if the row is one of units such as `-` or `[Mbps]`."""
    cells = {column: row.cell(column) for column in rates}
    if any(map(looks_numeric, row.cells)) or is_totals(row):
        return None
    if not any(map(names_unit, cells.values())) and not all(is_blank(row.cell(n)) for n in nodes):
        return None
    written = {n: stated_unit(cell) or cell.strip("()[] ") for n, cell in cells.items()}

    def checked(unit: str) -> str | None:
        return unit if counts.is_count(unit) else source.stated_unit(row.line, "unit", unit)

    return {column: None if is_blank(unit) else checked(unit) for column, unit in written.items()}


def is_totals(row: Row) -> bool:
    return any(heading(cell).word in TOTALS for cell in row.cells if not looks_numeric(cell))


def fits(source: Source, row: Row, width: int) -> bool:
    if len(row.cells) > width:
        cause = f"has {len(row.cells)} cells where {width} are expected"
        source.fault(row.line, "", f"{cause}; a value that holds a comma needs quotes")
    return len(row.cells) <= width


def count_rates(rows: Sequence[Row], columns: Sequence[int]) -> int:
    """How many cells hold a number above 0, by their text, and no further than limits need."""
    cells = (row.cells[column] for row in rows for column in columns if column < len(row.cells))
    above_zero = (cell for cell in cells if cell.lstrip("0.,")[:1].isdecimal())
    return sum(1 for _ in islice(above_zero, DEMANDS_OVER_TIME + limits.NODES + 1))


def refuse_repeats(source: Source, kind: str, names: Iterable[tuple[int, str]]) -> None:
    """`names` come with their lines."""
    seen = set()
    for line, name in names:
        if name and name in seen:
            source.fault(line, "", f"duplicate {kind} {quote(name)}")
        seen.add(name)
