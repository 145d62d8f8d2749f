"""Refusing a list that is past a limit, in a fraction of the time that reading it would take."""

import csv
import io
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from dpda.errors import InputError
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
    """What this passes is counted again as it is read, and its other faults are reported then."""
    if source.text.count("\n") >= limits.NODES // 2 and (opening := _opening_list(source)):
        with suppress(csv.Error):
            _count(source, *opening)


def _opening_list(source: Source) -> tuple[Table, Columns] | None:
    """The list that the file's first lines show, if they show just one."""
    *lines, _ = source.text[: 2**16].split("\n", 2 * TITLE_ROWS)
    trial = replace(source, text="\n".join(lines), notes=Notes(), fields=Fields(), faults=[])
    split = topology_tables if source.topology is None else demand_tables
    with suppress(InputError):  # the fault may lie only in where the lines were cut off
        match split(trial, read_sheet(trial)):
            case [Table(kind="links") as table]:
                return table, link_columns(trial, table.header, table.width)
            case [Table(kind="demands") as table]:
                return table, demand_columns(trial, table.header, table.width)
    return None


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
