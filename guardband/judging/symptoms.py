"""Signs in the readings that they are not what they should be."""

import math

import numpy as np
from numpy.typing import NDArray

from guardband.config.quantity import format_quantity
from guardband.errors import Notice, doubt
from guardband.judging.readings import BlockTable, Conditions, Readings
from guardband.judging.wording import listing

_MOST_STRETCHES = 40
_TREND_Z = 2.8  # reached by chance about once in 200 runs


def possible(table: BlockTable) -> NDArray[np.bool_]:
    return (table.minimum <= table.mean) & (table.mean <= table.maximum)


def impossible_rows(readings: Readings) -> Notice | None:
    if readings.table is None:
        return None
    numbers = readings.table.number[~possible(readings.table)].tolist()
    if not numbers:
        return None
    return doubt(
        "impossible_rows",
        f"The table breaks min ≤ mean ≤ max in {listing('row', numbers)}, which points to a "
        "typing error. The figures were used as they stand.",
        "Correct the table, or leave out what is wrong with "
        f"exclude={','.join(map(str, numbers[:50]))}.",
    )


def missing_readings(readings: Readings) -> Notice | None:
    """Of the readings before any are left out on request."""
    present = readings.values.size or len(readings.sizes)
    if readings.missing <= present:
        return None
    return doubt(
        "missing_readings",
        f"There are data in only {present:,} of {present + readings.missing:,} readings, too few "
        "to speak for the time of the measurement.",
        "Find out why the meter had no signal, and measure again.",
    )


def drift(readings: Readings, conditions: Conditions) -> Notice | None:
    """Mann and Kendall's test for a trend, which also sees a warm-up curve that flattens."""
    if len(readings.sizes) >= 5:
        values = readings.blocks.mean
        count = min(values.size, _MOST_STRETCHES)
    elif readings.values.size >= 20:
        values, count = readings.values, 10
    else:
        return None
    means = np.array([part.mean() for part in np.array_split(values - values[0], count)])
    score = abs(np.triu(np.sign(means - means[:, None])).sum())
    pairs = count * (count - 1) / 2
    if score < pairs and score - 1 < _TREND_Z * math.sqrt(pairs * (2 * count + 5) / 9):
        return None
    change = float(means[-1] - means[0])
    size = format_quantity(abs(change), conditions.unit, 2)
    if conditions.unit in ("Hz", "s") and values[0]:
        size += f" ({format_quantity(abs(change / values[0]), '1', 2)})"
    return Notice(
        "drift",
        f"The readings drift: their mean {'rose' if change > 0 else 'fell'} by {size} from start "
        "to end. The unit may still have been warming up. The result is the mean over this time.",
    )


def false_triggers(readings: Readings, conditions: Conditions) -> Notice | None:
    """Noise on an edge adds whole cycles to a count and never takes any away."""
    if conditions.quantity != "frequency" or readings.values.size == 1:
        return None
    table = readings.blocks
    usual = float(np.median(table.minimum))
    above, below = table.maximum - table.mean, table.mean - table.minimum
    half_a_cycle = 0.5 / conditions.gate if conditions.gate else 0.005 * usual
    lopsided = (above > half_a_cycle) & (above > 10 * below)
    # Many false triggers lift the mean too.
    far = (table.maximum > 1.25 * table.minimum) & (table.maximum > 1.25 * usual)
    far &= 3 * above > below  # else it is the minima that are astray
    hit = (lopsided | far) & possible(table)
    if usual <= 0 or not hit.any():
        return None
    peak = format_quantity(float(table.maximum[hit].max()), "Hz", 7)
    return doubt(
        "false_triggers",
        f"In {listing('block', table.number[hit].tolist())} the maxima reach {peak} while the "
        f"minima stay near {format_quantity(usual, 'Hz', 7)}. That points to false triggers on a "
        "noisy edge, not to the generator.",
        "Switch on the counter's low-pass filter (100 kHz), use a square wave, or raise the "
        "amplitude.",
    )
