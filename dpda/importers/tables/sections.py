"""Splitting a sheet into its tables, and telling what each of them lists."""

import re
from dataclasses import dataclass, field
from heapq import merge
from itertools import pairwise, takewhile
from typing import Literal

from dpda.importers import counts
from dpda.importers.attributes import find_axes
from dpda.importers.headings import (
    CAPACITY,
    COMMITTED,
    LOADS,
    WEIGHT,
    find,
    heading,
    is_quantity,
    looks_numeric,
    stated_unit,
)
from dpda.importers.source import SHEET_ROWS, Source
from dpda.importers.tables.columns import NODE_WORDS, find_ends
from dpda.importers.tables.sheet import Row, Sheet
from dpda.scenario.faults import quote

TITLE_ROWS = 50
Kind = Literal["links", "demands", "nodes", "other"]

_SUBJECTS: dict[Kind, str] = {
    "demands": r"demand|flow|traffic(?:matrix|demand)?",
    "links": r"link|edge|arc|interface|circuit|trunk",
    "nodes": r"node|router|site|vertex|vertice|switche|(?:node)?(?:position|coordinate)",
    "other": r"(?:rsvp)?lsp|path|route|tunnel|srlg",
}
_LINKS_ONLY = ("capacity", "cap", "speed", "linkspeedraw", *COMMITTED)


@dataclass
class Table:
    delimiter: str
    titles: list[Row] = field(default_factory=list)
    """The lines above it, comments included."""
    header: Row | None = None
    body: list[Row] = field(default_factory=list)
    has_known_ends: bool = False
    kind: Kind | None = None

    @property
    def width(self) -> int:
        return max(len(self.header.cells), 3 * (not self.has_known_ends)) if self.header else 3


def describes_network(source: Source, sheet: Sheet) -> bool:
    """Whether a workbook's sheet shows links or nodes, by its name or by a header."""
    name, *rows = sheet.rows[:TITLE_ROWS]
    if subject := _subject(name):
        return subject in ("links", "nodes")
    words = ([heading(cell).word for cell in row.cells] for row in rows)
    return any(find_ends(source, row) for row in rows) or any(map(find_axes, words))


def topology_tables(source: Source, *sheets: Sheet) -> list[Table]:
    """None at all, if the sheets' shape is not understood."""
    tables = [table for sheet in sheets for table in _split(source, sheet)]
    for table in tables:
        table.kind = table.kind or _by_headings(table) or _by_title(table)
    undecided = [table for table in tables if table.kind is None]
    if not any(table.kind == "links" for table in tables):
        # A lone list is the network, whatever else it says of each link.
        for table in undecided[:1] or [table for table in tables if len(tables) == 1]:
            table.kind = "links" if table.kind != "nodes" else table.kind
    _settle(source, tables)
    for table in tables:
        if table.kind == "links" and table.width == 3:
            _refuse_positions(source, table)
    return tables


def demand_tables(source: Source, sheet: Sheet, alone: bool = True) -> list[Table]:
    """Unless the sheet is `alone`, a table needs a heading or a title to count as demands."""
    tables = _split(source, sheet)
    for table in tables:
        if len(tables) > 1 or not alone:
            table.kind = table.kind or _by_headings(table) or _by_title(table)
        table.kind = table.kind or ("demands" if alone or table.has_known_ends else "other")
    return tables


def _split(source: Source, sheet: Sheet) -> list[Table]:
    table = Table(sheet.delimiter)
    tables, above, last_line = [table], list[Row](), 0
    comments = {row.line for row in sheet.comments}
    for row in merge(sheet.rows, sheet.comments) if comments else sheet.rows:
        if row.line in comments or len(row.cells) - row.cells.count("") < 2:
            above.append(row)
            continue
        apart, last_line = row.line > last_line + 1 or last_line == 0, row.line
        opening = len(tables) == 1 and len(table.body) < TITLE_ROWS
        if not (opening or apart) and (looks_numeric(row.cells[-1]) or row.has_numbers):
            table.body.append(row)  # by far the commonest case
            continue
        titles, above = above, []
        if started := _start(source, table, titles, row, comments, opening, apart):
            tables.append(table := started)
            if table.header is row:
                continue
        elif table.header or table.body:
            table.body += [title for title in titles if title.line not in comments]
        else:
            table.titles += titles
        table.body.append(row)
    table.body += [row for row in above if row.line not in comments]
    return _tidied(source, tables)


