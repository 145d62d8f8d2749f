"""CSV link lists, demand lists and demand matrices."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from dpda.errors import InputError
from dpda.importers.columns import TITLE_ROWS, Columns, by_heading, by_position
from dpda.importers.headings import CAPACITY, DEMAND, heading, is_blank, stated_unit
from dpda.importers.source import Demand, Edge, Site, Source
from dpda.importers.table import Numbers, Row, Table, looks_numeric, read_table
from dpda.scenario import units
from dpda.scenario.faults import Fault, quote
from dpda.scenario.parts import Mode

_MODES: dict[str, Mode] = {"duplex": "duplex", "shared": "shared", "oneway": "oneway"}
_TOTALS = frozenset(["total", "totals", "sum", "grandtotal"])


class _Entry(NamedTuple):
    row: Row
    first: str
    second: str
    rate: float | None
    weight: float


def read_links(source: Source) -> None:
    table = read_table(source)
    columns = by_heading(source, table.rows, CAPACITY) or by_position(source, table.rows)
    if columns is None:
        raise _unrecognised(
            source, table, "a known topology format, or a CSV link list", "capacity"
        )
    if columns.rate is None:
        source.note("warning", "no column is headed `capacity` or the like (see --columns)")
    for row, tail, head, capacity, weight in _entries(source, table, columns):
        for end in (tail, head):
            if end not in source.sites:
                source.add_site(row.line, end)
        source.add_edge(Edge(row.line, tail, head, capacity, weight, _mode(source, row, columns)))
    _pair_directions(source)


def read_demands(source: Source, nodes: Mapping[str, Site]) -> None:
    source.demands_name_ids = False
    table = read_table(source)
    columns = by_heading(source, table.rows, DEMAND)
    if columns is None or columns.rate is None:
        if header := _matrix_header(table, nodes):
            _read_matrix(source, table, header)
            return
        columns = by_position(source, table.rows)
    if columns is None:
        raise _unrecognised(source, table, "a demand matrix or list", "demand")
    for entry in _entries(source, table, columns._replace(weight=None)):
        if entry.rate is None:
            source.fault(entry.row.line, columns.name(columns.rate), "the demand is missing")
        else:
            source.add_demand(Demand(entry.row.line, entry.first, entry.second, entry.rate))


def _entries(source: Source, table: Table, columns: Columns) -> Iterator[_Entry]:
    header = columns.header or next(row for row in table.rows if row.filled > 1)
    start = table.rows.index(header) + (columns.header is not None)
    repeated_header = columns.header and header.cells
    body = [row for row in table.rows[start:] if row.cells != repeated_header]
    numeric = (row.cell(column) for row in body for column in (columns.rate, columns.weight))
    numbers = Numbers(source, numeric, table.delimiter)
    rate_name, weight_name = columns.name(columns.rate), columns.name(columns.weight)
    unit = _unit(source, table, header, rate_name)
    if (
        body
        and not body[0].cell(columns.first)
        and (below := stated_unit(body[0].cell(columns.rate)))
    ):
        unit, body = below, body[1:]  # a row of units
    for row in body:
        ends = {columns.name(end): row.cell(end) for end in (columns.first, columns.second)}
        if not all(ends.values()) and any(heading(cell).word in _TOTALS for cell in row.cells):
            source.notes.tally("left out", "row", "of totals")
        elif missing := [name for name, node in ends.items() if not node]:
            source.fault(row.line, missing[0], "the node is missing")
        elif _fits(source, row, len(header.cells)):
            rate, weight = None, 1.0
            if not is_blank(cell := row.cell(columns.rate)):
                cell = numbers.standard(row.line, rate_name, cell)
                rate = source.rate(row.line, rate_name, cell, row.cell(columns.unit) or unit)
            if not is_blank(cell := row.cell(columns.weight)):
                cell = numbers.standard(row.line, weight_name, cell)
                weight = source.positive(row.line, weight_name, cell)
            yield _Entry(row, row.cell(columns.first), row.cell(columns.second), rate, weight)


def _matrix_header(table: Table, nodes: Mapping[str, Site]) -> Row | None:
    """The row of destinations, if there is one: the first that is mostly the names of nodes."""
    known = {name.casefold() for key, site in nodes.items() for name in (key, site.label)}
    opening = [row for row in table.rows[:TITLE_ROWS] if len(row.cells) > 1]
    is_narrow = all(len(row.cells) <= 3 for row in opening)
    for row in opening:
        corner, *names = (cell.casefold() for cell in row.cells)
        if is_narrow and corner in known and looks_numeric(row.cell(2)):
            return None  # an entry of a list
        if 2 * sum(name in known for name in names) > len(names):
            return row
    # An empty corner marks a matrix too, whose unknown names can then be reported.
    return opening[0] if opening and not opening[0].cells[0] else None


def _read_matrix(source: Source, table: Table, header: Row) -> None:
    body = table.rows[table.rows.index(header) + 1 :]
    corner, *names = header.cells
    if any(row.cells[0] == corner for row in body) and corner not in ("", *names):
        corner, names = "", header.cells  # R writes no cell in the corner
    source.note("assumed", "rows are sources and columns are destinations")
    numbers = Numbers(source, (cell for row in body for cell in row.cells[1:]), table.delimiter)
    unit = _unit(source, table, header, corner if stated_unit(corner) else "")
    _refuse_repeats(source, "column", [(header.line, name) for name in names])
    _refuse_repeats(source, "row", [(row.line, row.cells[0]) for row in body])
    for row in body:
        if not _fits(source, row, len(names) + 1):
            continue
        origin = row.cells[0]
        for name, cell in zip(names, row.cells[1:], strict=False):
            if is_blank(cell):
                continue
            if origin.lower() in _TOTALS or name.lower() in _TOTALS:
                source.note("left out", "the totals")
            elif cell == "0" or (origin.casefold() == name.casefold() and not looks_numeric(cell)):
                # The diagonal may hold any mark, and a zero needs no unit.
                source.add_demand(Demand(row.line, origin, name, 0.0))
            else:
                rate = source.rate(row.line, name, numbers.standard(row.line, name, cell), unit)
                source.add_demand(Demand(row.line, origin, name, rate))


def _refuse_repeats(source: Source, kind: str, names: Sequence[tuple[int, str]]) -> None:
    seen = set()
    for line, name in names:
        if name and name in seen:
            source.fault(line, "", f"duplicate {kind} {quote(name)}")
        seen.add(name)


def _fits(source: Source, row: Row, width: int) -> bool:
    if len(row.cells) > width:
        cause = f"has {len(row.cells)} cells where {width} are expected"
        source.fault(row.line, "", f"{cause}; a value that holds a comma needs quotes")
    return len(row.cells) <= width


def _unit(source: Source, table: Table, header: Row, column: str) -> str | None:
    """The unit in the column's heading, or else at the end of a title, as in "... in Gbit/s"."""
    if unit := heading(column).unit:
        try:
            units.bits_per_second(unit)
        except InputError as error:
            if not source.options.input_unit:
                source.fault(header.line, column, f"{error}, or give --input-unit")
            return None
        return unit
    titles = (" ".join(row.cells) for row in table.rows[: table.rows.index(header)])
    for title in titles:
        if (unit := stated_unit(title)) and not re.search(rf"\d ?{re.escape(unit)}", title):
            source.note("assumed", f"rates are in {unit}, as the title says")
            return unit
    return None


