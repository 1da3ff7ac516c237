"""A result's numbers, rounded for display so that they tell the same story as the verdict."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from itertools import product, starmap
from operator import sub

from guardband.config.quantity import readable_unit
from guardband.journal.result import Result
from guardband.rounding import round_result
from guardband.verdict import Limits

NO_FIGURE = "–"
_MOST_EXTRA_PLACES = 10
_DUST = 1e-15  # of binary arithmetic: a typed reading can lie right on a limit


@dataclass(frozen=True, slots=True)
class Scale:
    factor: float
    symbol: str

    def label(self, number: str) -> str:
        return f"{number} {self.symbol}" if self.symbol else number


def time_base(limits: Limits | None, unit: str) -> tuple[float, str]:
    """A rate reads best per the time that its limits were stated in: its seconds, and the unit."""
    if not unit.endswith("/s") or not _ends(limits):
        return 1.0, unit

    def digits(base: tuple[float, str]) -> int:
        typed = (Decimal(f"{end * base[0]:.8g}").normalize() for end in _ends(limits))
        return max(len(end.as_tuple().digits) for end in typed)

    above = unit.removesuffix("/s")
    bases = [(1.0, unit), (3600.0, f"{above}/h"), (86400.0, f"{above}/day")]
    return next((base for base in bases if digits(base) <= 4), bases[0])


def scale_of(magnitude: float, unit: str, limits: Limits | None = None) -> Scale:
    if abs(magnitude) > 1e100:  # any smaller unit might overflow
        return Scale(1.0, "" if unit == "1" else unit)
    seconds, unit = time_base(limits, unit)
    factor, symbol = readable_unit(magnitude * seconds, unit)
    return Scale(factor / seconds, symbol)


def value_scale(result: Result) -> Scale:
    """The limits' unit, which makes comparing easy, unless the value is hard to read in it."""
    size = max(abs(result.value or 0.0), result.expanded_uncertainty or 0.0)
    if result.limits is not None:
        scale = _limits_scale(result.limits, result.unit)
        if size == 0 or 0.01 <= size / scale.factor < 1e4:
            return scale
    return scale_of(size, result.unit, result.limits)


def coverage_interval(value: float, result: Result) -> tuple[float, float]:
    spread = result.expanded_uncertainty or 0.0
    return result.interval or (value - spread, value + spread)


class Figures:
    """Digits are added where the usual rounding would put a result on a limit's wrong side."""

    __slots__ = ("_places", "_result", "_scale", "_spread", "limits", "value")

    def __init__(self, result: Result) -> None:
        bound = result.upper_bound
        if bound is not None and result.value is not None:
            # Its places come from how far it lies above the reading.
            result = replace(result, value=bound, interval=(result.value, bound))
        self._result = result
        self._scale = scale = value_scale(result)
        self._places, self._spread = 0, 0.0
        self.value = NO_FIGURE if result.value is None else scale.label(self._round(result.value))
        self.limits = _limits_text(result.limits, result.unit, scale, self._places)

    @property
    def acceptance(self) -> str:
        result = self._result
        if result.decision is None or result.limits is None or result.value is None:
            return NO_FIGURE
        acceptance = result.decision.acceptance_limits
        if acceptance is None:
            return "none: the guard bands leave no room"
        if acceptance == result.limits:
            return self.limits
        own, places = _limits_scale(result.limits, result.unit), self._places
        if own != self._scale:
            # Far from its limits, the value's last place says nothing about how to round them.
            band = Decimal(self._spread * self._scale.factor / own.factor)
            places = min(6, max(2, -band.adjusted()))
        ends = [_rounded(end / own.factor, places) for end in _ends(acceptance)]
        return _range_text(acceptance, ends, own)

    def _round(self, unscaled: float) -> str:
        result, factor = self._result, self._scale.factor
        value = unscaled / factor
        low, high = coverage_interval(unscaled, result)
        low, high = low / factor, high / factor
        spread = (result.expanded_uncertainty or 0.0) / factor
        if result.interval is not None:
            spread = min((side for side in (value - low, high - value) if side > 0), default=0.0)
        self._spread = spread
        centre, half = round_result(value if spread else float(f"{value:.10g}"), spread)
        usual = len(centre.partition(".")[2]) if spread < 10 else 2 - len(half)
        limits = [end / factor for end in _ends(result.limits)]
        acceptance = result.decision.acceptance_limits if result.decision else None
        accepted = [end / factor for end in _ends(acceptance) if acceptance != result.limits]
        exact = (value, low, high)
        # Each of the three roundings moves a figure by at most one place.
        gaps = map(abs, starmap(sub, product(exact, limits + accepted)))
        clear = min(gaps, default=math.inf) > 3 * 10.0**-usual

        for places in range(usual, usual + _MOST_EXTRA_PLACES + 1):
            self._places = places
            if places > usual:
                centre, half = (f"{_rounded(number, places):f}" for number in (value, spread))
            if clear:
                break
            middle = Decimal(centre)
            shown = (middle, middle - Decimal(half), middle + Decimal(half))
            if result.interval is not None:
                shown = (middle, _rounded(low, places), _rounded(high, places))
            sides = _sides(shown, [_rounded_limit(end, places) for end in limits])
            sides += _sides(shown[:1], [_rounded(end, places) for end in accepted])
            if sides == _sides(exact, limits) + _sides(exact[:1], accepted):
                break

        if result.upper_bound is not None:
            return f"at most {centre}"
        if result.interval is not None:
            return f"{centre} ({_rounded(low, places):f} to {_rounded(high, places):f})"
        return centre if result.expanded_uncertainty is None else f"{centre} ± {half}"


