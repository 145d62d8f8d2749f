"""Numbers with either decimal mark, and with separators between thousands."""

import re
from collections.abc import Iterable
from functools import cached_property

from dpda.importers.source import Source
from dpda.scenario.faults import quote

_NUMBER = re.compile(r"([-+]?[\d.,][\d.,'’ ]*)(.*)", re.ASCII)
_PLAIN = re.compile(r"\d*\.(?!\d{3}$)\d+")  # a point that cannot stand between thousands
_FORMS = {
    "point": re.compile(r"[-+]?(?:\d*|[1-9]\d{0,2}(?:[,'’ ]\d{3})+)(?:\.\d*)?"),
    "comma": re.compile(r"[-+]?(?:\d*|[1-9]\d{0,2}(?:[.'’ ]\d{3})+)(?:,\d*)?"),
}


class Exact(str):
    """A number that its file holds as one, so that no decimal mark is in doubt."""


class Numbers:
    """Puts a table's numbers in standard form. Cells like `2,5` settle what `1,250` means."""

    def __init__(self, source: Source, cells: Iterable[str], delimiter: str) -> None:
        self._source = source
        self._cells = cells
        # Semicolons are what spreadsheets write where the comma is the decimal mark.
        self._point_is_usual = delimiter != ";"

    @cached_property
    def _mark(self) -> str | None:
        """The user's decimal mark, or the one that the cells agree on."""
        typed = {cell for cell in self._cells if not isinstance(cell, Exact)}
        seen = {marks[0] for marks in map(_marks, typed) if len(marks) == 1}
        return self._source.options.decimal or (seen.pop() if len(seen) == 1 else None)

    def standard(self, line: int, name: str, cell: str) -> str:
        """The cell with a decimal point and no separators. What is no number is left as it is."""
        if cell.isdecimal() or isinstance(cell, Exact):
            return cell
        if self._source.options.decimal != "comma" and _PLAIN.fullmatch(cell):
            return cell
        marks, parts = _marks(cell), _NUMBER.fullmatch(cell)
        if not parts or not marks:
            return cell
        if self._mark and self._mark in marks:
            return _standard(parts[1], self._mark) + parts[2]
        if self._source.options.decimal:
            cause = f"{quote(cell)} does not fit --decimal {self._mark}"
        elif len(marks) == 1:
            return _standard(parts[1], marks[0]) + parts[2]
        elif "," not in parts[1] and ("." not in parts[1] or self._point_is_usual):
            return _standard(parts[1], "point") + parts[2]
        else:
            point, comma = (_standard(parts[1], mark) for mark in _FORMS)
            cause = (
                f"{quote(cell)} is ambiguous: "
                f"{point} with --decimal point, or {comma} with --decimal comma"
            )
        self._source.fault(line, name, cause)
        return "1"


def _marks(cell: str) -> list[str]:
    """The decimal marks under which the cell is a well-formed number."""
    parts = _NUMBER.fullmatch(cell)
    return [mark for mark, form in _FORMS.items() if parts and form.fullmatch(parts[1].rstrip())]


def _standard(digits: str, mark: str) -> str:
    return re.sub(r"[,'’ ]" if mark == "point" else r"[.'’ ]", "", digits).replace(",", ".")
