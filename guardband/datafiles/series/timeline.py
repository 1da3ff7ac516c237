"""The times of the rows: from stamps or from numbers, in order, with their gaps."""

from datetime import date, timedelta

import numpy as np

from guardband.config.quantity import format_duration
from guardband.config.units import Unit, parse_unit
from guardband.datafiles.account import Account
from guardband.datafiles.options import FileOptions
from guardband.datafiles.series.rows import Rows
from guardband.datafiles.table.cells import Kind, is_unit
from guardband.datafiles.table.column import Column, Floats, Indexes
from guardband.datafiles.table.layout import Layout
from guardband.datafiles.table.numbers import Marks, read_numbers
from guardband.datafiles.table.stamps import DAY, WITHOUT_TIMES, read_stamps
from guardband.datafiles.typical import typical

_MJD_ZERO, _UNIX_ZERO = date(1858, 11, 17), date(1970, 1, 1)
_ORDERS = {"": "", "dmy": ", day first", "mdy": ", month first"}


def read_timeline(
    rows: Rows,
    columns: dict[int, Column],
    layout: Layout,
    marks: Marks,
    options: FileOptions,
    interval: float | None,
    account: Account,
) -> date | None:
    """Gives the rows their times, unless all are the same. Returns the last day, if it is said.

    `interval` is the step that is expected, 0 if none is, and None if any will do.
    """
    if not columns:
        return None
    index, column = next(iter(columns.items()))
    if layout.kinds[index] is Kind.NUMBER:
        heading = layout.headings[index]
        stated = options.time_unit or (parse_unit(heading.unit) if is_unit(heading.unit) else None)
        seconds, last_day, form, absolute = _counted(column, marks, stated, heading.name)
        if form == "seconds" and interval is not None:
            _question_seconds(column, seconds, interval)
    else:
        stamps = read_stamps(list(columns.values()), options.date_order)
        seconds, last_day, absolute = stamps.seconds, stamps.last_day, True
        if stamps.may_be_minutes and options.time_unit == Unit("s"):
            seconds /= 60
        elif stamps.may_be_minutes and not options.time_unit and interval not in (None, 60):
            remedy = "Give the unit of the last digits: --set time_unit=s or --set time_unit=min."
            raise column.error(1, "may be hours and minutes, or minutes and seconds", remedy)
        same_day = stamps.seconds.max() < DAY and not options.date_order
        form = f"time stamps{'' if same_day else _ORDERS[stamps.order]}"
    back = seconds[1:] < seconds[:-1]
    newest_first = not (seconds[1:] > seconds[:-1]).any()
    if newest_first and not back.any():
        return None
    if back.any() and not newest_first:
        row = int(back.argmax())
        raise column.error(
            row + 1,
            f"lies {format_duration(seconds[row] - seconds[row + 1])} before the time of the line "
            "above",
            f"Put the lines in order, or split the file where the clock was set, {WITHOUT_TIMES}",
        )
    if absolute:
        seconds -= seconds.min()
    labels = " and ".join(each.label for each in columns.values())
    del column
    columns.clear()
    rows.times = seconds
    rows.take(slice(None, None, -1 if newest_first else 1))
    order = " The newest line comes first, so the order was reversed." if newest_first else ""
    span = format_duration(float(np.ptp(seconds)))
    account.say(f"Times are from {labels}, read as {form}, and span {span}.{order}")
    rows.gaps = _find_gaps(rows.times)
    if rows.gaps.size:
        account.warn("gaps", _gaps_text(rows.times, rows))
    return last_day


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
        steps = np.abs(np.diff(values[:10_000]))
        if "mjd" not in name and steps.any() and np.median(steps[steps > 0]) >= 0.05:
            remedy = "Write --set time_unit=s or --set time_unit=days."
            raise column.error(0, "may count seconds, or days as an MJD does", remedy)
        # Spreadsheets count days too, and are still below 50000.
        mjd = "mjd" in name or first >= 5e4
        last = _day(_MJD_ZERO, values.max()) if mjd else None
        values -= first
        return (
            np.multiply(values, DAY, out=values),
            last,
            "Modified Julian Dates" if mjd else "days",
            True,
        )
    if numbers.unit is None and 6e11 < first < 4e12:
        last = _day(_UNIX_ZERO, values.max() / 1000 / DAY)
        values -= first
        return np.divide(values, 1000, out=values), last, "Unix milliseconds", True
    if numbers.unit is None and first >= 4e12:
        raise column.error(0, "counts in an unknown unit", "Give it, as in --set time_unit=ns.")
    if 6e8 < first < 2.5e9:
        return values, _day(_UNIX_ZERO, values.max() / DAY), "Unix time", True
    # LabVIEW counts from 1904, and a computer's own clock from when it was switched on.
    return values, None, form, bool(first > max(np.ptp(values), 3600.0))


def _question_seconds(column: Column, times: Floats, interval: float) -> None:
    """Times that state no unit are seconds, unless their steps suggest something else."""
    first = times[:10_000]
    steps = np.abs(np.diff(first))
    step = float(np.median(steps[steps > 0])) if steps.any() else 1.0
    clock = step <= 30 and first.max() < 240_000 and np.ptp(first // 100) > 0
    if clock and first.size > 9 and (first % 100 < 60).all() and first.min() >= 100:
        remedy = (
            f"Write colons into them. If they are seconds, say --set time_unit=s, {WITHOUT_TIMES}"
        )
        raise column.error(0, "may be a time of day without its colons", remedy)
    usual = 9e-4 < step < 500 or round(step) in (600, 900, 1200, 1800, 3600)
    if abs(interval / step - 1) > 0.1 and (not usual or 0 < 500 * interval < step):
        raise column.error(
            0,
            f"begins times in steps of {step:.4g}, and nothing gives their unit",
            f"Write --set time_unit=s or --set time_unit={'ms' if step > 1 else 'days'}.",
        )


def _day(zero: date, days: float) -> date | None:
    return zero + timedelta(days=int(days)) if days < 1e6 else None


def _find_gaps(seconds: Floats) -> Indexes:
    """The rows that come after a gap."""
    steps = np.diff(seconds)
    if (moves := np.count_nonzero(steps > 0)) < 3:
        return np.empty(0, np.intp)
    usual = typical(steps, steps > 0)
    long = steps > 1.5 * usual
    # Stamps of whole seconds on readings 1.1 s apart often skip one, and nothing is missing.
    skips = long & (steps < 2.001 * usual)
    if np.count_nonzero(skips) > max(2, 0.02 * moves) and usual == round(usual):
        long &= ~skips
    return np.flatnonzero(long) + 1


def _gaps_text(seconds: Floats, rows: Rows) -> str:
    gaps, lines = rows.gaps, rows.lines
    lengths = seconds[gaps] - seconds[gaps - 1]
    longest = f"{format_duration(lengths.max())} before line {lines[gaps[lengths.argmax()]]}"
    found = (
        f"a gap of {longest}"
        if gaps.size == 1
        else f"{gaps.size:,} gaps, {format_duration(lengths.sum())} in all, the longest {longest}"
    )
    return f"The times have {found}. Nothing was filled in."
