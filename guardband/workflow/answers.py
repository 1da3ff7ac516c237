"""What an inspector types, as an option or at a prompt."""

import time
import unicodedata
from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

from guardband.config.fields import parse_date, parse_integer
from guardband.config.moments import coming_moment, past_moment
from guardband.config.quantity import parse_quantity, parse_value
from guardband.config.text import quoted, visible
from guardband.errors import InputError, suggest
from guardband.journal.run import Inspection
from guardband.plan.plan import Plan
from guardband.workflow.options import Options

T = TypeVar("T")

MAX_TEXT = 1000
_LARGEST_LOT = 10**9


def text(typed: str) -> str:
    """Kept as typed, but for what cannot be seen: two such numbers would look like one."""
    clean = unicodedata.normalize("NFC", visible(typed)).strip()
    if len(clean) > MAX_TEXT:
        raise InputError(f"this is longer than the limit of {MAX_TEXT} characters")
    if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in clean):
        raise InputError(f"{clean!a} holds a control character", "Type it again.")
    return clean


def temperature(typed: str) -> float | None:
    if not typed.strip():
        return None
    celsius = parse_value(typed.strip().removesuffix("C").rstrip(" °") + " °C", "°C")
    if not -20 <= celsius <= 60:
        raise InputError(f"{quoted(typed)} is no room's temperature", "Give it in °C.")
    return celsius


def humidity(typed: str) -> float | None:
    if not typed.strip():
        return None
    number = typed.upper().removesuffix("RH").rstrip(" %")
    percent = parse_quantity(f"{number} %").value
    if not 0.01 <= percent <= 1:
        raise InputError(f"{quoted(typed)} is no relative humidity", "Give it like 45 %.")
    return percent


def lot_size(typed: str) -> int | None:
    if not typed.strip():
        return None
    if not 1 <= (size := parse_integer(typed.strip())) <= _LARGEST_LOT:
        raise InputError(f"{quoted(typed)} is no number of units", "Give it like 25.")
    return size


def received(typed: str) -> str:
    if not typed.strip():
        return ""
    day = date.today() if typed.strip().lower() == "today" else parse_date(typed.strip())
    if day > date.today():
        raise InputError(f"{day} is yet to come", "Give the day on which the delivery arrived.")
    return day.isoformat()


def warm_since(typed: str) -> float | None:
    return past_moment(typed, time.time()) if typed else None


def start_at(typed: str) -> float | None:
    return coming_moment(typed, time.time()) if typed else None


def option(flag: str, read: Callable[[str], T], typed: str) -> T:
    try:
        return read(typed)
    except InputError as error:
        error.file = flag
        raise


def run_options(
    out: Path,
    *,
    lot: str = "",
    supplier: str = "",
    customer: str = "",
    operator: str = "",
    celsius: str = "",
    moisture: str = "",
    size: str = "",
    arrived: str = "",
    condition: str = "",
    since: str = "",
    start: str = "",
    **flags: Any,
) -> Options:
    """From the options as typed. `flags` are those that need no reading."""
    inspection = Inspection(
        option("--lot", text, lot),
        option("--supplier", text, supplier),
        option("--customer", text, customer),
        option("--operator", text, operator),
        option("--temperature", temperature, celsius),
        option("--humidity", humidity, moisture),
        option("--lot-size", lot_size, size),
        option("--received", received, arrived),
        option("--condition", text, condition),
    )
    return Options(
        out,
        inspection,
        warm_since=option("--warm-since", warm_since, since),
        start_at=option("--start-at", start_at, start),
        **flags,
    )


def serials(typed: Iterable[str], plan: Plan) -> dict[str, str]:
    """From NAME=NUMBER, or from the number alone where there is one generator."""
    found: dict[str, str] = {}
    for entry in typed:
        name, equals, number = entry.partition("=")
        if not equals or name not in plan.station.instruments:
            if len(plan.generators) != 1:
                remedy = suggest(name, plan.generators) if equals else "Write NAME=NUMBER."
                raise InputError(f"whose is {quoted(entry)}?", remedy, file="--serial")
            name, number = plan.generators[0], entry
        if name in found:
            raise InputError(f"{name} is given two numbers", file="--serial")
        found[name] = option("--serial", text, number)
    return found


def required(typed: str) -> str:
    if not text(typed):
        raise InputError("this goes on record and cannot be left empty")
    return text(typed)


def codes(typed: str) -> list[str]:
    """Of departures, parted by commas or spaces."""
    return [word for word in text(typed).lower().replace(",", " ").split() if word != "and"]
