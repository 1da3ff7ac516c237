"""The mean of a point's readings as an uncertain number: its scatter and the meter's terms."""

import math
from typing import Literal

import numpy as np

from guardband.instruments.measurement import Accuracy, Term
from guardband.judging.readings import Conditions, Floats, Ints, Readings
from guardband.uncertainty import Budget, Input, Uncertain, type_a
from guardband.uncertainty.distributions import SHAPES

_PARTS = 10
_MORE_READINGS = "More readings, or a longer gate, would lower it."
_MORE_BLOCKS = "More blocks would lower it or, if the readings drift, a longer warm-up."


class Shown(Input):
    """The mean as the meter showed it. In a budget it tells how the result follows the readings."""


def mean_of(readings: Readings, conditions: Conditions) -> Uncertain:
    """The best estimate of the measured quantity, with the meter's correction applied."""
    return _as_measured(_scatter(readings, conditions), conditions)


def expected_mean(nominal: float, conditions: Conditions) -> Uncertain:
    """What `mean_of` will give for a perfect generator."""
    accuracy = conditions.accuracy or Accuracy()
    count = max(1, conditions.readings * conditions.blocks)
    return _as_measured(_noise(nominal / (1 + accuracy.correction), count, conditions), conditions)


def sensitivity_to_readings(budget: Budget) -> tuple[float, float]:
    """The readings' mean, and the result's slope over it. Zeros unless it rests on one mean."""
    found = [(x.value, slope) for x, slope in budget.sensitivities.items() if isinstance(x, Shown)]
    return found[0] if len(found) == 1 else (0.0, 0.0)


def describe_mean(readings: Readings) -> str:
    """How `mean_of` works on these readings, for an estimate's method."""
    if readings.table is None and readings.count == 1:
        return "One reading: its uncertainty is what is stated for the meter, noise included."
    return (
        "The mean holds for the time of the measurement. Type A is from the scatter named in the "
        "budget, type B from the meter's figures."
    )


def meter_error(term: Term, reading: float, unit: str) -> Input:
    """One of the meter's terms as an error about zero, in the reading's unit."""
    return _error(term, term.standard_uncertainty(reading), unit)


def _error(term: Term, u: float, unit: str) -> Input:
    shape = term.distribution if term.distribution in SHAPES else "normal"
    return Input(term.source, 0.0, u, distribution=shape, unit=unit, remedy=term.remedy)


def _as_measured(shown: Input, conditions: Conditions) -> Uncertain:
    accuracy = conditions.accuracy or Accuracy()
    mean: Uncertain = shown * (1 + accuracy.correction) if accuracy.correction else shown
    for term in accuracy.terms:
        if term.absolute:
            mean += meter_error(term, shown.value, conditions.unit)
        elif term.relative:  # in the budget as the ratio that the data sheet states
            mean += shown.value * _error(term, term.relative, "1")
    return mean


def _noise(value: float, count: int, conditions: Conditions) -> Input:
    u = (conditions.accuracy.noise if conditions.accuracy else 0.0) / math.sqrt(count)
    source = "meter noise" if u else "reading"
    kind: Literal["A", "B"] = "A" if count > 1 else "B"  # several will show their own scatter
    return Shown(source, value, u, kind, unit=conditions.unit, remedy=_MORE_READINGS)


def _scatter(readings: Readings, conditions: Conditions) -> Input:
    unit = conditions.unit
    if len(readings.sizes) > 1:
        return _of_blocks(readings.blocks.mean, readings.sizes, unit)
    values = readings.values
    if values.size < 2:
        only = values[0] if values.size else readings.blocks.mean[0]
        return _noise(float(only), 1, conditions)
    found = type_a(f"scatter of {values.size} readings", values)
    plain = Shown(
        found.source, found.value, found.u, "A", found.dof, unit=unit, remedy=_MORE_READINGS
    )
    if values.size < 2 * _PARTS or plain.u == 0:
        return plain
    # s/√n is too small for readings that wander. Either sign of it can hide the other.
    parts = np.array_split(values - plain.value, _PARTS)
    means = np.array([part.mean() for part in parts]) + plain.value
    blocked = _of_blocks(means, np.array([part.size for part in parts]), unit)
    offsets = values - plain.value
    lag_1 = (offsets[1:] @ offsets[:-1]) / (offsets @ offsets)
    wanders = lag_1 > 2 / math.sqrt(values.size) or blocked.u > 1.5 * plain.u
    return blocked if wanders and blocked.u > plain.u else plain


def _of_blocks(means: Floats, sizes: Ints, unit: str) -> Input:
    """Blocks are weighted by their size, so that a short last one counts for what it holds."""
    weights = sizes / sizes.sum() if sizes.all() else np.full(means.size, 1 / means.size)
    offsets = means - means[0]
    shift = weights @ offsets
    dof = means.size - 1
    u = math.sqrt(weights @ (offsets - shift) ** 2 / dof)
    source = f"scatter of {means.size} block means"
    return Shown(
        source, float(means[0] + shift), u, "A", float(dof), unit=unit, remedy=_MORE_BLOCKS
    )
