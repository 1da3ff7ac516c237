"""Rounding, for display only (GUM 7.2.6). Decimal, because in binary ceil(0.14 * 100) is 15."""

from decimal import ROUND_CEILING, ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal
from typing import Literal

Rule = Literal["guarded", "nearest", "up", "one_digit"]
"""guarded: two digits, to nearest, but up where that would lose over 2 %.
one_digit: up, to one digit, or to two where the first is 1 or 2."""

_WIDE = Context(prec=1000)  # room for any float at any place


def _to_digits(number: Decimal, digits: int, rounding: str) -> Decimal:
    rounded = Context(prec=digits, rounding=rounding).plus(number)
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - digits + 1), context=_WIDE)


def _round_uncertainty(uncertainty: float, rule: Rule) -> Decimal:
    # Twelve digits drop the dust of earlier arithmetic, which rounding up would act on.
    exact = Decimal(f"{uncertainty:.11e}")
    if rule == "one_digit":
        return _to_digits(exact, 2 if exact.as_tuple().digits[0] <= 2 else 1, ROUND_CEILING)
    nearest = _to_digits(exact, 2, ROUND_HALF_UP)
    if rule == "up" or (rule == "guarded" and nearest < exact * Decimal("0.98")):
        return _to_digits(exact, 2, ROUND_CEILING)
    return nearest


def round_result(value: float, uncertainty: float, rule: Rule = "guarded") -> tuple[str, str]:
    """The value and its uncertainty as text, both ending at the same decimal place."""
    if uncertainty == 0:
        return f"{Decimal(f'{value + 0.0:.15g}'):f}", "0"
    shown = _round_uncertainty(uncertainty, rule)
    rounded = Decimal(repr(float(value))).quantize(shown, ROUND_HALF_EVEN, _WIDE)
    return f"{rounded if rounded else rounded.copy_abs():f}", f"{shown:f}"
