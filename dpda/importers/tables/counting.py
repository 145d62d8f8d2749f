"""Refusing a list that is past a limit, in a fraction of the time that reading it would take."""

import csv
import io
from dataclasses import replace
from itertools import islice

from dpda.importers.fields import Fields
from dpda.importers.notes import Notes
from dpda.importers.source import Source
from dpda.importers.tables import times
from dpda.importers.tables.columns import Columns, demand_columns, find_ends, link_columns
from dpda.importers.tables.sections import TITLE_ROWS, Table, demand_tables, topology_tables
from dpda.importers.tables.sheet import Row, read_sheet
from dpda.scenario import limits

_ROWS_AT_ONCE = 5000


def refuse_long_list(source: Source) -> None:
    """The file's first lines tell its columns. What this passes is counted again as it is read."""
    if source.text.count("\n") < limits.NODES // 2:
        return
    head = "".join(islice(io.StringIO(source.text[: 2**16]), 2 * TITLE_ROWS)).rpartition("\n")[0]
    trial = replace(source, text=head, notes=Notes(), fields=Fields(), faults=[])
    if head.count('"') % 2:
        return
    tables = (topology_tables if source.topology is None else demand_tables)(
        trial, read_sheet(trial)
    )
    if len(tables) != 1 or tables[0].kind not in ("links", "demands"):
        return
    columns = link_columns if tables[0].kind == "links" else demand_columns
    try:
        _count(source, tables[0], columns(trial, tables[0].header, tables[0].width))
    except csv.Error:
        return  # the reading reports it, with its line


def _count(source: Source, table: Table, columns: Columns) -> None:
    """Goes on for as long as the rows are plainly entries of the same table."""
    lines = islice(io.StringIO(source.text), table.body[0].line - 1, None)
    rows = filter(None, csv.reader(lines, delimiter=table.delimiter, skipinitialspace=True))
    width, first, second, rate = table.width, columns.first, columns.second, columns.rate
    over_time = any(
        times.is_time_heading(columns.names[n]) or times.mentions_time(table.body[-1].cell(n))
        for n in columns.others()
    )
    nodes: set[str] = set()
    entries, is_plain = 0, True
    while is_plain and (batch := list(islice(rows, _ROWS_AT_ONCE))):
        for cells in batch:
            if len(cells) != width or not (tail := cells[first]) or not (head := cells[second]):
                is_plain = False
            elif tail not in nodes or head not in nodes:
                is_plain = cells[0][:1] != "#" and not find_ends(source, Row(0, cells))
                if is_plain:
                    nodes.update((tail, head))
            if not is_plain:
                break
            if table.kind == "links":
                entries += 1
            elif rate is not None and tail != head:
                entries += cells[rate].lstrip("0.,")[:1].isdecimal()
        if table.kind == "links":
            source.expect(nodes=len({node.strip() for node in nodes}), links=entries)
        else:
            source.expect(demands=entries, over_time=over_time)
