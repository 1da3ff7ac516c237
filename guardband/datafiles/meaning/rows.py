"""Which rows belong to the measurement: a file may hold several, and they must not be mixed."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from guardband.config.fields import parse_flag
from guardband.config.quantity import parse_quantity
from guardband.config.text import quoted
from guardband.datafiles.meaning.columns import Choice
from guardband.datafiles.meaning.ends import first_is_cut, last_is_cut
from guardband.datafiles.table.layout import Layout
from guardband.datafiles.table.scan import Column, Lines, Mask, Scan, fill
from guardband.errors import InputError, Notice
from guardband.judging.wording import listing

_MOST_LABELS = 10_000


def lines_text(lines: Sequence[int] | Lines) -> str:
    return listing("line", np.asarray(lines).tolist())


def select_rows(
    scan: Scan, layout: Layout, choice: Choice
) -> tuple[dict[int, Column], list[Notice], list[str]]:
    """The columns of the rows that count, with warnings and sentences about the others."""
    columns, said = scan.columns, []
    cut = _cut_lines(scan, layout, choice)
    warnings = [
        Notice("partial_line", f"Line {line} is only half written, and was left out.{hint}")
        for line, hint in cut.items()
    ]
    keep = ~np.isin(columns[choice.values[0]].lines, list(cut))
    for index, wanted in choice.where.items():
        keep &= _matching(columns[index], wanted, keep)
        said.append(f"Only the rows with {quoted(wanted)} in {columns[index].label} were taken.")
    if choice.superseded is not None:
        old = keep & _flagged(columns[choice.superseded])
        keep &= ~old
        if old.any():
            said.append(f"{np.count_nonzero(old):,} readings marked as superseded were left out.")
    if not keep.any():
        raise InputError("there are no complete readings", line=layout.first_line)
    if not keep.all():
        columns = {index: column.only(keep) for index, column in columns.items()}
    for index in choice.groups:
        _require_one(columns[index], layout, index)
    if scan.repeated_headers:
        said.append(f"The header is repeated in {lines_text(scan.repeated_headers)}.")
    return columns, warnings, said


def _cut_lines(scan: Scan, layout: Layout, choice: Choice) -> dict[int, str]:
    cut: dict[int, str] = {}
    column = scan.columns[choice.values[0]]
    if len(column.lines) > 2 and column.lines[0] == 1 and len(layout.kinds) == 1:
        cut |= {1: ""} if first_is_cut(column) else {}
    if scan.unended is not None and scan.broken_off:
        cut[scan.unended] = ""
    elif scan.unended is not None:
        last = max((*choice.values, *choice.time))
        followed = any(layout.sample[0][c] for c in range(last + 1, len(layout.kinds)))
        if (not followed or choice.unit is not None) and last_is_cut(scan.columns[last]):
            cut[scan.unended] = " If it is complete, end it with a line break."
    return cut


def _labels(column: Column) -> tuple[list[str], NDArray[np.intp]]:
    """The distinct texts, and each row's place among them. No texts, if there are too many."""
    texts: list[str] = []
    which = np.zeros(len(column.lines), np.intp)
    for shape, _, rows, digits in column.groups():
        changes = np.flatnonzero(np.r_[True, (digits[1:] != digits[:-1]).any(axis=1)])
        keys = np.c_[digits[changes], np.ones(len(changes), np.uint8)]
        _, firsts, inverse = np.unique(
            keys.view(f"S{keys.shape[1]}").ravel(), return_index=True, return_inverse=True
        )
        if len(texts) + len(firsts) > _MOST_LABELS:
            return [], which
        which[rows] = len(texts) + np.repeat(inverse, np.diff(changes, append=len(rows)))
        texts += [fill(shape, digits[changes[first]]) for first in firsts]
    return texts, which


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
    counts_rows = name in ("step", "point", "run", "round") and len(texts) == len(which)
    if len(named) > 1 and not counts_rows:
        first = which[np.isin(which, named).argmax()]
        raise column.error(
            int((np.isin(which, named) & (which != first)).argmax()),
            f"follows {quoted(texts[first])}, so the file holds more than one measurement",
            f'Choose one, as in --set "where.{name}={texts[first]}". If all rows belong '
            "together, rename the column.",
        )
