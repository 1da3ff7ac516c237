"""Rows in aligned columns. To fit, cells fold between words; a figure is never parted."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import zip_longest

from rich.cells import cell_len

_GAP = "  "
# Not within "1.5 ± 0.2 ppm" or "1 h 10 min 2 s".
_BREAK = re.compile(
    r"(?<![\d±])(?<!\d h)(?<!\d min) (?!± )|(?<=\d) (?=[a-z]{4})|(?<=[hn]) (?=[a-z])"
)
_SAMPLE = 100  # rows by which to choose the column that gives way

Row = Sequence[str]


def lay_out(rows: Sequence[Row], width: int | None) -> list[list[str]]:
    """The lines of each row. The first row is the headings; empty columns are left out."""
    kept = [i for i in range(len(rows[0])) if any(row[i] for row in rows[1:])]
    rows = [[row[i] for i in kept] for row in rows]
    columns = list(zip(*rows, strict=True))
    widths = [max(map(cell_len, column)) for column in columns]
    if width is not None and _total(widths) > width:
        least = [max(cell_len(w) for cell in set(c) for w in _BREAK.split(cell)) for c in columns]
        if _total(least) > width and len(widths) > 1:
            return _spilled(rows, widths.index(max(widths[1:]), 1), width)
        while _total(widths) > width and widths != least:
            options = (
                [*widths[:i], widths[i] - 1, *widths[i + 1 :]]
                for i in sorted(range(len(widths)), key=lambda i: least[i] - widths[i])
                if widths[i] > least[i]
            )
            widths = min(options, key=lambda each: _height(rows[:_SAMPLE], each))
    return [_lines(row, widths) for row in rows]


def _total(widths: Sequence[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _height(rows: Sequence[Row], widths: Sequence[int]) -> int:
    return sum(max(len(_folded(*each)) for each in zip(row, widths, strict=True)) for row in rows)


def _lines(row: Row, widths: Sequence[int]) -> list[str]:
    cells = (_folded(*each) for each in zip(row, widths, strict=True))
    return [
        _GAP.join(
            text + " " * (width - cell_len(text)) for text, width in zip(line, widths, strict=True)
        ).rstrip()
        for line in zip_longest(*cells, fillvalue="")
    ]


@cache
def _folded(cell: str, width: int) -> list[str]:
    if cell_len(cell) <= width:
        return [cell]
    first, *pieces = _BREAK.split(cell)
    lines = [first]
    for piece in pieces:
        if cell_len(longer := f"{lines[-1]} {piece}") <= width:
            lines[-1] = longer
        else:
            lines.append(piece)
    return lines


def _spilled(rows: Sequence[Row], column: int, width: int) -> list[list[str]]:
    """Where even folded columns have no room, one of them goes under its row."""
    rest = lay_out([[*row[:column], *row[column + 1 :]] for row in rows], width)
    indent = 2 * _GAP
    return [
        lines + [indent + line for line in _folded(row[column], width - len(indent)) if line]
        for lines, row in zip(rest, rows, strict=True)
    ]
