"""The days that a search of the history covers."""

from datetime import datetime, time

from guardband.config.dates import parse_date
from guardband.errors import InputError


def day_range(since: str | None, until: str | None) -> tuple[float | None, float | None]:
    """From the start of one local day to the end of another."""
    start, end = _moment(since, time.min), _moment(until, time.max)
    if start is not None and end is not None and start > end:
        raise InputError(f"the first day, {since}, is after the last, {until}", "Swap them.")
    return start, end


def _moment(text: str | None, of_day: time) -> float | None:
    if not text:
        return None
    day = parse_date(text)
    if not 1971 <= day.year <= 3000:  # Windows has no time stamps beyond these
        raise InputError(f"no run can be from {day.year}", "Write the day like 2026-06-01.")
    return datetime.combine(day, of_day).timestamp()
