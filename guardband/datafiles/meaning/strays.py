"""Numbers that are no readings: a setting above them, a total below, a logger's mark among them."""

from decimal import Decimal

import numpy as np

from guardband.config.units import Unit
from guardband.datafiles.table.column import Column, Floats, Lines
from guardband.datafiles.table.layout import Layout
from guardband.datafiles.table.numbers import Numbers
from guardband.datafiles.table.separator import digit_count

_NEIGHBOURS = 1000
_OUTSIDE = 10  # times the median distance from the median
_MARKS = (0, -1, *(sign * (10**n - 1) for n in range(2, 13) for sign in (1, -1)))
_OR_READING = "If it is a reading, write --set no_data=none."


def refuse_first(column: Column, numbers: Numbers, layout: Layout, nominal: float | None) -> None:
    """A number that is shorter or rounder than the readings, and not like any of them."""
    first, rest = numbers.values[0], numbers.values[1:_NEIGHBOURS]
    # Under a header, it is a reading if it has a row around it.
    if rest.size < 2 or first in rest or layout.declared or (layout.header and layout.names[1:]):
        return
    own, *others = (digit_count(column.text(row)) for row in range(min(6, rest.size + 1)))
    short = own < max(others) - 2
    round_ = first in (nominal, float(f"{first:.3g}")) and numbers.last_digit < 1e-5 * abs(first)
    unlike = (short or round_) and _outside(first, rest, numbers.last_digit)
    if unlike or (short and first == nominal):
        raise column.error(
            0,
            "is unlike the readings, and may be a heading, a count or a setting",
            f"Leave it out with --set skip={column.lines[0]}. {_OR_READING}",
        )


def refuse_last(column: Column, numbers: Numbers, vacant: Lines) -> None:
    """A number that is set apart from the readings, and lies nowhere near them."""
    values, lines = numbers.values, column.lines
    apart = values.size > 5 and lines[-1] - 1 in vacant and lines[-2] - 1 not in vacant
    if apart and _outside(values[-1], values[-_NEIGHBOURS:-1], numbers.last_digit, share=0.5):
        raise column.error(
            values.size - 1,
            "is unlike the readings, and may be a count or a total",
            f"Leave it out with --set skip={lines[-1]}. {_OR_READING}",
        )


def as_read(number: float, unit: Unit | None) -> float:
    """Rounded as the same number in a cell is."""
    return float(Decimal(str(number)).scaleb(unit.power)) * unit.factor if unit else number


def refuse_marks(column: Column, numbers: Numbers) -> None:
    """Loggers write 0, -1 or a row of nines where they got no reading. So may a dead unit."""
    values, marks = numbers.values, {mark: as_read(mark, numbers.unit) for mark in _MARKS}
    some = values[:: values.size // _NEIGHBOURS + 1]
    some = some[~np.isin(some, list(marks.values()))]
    low, high = np.fmin.reduce(values), np.fmax.reduce(values)
    for mark, value in marks.items():
        far = low <= value <= high and _outside(value, some, numbers.last_digit, share=0.5)
        if far and (rows := values == value).any():
            raise column.error(
                int(rows.argmax()),
                "is unlike the readings, and may be a logger's mark for a missing one",
                f"Leave all such out with --set no_data={mark}. {_OR_READING}",
            )


def _outside(value: float, others: Floats, last_digit: float, share: float = 0.0) -> bool:
    """Of their scatter, and by more than this share of their size."""
    others = others[~np.isnan(others)]
    if others.size < 2:
        return False
    typical = float(np.median(others))
    scatter = max(float(np.median(np.abs(others - typical))), last_digit)
    return abs(value - typical) > max(_OUTSIDE * scatter, share * abs(typical))
