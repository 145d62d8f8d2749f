"""Tables of links, nodes and demands, as CSV or as plain text.

`sheet` splits the text into cells and `sections` into tables. `lists`, `matrices` and `series`
then read each table by its shape.
"""

from dpda.errors import InputError
from dpda.importers.source import Source
from dpda.importers.tables import lists, matrices, series
from dpda.importers.tables.counting import refuse_long_list
from dpda.importers.tables.sections import Table, demand_tables, topology_tables
from dpda.importers.tables.sheet import Row, Sheet, read_sheet
from dpda.scenario.faults import count, quote


def recognises(source: Source) -> bool:
    return not source.opening[0].startswith("<")


def read(source: Source) -> None:
    refuse_long_list(source)
    sheet = read_sheet(source)
    if source.topology is None:
        _read_topology(source, sheet)
    else:
        source.demands_name_ids = False
        _read_demands(source, sheet)


def _read_topology(source: Source, sheet: Sheet) -> None:
    tables = topology_tables(source, sheet)
    if not tables:
        expected = "a known topology format, or a CSV link list"
        raise _unrecognised(source, sheet, expected, "capacity")
    for table in tables:
        if table.kind == "nodes" and table.header:
            lists.read_nodes(source, table)
        elif table.kind not in ("links", "demands"):
            _leave_out(source, table)
    for table in tables:
        if table.kind == "links":
            lists.read_links(source, table)
    lists.pair_directions(source)
    lists.read_demands(source, [table for table in tables if table.kind == "demands"])


def _read_demands(source: Source, sheet: Sheet) -> None:
    if header := series.find_pairs_header(source, sheet):
        series.read_pairs(source, sheet, header)
        return
    tables = demand_tables(source, sheet)
    demands = [table for table in tables if table.kind == "demands"]
    if not any(lists.has_rates(source, table) for table in demands):
        if header := matrices.find_header(source, sheet):
            matrices.read(source, sheet, header)
            return
        if not demands or any(table.width != 3 for table in demands):
            raise _unrecognised(source, sheet, "a demand matrix or list", "demand")
    for table in tables:
        if table.kind != "demands":
            _leave_out(source, table)
    lists.read_demands(source, demands)


def _leave_out(source: Source, table: Table) -> None:
    first = (table.titles[-1:] or [table.header or table.body[0]])[0]
    rows = count(len(table.body), "row")
    source.note("left out", f"the table at line {first.line}, {quote(first.text)}, of {rows}")


def _unrecognised(source: Source, sheet: Sheet, expected: str, rate: str) -> InputError:
    first = next((row for row in sheet.rows if row.filled > 1), Row(1, []))
    found = f", but found {quote(', '.join(first.cells))}" if first.cells else ""
    return source.fatal(
        first.line,
        f"expected {expected} with headings such as `from,to,{rate}`{found}; "
        "--columns names other headings",
    )
