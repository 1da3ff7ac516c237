"""What settings, points and times are called: the same in a prompt, in the log and on a page."""

import math
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

from guardband.config.quantity import format_quantity
from guardband.errors import Notice
from guardband.journal.events import OutputLeftOn, OutputsOff
from guardband.journal.run import LogEntry, PlannedPoint, Run, Value


def setting_text(name: str, value: Value, units: Mapping[str, str]) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, str):
        return value
    if math.isinf(value):
        return "infinite"
    return format_quantity(value, units.get(name, units.get(name.rpartition(".")[2], "")))


def point_text(plan: PlannedPoint) -> str:
    """The settings that tell it from other points, such as "1 kHz, square". May be empty."""
    parts = []
    for name, value in (plan.axes | plan.marks).items():
        if name == "generator":
            continue
        text = setting_text(name, value, plan.units)
        speaks_for_itself = name in ("frequency", "amplitude", "waveform")
        parts.append(text if speaks_for_itself else f"{name.replace('_', ' ')} {text}")
    return ", ".join(parts)


def place_text(plan: PlannedPoint) -> str:
    """A point in full, such as "Frequency, gen1, 1 kHz, round 3"."""
    parts = (plan.step, plan.generator, point_text(plan), plan.round and f"round {plan.round}")
    return ", ".join(part for part in parts if part)


def time_text(seconds: float) -> str:
    """Local time with its offset, which stays true wherever the text is read."""
    moment = datetime.fromtimestamp(seconds, UTC).astimezone()
    offset = moment.strftime("%z")
    zone = "UTC" if offset == "+0000" else f"UTC{offset[:3]}:{offset[3:5]}"
    return f"{moment:%Y-%m-%d %H:%M:%S} {zone}"


def outputs_left_on(run: Run) -> list[LogEntry]:
    """Those that no later switch-off, such as a resumed run's, has confirmed as off."""
    left_on: list[LogEntry] = []
    for event in run.events:
        if event.tells(OutputsOff):
            left_on.clear()
        elif event.tells(OutputLeftOn):
            left_on.append(event)
    return left_on


def list_text(items: Sequence[str]) -> str:
    """Such as "30 Hz, 1 kHz and 20 MHz"."""
    if len(items) < 2:
        return "".join(items)
    return (
        f"{('; ' if any(',' in item for item in items) else ', ').join(items[:-1])} and {items[-1]}"
    )


def notice_text(notice: Notice) -> str:
    """With the code by which it is waived."""
    named = "" if notice.kind == "warning" else f"{notice.kind.title()} {notice.code}: "
    return named + notice.message
