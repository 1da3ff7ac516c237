"""An axis of a chart: its range, its ticks, and a unit in which they are short."""

import math
from dataclasses import dataclass

from guardband.config.quantity import format_quantity, readable_unit
from guardband.journal.plot import Axis

_TICKS = 5
_LARGEST = 1e100  # leaves room for the arithmetic of an axis
_LONG_TIMES = ((4 * 86400.0, 86400.0, "days"), (3 * 3600.0, 3600.0, "h"), (300.0, 60.0, "min"))


@dataclass(frozen=True, slots=True)
class AxisScale:
    low: float
    high: float
    log: bool
    label: str
    ticks: tuple[tuple[float, str], ...]

    def share(self, value: float) -> float:
        """0 at the low end, 1 at the high end. What a log axis cannot show lies at its foot."""
        if not self.log:
            return (value - self.low) / (self.high - self.low)
        return math.log(max(value / self.low, 1.0)) / math.log(self.high / self.low)


def drawable(value: float, axis: Axis) -> bool:
    return 1 / _LARGEST < value < _LARGEST if axis.log else abs(value) < _LARGEST


def fit(axis: Axis, values: list[float], margin: float) -> AxisScale:
    """A scale that holds all of these drawable values, with a share of its length to spare."""
    if axis.log and (positive := [value for value in values if value > 1 / _LARGEST]):
        return _logarithmic(axis, min(positive), max(positive), margin)
    low, high = min(values), max(values)
    counted = axis.unit == "" and all(value % 1 == 0 and abs(value) < 1e9 for value in values)
    if high - low <= max(1e-14 * abs(high), 1 / _LARGEST):
        half = 1.0 if counted or abs(high) < 1 / _LARGEST else abs(high) * 1e-6
        low, high = low - half, high + half
    spare = (high - low) * margin
    return _linear(axis, low - spare, high + spare, counted)


def _linear(axis: Axis, low: float, high: float, counted: bool) -> AxisScale:
    # A ratio is a deviation as a rule, and its zero the nominal value: keep that in sight.
    origin = _origin(low, high, 20_000 if axis.unit == "1" else 200)
    factor, symbol = _unit(max(abs(low - origin), abs(high - origin)), axis.unit)
    step = _round_step((high - low) / factor / _TICKS)
    if counted:
        step = max(step, 1.0)
    first, last = ((end - origin) / factor / step for end in (low, high))
    places = -math.floor(math.log10(step) + 1e-9)
    form = f".{max(places, 0)}f" if -7 < places < 6 else ".4g"
    ticks = tuple(
        (origin + n * step * factor, format(n * step, form).replace("-", "−"))
        for n in range(math.ceil(first), math.floor(last) + 1)
    )
    label = axis.label
    if origin:
        label += f" {'−' if origin > 0 else '+'} {format_quantity(abs(origin), axis.unit, 15)}"
    return AxisScale(low, high, False, f"{label} ({symbol})" if symbol else label, ticks)


def _origin(low: float, high: float, reach: float) -> float:
    """The roundest number to subtract, where the ticks would differ only in their last digits."""
    middle = (low + high) / 2
    candidates = (0.0, *(float(f"{middle:.{digits}e}") for digits in range(16)))
    return next(each for each in candidates if abs(middle - each) <= reach * (high - low))


def _unit(size: float, unit: str) -> tuple[float, str]:
    if unit == "s":
        for threshold, factor, symbol in _LONG_TIMES:
            if size >= threshold:
                return factor, symbol
    return readable_unit(size, unit)


def _round_step(rough: float) -> float:
    decade = 10.0 ** math.floor(math.log10(rough))
    return next(step * decade for step in (1, 2, 5, 10) if step * decade >= rough * 0.8)


def _logarithmic(axis: Axis, low: float, high: float, margin: float) -> AxisScale:
    spare = max((high / low) ** margin, 1.0 if high > 3 * low else 2.0)
    low, high = low / spare, high * spare
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    steps = (1,) if high / low > 100 else (1, 2, 5)
    marks = [float(f"{step}e{power}") for power in decades for step in steps]
    marks = [mark for mark in marks if low <= mark <= high]
    marks = marks[:: -(-len(marks) // 7) or 1]
    if axis.unit in ("Hz", "V", "Vpp", "Vrms"):
        ticks = tuple((mark, format_quantity(mark, axis.unit)) for mark in marks)
        return AxisScale(low, high, True, axis.label, ticks)
    ticks = tuple((mark, f"{mark:g}".replace("e-0", "e-")) for mark in marks)
    label = axis.label if axis.unit in ("", "1") else f"{axis.label} ({axis.unit})"
    return AxisScale(low, high, True, label, ticks)
