"""The keys of `guardband evaluate` that settle what a file leaves open."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from guardband.config.fields import Count, StrictModel, Text
from guardband.config.units import Unit, parse_unit
from guardband.errors import InputError

_LINES = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9}))?")
_SYMBOLS = {".": "point", "dot": "point", ",": "comma", ";": "semicolon", "|": "bar", "\\t": "tab"}


def _word(value: Any) -> Any:
    return _SYMBOLS.get(value.lower(), value.lower()) if isinstance(value, str) else value


def _lines(value: Any) -> Any:
    spans = []
    text = " ".join(map(str, value)) if isinstance(value, list) else str(value)
    for word in re.split(r"[,;\s]+", text):
        found = _LINES.fullmatch(word)
        if found is None or int(found[1]) > int(found[2] or found[1]):
            raise InputError("this takes line numbers", "Write 7, or 2,9, or 1-3.")
        spans.append((int(found[1]), int(found[2] or found[1])))
    return spans


def _unit(value: Any) -> Unit:
    return Unit("") if str(value).lower() == "none" else parse_unit(str(value))


def _time_unit(value: Any) -> Unit:
    unit = _unit(value)
    if unit.name != "s":
        raise InputError("this is no unit of time", "Write ms, s, min, h or days.")
    return unit


_Word = BeforeValidator(_word)


class FileOptions(StrictModel):
    column: Text | tuple[Text, ...] | None = None  # one; or min, mean and max
    unit: Annotated[Unit | None, BeforeValidator(_unit)] = None
    quantity: Text | None = None
    readings: Count | None = None  # in a block
    time: Text | None = None  # a column, or none
    time_unit: Annotated[Unit | None, BeforeValidator(_time_unit)] = None
    date_order: Annotated[Literal["dmy", "mdy"] | None, _Word] = None
    decimal: Annotated[Literal["point", "comma"] | None, _Word] = None
    separator: Annotated[
        Literal["tab", "semicolon", "bar", "comma", "space", "none"] | None, _Word
    ] = None
    sheet: Text | None = None
    skip: Annotated[tuple[tuple[int, int], ...], BeforeValidator(_lines)] = ()
    where: dict[str, Text] | None = None

    def skips(self, line: int) -> bool:
        return any(first <= line <= last for first, last in self.skip)


def skip_remedy(line: int) -> str:
    return f"Correct the line, or leave it out with --set skip={line}."
