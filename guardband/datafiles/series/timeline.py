"""The times of the rows: from stamps or from numbers, in order, with their gaps."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from guardband.config.quantity import format_duration
from guardband.config.units import Unit, parse_unit
from guardband.datafiles.options import FileOptions
from guardband.datafiles.table.cells import Kind, is_unit
from guardband.datafiles.table.layout import Layout
from guardband.datafiles.table.numbers import Floats, Marks, read_numbers
from guardband.datafiles.table.scan import Column, Indexes, Lines
from guardband.datafiles.table.stamps import DAY, WITHOUT_TIMES, read_stamps
from guardband.errors import Notice

_MJD_ZERO, _UNIX_ZERO = date(1858, 11, 17), date(1970, 1, 1)
_ORDERS = {"": "", "dmy": ", day first", "mdy": ", month first"}


@dataclass(frozen=True)
class Timeline:
    seconds: Floats
    last_day: date | None  # where the file says
    newest_first: bool
    sentence: str


def read_timeline(
    columns: dict[int, Column], layout: Layout, marks: Marks, options: FileOptions
) -> Timeline | None:
    """None where all rows have the same time, as under a column that holds only the date."""
    index, column = next(iter(columns.items()))
    if layout.kinds[index] is Kind.NUMBER:
        heading = layout.headings[index]
        stated = options.time_unit or (parse_unit(heading.unit) if is_unit(heading.unit) else None)
        seconds, last_day, form, absolute = _counted(column, marks, stated, heading.name)
    else:
        stamps = read_stamps(list(columns.values()), options.date_order)
        seconds, last_day, absolute = stamps.seconds, stamps.last_day, True
        same_day = stamps.seconds.max() < DAY and not options.date_order
        form = f"time stamps{'' if same_day else _ORDERS[stamps.order]}"
    steps = np.diff(seconds)
    if not steps.any():
        return None
    newest_first = bool((steps <= 0).all())
    if not newest_first and (steps < 0).any():
        row = int((steps < 0).argmax())
        raise column.error(
            row + 1,
            f"lies {format_duration(-steps[row])} before the time of the line above",
            f"Put the lines in order, or split the file where the clock was set, {WITHOUT_TIMES}",
        )
    if absolute:
        seconds = seconds - seconds.min()
    labels = " and ".join(each.label for each in columns.values())
    order = " The newest line comes first, so the order was reversed." if newest_first else ""
    sentence = f"Times are from {labels}, read as {form}, and span "
    sentence += f"{format_duration(float(np.ptp(seconds)))}.{order}"
    return Timeline(seconds, last_day, newest_first, sentence)


def _counted(
    column: Column, marks: Marks, stated: Unit | None, name: str
) -> tuple[Floats, date | None, str, bool]:
    """Seconds, the last day, how they were read, and whether they count from an epoch."""
    numbers = read_numbers(column, marks, stated)
    values = numbers.values
    if np.isnan(values).any():
        raise column.error(int(np.isnan(values).argmax()), "is no time", f"Add it, {WITHOUT_TIMES}")
    if numbers.unit and numbers.unit.name != "s":
        raise column.error(0, "is no time", f"Name the times with --set time=NAME, {WITHOUT_TIMES}")
    form, first = "the time elapsed" if numbers.unit else "seconds", values.min()
    if numbers.unit is None and 4e4 < first < 8e4 and "elapsed" not in name:
        steps = np.abs(np.diff(values))
        if "mjd" not in name and steps.any() and np.median(steps[steps > 0]) >= 0.05:
            remedy = "Write --set time_unit=s or --set time_unit=days."
            raise column.error(0, "may count seconds, or days as an MJD does", remedy)
        # Spreadsheets count days too, and are still below 50000.
        mjd = "mjd" in name or first >= 5e4
        last = _day(_MJD_ZERO, values.max()) if mjd else None
        return (values - first) * DAY, last, "Modified Julian Dates" if mjd else "days", True
    if numbers.unit is None and 6e11 < first < 4e12:
        last = _day(_UNIX_ZERO, values.max() / 1000 / DAY)
        return (values - first) / 1000, last, "Unix milliseconds", True
    if numbers.unit is None and first >= 4e12:
        raise column.error(0, "counts in an unknown unit", "Give it, as in --set time_unit=ns.")
    if 6e8 < first < 2.5e9:
        return values, _day(_UNIX_ZERO, values.max() / DAY), "Unix time", True
    # LabVIEW counts from 1904, and a computer's own clock from when it was switched on.
    return values, None, form, bool(first > max(np.ptp(values), 3600.0))


def _day(zero: date, days: float) -> date | None:
    return zero + timedelta(days=int(days)) if days < 1e6 else None


def find_gaps(seconds: Floats) -> Indexes:
    """The rows that come after a gap."""
    steps = np.diff(seconds)
    moves = steps[steps > 0]
    if moves.size < 3:
        return np.empty(0, np.intp)
    usual = np.median(moves)
    long = steps > 1.5 * usual
    # Stamps of whole seconds on readings 1.1 s apart often skip one, and nothing is missing.
    skips = long & (steps < 2.001 * usual)
    if np.count_nonzero(skips) > max(2, 0.02 * moves.size) and usual == round(usual):
        long &= ~skips
    return np.flatnonzero(long) + 1


def gap_notice(seconds: Floats, gaps: Indexes, lines: Lines) -> Notice:
    lengths = seconds[gaps] - seconds[gaps - 1]
    longest = f"{format_duration(lengths.max())} before line {lines[gaps[lengths.argmax()]]}"
    found = (
        f"a gap of {longest}"
        if gaps.size == 1
        else f"{gaps.size:,} gaps, {format_duration(lengths.sum())} in all, the longest {longest}"
    )
    return Notice("gaps", f"The times have {found}. Nothing was filled in.")
