"""The times at which a table's demands hold, and their order."""

import re
from collections.abc import Hashable, Iterable, Sequence
from itertools import groupby

from dpda.importers import dates
from dpda.importers.headings import heading
from dpda.importers.source import Source
from dpda.importers.tables.sheet import Row

_UNITS = "year|month|week|day|hour|minute|period|slot|step|interval|epoch|snapshot|matrix|tm|t"
_HEADING = re.compile(rf"(?:date|time|(?:time)?(?:stamp|{_UNITS})|datetime|ts)(?:id|index|utc|s)?")
_CLOCK_OR_DATE = re.compile(
    r"(?<![\w:.])\d\d?:\d\d(?::\d\d)?(?![\d:])|\d{4}[-/]\d\d?[-/]\d|(?<![\d.])\d\d?[-/.]\d\d?[-/.]\d{4}"
    r"|(?<![\w/])\d\d?/\d\d?/\d\d(?![\w/])"
)
_HINT = re.compile(r"(?<![a-z])(?:time|date|slot|epoch|tick|period|interval)", re.IGNORECASE)
_NUMBERED = re.compile(rf"(?:time|(?:time)?(?:{_UNITS})|h)\d+")


def mentions_time(text: str) -> bool:
    """As `08:15`, `2026-03-02` and `Slot 3` do."""
    return bool(_CLOCK_OR_DATE.search(text[:200]) or _NUMBERED.fullmatch(heading(text).word))


def is_time_heading(text: str) -> bool:
    return bool(_HEADING.fullmatch(heading(text).word))


def headed_by_times(names: Sequence[str], columns: Iterable[int]) -> list[int]:
    found = [column for column in columns if mentions_time(names[column])]
    return found if len(found) > 1 else []


def time_columns(
    names: Sequence[str], columns: Iterable[int], rows: Sequence[Row], keys: Sequence[Hashable]
) -> list[int]:
    """Those of `columns` that say when a row holds. `keys` tell what each row is about.

    Under another heading a time may be anything, such as when the row was added. It counts only
    if it is needed to tell rows apart.
    """
    varying = [n for n in columns if any(row.cell(n) != rows[0].cell(n) for row in rows)]
    if headed := [column for column in varying if is_time_heading(names[column])]:
        return headed
    likely = [n for n in varying if mentions_time(rows[0].cell(n)) or _HINT.search(names[n])]
    return likely[:1] if len(set(keys)) < len(keys) else []


def of(row: Row, columns: Sequence[int]) -> str:
    return " ".join(filter(None, map(row.cell, columns)))


def add_periods(source: Source, times: Iterable[str]) -> None:
    """`times` has one for each row or column, in the file's order."""
    runs = [time for time, _ in groupby(times) if time]
    periods = list(dict.fromkeys(runs))
    if not periods:
        return
    if all(map(_is_number, periods)):
        periods.sort(key=float)
    elif len(runs) > len(periods) and all(map(_sorts_as_text, periods)):
        periods.sort(key=natural)  # rows that are grouped by time keep their order, past midnight
    source.periods.pop("", None)
    source.periods |= dict.fromkeys(periods)


def sort_dates(source: Source) -> None:
    """Once all the periods are known, since one date may settle how the others are read."""
    try:
        source.periods = dict.fromkeys(dates.in_order(list(source.periods), source.options.dates))
    except dates.UnclearDate as error:
        places = (demand.where for demand in source.demands if demand.period == error.text)
        source.fault(next(places, 1), "", str(error))


def natural(text: str) -> list[str]:
    """A key that sorts `tm2` before `tm10`."""
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", text)]


def _sorts_as_text(time: str) -> bool:
    """`02/03/2026` does not, and is left to `sort_dates`."""
    return mentions_time(time) and not re.match(r"\d\d?[-/.]|.*[ap]m$", time, re.IGNORECASE)


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"-?\d+(?:\.\d+)?", text))
