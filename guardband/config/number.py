"""Numbers as people write them: a point or a comma, grouped digits, any kind of minus."""

import math
import re
from dataclasses import dataclass

from guardband.config.text import quoted, visible
from guardband.errors import InputError

MAX_CHARACTERS = 200

_LOOKALIKES = str.maketrans("−–‐‑‒—’μ\u2126º˚", "------'µΩ°°")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_NUMBER = re.compile(
    r"([+-]?) ?([.,]?[0-9](?:[0-9]|[.,'_ ](?=[0-9]))*[.]?)"
    r"(?:[eE]([+-]?[0-9]+)| ?[x×*·] ?10(?:\^([+-]?[0-9]+)|([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)))? *(.*)",
    re.DOTALL,
)
# With each decimal mark: the whole part, plain or in threes, and the fraction likewise. Commas in
# the fraction are how HP's counters print.
_SPELLINGS = {
    ".": re.compile(
        r"(\d*|[1-9]\d{0,2}([,'_ ])\d{3}(?:\2\d{3})*)(?:\.(\d*|(?:\d{3}[,_ ])+\d{1,4}))?"
    ),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}([.'_ ])\d{3}(?:\2\d{3})*)(?:,(\d*|(?:\d{3} )+\d{1,4}))?"),
}


@dataclass(frozen=True, slots=True)
class Numeral:
    """A number as written, before its decimal mark is known."""

    sign: str
    digits: str
    exponent: int | None
    rest: str

    def spellings(self) -> dict[str, str]:
        """The digits in plain form, for each decimal mark under which they are a number."""
        found = {}
        for mark, pattern in _SPELLINGS.items():
            if match := pattern.fullmatch(self.digits):
                whole, fraction = (re.sub(r"\D", "", part or "") for part in match.group(1, 3))
                if self.exponent is None or match[2] is None:  # nobody groups a mantissa
                    found[mark] = f"{self.sign}{whole or 0}.{fraction or 0}"
        return found

    def value(self, decimal: str | None = None, power: int = 0) -> float:
        """The number times 10**power, rounded once."""
        spellings = self.spellings()
        mark = decimal or self._likely_mark(spellings)
        if mark not in spellings:
            raise InputError(
                f"{quoted(self.digits)} is not a number"
                + (f" with the decimal mark '{decimal}'" if decimal else ""),
                "Write one decimal mark, and group digits in threes or not at all.",
            )
        value = float(f"{spellings[mark]}e{(self.exponent or 0) + power}")
        if math.isinf(value) or (value == 0 and float(spellings[mark]) != 0):
            raise InputError("the number is too large or too small", "Check its exponent.")
        return value

    def _likely_mark(self, spellings: dict[str, str]) -> str:
        if len(spellings) < 2 or "," not in self.digits:
            return "." if "." in spellings else ","
        if "." in self.digits and len(self.digits.partition(",")[2]) != 3:
            return ","
        options = " or ".join(text.rstrip("0").rstrip(".") for text in spellings.values())
        raise InputError(
            f"{quoted(self.digits)} is ambiguous: the comma may group digits or mark the decimals",
            f"Write {options}.",
        )


def tidy(text: str) -> str:
    """One spelling for each character that has look-alikes."""
    text = visible(text)
    return (text if text.isascii() else text.translate(_LOOKALIKES)).strip()


def split_number(text: str) -> Numeral | None:
    """The number at the start of the text, and what follows it."""
    if len(text) > MAX_CHARACTERS:
        return None
    match = _NUMBER.fullmatch(tidy(text).replace(" 1/", " /"))
    if match is None:
        return None
    exponent = match[3] or match[4] or (match[5] or "").translate(_SUPERSCRIPTS)
    return Numeral(match[1], match[2], int(exponent) if exponent else None, match[6])