def _start(
    source: Source,
    current: Table,
    titles: list[Row],
    row: Row,
    comments: set[int],
    opening: bool,
    apart: bool,
) -> Table | None:
    """The table that starts at this row, if one does."""
    is_entry = len(row.cells) == 3 and row.cells[2].replace(".", "").isdecimal()
    repeats = current.header is not None and row.cells == current.header.cells
    words = opening or apart or repeats or find([*_LINKS_ONLY, *LOADS], row.cells)
    may_head = not is_entry and words and (opening or repeats or not row.has_numbers)
    if may_head and (table := _headed(source, current.delimiter, titles, row, apart)):
        return table
    if titles and titles[-1].line in comments:
        line, cells = titles[-1]
        header = Row(line, cells[0].split() if len(cells) == 1 else cells)
        # Prose may well hold "from" and "to", but then rarely a word for each column.
        fits = len(header.cells) in (len(row.cells), len(row.text.split()))
        if fits and (table := _headed(source, current.delimiter, titles[:-1], header, True)):
            return table
    if kind := next(filter(None, map(_subject, reversed(titles))), None):
        return Table(current.delimiter, titles, kind=kind)
    return None


def _headed(
    source: Source, delimiter: str, titles: list[Row], row: Row, apart: bool
) -> Table | None:
    if find_ends(source, row):
        return Table(delimiter, titles, row, has_known_ends=True)
    words = [heading(cell).word for cell in row.cells if cell]
    if not row.has_numbers and (find_axes(words) or (apart and words[0] in NODE_WORDS)):
        is_corner = source.topology is not None and not find_axes(words)  # as in a matrix
        return None if is_corner else Table(delimiter, titles, row, kind="nodes")
    return None


def _tidied(source: Source, found: list[Table]) -> list[Table]:
    """Only tables that have rows and a shape. What stands above one counts as its titles."""
    tables: list[Table] = []
    spare: list[Row] = []
    for index, table in enumerate(found):
        is_last = index == len(found) - 1
        under_name = table.titles and not table.titles[0].line % SHEET_ROWS  # that of its sheet
        opens = (index == 0 or under_name) and not table.header and not is_last
        if not table.body or (opens and _is_preamble(table, found[index + 1 :])):
            spare += [*table.titles, *filter(None, [table.header]), *table.body]
            continue
        table.titles, spare = spare + table.titles, []
        if table.header:
            _split_at_spaces(table)
        elif table.kind in (None, "links", "demands") and not _has_three_columns(source, table):
            if is_last and not tables:
                return []
            if table.kind:
                cause = f"expected headings such as `from,to,rate` over these {table.kind}"
                raise source.fatal(table.body[0].line, cause)
            table.kind = "other"
        tables.append(table)
    return tables


def _is_preamble(first: Table, others: list[Table]) -> bool:
    """Whether the rows above the first header or title are something other than the links."""
    has_entries = any(len(row.cells) == 3 and is_quantity(row.cells[2]) for row in first.body)
    kinds = {table.kind or _by_headings(table) or _by_title(table) for table in others}
    return not has_entries or not kinds.isdisjoint([None, "links"])


def _split_at_spaces(table: Table) -> None:
    """In files typed by hand, spaces may stand for some of the tabs."""
    if table.delimiter != "\t" or any(len(row.cells) >= table.width for row in table.body):
        return
    rows = [Row(row.line, row.text.split()) for row in table.body]
    if all(len(row.cells) == table.width and is_quantity(row.cells[-1]) for row in rows):
        table.body = rows


