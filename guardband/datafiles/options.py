"""What is known besides the file: the keys that settle what it leaves open, and its purpose."""

import codecs
import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from guardband.config.fields import Count, StrictModel, Text
from guardband.config.quantity import Quantity, parse_value
from guardband.config.units import Unit, parse_unit
from guardband.errors import InputError

_LINES = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9}))?")
_SYMBOLS = {".": "point", "dot": "point", ",": "comma", ";": "semicolon", "|": "bar", "\\t": "tab"}


def _word(value: Any) -> Any:
    return _SYMBOLS.get(value.lower(), value.lower()) if isinstance(value, str) else value


def _words(value: Any) -> list[str]:
    text = " ".join(map(str, value)) if isinstance(value, list) else str(value)
    return re.split(r"[,;\s]+", text.lower())


def _lines(value: Any) -> Any:
    spans = []
    for word in _words(value):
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


def _encoding(value: Any) -> str:
    try:
        name = codecs.lookup(str(value)).name
        b"1,5 ".decode(name, "replace")  # some codecs are not for text
    except (LookupError, ValueError):
        raise InputError("this is no encoding", "Write gbk, shift_jis, big5 or cp1250.") from None
    return name


def _wrap(value: Any) -> float:
    if str(value).lower() == "none":
        return 0.0
    if (seconds := parse_value(str(value), "s")) <= 0:
        raise InputError("this is the time after which the phase wraps", "Write 100 ns, or none.")
    return seconds


def _marks(value: Any) -> Any:
    words = _words(value)
    return () if words == ["none"] else [parse_value(word, "") for word in words]


_Word = BeforeValidator(_word)


class FileOptions(StrictModel):
    data: Annotated[Literal["frequency", "period", "phase", "trace"] | None, _Word] = None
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
    wrap: Annotated[float | None, BeforeValidator(_wrap)] = None  # 0: the phase does not
    no_data: Annotated[tuple[float, ...] | None, BeforeValidator(_marks)] = None  # as written
    duplicates: Annotated[Literal["drop", "keep"] | None, _Word] = None
    pauses: Annotated[Literal["none"] | None, _Word] = None
    encoding: Annotated[str | None, BeforeValidator(_encoding)] = None
    sheet: Text | None = None
    skip: Annotated[tuple[tuple[int, int], ...], BeforeValidator(_lines)] = ()
    where: dict[str, Text] | None = None

    def skips(self, line: int) -> bool:
        return any(first <= line <= last for first, last in self.skip)


@dataclass(frozen=True)
class Purpose:
    """What the evaluators were told, which shows what the numbers are expected to be."""

    nominal: Quantity | None = None
    interval: float | None = None  # from one reading to the next
    differential: bool = False  # one of them compares readings with each other
    absolute: bool = True  # one of them needs their size
    relative: bool = False  # one of them divides their changes by the frequency

    @property
    def carrier(self) -> float | None:
        """The nominal frequency."""
        nominal = self.nominal
        return (
            nominal.value if nominal and nominal.unit in ("Hz", "") and nominal.value > 0 else None
        )


def skip_remedy(line: int) -> str:
    return f"Correct the line, or leave it out with --set skip={line}."