def _mode(source: Source, row: Row, columns: Columns) -> Mode | None:
    cell = row.cell(columns.mode)
    mode = _MODES.get(heading(cell).word)
    if mode is None and not is_blank(cell):
        fault = Fault((columns.name(columns.mode),), f"cannot be {quote(cell)}", cell, _MODES)
        source.faults.append((row.line, fault))
    return mode


def _pair_directions(source: Source) -> None:
    """A list that has every link in both directions gives each direction's capacity."""
    listed = {(edge.tail, edge.head) for edge in source.edges}
    unstated = source.options.mode is None and not any(edge.mode for edge in source.edges)
    if unstated and len(listed) > 2 and all((head, tail) in listed for tail, head in listed):
        source.edges = [edge._replace(mode="oneway") for edge in source.edges]
        source.note(
            "assumed",
            "each row is one direction, as every link is listed both ways "
            "(--mode duplex adds them up instead)",
        )


def _unrecognised(source: Source, table: Table, expected: str, rate: str) -> InputError:
    first = next((row for row in table.rows if row.filled > 1), Row(1, []))
    found = f", but found {quote(', '.join(first.cells))}" if first.cells else ""
    return source.fatal(
        first.line,
        f"expected {expected} with headings such as `from,to,{rate}`{found}; "
        "--columns names other headings",
    )
