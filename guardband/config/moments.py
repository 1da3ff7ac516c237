"""Times as people give them: 18:30, 2026-12-21 18:30, or 45 min."""

import re
from datetime import datetime, time, timedelta

from guardband.config.fields import parse_date, parse_duration, parse_time_of_day
from guardband.errors import InputError

_DATE_AND_TIME = re.compile(r"(\S+?)[ T]+(\d{1,2}:.*)")


def next_time(of_day: time, after: float) -> float:
    """The next moment at which the local clock shows this time, across a change to summer time."""
    day = datetime.fromtimestamp(after).date()
    moments = (datetime.combine(day + timedelta(days), of_day).timestamp() for days in (0, 1))
    return next(moment for moment in moments if moment > after)


def past_moment(text: str, now: float) -> float:
    """A time of day means today: yesterday's would turn a slip into a skipped warm-up."""
    given = _parse(text)
    if isinstance(given, float):
        return now - given
    if isinstance(given, time):
        given = datetime.combine(datetime.fromtimestamp(now).date(), given)
    if given.timestamp() > now:
        raise InputError(
            f"{given:%Y-%m-%d %H:%M} has not come yet",
            "For an earlier day, add the date or give a duration such as 14 h.",
        )
    return given.timestamp()


def coming_moment(text: str, now: float) -> float:
    given = _parse(text)
    if isinstance(given, float):
        return now + given
    if isinstance(given, time):
        return next_time(given, now)
    if given.timestamp() < now:
        raise InputError(f"{given:%Y-%m-%d %H:%M} has passed", "Give a later time.")
    return given.timestamp()


def local(moment: float) -> str:
    return f"{datetime.fromtimestamp(moment):%Y-%m-%d %H:%M}"


def _parse(text: str) -> datetime | time | float:
    text = text.strip()
    if text.lower() == "now":
        return 0.0
    if re.fullmatch(r"[\d.,]+", text):
        raise InputError(
            f"'{text}' could be a time or a duration", "Write it like 18:30 or like 45 min."
        )
    if ":" not in text:
        duration = parse_duration(text.removesuffix(" ago").removeprefix("in "))
        if not 0 <= duration <= timedelta(days=366).total_seconds():
            raise InputError(f"'{text}' is not a duration of up to a year")
        return float(duration)
    if match := _DATE_AND_TIME.fullmatch(text):
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            return datetime.combine(parse_date(match[1]), parse_time_of_day(match[2]))
    return parse_time_of_day(text)
