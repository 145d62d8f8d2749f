"""What the columns of a list mean."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from dpda.importers import counts
from dpda.importers.headings import (
    CAPACITY,
    DEMAND,
    LOADS,
    WEIGHT,
    find,
    heading,
    looks_numeric,
    named,
    stated_unit,
    weights,
)
from dpda.importers.source import Source
from dpda.importers.tables.sheet import Row
from dpda.scenario.faults import quote

_SIDES = [
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("source", "sink"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("origin", "destination"),
    ("ingress", "egress"),
    ("tail", "head"),
    ("start", "end"),
    ("local", "remote"),
    ("a", "z"),
    ("a", "b"),
    ("1", "2"),
    ("u", "v"),
    ("x", "y"),
    ("i", "j"),
    ("o", "d"),
    ("s", "t"),
    ("s", "d"),
]
NODE_WORDS = ("id", "nodeid", "node", "name", "nodename", "site", "device", "router", "label")
_NOUNS = ["", *NODE_WORDS[:3], *NODE_WORDS[5:8], "switch", "city", "pop", "end", "endpoint"]
_NOUNS += ["name", "nodename", "host", "side", "location"]
_ENDS = [
    *(
        (form.format(first, noun), form.format(second, noun))
        for first, second in _SIDES
        for noun in _NOUNS
        for form in ("{0}{1}", "{1}{0}")
    ),
    ("node", "remotenode"),
    ("nodeobjectname", "remotenodeobjectname"),
]
_FIRST_ENDS = frozenset(first for first, _ in _ENDS)
_DUPLICATE = "duplicate column; rename or remove one"
_NO_RATES = ("delay", "latency", "rtt", "distance", "dist", "length", "km", "price", "cost", "loss")


class Columns(NamedTuple):
    names: list[str]
    """As messages call them."""
    first: int
    second: int
    rate: int | None
    weight: int | None = None
    mode: int | None = None
    unit: int | None = None

    def others(self) -> list[int]:
        return [column for column in range(len(self.names)) if column not in self[1:]]


def find_ends(source: Source, row: Row) -> tuple[str, str] | None:
    """The words that head a link's or a demand's two ends, if the row is a header that has them."""
    chosen = [(heading(one).word, heading(other).word) for one, other, *_ in source.options.columns]
    words = {heading(cell).word for cell in row.cells}
    if ends := next((ends for ends in chosen if words.issuperset(ends)), None):
        return ends
    if words.isdisjoint(_FIRST_ENDS):
        return None
    for ends in _ENDS:
        # Nodes may well be called a and b, or 1 and 2.
        if words.issuperset(ends) and (len(ends[0]) > 1 or _says_more(source, row, ends)):
            return ends
    return None


def _says_more(source: Source, row: Row, ends: tuple[str, str]) -> bool:
    others = [cell for cell in row.cells if heading(cell).word not in ends]
    if any(map(looks_numeric, others)) or (ends == ("x", "y") and find(NODE_WORDS, others)):
        return False
    options = source.options
    chosen = [
        heading(name).word
        for name in (options.capacity_attribute, options.weight_attribute)
        if name
    ]
    return bool(
        find([*CAPACITY, *DEMAND, *WEIGHT, *chosen], others) or any(map(stated_unit, others))
    )


def link_columns(source: Source, header: Row | None, width: int) -> Columns:
    """With no known headings the columns are taken in order, and `header` may be None."""
    options, names = source.options, _names(header, width)
    ends = _end_columns(source, header)
    free = {name: column for column, name in enumerate(names) if column not in (ends or (0, 1))}
    weight = None
    if options.weight_attribute:
        weight = _only(source, header, free, _chosen(options.weight_attribute, free))
    if options.capacity_attribute:
        rate = _only(source, header, free, _chosen(options.capacity_attribute, free))
    else:
        free = {name: column for name, column in free.items() if column != weight}
        rate = _rate_column(source, header, free, CAPACITY, "--capacity-attribute")
    free = {name: column for name, column in free.items() if column != rate}
    if not options.weight_attribute:
        weight = _only(source, header, free, weights(None, free))
    if ends is None and rate is None and weight is None and not find(_NO_RATES, free):
        rate = 2
        hint = "if the third is a weight, give --weight-attribute 3"
        third = f"capacity, headed {quote(names[2])}" if header else "capacity"
        source.note("assumed", f"the three columns are from, to and {third} ({hint})")
    mode = _only(source, header, free, find(["mode"], free))
    unit = _unit_column(free, names, rate)
    return Columns(names, *(ends or (0, 1)), rate, weight, mode, unit)


def demand_columns(source: Source, header: Row | None, width: int) -> Columns:
    names, ends = _names(header, width), _end_columns(source, header)
    if ends is None:
        source.note("assumed", "the three columns are from, to and rate")
        return Columns(names, 0, 1, 2)
    free = {name: column for column, name in enumerate(names) if column not in ends}
    rate = _rate_column(source, header, free, DEMAND, "--columns")
    return Columns(names, *ends, rate, unit=_unit_column(free, names, rate))


def _names(header: Row | None, width: int) -> list[str]:
    return [(header and header.cell(n)) or f"column {n + 1}" for n in range(width)]


def _chosen(name: str, free: Collection[str]) -> list[str]:
    """A column with no heading goes by its number."""
    return named(name, free) or named(f"column {name}", free)


def _end_columns(source: Source, header: Row | None) -> tuple[int, int] | None:
    if header is None or not (ends := find_ends(source, header)):
        return None
    words = [heading(cell).word for cell in header.cells]
    for word in ends:
        if words.count(word) > 1:
            source.fault(header.line, header.cells[words.index(word)], _DUPLICATE)
    return words.index(ends[0]), words.index(ends[1])


def _rate_column(
    source: Source, header: Row | None, free: Mapping[str, int], words: Sequence[str], option: str
) -> int | None:
    """A column with a known heading or, failing that, with a rate's unit in its heading."""
    chosen = [heading(names[2]).word for names in source.options.columns if len(names) > 2]
    with_unit = [name for name in free if not looks_numeric(name) and stated_unit(name)]
    if words is CAPACITY:  # what a link carries is not what it could
        with_unit = [name for name in with_unit if not find(LOADS, [name])]
    candidates = find([*chosen, *words], free) or with_unit
    if words is DEMAND and not candidates:
        candidates = [name for name in free if counts.unit_in(name)]
    if len(candidates) > 1:
        source.note("assumed", f"the rates are in column {quote(candidates[0])} (see {option})")
    return _only(source, header, free, candidates)


def _unit_column(free: Mapping[str, int], names: Sequence[str], rate: int | None) -> int | None:
    if rate is None:
        return None
    found = find([f"{heading(names[rate]).word}unit", "unit"], free)
    return free[found[0]] if found else None


def _only(
    source: Source, header: Row | None, free: Mapping[str, int], candidates: Sequence[str]
) -> int | None:
    """The likeliest candidate's column."""
    if not candidates:
        return None
    if header and header.cells.count(candidates[0]) > 1:
        source.fault(header.line, candidates[0], _DUPLICATE)
    return free[candidates[0]]