def figures(result: Result) -> Figures:
    return Figures(result)


def _ends(limits: Limits | None) -> list[float]:
    return [] if limits is None else [end for end in (limits.min, limits.max) if end is not None]


def _sides(
    marks: tuple[float, ...] | tuple[Decimal, ...], ends: list[float] | list[Decimal]
) -> list[int]:
    return [
        0 if math.isclose(mark, end, rel_tol=_DUST) else (mark > end) - (mark < end)
        for mark in marks
        for end in ends
    ]


def _rounded(number: float, places: int) -> Decimal:
    return Decimal(f"{round(number, places) + 0.0:.{max(places, 0)}f}")  # + 0.0: never "-0"


@lru_cache(maxsize=256)
def _rounded_limit(end: float, places: int) -> Decimal:
    """A typed limit stays as typed; a computed one gets the value's places, or four digits."""
    typed = Decimal(f"{end:.8g}").normalize()
    finest = _rounded(end, max(places, 3 - typed.adjusted())).normalize()
    if len(typed.as_tuple().digits) < 8 and abs(float(typed) - end) < 0.5 * 10.0**-places:
        return typed
    return finest


@lru_cache(maxsize=256)
def _limits_scale(limits: Limits, unit: str) -> Scale:
    return scale_of(max((abs(end) for end in _ends(limits)), default=0.0), unit, limits)


@lru_cache(maxsize=256)
def _limits_text(limits: Limits | None, unit: str, beside: Scale, places: int) -> str:
    """Beside a value in this scale and with these places."""
    if limits is None or not _ends(limits):
        return NO_FIGURE
    scale = _limits_scale(limits, unit)
    ends = [end / scale.factor for end in _ends(limits)]
    # Two close limits need enough places to differ.
    apart = 2 - Decimal(ends[-1] - ends[0]).adjusted() if ends[-1] > ends[0] else 0
    if scale != beside or places == 0:
        places = max(0, apart)
    return _range_text(limits, [_rounded_limit(end, places) for end in ends], scale)


def _range_text(limits: Limits, ends: list[Decimal], scale: Scale) -> str:
    if len(ends) == 1:
        return scale.label(f"{'max' if limits.min is None else 'min'} {ends[0]:f}")
    low, high = ends
    return scale.label(f"±{high:f}" if low == -high else f"{low:f} to {high:f}")
