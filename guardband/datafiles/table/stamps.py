"""A column of dates and times of day as seconds."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from guardband.config.dates import possible_dates
from guardband.datafiles.table.cells import CLOCK, Kind, kind_of
from guardband.datafiles.table.numbers import Floats
from guardband.datafiles.table.scan import Column, Digits, Indexes, fill, whole_numbers

DAY = 86400
WITHOUT_TIMES = "or do without times: --set time=none."
_ORDERS = ("dmy", "mdy")


@dataclass(frozen=True)
class Stamps:
    seconds: Floats  # since the midnight before the first
    last_day: date | None  # None for times of day alone
    order: str  # of day and month, where that was a choice


def read_stamps(columns: list[Column], order: str | None) -> Stamps:
    """From one column, or from one of dates and one of times of day."""
    count = len(columns[0].lines)
    seconds = np.zeros(count)
    days = {each: np.zeros(count, np.int32) for each in _ORDERS}  # 0: no such date
    dated = np.zeros(count, np.bool_)
    for column in columns:
        for shape, _, rows, digits in column.groups():
            if kind_of(shape) is not Kind.STAMP:
                remedy = f"Correct it, leave the line out with --set skip=LINE, {WITHOUT_TIMES}"
                raise column.error(rows[0], "is not a time stamp", remedy)
            clock = CLOCK.search(shape)
            start, end = clock.span() if clock else (len(shape), len(shape))
            if clock:
                seconds[rows] += _clock(clock, digits, column, rows)
            text = f"{shape[:start].rstrip('Tt_, ')} {shape[end:]}".strip("[]: ")
            if text:
                within = np.s_[shape.count("1", 0, start) : shape.count("1", 0, end)]
                for each, found in _days(text, np.delete(digits, within, axis=1)).items():
                    days[each][rows] = found
                dated[rows] = True
    if not dated.any():
        midnights = np.diff(seconds, prepend=seconds[0]) < -DAY / 2
        return Stamps(seconds + DAY * np.cumsum(midnights), None, "")
    chosen, last = _choose(days, seconds, order, columns[0])
    plain = np.array_equal(days["dmy"], days["mdy"])
    seconds += (days[chosen] - days[chosen][0]) * float(DAY)
    return Stamps(seconds, date.fromordinal(last), "" if plain else chosen)


def _clock(clock: re.Match[str], digits: Digits, column: Column, rows: Indexes) -> Floats:
    def part(name: str) -> NDArray[np.int64]:
        first = clock.string.count("1", 0, max(clock.start(name), 0))
        return whole_numbers(digits[:, first : first + len(clock[name] or "")])

    hours, minutes, seconds = part("h"), part("m"), part("s")
    wrong = (minutes > 59) | (seconds > 60)
    if clock["half"]:
        wrong |= (hours > 12) | (hours == 0)
        hours = hours % 12 + 12 * (clock["half"] in "pP")
    elif clock[0] != clock.string:  # alone, it may be a time elapsed
        wrong |= hours > 24
    if wrong.any():
        raise column.error(rows[wrong.argmax()], "is not a time of day")
    minutes += hours * 60
    if clock["sign"]:
        minutes -= (part("zone_h") * 60 + part("zone_m")) * (1 if clock["sign"] == "+" else -1)
    return minutes * 60 + seconds + part("fraction") / float(10 ** len(clock["fraction"] or ""))


def _days(shape: str, digits: Digits) -> dict[str, NDArray[np.int32]]:
    """Each row's day under either order of day and month. Each distinct date is read once."""
    numbers = whole_numbers(digits)
    starts = np.flatnonzero(np.diff(numbers, prepend=-1))
    _, firsts, which = np.unique(numbers[starts], return_index=True, return_inverse=True)
    found = [_possible(fill(shape, digits[starts[first]])) for first in firsts]
    lengths = np.diff(starts, append=len(numbers))
    return {
        order: np.repeat(np.array([each[order] for each in found], np.int32)[which], lengths)
        for order in _ORDERS
    }


def _possible(text: str) -> dict[str, int]:
    text = re.sub(r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +", "", text)
    if not re.search(r"\d{4}", text):
        text = f"{text[:-2]}{19 if text[-2:] > '69' else 20}{text[-2:]}"
    dates = possible_dates(text)
    fixed = dates.get("ymd") or ("." in text and dates.get("dmy")) or None
    return {
        order: day.toordinal() if (day := fixed or dates.get(order)) else 0 for order in _ORDERS
    }


def _choose(
    days: dict[str, NDArray[np.int32]], clock: Floats, order: str | None, column: Column
) -> tuple[str, int]:
    """The order of day and month, and the latest day that the file can mean."""
    orders = [order] if order else list(_ORDERS)
    valid = [each for each in orders if days[each].all()]
    if not valid:
        raise column.error(max(int(days[each].argmin()) for each in orders), "is not a date")
    # A log that runs through midnight without a pause does not leap by a month just then.
    turns = np.flatnonzero(np.diff(days[valid[0]]))
    steps = {o: (days[o][turns + 1] - days[o][turns]) * float(DAY) for o in valid}
    smooth = [o for o in valid if (abs(steps[o] + clock[turns + 1] - clock[turns]) < 3600).any()]
    valid = smooth or valid
    first, last = days[valid[0]], days[valid[-1]]
    differs = (first - first[0]) != (last - last[0])
    if differs.any():
        raise column.error(
            int(differs.argmax()),
            "is ambiguous: the day or the month may come first",
            "Write --set date_order=dmy or --set date_order=mdy.",
        )
    latest = max(valid, key=lambda each: days[each].max())
    return latest, int(days[latest].max())
