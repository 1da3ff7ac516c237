"""Quantities with units: text to SI values, and back."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from guardband.config.number import MAX_CHARACTERS, Numeral, split_number
from guardband.config.text import quoted
from guardband.config.units import parse_unit
from guardband.errors import InputError

_KINDS = {
    "": ("a plain number", "2.5"),
    "1": ("a ratio", "20 ppm or 1 %"),
    "1/s": ("a relative rate", "1 ppm/s or 5 ppb/h"),
    "Hz": ("a frequency", "1 kHz"),
    "s": ("a time", "2 s or 1 h"),
    "V": ("a voltage", "0.5 V"),
    "Vpp": ("a peak-to-peak voltage", "1 Vpp"),
    "Vrms": ("an rms voltage", "1 Vrms"),
    "A": ("a current", "250 mA"),
    "dB": ("in decibels", "0.1 dB or -40 dBc"),
    "ohm": ("a resistance", "50 ohm"),
    "°C": ("a temperature", "23 °C"),
}
_PLAIN = re.compile(r"(-?[0-9]{1,20}(?:\.[0-9]{1,20})?) ([A-Za-z%]{1,20})")
_SI_PREFIXES = {9: "G", 6: "M", 3: "k", 0: "", -3: "m", -6: "µ", -9: "n", -12: "p"}


@dataclass(frozen=True, slots=True)
class Quantity:
    """A value in its SI unit."""

    value: float
    unit: str


@lru_cache(maxsize=256)
def parse_quantity(text: str) -> Quantity:
    """The value in SI, and the SI unit of what was written: "" if there was none."""
    return _plain(text) or _quantity(_numeral(text, "1.5 kHz"))


def parse_value(text: str, unit: str, *, strict: bool = False) -> float:
    """A value that must be of this unit. A bare number is SI, unless a unit was likely forgotten.

    `strict` is for limits, where reading 0.5 as 50 % in place of 0.5 ppm would pass anything.
    """
    if (plain := _plain(text)) and plain.unit == unit:
        return plain.value
    kind, example = _KINDS.get(unit, (f"in {unit}", f"1 {unit}"))
    numeral = _numeral(text, example)
    if unit in ("Hz", "ohm") and numeral.rest in ("k", "K", "M", "G"):
        numeral = _numeral(text.strip() + unit, example)
    found = _quantity(numeral)
    if unit == "Vpp" and found.unit in ("", "V") and found.value != 0:
        raise InputError(
            f"{quoted(text)} does not say whether it is peak-to-peak or rms",
            f"Write {format_quantity(found.value, unit)} if it is peak-to-peak.",
        )
    if not found.unit:
        relative = unit.partition("/")[0] == "1" and numeral.exponent is None
        if relative and abs(found.value) >= (0.01 if strict else 1):
            raise InputError(f"{quoted(text)} needs a unit", f"Write {kind}, such as {example}.")
    elif found.unit != unit and (found.unit, unit) not in (("V", "Vrms"), ("1", "")):
        written = _KINDS.get(found.unit, (f"in {found.unit}",))[0]
        raise InputError(
            f"{quoted(text)} has the wrong unit: it is {written}",
            f"Write {kind}, such as {example}.",
        )
    return found.value


@lru_cache(maxsize=16)
def _plain(text: str) -> Quantity | None:
    """A short cut for the usual spelling, such as 1.5 kHz, which a long table has thousands of."""
    if found := _PLAIN.fullmatch(text):
        try:
            unit = parse_unit(found[2])
        except InputError:
            return None
        return Quantity(float(f"{found[1]}e{unit.power}") * unit.factor, unit.name)
    return None


def _numeral(text: str, example: str) -> Numeral:
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"{quoted(text)} is past the limit of {MAX_CHARACTERS} characters")
    numeral = split_number(text)
    if numeral is None:
        raise InputError(f"{quoted(text)} is not a number", f"Write it like {example}.")
    return numeral


def _quantity(numeral: Numeral) -> Quantity:
    unit = parse_unit(numeral.rest)
    value = numeral.value(power=unit.power) * unit.factor
    if math.isinf(value):
        raise InputError("the number is too large", "Check its exponent.")
    return Quantity(value, unit.name)


def readable_unit(magnitude: float, unit: str) -> tuple[float, str]:
    """The unit in which a value of this size reads best, after its size in SI."""
    size = abs(magnitude) * (1 + 1e-12) if math.isfinite(magnitude) else 0.0
    above, slash, below = unit.partition("/")
    if above == "1":
        if size >= 1e-3:
            return 1e-2, f"%{slash}{below}"
        if size >= 1e-7 or size == 0:
            return 1e-6, f"ppm{slash}{below}"
        return 1e-9, f"ppb{slash}{below}"
    if above not in ("Hz", "s", "V", "Vpp", "Vrms", "A", "ohm") or size == 0:
        return 1.0, unit
    power = max(-12, min(0 if above == "s" else 9, 3 * math.floor(math.log10(size) / 3)))
    return float(f"1e{power}"), _SI_PREFIXES[power] + unit


def format_quantity(value: float, unit: str, digits: int = 10) -> str:
    """A value with its unit and a suitable prefix."""
    scale, name = readable_unit(value, unit)
    if unit == "s" and value >= 120:
        for seconds, word in ((86400.0, "days"), (3600.0, "h"), (60.0, "min")):
            if value % seconds == 0 and (word != "days" or value > seconds):
                scale, name = seconds, word
                break
    # Rounding and printing apart keeps 250 at two digits from becoming 2.5e+02.
    rounded = float(f"{value / scale:.{digits}g}") + 0.0
    return f"{rounded:.{max(digits, 15)}g} {name}".rstrip()


def format_duration(seconds: float) -> str:
    if not math.isfinite(seconds) or seconds < 9.95:
        return f"{seconds:.2g} s"
    minutes, rest = divmod(round(seconds), 60)
    if minutes < 60:
        return f"{minutes} min {rest} s" if minutes else f"{rest} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours < 48 else f"{hours // 24} days {hours % 24} h"
