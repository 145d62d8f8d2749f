"""Tables with a row for each link, node or demand."""

from collections.abc import Iterable, Iterator, Sequence

from dpda.importers.attributes import Graph
from dpda.importers.headings import find, heading, is_blank
from dpda.importers.source import Demand, Edge, Source
from dpda.importers.states import state_headings, state_of
from dpda.importers.tables import captions, times
from dpda.importers.tables.columns import NODE_WORDS, Columns, demand_columns, link_columns
from dpda.importers.tables.numbers import Numbers
from dpda.importers.tables.sections import Table
from dpda.importers.tables.sheet import Row
from dpda.scenario.faults import Fault, quote
from dpda.scenario.parts import Mode

_MODES: dict[str, Mode] = {"duplex": "duplex", "shared": "shared", "oneway": "oneway"}


class _List:
    """A table's entries, and the numbers in them."""

    def __init__(
        self, source: Source, table: Table, columns: Columns, rates: Sequence[int]
    ) -> None:
        self._source, self._columns, self._width = source, columns, table.width
        self._may_shift = table.delimiter == " " and table.header is not None
        of_demands = table.kind == "demands"
        self._read_rate = source.demand_rate if of_demands else source.rate
        unit_of = captions.demand_unit if of_demands else captions.column_unit
        captions.leave_out_titles(source, table.titles)
        line, ends = (table.header or table.body[0]).line, (columns.first, columns.second)
        below = captions.units_below(source, table.body[0], ends, rates)
        self.body = table.body if below is None else table.body[1:]
        self._units = {
            column: (below and below[column])
            or unit_of(source, line, columns.names[column], table.titles)
            for column in rates
        }
        numeric = [*rates, columns.weight]
        cells = (row.cell(column) for row in self.body for column in numeric)
        self._numbers = Numbers(source, cells, table.delimiter)

    def entries(self) -> Iterator[tuple[Row, str, str]]:
        """Each sound row, with its two ends."""
        source, columns = self._source, self._columns
        for row in self.body:
            first, second = row.cell(columns.first), row.cell(columns.second)
            if first and second:
                if self._may_shift and len(row.cells) < self._width:
                    detail = "with too few cells, which are taken from the left"
                    source.notes.tally("warning", "row", detail, source.name_lines(row.line))
                if captions.fits(source, row, self._width):
                    yield row, first, second
            elif captions.is_totals(row):
                source.notes.tally("left out", "row", "of totals")
            else:
                missing = columns.second if first else columns.first
                source.fault(row.line, columns.names[missing], "the node is missing")

    def rate(self, row: Row, column: int | None) -> float | None:
        if column is None or is_blank(cell := row.cell(column)):
            return None
        name, unit = (
            self._columns.names[column],
            row.cell(self._columns.unit) or self._units[column],
        )
        return self._read_rate(row.line, name, self._numbers.standard(row.line, name, cell), unit)

    def weight(self, row: Row) -> float | None:
        column = self._columns.weight
        if column is None or is_blank(cell := row.cell(column)):
            return None
        name = self._columns.names[column]
        return self._source.weight(row.line, name, self._numbers.standard(row.line, name, cell))

    def examples(self, columns: Iterable[int]) -> Iterator[tuple[str, str]]:
        """The name and the first value of each column that is not wholly empty."""
        for column in columns:
            value = next((cell for row in self.body if not is_blank(cell := row.cell(column))), "")
            if (name := self._columns.names[column]) != f"column {column + 1}" or value:
                yield name, value


def read_links(source: Source, table: Table) -> None:
    columns = link_columns(source, table.header, table.width)
    links = _List(source, table, columns, [] if columns.rate is None else [columns.rate])
    if columns.rate is None:
        hint = "see --capacity-attribute"
        source.note("warning", f"no column is headed `capacity` or the like ({hint})")
    else:
        source.fields.capacities[columns.names[columns.rate]] = None
    if columns.weight is not None:
        source.fields.weights[columns.names[columns.weight]] = None
    others = {columns.names[column]: column for column in columns.others()}
    states = {name: others.pop(name) for name in state_headings(others)}
    for name, value in links.examples(n for n in columns.others() if n not in states.values()):
        source.fields.skip_on_link("link column", name, value)
    _refuse_times(source, table, columns, links.body)
    labels = {site.label for site in source.sites.values()}
    for row, tail, head in links.entries():
        for end in (tail, head):
            if end not in labels:
                source.mention(row.line, end)
        capacity, mode = links.rate(row, columns.rate), _mode(source, row, columns)
        marks = {name: cell for name, n in states.items() if not is_blank(cell := row.cell(n))}
        state = state_of(source, marks, {name: row.cell(n) for name, n in others.items()})
        source.add_edge(Edge(row.line, tail, head, capacity, links.weight(row), mode, state))


