"""A column of times as seconds: from stamps, or from numbers in a unit that may be unstated."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from guardband.config.units import Unit, parse_unit
from guardband.datafiles.meaning.measurement import Clock
from guardband.datafiles.options import FileOptions
from guardband.datafiles.table.cells import is_unit
from guardband.datafiles.table.column import Column, Floats
from guardband.datafiles.table.numbers import Marks, read_numbers
from guardband.datafiles.table.stamps import DAY, WITHOUT_TIMES, read_stamps

_MJD_ZERO, _UNIX_ZERO = date(1858, 11, 17), date(1970, 1, 1)
_ORDERS = {"": "", "dmy": ", day first", "mdy": ", month first"}
_PLAIN = "seconds"


@dataclass(frozen=True)
class Times:
    seconds: Floats
    form: str  # how they were read
    absolute: bool = True  # they count from an epoch, and not from the start of the measurement
    last_day: date | None = None


def read_clock(clock: Clock, marks: Marks, options: FileOptions, step: float | None) -> Times:
    """`step` is the one that is expected; 0 if none is, and None if the times hardly matter."""
    column, heading = clock.columns[0], clock.heading
    if clock.stamped:
        return _stamped(clock.columns, options, step)
    stated = options.time_unit or (parse_unit(heading.unit) if is_unit(heading.unit) else None)
    times = _counted(column, marks, stated, heading.name)
    if times.form == _PLAIN and step is not None:
        _question_seconds(column, times.seconds, step)
    return times


def _stamped(columns: list[Column], options: FileOptions, step: float | None) -> Times:
    stamps = read_stamps(columns, options.date_order)
    seconds = stamps.seconds
    if stamps.may_be_minutes and options.time_unit == Unit("s"):
        seconds /= 60
    elif stamps.may_be_minutes and not options.time_unit and step not in (None, 60):
        remedy = "Give the unit of the last digits: --set time_unit=s or --set time_unit=min."
        raise columns[0].error(1, "may be hours and minutes, or minutes and seconds", remedy)
    order = "" if seconds.max() < DAY and not options.date_order else _ORDERS[stamps.order]
    return Times(seconds, f"time stamps{order}", last_day=stamps.last_day)


def _counted(column: Column, marks: Marks, stated: Unit | None, name: str) -> Times:
    numbers = read_numbers(column, marks, stated)
    values = numbers.values
    if np.isnan(values).any():
        raise column.error(int(np.isnan(values).argmax()), "is no time", f"Add it, {WITHOUT_TIMES}")
    if numbers.unit and numbers.unit.name != "s":
        raise column.error(0, "is no time", f"Name the times with --set time=NAME, {WITHOUT_TIMES}")
    form, first = "the time elapsed" if numbers.unit else _PLAIN, values.min()
    if numbers.unit is None and 4e4 < first < 8e4 and "elapsed" not in name:
        steps = np.abs(np.diff(values[:10_000]))
        if "mjd" not in name and steps.any() and np.median(steps[steps > 0]) >= 0.05:
            remedy = "Write --set time_unit=s or --set time_unit=days."
            raise column.error(0, "may count seconds, or days as an MJD does", remedy)
        # Spreadsheets count days too, and are still below 50000.
        mjd = "mjd" in name or first >= 5e4
        last = _day(_MJD_ZERO, values.max()) if mjd else None
        values -= first
        values *= DAY
        return Times(values, "Modified Julian Dates" if mjd else "days", last_day=last)
    if numbers.unit is None and 6e11 < first < 4e12:
        last = _day(_UNIX_ZERO, values.max() / 1000 / DAY)
        values -= first
        values /= 1000
        return Times(values, "Unix milliseconds", last_day=last)
    if numbers.unit is None and first >= 4e12:
        raise column.error(0, "counts in an unknown unit", "Give it, as in --set time_unit=ns.")
    if 6e8 < first < 2.5e9:
        return Times(values, "Unix time", last_day=_day(_UNIX_ZERO, values.max() / DAY))
    # LabVIEW counts from 1904, and a computer's own clock from when it was switched on.
    return Times(values, form, absolute=bool(first > max(np.ptp(values), 3600.0)))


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
