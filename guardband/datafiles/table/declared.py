"""A table that the file's head declares, so that nothing has to be found out."""

import math
import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Declared:
    form: str
    separator: str
    after: int  # the last line that holds no data
    names: list[str]  # with their units; empty for a column that is no part of the table
    decimal: str | None = "point"
    interval: float | None = None  # from one row to the next,
    rows: float = math.inf  # if there are no more rows than this
    start: float = 0.0  # the time of the first
    repeated: re.Pattern[str] | None = None  # lines of the head that may stand among the data
    trace: bool = True


def with_unit(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def number(text: str) -> float:
    """0 for what is none."""
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        return 0.0
    return value if math.isfinite(value) else 0.0


def positive(text: str) -> float | None:
    return max(number(text), 0.0) or None
