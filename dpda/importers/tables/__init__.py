"""Tables of links, nodes and demands, as CSV, as plain text or in a workbook.

`sheet` or `workbook` splits the file into cells, and `sections` into tables. `lists`, `matrices`,
`series` and `flat` then read each table by its shape.
"""

from collections.abc import Sequence

from dpda.errors import InputError
from dpda.importers.source import Source
from dpda.importers.tables import flat, lists, matrices, series, times, workbook
from dpda.importers.tables.counting import refuse_long_list
from dpda.importers.tables.sections import Table, demand_tables, describes_network, topology_tables
from dpda.importers.tables.sheet import Row, Sheet, read_sheet
from dpda.scenario.faults import count, quote


def recognises(source: Source) -> bool:
    return not source.opening[0].startswith("<")


def read(source: Source) -> None:
    if source.workbook:
        sheets = workbook.read_sheets(source, source.workbook)
    else:
        refuse_long_list(source)
        sheets = [read_sheet(source)]
    if source.topology is None:
        _read_topology(source, sheets)
    else:
        source.demands_name_ids = False
        if not _read_demands(source, sheets, alone=len(sheets) == 1):
            raise _unrecognised(source, sheets[0], "a demand matrix or list", "demand")
    times.sort_dates(source)


def _read_topology(source: Source, sheets: Sequence[Sheet]) -> None:
    network = [sheet for sheet in sheets if len(sheets) > 1 and describes_network(source, sheet)]
    tables = topology_tables(source, *(network := network or [sheets[0]]))
    if not tables:
        expected = "a known topology format, or a CSV link list"
        raise _unrecognised(source, network[0], expected, "capacity")
    for table in tables:
        if table.kind == "nodes" and table.header:
            lists.read_nodes(source, table)
        elif table.kind not in ("links", "demands"):
            _leave_out(source, table)
    for table in tables:
        if table.kind == "links":
            lists.read_links(source, table)
    source.topology = source.sites  # a matrix on another sheet is known by the nodes' names
    others = [sheet for sheet in sheets if sheet not in network]
    _read_demands(source, others, [table for table in tables if table.kind == "demands"])


def _read_demands(
    source: Source, sheets: Sequence[Sheet], found: Sequence[Table] = (), alone: bool = False
) -> bool:
    """Whether there were any. Those in the lists that were `found` elsewhere are read too."""
    listed, headed, idle = list(found), [], []
    for sheet in sheets:
        if header := series.find_pairs_header(source, sheet):
            series.read_pairs(source, sheet, header)
        elif header := flat.find_start(source, sheet, alone):
            flat.read(source, sheet, header)
        elif header := _matrix_header(source, sheet, alone):
            headed.append((sheet, header))
        elif tables := _lists(source, sheet, alone):
            listed += tables
        else:
            idle.append(sheet)
    if headed:
        matrices.read(source, headed)
    lists.read_demands(source, listed)
    for sheet in idle:
        source.note("left out", f"the sheet {quote(sheet.rows[0].text if sheet.rows else '')}")
    return len(idle) < len(sheets)


def _matrix_header(source: Source, sheet: Sheet, alone: bool) -> Row | None:
    if not (header := matrices.find_header(source, sheet)):
        return None
    if not alone and matrices.node_names(source).isdisjoint(map(str.casefold, header.cells)):
        return None
    untitled = sheet._replace(rows=sheet.rows[1:]) if source.workbook else sheet
    tables = [table for table in demand_tables(source, untitled) if table.kind == "demands"]
    return None if any(lists.has_rates(source, table) for table in tables) else header


def _lists(source: Source, sheet: Sheet, alone: bool) -> list[Table]:
    """The sheet's lists of demands. Tables beside them are left out."""
    tables = demand_tables(source, sheet, alone)
    demands = [table for table in tables if table.kind == "demands"]
    if not any(lists.has_rates(source, table) for table in demands) and any(
        table.width != 3 for table in demands
    ):
        return []
    for table in tables:
        if demands and table.kind != "demands":
            _leave_out(source, table)
    return demands


def _leave_out(source: Source, table: Table) -> None:
    first = (table.titles[-1:] or [table.header or table.body[0]])[0]
    place, rows = source.name_lines(first.line), count(len(table.body), "row")
    source.note("left out", f"the table at {place}, {quote(first.text)}, of {rows}")


def _unrecognised(source: Source, sheet: Sheet, expected: str, rate: str) -> InputError:
    first = next((row for row in sheet.rows if row.filled > 1), Row(1, []))
    found = f", but found {quote(', '.join(first.cells))}" if first.cells else ""
    return source.fatal(
        first.line,
        f"expected {expected} with headings such as `from,to,{rate}`{found}; "
        "--columns names other headings",
    )
