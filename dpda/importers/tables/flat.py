"""Flat matrices: a line for each time, of N × N numbers by rows, with no labels at all."""

from itertools import product

from dpda.importers.headings import is_quantity
from dpda.importers.source import Demand, Source
from dpda.importers.tables import captions, times
from dpda.importers.tables.numbers import Numbers
from dpda.importers.tables.sections import TITLE_ROWS
from dpda.importers.tables.sheet import Row, Sheet
from dpda.scenario.faults import some

_ABILENE = 5  # numbers for each pair: the measured one, and four estimates
_ABILENE_UNIT = "--input-unit bytes --interval 5min --scale-demands 100"


def find_start(source: Source, sheet: Sheet, alone: bool) -> Row | None:
    """The first line of numbers, if it is too long for a matrix's row and has no header.

    Beside other sheets, it must also be of the right length.
    """
    nodes, widest = len(source.topology or ()), 0
    for row in sheet.rows[:TITLE_ROWS]:
        width = len(row.cells)
        if width > max(nodes + 1, 3) and all(map(is_quantity, row.cells)):
            fits = width in (nodes**2, _ABILENE * nodes**2)
            return row if (widest < width if fits else alone and widest < 2) else None
        widest = max(widest, width)
    return None


def read(source: Source, sheet: Sheet, start: Row) -> None:
    nodes, width = _nodes_in_order(source), len(start.cells)
    source.demands_name_ids, size = True, len(nodes) ** 2
    if width not in (size, _ABILENE * size):
        raise source.fatal(
            start.line,
            f"has {width:,} numbers, where a flat matrix of the topology's {len(nodes):,} nodes "
            f"has {size:,}, or {_ABILENE * size:,} with five for each pair",
        )
    first = sheet.rows.index(start) + (start.cells == [str(n) for n in range(width)])  # pandas's
    titles, body = sheet.rows[:first], sheet.rows[first:]
    captions.leave_out_titles(source, titles)
    above = sorted([*titles, *(row for row in sheet.comments if row.line < start.line)])
    unit = captions.demand_unit(source, start.line, "", above)
    columns, pairs = range(0, width, width // size), list(product(nodes, nodes))
    _note_reading(source, nodes, has_estimates=width > size)

    periods = [source.name_lines(row.line) for row in body]
    times.add_periods(source, periods)
    apart = [n for n, (one, other) in zip(columns, pairs, strict=True) if one != other]
    source.expect(demands=captions.count_rates(body, apart))
    numbers = Numbers(source, (row.cell(n) for row in body for n in columns), sheet.delimiter)
    for row, period in zip(body, periods, strict=True):
        if len(row.cells) != width:
            source.fault(row.line, "", f"has {len(row.cells):,} numbers, and not {width:,}")
            continue
        for column, ends in zip(columns, pairs, strict=True):
            name = f"column {column + 1}"
            cell = numbers.standard(row.line, name, row.cells[column])
            rate = source.demand_rate(row.line, name, cell, unit)
            source.add_demand(Demand(row.line, *ends, rate, period))


def _nodes_in_order(source: Source) -> list[str]:
    """A bare list of links gives its nodes no order, but for their numbers."""
    sites = source.topology or {}
    if all(key.isdecimal() and not site.listed for key, site in sites.items()):
        return sorted(sites, key=lambda key: key.zfill(20))
    return list(sites)


def _note_reading(source: Source, nodes: list[str], has_estimates: bool) -> None:
    sites = source.topology or {}
    order = some([sites[key].label for key in nodes], 12)
    source.note("assumed", f"each line is a matrix by rows, of the nodes in this order: {order}")
    if has_estimates:
        source.note("left out", "all but the first of each pair's five numbers")
        if not source.options.input_unit:
            source.note("warning", f"no unit is stated; the Abilene traffic needs {_ABILENE_UNIT}")
