"""How readings move about their mean: stray ones, stretches that differ, and their trend."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from guardband.judging.readings import Conditions, Floats, Ints, Readings
from guardband.uncertainty.coverage import t_quantile

_FALSE_ALARMS = 1e-4  # of points with normal noise
_MAD = 1.4826  # σ over the median absolute deviation
_EFFICIENCY = 0.37  # of that estimate: it has this share of the degrees of freedom
_PARTS = 10
_GROSS = 1e-4  # no oscillator hops by this much of its frequency from one reading to the next


class Stretch(NamedTuple):
    place: str  # such as "blocks 8 to 10"
    shift: float  # of its mean from that of all readings


def series(readings: Readings) -> Floats:
    """Of a recorded table, the block means."""
    return readings.values if readings.table is None else readings.table.mean


def gross_error(typical: float, conditions: Conditions) -> float:
    """How far off a reading must be for a miscount or another setting to be the likely cause."""
    if conditions.quantity not in ("frequency", "period") or typical <= 0:
        return math.inf
    frequency = typical if conditions.quantity == "frequency" else 1 / typical
    half_a_cycle = 0.5 / (conditions.gate * frequency) if conditions.gate else 0.005
    return typical * max(half_a_cycle, _GROSS)


def strays(values: Floats, conditions: Conditions, sigmas: float) -> NDArray[np.bool_]:
    """Those that lie this far from the median, or further where few values leave σ uncertain."""
    offsets = np.abs(values - np.median(values))
    dof = _EFFICIENCY * (values.size - 1)
    factor = max(sigmas, t_quantile(1 - _FALSE_ALARMS / values.size, dof))
    sigma = _MAD * float(np.median(offsets))
    # A change of the last digit is no event, however still the other readings stand.
    return offsets > max(factor * sigma, sigmas * _last_digit(conditions))


def stretches_apart(readings: Readings, conditions: Conditions) -> list[Stretch]:
    """The highest and lowest block, or run of blocks at an end, that noise cannot explain."""
    values = series(readings) - series(readings)[0]
    if values.size < 4:
        return []
    values -= values.mean()
    by_block = len(readings.sizes) > 2
    if by_block:
        sizes = readings.sizes if readings.table is None else np.ones(values.size, np.int64)
        edges = np.append(0, np.cumsum(sizes))
    else:
        edges = np.linspace(0, values.size, min(_PARTS, values.size) + 1).astype(np.int64)
    count = edges.size - 1
    each, runs = np.arange(count), np.arange(2, count // 2 + 1)
    first = np.concatenate([each, 0 * runs, count - runs])
    last = np.concatenate([each + 1, runs, 0 * runs + count])
    sums, lengths = np.append(0.0, np.cumsum(values))[edges], edges[last] - edges[first]
    shifts = (sums[last] - sums[first]) / lengths
    factor = t_quantile(1 - _FALSE_ALARMS / shifts.size, max(2.0, _EFFICIENCY * values.size))
    apart = np.flatnonzero(np.abs(shifts) > factor * _noise(values) / np.sqrt(lengths))

    def stretch(i: int) -> Stretch:
        if by_block:
            return Stretch(_span("block", readings.blocks.number[first[i] : last[i]]), shifts[i])
        places = np.arange(values.size) if readings.positions is None else readings.positions
        return Stretch(_span("reading", places[edges[first[i]] : edges[last[i]]] + 1), shifts[i])

    ranked = apart[np.argsort(shifts[apart])]
    return [stretch(ranked[-1]), stretch(ranked[0])] if ranked.size else []


def _noise(values: Floats) -> float:
    """From neighbours' differences, so that a movement does not count as noise."""
    steps = np.diff(values)
    robust = _MAD * float(np.median(np.abs(steps - np.median(steps))))
    return (robust or float(steps.std())) / math.sqrt(2)


def _span(noun: str, numbers: Ints) -> str:
    return f"{noun} {numbers[0]}" if numbers.size == 1 else f"{noun}s {numbers[0]} to {numbers[-1]}"


class Trend(NamedTuple):
    residuals: Floats
    ahead: float  # how far the line will be from the readings' mean at a later reading
    u: float  # the standard uncertainty of that


def trend(values: Floats, until: int) -> Trend:
    """A straight line through at least 2 readings, carried on to the reading of this number."""
    x = np.arange(values.size) - (values.size - 1) / 2
    y = values - values[0]
    y -= y.mean()
    slope = float(x @ y / (x @ x))
    residuals, reach = y - slope * x, until - (values.size + 1) / 2
    variance = float(residuals @ residuals) / max(1, values.size - 2)
    return Trend(residuals, slope * reach, math.sqrt(variance / float(x @ x)) * reach)


def _last_digit(conditions: Conditions) -> float:
    terms = conditions.accuracy.terms if conditions.accuracy else ()
    digits = (term for term in terms if term.kind == "resolution")
    return math.hypot(*(term.standard_uncertainty(conditions.nominal or 0.0) for term in digits))
