"""A column of dates and times of day as seconds."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from guardband.config.dates import possible_dates
from guardband.datafiles.table.cells import CLOCK, Kind, kind_of
from guardband.datafiles.table.column import Column, Digits, Floats, Indexes, fill, whole_numbers

DAY = 86400
WITHOUT_TIMES = "or do without times: --set time=none."
_ORDERS = ("dmy", "mdy")


@dataclass(frozen=True)
class Stamps:
    seconds: Floats  # since the midnight before the first
    last_day: date | None  # None for times of day alone
    order: str  # of day and month, where that was a choice
    may_be_minutes: bool = False  # a time elapsed such as 00:05, which was read as hours


def read_stamps(columns: list[Column], order: str | None) -> Stamps:
    """From one column, or from one of dates and one of times of day."""
    count = len(columns[0].lines)
    seconds = np.zeros(count)
    dates = {"": 0}  # each distinct one is read once
    date_of = np.zeros(count, np.int32)
    for column in columns:
        for shape, _, rows, digits in column.groups():
            if kind_of(shape) is not Kind.STAMP:
                remedy = f"Correct it, leave the line out with --set skip=LINE, {WITHOUT_TIMES}"
                raise column.error(rows[0], "is not a time stamp", remedy)
            clock = CLOCK.search(shape)
            start, end = clock.span() if clock else (len(shape), len(shape))
            if clock:
                seconds[rows] += _clock(clock, digits, column, rows)
            text = f"{shape[:start].rstrip('-Tt_, ')} {shape[end:]}".strip("[]: ")
            if text:
                within = np.s_[shape.count("1", 0, start) : shape.count("1", 0, end)]
                date_of[rows] = _number_dates(text, np.delete(digits, within, axis=1), dates)
    if len(dates) == 1:
        midnights = np.flatnonzero(np.diff(seconds) < -DAY / 2) + 1
        lengths = np.diff(midnights, prepend=0, append=count)
        seconds += np.repeat(np.arange(len(lengths)) * float(DAY), lengths)
        short = (
            count > 1 and columns[0].text(0).count(":") == 1 and columns[0].text(0)[-1].isdigit()
        )
        return Stamps(seconds, None, "", bool(short and seconds[0] <= abs(seconds[1] - seconds[0])))
    starts = np.flatnonzero(np.r_[True, date_of[1:] != date_of[:-1]])  # of each run of one date
    possible = [_possible(text) for text in dates]
    days = {each: np.array([day[each] for day in possible])[date_of[starts]] for each in _ORDERS}
    del date_of
    chosen = _choose(days, starts, seconds, order, columns[0])
    seconds += np.repeat(
        (days[chosen] - days[chosen][0]) * float(DAY), np.diff(starts, append=count)
    )
    plain = np.array_equal(days["dmy"], days["mdy"])
    return Stamps(seconds, date.fromordinal(days[chosen].max()), "" if plain else chosen)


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


def _number_dates(shape: str, digits: Digits, dates: dict[str, int]) -> Indexes:
    """Each row's number among `dates`, to which new ones are added."""
    numbers = whole_numbers(digits)
    starts = np.flatnonzero(np.diff(numbers, prepend=-1))
    _, firsts, which = np.unique(numbers[starts], return_index=True, return_inverse=True)
    found = [dates.setdefault(fill(shape, digits[starts[first]]), len(dates)) for first in firsts]
    return np.repeat(np.array(found)[which], np.diff(starts, append=len(numbers)))


def _possible(text: str) -> dict[str, int]:
    """The day under either order of day and month; 0 if there is no such date."""
    text = re.sub(r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +", "", text)
    if not re.search(r"\d{4}", text):
        text = f"{text[:-2]}{19 if text[-2:] > '69' else 20}{text[-2:]}"
    dates = possible_dates(text)
    fixed = dates.get("ymd") or ("." in text and dates.get("dmy")) or None
    return {
        order: day.toordinal() if (day := fixed or dates.get(order)) else 0 for order in _ORDERS
    }


def _choose(
    days: dict[str, Indexes], starts: Indexes, clock: Floats, order: str | None, column: Column
) -> str:
    """The order of day and month. Where both will do, the one that gives the later day."""
    orders = [order] if order else list(_ORDERS)
    valid = [each for each in orders if days[each].all()]
    if not valid:
        raise column.error(max(starts[days[each].argmin()] for each in orders), "is not a date")
    # A log that runs through midnight without a pause does not leap by a month just then.
    turns = clock[starts[1:]] - clock[starts[1:] - 1]
    steps = {each: np.diff(days[each]) * float(DAY) for each in valid}
    valid = [o for o in valid if (abs(steps[o] + turns)[steps[o] != 0] < 3600).any()] or valid
    first, last = days[valid[0]], days[valid[-1]]
    differs = (first - first[0]) != (last - last[0])
    if differs.any():
        raise column.error(
            starts[differs.argmax()],
            "is ambiguous: the day or the month may come first",
            "Write --set date_order=dmy or --set date_order=mdy.",
        )
    return max(valid, key=lambda each: days[each].max())