def _has_three_columns(source: Source, table: Table) -> bool:
    """Three columns that end in a number are two nodes and a value. Takes the header off."""
    body = table.body
    if max(len(row.cells) for row in body) != 3 or not any(looks_numeric(r.cell(2)) for r in body):
        return False
    if find([*CAPACITY, *WEIGHT, "time"], body[0].cells[:2]) and not body[0].has_numbers:
        return False  # these head no nodes
    while len(body[0].cells) < 3 and not looks_numeric(body[1].cell(2)):
        table.titles.append(body.pop(0))
    if len(body[0].cells) == 2 and body[0].cells[1] == str(len(body) - 1):
        table.titles.append(body.pop(0))  # the counts of nodes and links
    elif len(body[0].cells) == 2 and all(map(str.isdecimal, body[0].cells)):
        cause = f"{quote(body[0].text)} looks like two counts, but they do not fit what follows"
        hint = "put headings such as `from,to,capacity` over the links"
        raise source.fatal(body[0].line, f"{cause}; {hint}")
    elif not looks_numeric(body[0].cell(2)) and (body[0].cell(2) or table.delimiter == " "):
        table.header = body.pop(0)
    return True


def _refuse_positions(source: Source, table: Table) -> None:
    """Without headings, rows of `id x y` above or below the links would pass for links."""
    body, nodes = table.body, set[str]()
    for row in takewhile(lambda row: row.cells[0] not in nodes, body):
        nodes.add(row.cells[0])
    gaps = [n for n, (above, row) in enumerate(pairwise(body), 1) if row.line > above.line + 1]
    splits = [] if table.header else [(body[: len(nodes)], body[len(nodes) :])]
    splits += [(body[gap:], body[:gap]) for gap in gaps[-1:]]
    for block, rest in splits:
        if _are_positions(block, rest):
            cause = (
                f"the rows down to {source.name_lines(block[-1].line)} look like positions of nodes"
            )
            hint = "put `id,x,y` over positions and `from,to,capacity` over links"
            raise source.fatal(block[0].line, f"{cause}; {hint}")


def _are_positions(block: list[Row], rest: list[Row]) -> bool:
    """They name once each node that the links name, and go on with numbers that vary."""
    nodes = {row.cells[0] for row in block}
    if not 2 < len(nodes) == len(block) or not all(looks_numeric(row.cell(1)) for row in block):
        return False
    linked = {end for row in rest for end in row.cells[:2]}
    strays = sum(row.cells[1] not in nodes for row in block)
    heights = len({row.cell(2) for row in block})
    return linked <= nodes and 2 * min(strays, len(linked), heights) > len(block)


def _subject(title: Row) -> Kind | None:
    """What a title lists, if it says just that: `LINKS`, `# demands`, `[Nodes]`."""
    word = re.sub(r"\d+|table|list|section", "", heading(title.text).word)
    return next((k for k, words in _SUBJECTS.items() if re.fullmatch(f"(?:{words})s?", word)), None)


def _by_headings(table: Table) -> Kind | None:
    cells = table.header.cells if table.header else []
    if find(_LINKS_ONLY, cells):
        return "links"
    counted = not find(CAPACITY, cells) and any(map(counts.unit_in, cells))
    are_loads = find(LOADS, cells) or (counted and not any(map(stated_unit, cells)))
    return "demands" if are_loads and _by_title(table) != "links" else None


def _by_title(table: Table) -> Kind | None:
    """By the nearest title that mentions just one subject."""
    for title in reversed(table.titles):
        words = re.findall(r"[a-z]+", title.text.lower())
        kinds = {_subject(Row(0, [word])) for word in words} - {None, "nodes"}
        if len(kinds) == 1:
            return kinds.pop()
    return None


def _settle(source: Source, tables: list[Table]) -> None:
    """A table of unknown kind goes on from the one before, if its header is the same."""
    for before, table in zip([None, *tables], tables, strict=False):
        if table.kind:
            continue
        if before and before.header and table.header and before.header.cells == table.header.cells:
            table.kind = before.kind
        elif any(row.has_numbers for row in table.body):
            cause = "cannot tell whether this table lists links or demands"
            hint = "head its rates `capacity` or `demand`, or put `LINKS` or `DEMANDS` above it"
            raise source.fatal((table.header or table.body[0]).line, f"{cause}; {hint}")
        else:
            table.kind = "other"
