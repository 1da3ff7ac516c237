"""The values in a command: numbers with suffixes, keywords, strings and channel lists."""

import math
import re
from collections.abc import Iterable, Mapping

from guardband.simulation.scpi import ScpiError, matches, short_form

INFINITY = 9.9e37
NO_DATA = 9.91e37
"""What SCPI answers in place of a reading."""

_MOST_CHANNELS = 1000
_NUMBER = re.compile(
    r"([+-]?(?:\d++\.?\d*+|\.\d++))(?:\s*+E\s*+([+-]?\d++))?\s*+([A-Z]*+)", re.ASCII
)
_NON_DECIMAL = re.compile(r"#(H[0-9A-F]{1,16}|Q[0-7]{1,22}|B[01]{1,64})")
_RANGE = re.compile(r"\s*+(\d{1,6})\s*+(?::\s*+(\d{1,6})\s*+)?", re.ASCII)
_POWERS = {"": 0, "G": 9, "MA": 6, "K": 3, "M": -3, "U": -6, "N": -9, "P": -12}


def parse_number(text: str, unit: str = "", **keywords: float) -> float:
    """A number, with or without a suffix of this unit, or a keyword such as `MINimum=0.1`."""
    text = text.upper()
    if text[:1].isalpha():
        for keyword, value in keywords.items():
            if matches(keyword, text):
                return value
        raise ScpiError(-224)
    if _NON_DECIMAL.fullmatch(text):
        return float(int(text[2:], {"H": 16, "Q": 8, "B": 2}[text[1]]))
    found = _NUMBER.fullmatch(text)
    if found is None:
        raise ScpiError(-104 if text[:1] in "\"'(#" else -103 if " " in text else -101)
    mantissa, exponent, suffix = found.groups("0")
    if len(exponent) > 6:
        raise ScpiError(-123)
    value = float(f"{mantissa}e{int(exponent) + _power(suffix, unit)}")
    if math.isinf(value):
        raise ScpiError(-123)
    return value


def _power(suffix: str, unit: str) -> int:
    if suffix and not unit:
        raise ScpiError(-138)
    if suffix in ("MHZ", "MOHM") and suffix[1:] == unit:  # the two exceptions: mega, not milli
        return 6
    prefix = suffix.removesuffix("SEC" if unit == "S" and suffix.endswith("SEC") else unit)
    if prefix not in _POWERS:
        raise ScpiError(-131)
    return _POWERS[prefix]


def parse_boolean(text: str) -> bool:
    return abs(parse_number(text, ON=1, OFF=0)) >= 0.5


def parse_keyword(text: str, keywords: Iterable[str] | Mapping[str, str]) -> str:
    """The short form of whichever of these, such as `INTernal`, the text spells.

    A mapping gives each keyword another value to stand for.
    """
    for keyword in keywords:
        if matches(keyword, text.upper()):
            return keywords[keyword] if isinstance(keywords, Mapping) else short_form(keyword)
    raise ScpiError(-224)


def parse_string(text: str) -> str:
    """The text within SCPI's quotes."""
    quote = text[:1]
    if quote not in ('"', "'"):
        raise ScpiError(-104)
    return text[1:-1].replace(quote * 2, quote)


def quoted(text: str) -> str:
    """A text in SCPI's quotes."""
    return '"' + text.replace('"', '""') + '"'


def parse_channels(text: str) -> list[int]:
    """A channel list such as `(@111,121:124)`."""
    if not text.startswith("(@"):
        raise ScpiError(-104)
    channels: list[int] = []
    for entry in text[2:-1].split(",") if text[2:-1].strip() else ():
        found = _RANGE.fullmatch(entry)
        if found is None:
            raise ScpiError(-171)
        first, last = sorted((int(found[1]), int(found[2] or found[1])))
        if len(channels) + last - first > _MOST_CHANNELS:
            raise ScpiError(-223)
        channels += range(first, last + 1)
    return channels
