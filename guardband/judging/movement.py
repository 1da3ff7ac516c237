"""How readings move about their mean: stray ones, stretches that differ, and their trend."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from guardband.judging.readings import Conditions, Floats, Readings
from guardband.judging.wording import listing
from guardband.uncertainty.coverage import t_quantile

_FALSE_ALARMS = 1e-4  # of points with normal noise
_MAD = 1.4826  # σ over the median absolute deviation
_EFFICIENCY = 0.37  # of that estimate: it has this share of the degrees of freedom
_PARTS = 10
_GROSS = 1e-4  # no oscillator hops by this much of its frequency from one reading to the next


class Stretch(NamedTuple):
    place: str  # such as "blocks 9 and 10"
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
    return offsets > max(factor * sigma, sigmas * _finest(offsets, conditions, sigma))


def stretches_apart(readings: Readings, conditions: Conditions) -> list[Stretch]:
    """The blocks, and the runs of them at either end, whose means differ by more than noise."""
    values = series(readings) - series(readings)[0]
    if values.size < 4:
        return []
    values -= values.mean()
    if len(readings.sizes) > 2:
        noun, numbers = "block", readings.blocks.number
        sizes = readings.sizes if readings.table is None else np.ones(values.size, np.int64)
        ends = np.cumsum(sizes)
        labels = np.arange(len(sizes) + 1)
    else:
        places = np.arange(values.size) if readings.positions is None else readings.positions
        noun, numbers = "reading", places + 1
        labels = np.linspace(0, values.size, min(_PARTS, values.size) + 1).astype(np.int64)
        ends = labels[1:]
    count, edges = len(ends), np.append(0, ends)
    each, runs = np.arange(count), np.arange(2, count // 2 + 1)
    first = np.concatenate([each, 0 * runs, count - runs])
    last = np.concatenate([each + 1, runs, 0 * runs + count])
    sums, lengths = np.append(0.0, np.cumsum(values))[edges], edges[last] - edges[first]
    shifts = (sums[last] - sums[first]) / lengths
    # From neighbours' differences, so that the movement itself does not count as noise.
    steps = np.diff(values)
    sigma = _MAD * float(np.median(np.abs(steps - np.median(steps)))) / math.sqrt(2)
    sigma = sigma or float(steps.std()) / math.sqrt(2)
    factor = t_quantile(1 - _FALSE_ALARMS / shifts.size, max(2.0, _EFFICIENCY * steps.size))
    apart = np.flatnonzero(np.abs(shifts) > factor * sigma / np.sqrt(lengths))
    if not apart.size:
        return []
    extremes = dict.fromkeys(apart[[shifts[apart].argmax(), shifts[apart].argmin()]])
    return [
        Stretch(listing(noun, numbers[labels[first[i]] : labels[last[i]]].tolist(), 4), shifts[i])
        for i in extremes
    ]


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


def _finest(offsets: Floats, conditions: Conditions, sigma: float) -> float:
    """A change of the last digit is no event, however still the other readings stand."""
    accuracy = conditions.accuracy
    if accuracy is not None:
        digits = (term.absolute for term in accuracy.terms if term.kind == "resolution")
        if stated := max(accuracy.noise, *digits, 0.0):
            return stated
    levels = np.unique(offsets)
    return float(levels[1]) if not sigma and levels.size > 2 else 0.0
