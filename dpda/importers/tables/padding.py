"""Columns that are lined up by eye, with any mixture of tabs and spaces.

Two tabs may also stand round an empty cell. So they count as padding only where the cells do not
stand under their headings otherwise, and every row is then complete.
"""

import re
from itertools import groupby

from dpda.importers.headings import is_quantity

_GAP = re.compile(r"\s*\t\s*|  +")  # a single space may be part of a name
_WORD = re.compile(r'"[^"]*"|\S+')


def unpadded(text: str, delimiter: str) -> str:
    """The text with one `delimiter`, a tab or a space, between cells that were padded."""
    if delimiter == " " and "  " not in text and "\t" not in text:
        return text
    lines = text.split("\n")
    entries = [n for n, line in enumerate(lines) if not line.lstrip().startswith("#")]
    runs = groupby(entries, lambda n: len(lines[n].split(None, 1)) > 1)
    blocks = [list(block) for has_cells, block in runs if has_cells]

    def mend(block: list[int]) -> bool:
        rows = _cells([lines[n] for n in block], delimiter)
        for n, cells in zip(reversed(block), reversed(rows), strict=False):
            lines[n] = delimiter.join(map(_quoted, cells))
        return bool(rows)

    # Empty lines and titles may part several tables, or only the rows of one.
    if not mend([n for block in blocks for n in block]) and len(blocks) > 1:
        for block in blocks:
            mend(block)
    return "\n".join(lines)


def _cells(lines: list[str], delimiter: str) -> list[list[str]]:
    """Of the lines from the header down, or of none if they are not padded."""
    start = next((n for n, line in enumerate(lines) if len(_gapped(line)) > 2), len(lines))
    if start == len(lines):
        return []
    first = _gapped(lines[start])
    above = _WORD.findall(lines[start - 1]) if start else []
    if len(above) == len(first) and not _has_numbers(above) and _has_numbers(first):
        start -= 1  # a header with single spaces
    header, *body = lines = lines[start:]
    if _is_even(lines) if delimiter == " " else _stand_under(header, body):
        return []
    for split in (_gapped, _WORD.findall):
        headings = split(header)
        for corner in ([], [""]):  # a matrix has nothing over its labels
            width = len(corner + headings)
            rows = [cells if len(cells := _gapped(x)) == width else _WORD.findall(x) for x in body]
            if all(len(cells) == width for cells in rows) and (not corner or header[0].isspace()):
                return [corner + headings, *rows]
    return []


def _is_even(lines: list[str]) -> bool:
    return len({len(_WORD.findall(line)) for line in lines}) == 1


def _stand_under(header: str, body: list[str]) -> bool:
    """Whether single tabs alone put each cell under a heading."""
    tabs = header.count("\t")
    if len(_gapped(header)) > tabs + 1 or not tabs:
        return False
    headed = _filled(header)
    skipped = set(range(min(headed), max(headed))) - headed
    # A header may pass over a column that is empty throughout, but an entry would not.
    if skipped and (_has_numbers(_gapped(header)) or any(skipped & _filled(x) for x in body)):
        return False
    if all(line.count("\t") == tabs for line in body):
        return True
    headed.add(0)
    return all(len(_gapped(x)) == len(_filled(x)) > 1 and _filled(x) <= headed for x in body)


def _filled(line: str) -> set[int]:
    return {column for column, cell in enumerate(line.split("\t")) if cell.strip()}


def _gapped(line: str) -> list[str]:
    return _GAP.split(line.strip())


def _has_numbers(cells: list[str]) -> bool:
    return any(map(is_quantity, cells))


def _quoted(cell: str) -> str:
    return cell if cell.startswith('"') else '"' + cell.replace('"', '""') + '"'
