"""The rows in the order of time, each in its own place. A missing one leaves a gap."""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from guardband.datafiles.account import Account, lines_text
from guardband.datafiles.table.column import Column, Floats, Indexes, Lines, Mask
from guardband.datafiles.table.numbers import Marks, read_numbers
from guardband.errors import InputError


@dataclass
class Rows:
    """Changed in place, array by array, since a long log leaves no room for a copy of all."""

    values: list[Floats]
    lines: Lines
    times: Floats | None = None
    places: Indexes | None = None  # from 0; None while they are 0, 1, 2, ...
    blocks: Floats | None = None  # the numbers that the file gives them
    counts: Floats | None = None  # the rows' own numbers, until they have given the places
    gaps: Indexes = field(default_factory=lambda: np.empty(0, np.intp))  # rows after one in time

    def __len__(self) -> int:
        return len(self.lines)

    def take(self, which: Mask | slice) -> None:
        for number in range(len(self.values)):
            self.values[number] = self.values[number][which]
        for name in ("lines", "times", "places", "blocks", "counts"):
            if getattr(self, name) is not None:
                setattr(self, name, getattr(self, name)[which])

    def keep(self, keep: Mask) -> None:
        """The others leave their places empty."""
        if keep.all():
            return
        gaps = np.unique(self.gaps - np.searchsorted(np.flatnonzero(~keep), self.gaps))
        self.take(keep)
        self.gaps = gaps[(gaps > 0) & (gaps < len(self))]
        if self.places is None:
            self.places = np.flatnonzero(keep)


def read_counts(column: Column, marks: Marks) -> Floats | None:
    """None if the column does not count the rows after all, like a number of samples in each."""
    with suppress(InputError):
        counts = read_numbers(column, marks, None).values
        moving = np.count_nonzero(np.diff(counts)) > counts.size / 4
        if moving and (counts % 1 == 0).all() and np.ptp(counts) < 1e9:
            return counts
    return None


def follow_counts(rows: Rows, account: Account) -> tuple[Indexes | None, Lines]:
    """The steps from row to row, and the lines at which the count breaks off."""
    if rows.counts is None or len(rows) < 2:
        return None, rows.lines[:0]
    steps, rows.counts = np.diff(rows.counts).astype(np.intp), None
    if (steps < 0).all():
        rows.take(slice(None, None, -1))
        steps = -steps[::-1]
        account.say("The rows' numbers fall, so the newest comes first: the order was reversed.")
    broken = steps < 1
    if 4 * np.count_nonzero(broken) > steps.size:
        return None, rows.lines[1:][broken]
    steps[broken] = steps[~broken].min()
    return steps, rows.lines[1:][broken]


def find_places(
    lines: Lines, vacant: Lines, steps: Indexes | None, account: Account
) -> Indexes | None:
    """For rows without times: by the steps of a column that counts them, or else by their lines."""
    source = "the rows' numbers"
    if steps is None:
        vacant = vacant[(vacant > lines[0]) & (vacant < lines[-1])]
        if not vacant.size:
            return None
        steps = np.diff(np.searchsorted(vacant, lines)) + 1
        source = f"the empty or skipped lines, from line {vacant[0]} on"
    # In a file with an empty line after every row, or that counts in tens, nothing is missing.
    if (least := steps.min()) > 1 and steps.size > 1:
        steps = np.round(steps / least).astype(np.intp)
    if not (missing := int(steps.sum()) - steps.size):
        return None
    rows = "1 row is" if missing == 1 else f"{missing:,} rows are"
    account.say(f"Going by {source}, {rows} missing. The others keep their places in time.")
    places = np.zeros(len(lines), np.intp)
    np.cumsum(steps, out=places[1:])
    return places


def drop_empty(rows: Rows, account: Account) -> int:
    """Leave out the rows that hold no data. Returns their number."""
    empty = np.logical_or.reduce([np.isnan(each) for each in rows.values])
    lines = np.sort(rows.lines[empty])
    if len(lines) == len(rows):
        raise InputError("no row holds data", "Was there a signal?", line=int(lines[0]))
    if len(lines):
        noun, one = "rows" if len(rows.values) == 3 else "readings", len(lines) == 1
        account.warn(
            "no_data",
            f"{len(lines):,} of {len(rows):,} {noun} hold{'s' * one} no data (9.91E37, NaN or an "
            f"empty cell) and {'was' if one else 'were'} left out: {lines_text(lines)}.",
        )
    rows.keep(~empty)
    return len(lines)
