"""Demand matrices: a row for each source, and a column for each destination."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from dpda.importers.headings import heading, is_blank, is_quantity, looks_numeric
from dpda.importers.source import Demand, Source
from dpda.importers.tables import captions, times
from dpda.importers.tables.numbers import Numbers
from dpda.importers.tables.sections import TITLE_ROWS
from dpda.importers.tables.sheet import Row, Sheet


class _Matrix(NamedTuple):
    titles: list[Row]
    header: Row
    body: list[Row]


def node_names(source: Source) -> set[str]:
    sites = source.topology or {}
    return {name.casefold() for key, site in sites.items() for name in (key, site.label)}


def find_header(source: Source, sheet: Sheet) -> Row | None:
    """The row of destinations, if there is one: the first that is mostly the names of nodes."""
    known = node_names(source)
    opening = [row for row in sheet.rows[:TITLE_ROWS] if len(row.cells) > 1]
    is_narrow = all(len(row.cells) <= 3 for row in opening)
    for row, below in pairwise(opening):
        nodes = [n for n, cell in enumerate(row.cells) if cell.casefold() in known]
        if is_narrow and 0 in nodes and looks_numeric(row.cell(2)):
            return None  # an entry of a list
        if 2 * len(set(nodes) - {0}) >= len(row.cells):
            return row
        # Beside many other columns, nodes head a matrix if numbers stand under them.
        if len(nodes) > 1 and any(is_quantity(below.cell(column)) for column in nodes):
            others = (cell for cell in row.cells if cell.casefold() not in known)
            if not any(map(looks_numeric, others)):
                return row
    # An empty corner marks a matrix too, whose unknown names can then be reported.
    return opening[0] if opening and not opening[0].cells[0] else None


def read(source: Source, headed: Sequence[tuple[Sheet, Row]]) -> None:
    """Matrices one under another, or on several sheets, are steps in time."""
    source.note("assumed", "rows are sources and columns are destinations")
    known = node_names(source)
    found = (matrix for sheet, header in headed for matrix in _split(sheet, header, known))
    matrices = [_with_labels(source, matrix, known) for matrix in found]
    delimiter = headed[0][0].delimiter
    periods = [""] if len(matrices) == 1 else _periods(matrices)
    times.add_periods(source, periods)
    for matrix, period in zip(matrices, periods, strict=True):
        _read_one(source, matrix, period, known, delimiter)


def _split(sheet: Sheet, header: Row, known: set[str]) -> Iterator[_Matrix]:
    start = sheet.rows.index(header)
    comments = [row for row in sheet.comments if row.line < header.line]
    matrix = _Matrix(sorted(sheet.rows[:start] + comments), header, [])
    for row in sheet.rows[start + 1 :]:
        if row.cells[1:] != header.cells[1:] or _is_entry(row, header, known):
            matrix.body.append(row)
            continue
        titles: list[Row] = []
        while matrix.body and not _is_entry(matrix.body[-1], header, known):
            if sum(map(is_quantity, matrix.body[-1].cells)) > 1:
                break  # the totals
            titles.insert(0, matrix.body.pop())
        last = (matrix.body or [matrix.header])[-1].line
        titles += [comment for comment in sheet.comments if last < comment.line < row.line]
        yield matrix
        matrix = _Matrix(sorted(titles), row, [])
    yield matrix


def _is_entry(row: Row, header: Row, known: set[str]) -> bool:
    names = (cell for n, cell in enumerate(row.cells) if cell != header.cell(n))
    return any(name.casefold() in known for name in names)


def _periods(matrices: Sequence[_Matrix]) -> list[str]:
    """By their corners or their titles if those differ, or else by number."""
    corners = [matrix.header.cells[0] for matrix in matrices]
    titles = [matrix.titles[-1].text if matrix.titles else "" for matrix in matrices]
    tops = [matrix.titles[0].text if matrix.titles else "" for matrix in matrices]
    for names in (corners, titles, tops):
        if all(names) and len(set(names)) == len(names):
            return names
    return [f"matrix {number}" for number in range(1, len(matrices) + 1)]


def _with_labels(source: Source, matrix: _Matrix, known: set[str]) -> _Matrix:
    """The matrix with a column of sources, and a heading's place over it."""
    titles, (line, names), body = matrix
    shifted = _Matrix(titles, Row(line, ["", *names]), body)
    if not all(name.casefold() in known for name in names) or names[0] in names[1:]:
        return matrix
    first, last = (sum(r.cell(n).casefold() in known for r in body) for n in (0, len(names)))
    if last > first:
        return matrix._replace(header=Row(line, [*names, ""]))
    only_numbers = all(is_blank(c) or looks_numeric(c) for row in body for c in row.cells[:1])
    if only_numbers and len(body) == len(names) >= max(len(row.cells) for row in body):
        source.note("assumed", "the rows have no labels, so they are in the order of the columns")
        rows = [Row(row.line, [name, *row.cells]) for name, row in zip(names, body, strict=True)]
        return shifted._replace(body=rows)
    # R writes no cell in the corner.
    return shifted if any(row.cells[0] == names[0] for row in body) else matrix


