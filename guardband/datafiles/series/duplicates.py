"""A reading that was written twice counts once. Twice, it would make a unit look steadier."""

import numpy as np

from guardband.datafiles.account import Account, lines_text
from guardband.datafiles.series.rows import Rows
from guardband.datafiles.table.column import Floats, Mask
from guardband.errors import InputError

_FIRST = 10_000  # readings that are enough to show a logger's habit
_PASSAGE = 12  # readings that do not come again in the same order by chance
_OR_KEEP = "If each is a reading of its own, write --set duplicates=keep."


def drop_duplicates(rows: Rows, choice: str | None, account: Account) -> None:
    """Those that a time or a count shows. Where only the values suggest them, it asks."""
    if choice == "keep":
        return
    same = np.logical_and.reduce([each[1:] == each[:-1] for each in rows.values])
    if choice is None and same.any():
        same = _copies(same, rows.counts if rows.times is None else rows.times)
    if same.any():
        lines = lines_text(np.sort(rows.lines[1:][same]))
        account.warn("duplicates", f"Left out for repeating the row before: {lines}.")
        rows.take(np.r_[True, ~same])
    values = rows.values[len(rows.values) // 2]
    if row := _first_held(values[:_FIRST]):
        raise InputError(
            "readings repeat the one before more often than their scatter explains, as here",
            f"If the logger wrote them again, write --set duplicates=drop. {_OR_KEEP}",
            line=int(rows.lines[row]),
        )
    if row := _begins_again(values):
        raise InputError(
            "the first readings come again from here, in the same order",
            f"Leave the copy out with 'skip'. {_OR_KEEP}",
            line=int(rows.lines[row]),
        )


def _copies(same: Mask, keys: Floats | None) -> Mask:
    """Coarse times and coarse readings also agree by chance, which the other rows show."""
    if keys is None:
        return np.zeros_like(same)
    shared: Mask = keys[1:] == keys[:-1]
    copies = same & shared
    chance = (np.count_nonzero(same & ~shared) + 1) / (np.count_nonzero(~shared) + 1)
    found, pairs = np.count_nonzero(copies), np.count_nonzero(shared)
    return copies & bool(found > 2 + 5 * chance * pairs or (found == pairs and chance < 0.7))


def _first_held(values: Floats) -> int:
    """The first repeat, if there are many where the last digit is no cause of them; else 0."""
    steps = np.abs(np.diff(values[~np.isnan(values)]))
    moves = np.flatnonzero(steps)
    if moves.size < 6:
        return 0
    lengths, wide = np.diff(moves), steps[moves] > 10 * steps[moves].min()
    between = lengths[wide[1:] & wide[:-1]]
    held = np.count_nonzero(between > 1) > 3 + 0.1 * between.size or np.mean(lengths == 2) > 0.9
    return int((values[1:] == values[:-1]).argmax()) + 1 if held else 0


def _begins_again(values: Floats) -> int:
    """The row from which it does; else 0."""
    if values.size < 2 * _PASSAGE or np.unique(values[:_PASSAGE]).size < _PASSAGE - 2:
        return 0
    rows = np.flatnonzero(values[1 : 1 - _PASSAGE] == values[0]) + 1
    for place in range(1, _PASSAGE):
        rows = rows[values[rows + place] == values[place]]
    return int(rows[0]) if rows.size else 0
