"""Field types for pydantic models. Each reads what people type, and takes a ready value too."""

import math
from collections.abc import Callable
from datetime import date, time
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema

from guardband.config.dates import parse_date, parse_duration, parse_time_of_day
from guardband.config.quantity import parse_quantity, parse_value
from guardband.config.text import quoted
from guardband.config.units import parse_unit
from guardband.errors import InputError

__all__ = [
    "Celsius", "Count", "Date", "Flag", "Hertz", "Integer", "Months", "Number", "Ratio", "Seconds",
    "StrictModel", "Text", "Texts", "TimeOfDay", "Volts", "in_unit", "parse_date",
    "parse_duration", "parse_flag", "parse_integer", "parse_time_of_day",
]  # fmt: skip


class StrictModel(BaseModel):
    """A frozen pydantic model that refuses unknown keys."""

    # Most models go unused in any one command, so each is built when it is first needed.
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


def parse_flag(text: str) -> bool:
    word = text.strip().lower()
    if word in ("on", "yes", "true", "1"):
        return True
    if word in ("off", "no", "false", "0"):
        return False
    raise InputError(f"{quoted(text)} is neither on nor off", "Write on, off, yes or no.")


def parse_integer(text: str) -> int:
    if text.isascii() and text.isdigit() and len(text) < 40:
        return int(text)
    value = parse_value(text, "")
    whole, point, fraction = text.strip().partition(".")
    if point and len(fraction) == 3 and fraction.isdigit() and value >= 1:
        raise InputError(
            f"{quoted(text)} is ambiguous: the point may group digits or mark the decimals",
            f"Write {whole}{fraction} or {whole}.",
        )
    if not value.is_integer():
        raise InputError(f"{quoted(text)} is not a whole number")
    return int(value)


def _parse_months(text: str) -> int:
    found = parse_quantity(text)
    month = parse_unit("month").factor
    # "90 days" and "365 days" are how data sheets say three and twelve months.
    months = round(found.value / month)
    if (
        found.unit != "s"
        or months < 1
        or not math.isclose(found.value, months * month, rel_tol=0.02)
    ):
        raise InputError(
            f"{quoted(text)} is not a whole number of months", "Write it like 12 months or 2 years."
        )
    return months


def _reads(parse: Callable[[str], Any], typed: Any = str | float) -> BeforeValidator:
    return BeforeValidator(
        lambda value: parse(value) if isinstance(value, str) else value,
        json_schema_input_type=typed,
    )


def in_unit(unit: str) -> BeforeValidator:
    """For a quantity of any unit: `Annotated[float, in_unit("1/s")]`."""
    return _reads(lambda text: parse_value(text, unit))


Seconds = Annotated[float, Field(ge=0), _reads(parse_duration)]
"""A field that reads a duration."""
Hertz = Annotated[float, in_unit("Hz")]
"""A field that reads a frequency."""
Volts = Annotated[float, in_unit("V")]
"""A field that reads a voltage."""
Celsius = Annotated[float, in_unit("°C")]
Ratio = Annotated[float, in_unit("1")]
"""A field that reads a ratio, such as 5 % or 20 ppm."""
Number = Annotated[float, in_unit("")]
"""A field that reads a number without a unit."""
Integer = Annotated[int, _reads(parse_integer, str | int)]
Count = Annotated[int, Field(ge=1), _reads(parse_integer, str | int)]
"""A field that reads a whole number from 1."""
Months = Annotated[int, Field(ge=1), _reads(_parse_months, str)]
Flag = Annotated[bool, _reads(parse_flag, str | bool)]
"""A field that reads on, off, yes or no."""
Date = Annotated[date, _reads(parse_date, str)]
TimeOfDay = Annotated[time, _reads(parse_time_of_day, str)]
# An editor's YAML takes a serial number such as 0042 for a number.
Text = Annotated[str, WithJsonSchema({"type": ["string", "number"]})]
"""A field that stays text, even if it looks like a number."""
Texts = Annotated[tuple[Text, ...], _reads(lambda text: [text], Text | list[Text])]