def _refuse_times(source: Source, table: Table, columns: Columns, rows: Sequence[Row]) -> None:
    """A link that is listed again at each time would pass for parallel links."""
    for column in columns.others():
        if table.header and times.is_time_heading(name := columns.names[column]):
            links = [(row.cell(columns.first), row.cell(columns.second)) for row in rows]
            timed = set(zip(links, (row.cell(column) for row in rows), strict=True))
            if len(timed) >= 2 * len(set(links)):
                cause = "lists the same link at several times; keep the rows of one time"
                source.fault(table.header.line, name, f"{cause}, or remove this column")


def read_nodes(source: Source, table: Table) -> None:
    assert table.header
    captions.leave_out_titles(source, table.titles)
    graph, names = Graph(source), table.header.cells
    key = (find(NODE_WORDS, names) or names)[0]
    for row in table.body:
        if captions.fits(source, row, len(names)):
            node = dict(zip(names, row.cells, strict=False))
            graph.add_node(row.line, node.pop(key, ""), node)


def has_rates(source: Source, table: Table) -> bool:
    """Whether its headings show it to be a list of demands, and not a matrix of nodes so named."""
    if not (table.header and table.has_known_ends):
        return False
    if sum(cell in (source.topology or ()) for cell in table.header.cells) > 1:
        return False
    columns = demand_columns(source, table.header, table.width)
    return columns.rate is not None or bool(times.headed_by_times(columns.names, columns.others()))


def read_demands(source: Source, tables: Sequence[Table]) -> None:
    """Several tables hold at one time, unless their titles are times."""
    titles = [table.titles[-1].text if table.titles else "" for table in tables]
    are_times = len(tables) > 1 and all(map(times.mentions_time, titles))
    for table, title in zip(tables, titles, strict=True):
        _read_demand_list(source, table, title if are_times else "")
    if len(tables) > 1 and not are_times:
        source.note("assumed", f"the demands of all {len(tables):,} tables hold at the same time")


def _read_demand_list(source: Source, table: Table, period: str) -> None:
    columns = demand_columns(source, table.header, table.width)
    wide = times.headed_by_times(columns.names, columns.others()) if columns.rate is None else []
    rates = wide if columns.rate is None else [columns.rate]
    if not rates and len(spare := columns.others()) == 1:
        rates, columns = spare, columns._replace(rate=spare[0])
        source.note("assumed", f"the rates are in column {quote(columns.names[spare[0]])}")
    if not rates:
        cause = "no column of these demands is headed `demand` or the like; --columns names another"
        raise source.fatal((table.header or table.body[0]).line, cause)
    demands = _List(source, table, columns, rates)
    rows = [row for row in demands.body if row.cell(columns.first) and row.cell(columns.second)]
    keys = [(row.cell(columns.first), row.cell(columns.second)) for row in rows]
    others = [column for column in columns.others() if column not in wide]
    clock = [] if wide else times.time_columns(columns.names, others, rows, keys)
    for name, _ in demands.examples(column for column in others if column not in clock):
        source.fields.skip("demand column", name)
    if wide:
        times.add_periods(source, [columns.names[column] for column in wide])
    else:
        periods = (times.of(row, clock) for row in rows) if clock else [period]
        times.add_periods(source, periods)
    apart = [row for row, (one, other) in zip(rows, keys, strict=True) if one != other]
    source.expect(demands=captions.count_rates(apart, rates))
    for row, origin, destination in demands.entries():
        when = times.of(row, clock) if clock else period
        if clock and not when:
            source.fault(row.line, columns.names[clock[0]], "the time is missing")
        for column in rates:
            if (rate := demands.rate(row, column)) is not None:
                when = columns.names[column] if wide else when
                source.add_demand(Demand(row.line, origin, destination, rate, when))
            elif not wide:
                source.fault(row.line, columns.names[column], "the demand is missing")


def _mode(source: Source, row: Row, columns: Columns) -> Mode | None:
    if columns.mode is None or is_blank(cell := row.cell(columns.mode)):
        return None
    if (mode := _MODES.get(heading(cell).word)) is None:
        fault = Fault((columns.names[columns.mode],), f"cannot be {quote(cell)}", cell, _MODES)
        source.faults.append((row.line, fault))
    return mode
