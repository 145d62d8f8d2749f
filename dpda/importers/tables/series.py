"""Demands with a row for each time, and a column for each pair of nodes, such as `Oslo->Bern`."""

import re

from dpda.importers.headings import is_blank
from dpda.importers.source import Demand, Source
from dpda.importers.tables import captions, times
from dpda.importers.tables.matrices import node_names
from dpda.importers.tables.numbers import Numbers
from dpda.importers.tables.sections import TITLE_ROWS
from dpda.importers.tables.sheet import Row, Sheet

_BETWEEN = re.compile(r" ?(?:--?>|→|>) ?| to | ?[-_:|/] ?")


def find_pairs_header(source: Source, sheet: Sheet) -> Row | None:
    known = node_names(source)
    for row in sheet.rows[:TITLE_ROWS]:
        if any(cell.casefold() in known for cell in row.cells):
            return None
        pairs = sum(_pair(cell, known) is not None for cell in row.cells)
        if pairs and row.filled > 1 and 2 * pairs >= row.filled:
            return row
    return None


def read_pairs(source: Source, sheet: Sheet, header: Row) -> None:
    known, start = node_names(source), sheet.rows.index(header)
    titles, body = sheet.rows[:start], sheet.rows[start + 1 :]
    captions.leave_out_titles(source, titles)
    pairs = {n: pair for n, cell in enumerate(header.cells) if (pair := _pair(cell, known))}
    others = [column for column in range(len(header.cells)) if column not in pairs]
    clock = [column for column in others if times.is_time_heading(header.cells[column])]
    clock = clock or [column for column in others if column == 0]
    for column in others:
        if column not in clock:
            source.fields.skip("demand column", header.cells[column])
    corner = header.cells[0] if captions.names_unit(header.cells[0]) else ""
    above = [*titles, *(row for row in sheet.comments if row.line < header.line)]
    unit = captions.demand_unit(source, header.line, corner, above)
    below = captions.units_below(source, body[0], clock, list(pairs)) if body else None
    body = body if below is None else body[1:]
    if body and captions.is_totals(body[-1]):
        source.note("left out", f"the totals in {source.name_lines(body.pop().line)}")
    periods = [times.of(row, clock) or f"row {number}" for number, row in enumerate(body, 1)]
    captions.refuse_repeats(source, "time", zip((row.line for row in body), periods, strict=True))
    times.add_periods(source, periods)
    source.expect(demands=captions.count_rates(body, list(pairs)))
    numbers = Numbers(source, (row.cell(n) for row in body for n in pairs), sheet.delimiter)
    for row, period in zip(body, periods, strict=True):
        if captions.fits(source, row, len(header.cells)):
            for column, ends in pairs.items():
                if not is_blank(cell := row.cell(column)):
                    name, own = header.cells[column], below and below[column]
                    cell = numbers.standard(row.line, name, cell)
                    rate = source.demand_rate(row.line, name, cell, own or unit)
                    source.add_demand(Demand(row.line, *ends, rate, period))


def _pair(cell: str, known: set[str]) -> tuple[str, str] | None:
    """The two nodes, if there is just one way to find them in the text."""
    splits = ((cell[: mark.start()], cell[mark.end() :]) for mark in _BETWEEN.finditer(cell[:400]))
    found = [ends for ends in splits if all(end.casefold() in known for end in ends)]
    return found[0] if len(found) == 1 else None
