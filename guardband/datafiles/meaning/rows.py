"""Which rows belong to the measurement: a file may hold several, and they must not be mixed."""

import numpy as np
from numpy.typing import NDArray

from guardband.config.fields import parse_flag
from guardband.config.quantity import parse_quantity
from guardband.config.text import quoted
from guardband.datafiles.account import Account
from guardband.datafiles.meaning.columns import Choice
from guardband.datafiles.meaning.ends import first_is_cut, last_is_cut
from guardband.datafiles.table.cells import to_shape
from guardband.datafiles.table.column import Column, Mask, fill
from guardband.datafiles.table.layout import Layout
from guardband.datafiles.table.scan import Table
from guardband.errors import InputError

_MOST_LABELS = 10_000


def select_rows(
    table: Table, layout: Layout, choice: Choice, account: Account
) -> dict[int, Column]:
    """The columns of the rows that count. They are taken out of `table`."""
    cut = _cut_lines(table, layout, choice)
    for line, hint in cut.items():
        account.warn("partial_line", f"Line {line} is only half written, and was left out.{hint}")
    columns = {index: table.columns.pop(index) for index in list(table.columns)}
    lines = columns[choice.values[0]].lines
    keep = ~np.isin(lines, list(cut), kind="sort")
    for index, wanted in choice.where.items():
        keep &= _matching(columns[index], wanted, keep)
        account.say(f"Only the rows with {quoted(wanted)} in {columns[index].label} were taken.")
    if choice.superseded is not None:
        old = keep & _flagged(columns[choice.superseded])
        keep &= ~old
        if old.any():
            account.say(f"{np.count_nonzero(old):,} readings marked as superseded were left out.")
    if not keep.any():
        raise InputError("there are no complete readings", line=layout.first_line)
    if not keep.all():
        lines = lines[keep]
        columns = {index: column.only(keep, lines) for index, column in columns.items()}
    for index in choice.groups:
        _require_one(columns[index], layout, index)
    return columns


def _cut_lines(table: Table, layout: Layout, choice: Choice) -> dict[int, str]:
    cut: dict[int, str] = {}
    column = table.columns[choice.values[0]]
    if len(column.lines) > 2 and column.lines[0] == 1 and len(layout.kinds) == 1:
        cut |= {1: ""} if first_is_cut(column) else {}
    if table.unended is not None and table.broken_off:
        cut[table.unended] = ""
    elif table.unended is not None:
        last = max((*choice.values, *choice.time))
        followed = any(layout.sample[0][c] for c in range(last + 1, len(layout.kinds)))
        if (not followed or choice.unit is not None) and last_is_cut(table.columns[last]):
            cut[table.unended] = " If it is complete, end it with a line break."
    return cut


def _labels(column: Column) -> tuple[list[str], NDArray[np.int16]]:
    """The distinct texts, and each row's place among them. No texts, if there are too many."""
    texts: dict[str, int] = {}
    which = np.zeros(len(column.lines), np.int16)
    for shape, _, rows, digits in column.groups():
        changes = np.flatnonzero(np.r_[True, (digits[1:] != digits[:-1]).any(axis=1)])
        keys = np.c_[digits[changes] + 1, np.ones(len(changes), np.uint8)]
        _, firsts, inverse = np.unique(
            keys.view(f"S{keys.shape[1]}").ravel(), return_index=True, return_inverse=True
        )
        if max(len(texts), len(firsts)) > _MOST_LABELS:
            return [], which
        found = [texts.setdefault(fill(shape, digits[changes[n]]), len(texts)) for n in firsts]
        which[rows] = np.repeat(np.array(found)[inverse], np.diff(changes, append=len(rows)))
    return list(texts), which


def _same(text: str, wanted: str) -> bool:
    if text.casefold() == wanted.casefold():
        return True
    try:
        return parse_quantity(text).value == parse_quantity(wanted).value
    except InputError:
        return False


def _matching(column: Column, wanted: str, among: Mask) -> Mask:
    texts, which = _labels(column)
    exact = [n for n, text in enumerate(texts) if text == wanted]
    found = np.isin(which, exact or [n for n, text in enumerate(texts) if _same(text, wanted)])
    if not (found & among).any():
        there = [texts[n] for n in np.unique(which[among])[:10]] if texts else []
        raise InputError(
            f"no row has {quoted(wanted)} in {column.label}",
            f"It holds {', '.join(map(quoted, there))}." if there else "Choose another column.",
        )
    return found


def _flagged(column: Column) -> Mask:
    texts, which = _labels(column)
    flags = []
    for number, text in enumerate(texts or ["?"]):
        try:
            flags.append(bool(text) and parse_flag(text))
        except InputError:
            if (which == number).argmax() < len(which) - 1:  # the last may be half written
                raise column.error(int((which == number).argmax()), "is not yes or no") from None
            flags.append(True)
    return np.array(flags)[which]


def _require_one(column: Column, layout: Layout, index: int) -> None:
    texts, which = _labels(column)
    name = layout.headings[index].name or str(index + 1)
    named = [n for n, text in enumerate(texts) if text]  # a merged cell fills only its first row
    numbered = not layout.headings[index].name and len(set(map(to_shape, texts))) < len(texts) / 2
    counts_rows = (numbered or name in ("step", "point", "run", "round")) and len(texts) == len(
        which
    )
    if len(named) > 1 and not counts_rows:
        first = which[np.isin(which, named).argmax()]
        raise column.error(
            int((np.isin(which, named) & (which != first)).argmax()),
            f"follows {quoted(texts[first])}, so the file holds more than one measurement",
            f'Choose one, as in --set "where.{name}={texts[first]}". If all rows belong '
            "together, rename the column.",
        )
