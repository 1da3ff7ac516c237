"""Where the data begin. A number that stands above them is never a reading."""

import re
from collections import Counter

from guardband.datafiles.table.cells import (
    Kind,
    is_label,
    kind_of,
    to_shape,
)
from guardband.datafiles.table.headings import read_heading
from guardband.datafiles.table.separator import digit_count
from guardband.errors import InputError

Row = tuple[int, list[str]]  # its line and its cells

SETTING = re.compile(r"[^\W\d][\])]? ?[:=] ?[-+]?\d")
_VALUES = (Kind.NUMBER, Kind.STAMP)


def values_in(cells: list[str]) -> frozenset[int]:
    return frozenset(i for i, cell in enumerate(cells) if kind_of(cell) in _VALUES)


def find_start(rows: list[Row], filled: frozenset[int]) -> int:
    """The first row of the data, in whose usual row these columns are `filled`."""
    full = [i for i, (_, cells) in enumerate(rows) if values_in(cells) >= filled]
    full = [i for i in full[:5] if not has_number_for_name(rows, i)] + full[5:]
    if not full:
        raise InputError("there are no readings", "The file has only a header.", line=rows[0][0])
    usual, starts = rows[full[len(full) // 2]][1], Counter(to_shape(rows[i][1][0]) for i in full)
    # Beside a word of its own, a number that stands above the header is a setting too.
    header = next((i for i in range(full[-1]) if _names_columns(rows[i][1])), 0)
    if any(kind_of(rows[i][1][0]) is not Kind.TEXT for i in full if i < header):
        header = 0
    first = next(
        i
        for i in full
        if i == full[-1]
        or starts[to_shape(rows[i][1][0])] > max(1, len(full) / 10)
        or (i >= header and not _is_setting(rows[i][1], usual))
    )
    start = first
    while start and _may_be_data(rows[start - 1][1], rows[first][1], filled):
        if has_number_for_name(rows, start - 1):
            break
        start -= 1
    # Under the header, a row of dashes stands for "no unit".
    return start + (start > 0 and set(rows[start][1]) <= {"", "-"})


def _names_columns(cells: list[str]) -> bool:
    return len(cells) > 1 and not values_in(cells) and any(read_heading(c).known for c in cells)


def _is_setting(cells: list[str], usual: list[str]) -> bool:
    """Such as "Gate: 1" or "Samples;30", unless the usual row is like that."""
    word = cells[0]
    if kind_of(word) is not Kind.TEXT or to_shape(word).lower() == to_shape(usual[0]).lower():
        return False
    if SETTING.search(" ".join(cells)) or read_heading(word).role == "other":
        return True
    digits = abs(digit_count("".join(cells[1:])) - digit_count("".join(usual[1:])))
    # In a column of words, only a number of quite another length gives it away.
    unlike = digits > (3 if kind_of(usual[0]) is Kind.TEXT else 1)
    return len(cells) > 1 and unlike and not digit_count(word)


def has_number_for_name(rows: list[Row], index: int) -> bool:
    """Such as "Time (s),10 MHz" or "time,1,2". Readings have a unit in all rows or in none."""
    cells, *below = (cells for _, cells in rows[index:])
    if any(map(is_label, cells)) or Kind.STAMP in map(kind_of, cells) or not values_in(cells):
        return False
    below = [row + [""] * len(cells) for row in below if values_in(row)]
    words = [c for c, cell in enumerate(cells) if kind_of(cell) is Kind.TEXT]
    names = [read_heading(cells[c]) for c in words if not below or kind_of(below[0][c]) in _VALUES]
    hertz = [c for c in values_in(cells) if cells[c].lower().endswith("hz")]
    if hertz and all(
        kind_of(row[c]) is not Kind.NUMBER or row[c][-1].isdigit() for row in below for c in hertz
    ):
        alone = len(cells) == 1 and len(below) > 1 and not (index and values_in(rows[index - 1][1]))
        return alone or any(name.role in ("time", "index") and not name.quantity for name in names)
    return any(name.name in ("time", "t", "timestamp") for name in names)


def _may_be_data(cells: list[str], usual: list[str], filled: frozenset[int]) -> bool:
    """A spoilt first row must be refused like any other, and not pass for a title."""
    ragged = len(cells) != len(usual) and kind_of(cells[0]) is Kind.TEXT is not kind_of(usual[0])
    if len(cells) > 1 and (ragged or is_label(cells[0]) or _is_setting(cells, usual)):
        return False
    if all(kind_of(cell) is not Kind.TEXT for cell in cells):
        return True
    if any(kind_of(cells[i]) is kind_of(usual[i]) for i in filled if i < len(cells)):
        return True
    for cell, model in ((cells[i], usual[i]) for i in filled if i < len(cells)):
        alike = digit_count(model) > 3 and abs(digit_count(cell) - digit_count(model)) < 2
        figures = re.sub(r"\D", "", model)[:2]
        if alike and re.sub(r"\D", "", cell).startswith(figures) and len(cell) < len(model) + 9:
            return True
        if re.fullmatch(r"[-+.,]?[\d.,' ]*\d[\d.,' ]*(?:[eE][-+ ]?\d*)? *(?:[a-zA-Z]?Hz)?", cell):
            return True
    return False
