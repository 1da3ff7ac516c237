"""Rows in aligned columns. To fit, cells fold between words; a figure is never parted."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import zip_longest

from rich.cells import cell_len

_GAP = "  "
_BREAK = re.compile(
    r"""(?<![\d±]) (?<!\d\ h) (?<!\d\ min) \ (?!±\ )  # not in "1.5 ± 0.2 ppm" or "1 h 10 min"
    | (?<=[\dhn]) \ (?=[a-z]{4})  # but before any word that is too long for a unit""",
    re.VERBOSE,
)
_SAMPLE = 100  # rows by which to choose the column that gives way

Row = Sequence[str]


def lay_out(rows: Sequence[Row], width: int | None) -> list[list[str]]:
    """The lines of each row. The first row is the headings; empty columns are left out."""
    columns = dict(enumerate(zip(*rows, strict=True)))
    widths = {i: max(map(cell_len, cells)) for i, cells in columns.items() if any(cells[1:])}
    if width is None or _total(widths.values()) <= width:
        return [_lines(row, widths) for row in rows]
    least = {i: max(cell_len(w) for c in set(columns[i]) for w in _BREAK.split(c)) for i in widths}
    below: list[int] = []  # where even folded columns have no room, the widest go under their row
    while _total(least.values()) > width and len(least) > 1:
        below.append(widest := max(list(widths)[1:], key=widths.__getitem__))
        del widths[widest], least[widest]
    while _total(widths.values()) > width and widths != least:
        by_slack = sorted(widths, key=lambda i: least[i] - widths[i])
        options = (widths | {i: widths[i] - 1} for i in by_slack if widths[i] > least[i])
        widths = min(options, key=lambda each: _height(rows[:_SAMPLE], each))
    return [_lines(row, widths) + _lines_below(row, sorted(below), width) for row in rows]


def _total(widths: Collection[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _height(rows: Sequence[Row], widths: dict[int, int]) -> int:
    return sum(max(len(_folded(row[i], width)) for i, width in widths.items()) for row in rows)


def _lines(row: Row, widths: dict[int, int]) -> list[str]:
    cells = (_folded(row[i], width) for i, width in widths.items())
    return [
        _GAP.join(
            text + " " * (width - cell_len(text))
            for text, width in zip(line, widths.values(), strict=True)
        ).rstrip()
        for line in zip_longest(*cells, fillvalue="")
    ]


def _lines_below(row: Row, columns: Sequence[int], width: int) -> list[str]:
    text, indent = "; ".join(row[i] for i in columns if row[i]), 2 * _GAP
    return [indent + line for line in _folded(text, width - len(indent)) if line]


@lru_cache(maxsize=4096)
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
