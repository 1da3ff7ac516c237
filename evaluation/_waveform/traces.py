"""What every evaluator of traces asks first, and the figure that it makes of several traces."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from guardband.api.evaluator import Conditions, Evaluator, InputError, Notice, TraceAccuracy, doubt
from guardband.uncertainty import Input, normal

from .sine_fit import Floats

NOISE_REACH = 3.0  # standard uncertainties: the result is the greatest of several noisy figures
_STRAY = 8.0


class TraceEvaluator(Evaluator):
    takes_traces = True

    def unit(self, conditions: Conditions) -> str:
        return "1"


def require(conditions: Conditions, *waveforms: str) -> None:
    if conditions.quantity != "trace":
        raise InputError(
            f"This needs an oscilloscope's traces, not {conditions.quantity or 'numbers'}",
            "Measure 'quantity: trace', or for a file give --set data=trace.",
        )
    if conditions.settings and conditions.signal.waveform not in waveforms:
        raise InputError(
            f"This needs a {' or a '.join(waveforms)}, not a {conditions.signal.waveform}",
            f"Set 'waveform: {waveforms[0]}'.",
        )


def scope_of(conditions: Conditions) -> TraceAccuracy | None:
    return conditions.accuracy.trace if conditions.accuracy else None


def noise_of(figures: ArrayLike, u: float, unit: str = "1") -> Input:
    """Of the mean of figures that each have this u by their own samples, or scatter by more."""
    each = np.asarray(figures)
    count, remedy = len(each), "More readings would lower it."
    if count > 1 and (scatter := float(each.std(ddof=1))) > u:
        source = f"scatter of {count} traces"
        u = scatter / math.sqrt(count)
        return normal(source, 0.0, u, dof=count - 1, type="A", unit=unit, remedy=remedy)
    return normal("noise", 0.0, u / math.sqrt(count), type="A", unit=unit, remedy=remedy)


def strays(figures: Sequence[float] | Floats, u: float, floor: float) -> list[Notice]:
    """A mean would hide a fault that comes and goes."""
    offsets = np.abs(np.asarray(figures) - np.median(figures))
    if offsets.max() <= max(floor + _STRAY * u, 0.2 * float(np.min(figures))):
        return []
    return [
        doubt(
            "stray_readings",
            f"Trace {offsets.argmax() + 1} differs from the others, and not through the scope.",
            "Look for a loose cable, and measure again. If it recurs, the unit is at fault.",
        )
    ]


def passes(y: Floats) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Each way through the middle half of the levels: the samples at which it enters and leaves,
    and whether it rises."""
    bottom, top = np.quantile(y[:: 1 + len(y) // 200_000], (0.001, 0.999))
    low, high = bottom + (top - bottom) / 4, top - (top - bottom) / 4
    outside = np.flatnonzero((y < low) | (y > high))
    above = y[outside] > high
    turns = np.flatnonzero(above[1:] != above[:-1])
    before, after, rises = outside[turns], outside[turns + 1], above[turns + 1]

    def crossing(index: NDArray[np.intp], level: Floats) -> Floats:
        return np.asarray(index + (level - y[index]) / (y[index + 1] - y[index]))

    enters = crossing(before, np.where(rises, low, high))
    return enters, crossing(after - 1, np.where(rises, high, low)), rises