def _read_one(
    source: Source, matrix: _Matrix, period: str, known: set[str], delimiter: str
) -> None:
    titles, header, body = matrix
    captions.leave_out_titles(source, [title for title in titles if title.text != period])
    names = header.cells
    label, destinations, others = _columns(source, matrix, known)
    corner = next((name for name in (names[label], names[0]) if captions.names_unit(name)), "")
    unit = captions.demand_unit(source, header.line, corner, titles)
    below = captions.units_below(source, body[0], [label], destinations) if body else None
    body = body if below is None else body[1:]
    rows = [row for row in body if row.cell(label).casefold() in known]
    clock = times.time_columns(names, others, rows, [row.cell(label) for row in rows])
    times.add_periods(source, (times.of(row, clock) for row in rows))
    for column in others:
        if column not in clock:
            source.fields.skip("demand column", names[column] or f"column {column + 1}")
    column_of = {names[column]: column for column in destinations}
    diagonal = [Row(row.line, [row.cell(column_of.get(row.cell(label)))]) for row in rows]
    demands = captions.count_rates(rows, destinations) - captions.count_rates(diagonal, [0])
    source.expect(demands=len(source.demands) + demands)
    captions.refuse_repeats(source, "column", ((header.line, names[n]) for n in destinations))
    labels = ((row.line, times.of(row, [*clock, label])) for row in body)
    captions.refuse_repeats(source, "row", labels)
    numbers = Numbers(source, (row.cell(n) for row in body for n in destinations), delimiter)
    for row in body:
        if not captions.fits(source, row, len(names)):
            continue
        origin, when = row.cell(label), times.of(row, clock) or period
        if origin.casefold() not in known and captions.is_totals(row):
            source.notes.tally("left out", "row", "of totals")
            continue
        if clock and not when:
            source.fault(row.line, names[clock[0]], "the time is missing")
        for column in destinations:
            name, cell, rate = names[column], row.cell(column), 0.0
            if is_blank(cell):
                continue
            # The diagonal may hold any mark, and a zero needs no unit.
            if cell != "0" and (origin.casefold() != name.casefold() or looks_numeric(cell)):
                cell = numbers.standard(row.line, name, cell)
                rate = source.demand_rate(row.line, name, cell, (below and below[column]) or unit)
            source.add_demand(Demand(row.line, origin, name, rate, when))


def _columns(source: Source, matrix: _Matrix, known: set[str]) -> tuple[int, list[int], list[int]]:
    """The column of sources, those of destinations, and the others.

    Numbers under an unknown name count as a destination, so that a misspelt node is reported,
    unless they stand before the sources or every node has a column already.
    """
    names, body = matrix.header.cells, matrix.body
    strange = [n for n, name in enumerate(names) if n == 0 or name.casefold() not in known]

    def sources_in(column: int) -> tuple[int, bool]:
        found = sum(row.cell(column).casefold() in known for row in body)
        return found, bool(names[column]) and not times.is_time_heading(names[column])

    label = max(strange, key=sources_in)
    nodes = [n for n, name in enumerate(names) if n != label and name.casefold() in known]
    is_complete = len(nodes) >= len(source.topology or ())

    def is_other(column: int) -> bool:
        name, cells = names[column], [row.cell(column) for row in body]
        if heading(name).word in captions.TOTALS or times.is_time_heading(name) or is_complete:
            return True
        filled = [cell for cell in cells if not is_blank(cell)]
        return column < min([label, *nodes]) or 2 * sum(map(is_quantity, filled)) <= len(filled)

    others = [n for n in strange if n != label and n not in nodes and is_other(n)]
    return label, sorted(set(range(len(names))) - {label, *others}), others
