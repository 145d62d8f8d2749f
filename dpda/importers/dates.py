"""The order of dates, whether the year, the month or the day comes first."""

import re
from collections.abc import Sequence
from datetime import date, datetime

from dpda.errors import InputError
from dpda.importers.options import DateOrder
from dpda.scenario.faults import quote

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAMED = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_FORMS = [
    re.compile(rf"(?<![\d:]){form}(?![\d:])", re.IGNORECASE)
    for form in (
        r"(?P<year>\d{4})([-/.])(?P<month>\d\d?)\2(?P<day>\d\d?)",
        rf"(?P<first>\d\d?)([-/.])(?P<second>\d\d?)\2{_YEAR}",
        rf"(?P<day>\d\d?)\.?[-/ ]?{_NAMED}[-/, ]*{_YEAR}",
        rf"{_NAMED}[-/ ](?P<day>\d\d?)[-/, ]+{_YEAR}",
    )
]
_CLOCK = re.compile(r"(\d+)(?:[:.h](\d\d))?(?::(\d\d))?(?: ?([ap])\.?m\b)?", re.IGNORECASE)

_Moment = tuple[date, int]


class UnclearDate(InputError):
    def __init__(self, text: str, cause: str) -> None:
        super().__init__(f"{quote(text)} {cause}")
        self.text = text


def in_order(texts: Sequence[str], order: DateOrder | None) -> list[str]:
    """Earliest first if each holds a date, and otherwise as they come.

    A date such as 31/01/2026 settles how all are read. No guess is made that changes the order.
    """
    try:
        return sorted(texts, key=lambda text: datetime.fromisoformat(text).timestamp())
    except (ValueError, OverflowError):
        found = {text: date for text in texts if (date := _find(text))}
    if len(found) < max(len(texts), 2):
        return list(texts)
    readings, unfit = [], []
    for tried in [order] if order else ["day-first", "month-first"]:
        moments = {text: when for text in texts if (when := _moment(found[text], tried))}
        if len(moments) == len(texts):
            readings.append(sorted(texts, key=moments.__getitem__))
        else:
            unfit.append(next(text for text in texts if text not in moments))
    if not readings:
        how = f"under --dates {order}" if order else "that fits the others"
        raise UnclearDate(max(unfit, key=texts.index), f"is no date {how}")
    for one, other in zip(readings[0], readings[-1], strict=True):
        if one != other:
            hint = "give --dates day-first or --dates month-first"
            raise UnclearDate(one, f"can be read both ways, which changes the order; {hint}")
    return readings[0]


def _find(text: str) -> re.Match[str] | None:
    return next(filter(None, (form.search(text[:200]) for form in _FORMS)), None)


def _moment(found: re.Match[str], order: str) -> _Moment | None:
    parts = found.groupdict()
    if "first" in parts:
        names = ("day", "month") if order == "day-first" else ("month", "day")
        parts |= zip(names, found.group("first", "second"), strict=True)
    month, year = parts["month"].casefold(), int(parts["year"])
    if year < 100:
        year += 2000 if year < 70 else 1900
    try:
        number = int(month) if month.isdecimal() else _MONTHS.index(month) + 1
        day = date(year, number, int(parts["day"]))
    except ValueError:
        return None
    return day, _seconds(f"{found.string[found.end() :]} {found.string[: found.start()]}")


def _seconds(text: str) -> int:
    """Since midnight. A bare number, such as a slot's, sorts as an hour does."""
    if not (clock := _CLOCK.search(text)):
        return 0
    hour, minute, second = (int(part or 0) for part in clock.groups()[:3])
    if clock[4]:
        hour = hour % 12 + 12 * (clock[4].lower() == "p")
    return 3600 * hour + 60 * minute + second
