"""The oscilloscope behind a recorded trace: how it was set, and how good it is said to be."""

from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from pydantic import Field

from guardband.config.fields import Hertz, Ratio, StrictModel, Volts
from guardband.config.quantity import format_quantity
from guardband.errors import InputError, Notice, doubt
from guardband.instruments.measurement import Accuracy, Term, TraceAccuracy, Value
from guardband.trace import Trace

# What is taken of a scope of which only the figures below are stated.
_DIVISIONS, _CODES, _TIMEBASE, _OVERSHOOT, _MARGIN = 8, 199, 1e-4, 0.03, 0.6
_LEAST_FILL = 0.4  # of the screen, by a signal at the best of the scales 1, 2, 5


class ScopeOptions(StrictModel):
    volts_per_division: Annotated[Volts, Field(gt=0)] | None = None
    centre: Volts | None = None  # of the screen
    bandwidth: Annotated[Hertz, Field(gt=0)] | None = None
    gain_error: Annotated[Ratio, Field(ge=0, lt=1)] | None = None  # of the screen's height
    zero_error: Annotated[Volts, Field(ge=0)] | None = None

    @property
    def figures(self) -> tuple[float, float, float] | None:
        if self.bandwidth is None and self.gain_error is None and self.zero_error is None:
            return None
        if self.bandwidth is None or self.gain_error is None or self.zero_error is None:
            raise InputError(
                "a scope's figures are 'bandwidth', 'gain_error' and 'zero_error' together",
                "Give all three from its data sheet, such as 100 MHz, 3 % and 20 mV.",
            )
        return self.bandwidth, self.gain_error, self.zero_error


@dataclass(frozen=True)
class Screen:
    trace: Trace
    division: float  # in volts
    centre: float
    warnings: tuple[Notice, ...]
    doubt: Notice | None

    @property
    def settings(self) -> dict[str, Value]:
        count = len(self.trace)
        return {
            "volts_per_division": self.division,
            "centre": self.centre,
            "time_per_division": count * self.trace.interval / 10,
            "samples": float(count),
        }

    def stated_accuracy(self, bandwidth: float, gain: float, zero: float) -> Accuracy:
        height = _DIVISIONS * self.division
        step = height / _CODES
        terms = (
            Term.bounded("oscilloscope gain", 0.0, gain * height),
            Term.bounded("oscilloscope offset", 0.0, zero),
        )
        figures = TraceAccuracy(
            bandwidth=bandwidth,
            bandwidth_margin=_MARGIN,
            step=step,
            nonlinearity=step / 2,
            noise=step / 2,
            gain=gain,
            offset=zero,
            timebase=_TIMEBASE,
            overshoot=_OVERSHOOT,
            samples=len(self.trace),
            interval=self.trace.interval,
        )
        return Accuracy(terms, trace=figures)

    def remarked(self, accuracy: Accuracy | None) -> Accuracy | None:
        if accuracy is None:
            return Accuracy(doubt=self.doubt) if self.doubt else None
        warnings = (*accuracy.warnings, *self.warnings)
        return replace(accuracy, warnings=warnings, doubt=accuracy.doubt or self.doubt)


def find_screen(trace: Trace, options: ScopeOptions) -> Screen:
    """A file seldom says how the scope was set, but its converter's steps show the scale."""
    levels, counts = np.unique(trace.codes, return_counts=True)
    low, high = float(levels[0]), float(levels[-1])
    # Two or three levels are a clean signal's own, and more than 8 bits' are averages.
    step = float(np.quantile(np.diff(levels), 0.25)) if 3 < levels.size <= 256 else 0.0
    step *= high - low < 260 * step
    height = max(step * _CODES, high - low) if step else (high - low) / _LEAST_FILL
    division = options.volts_per_division or max(height / _DIVISIONS, 1e-3)
    centre = (low + high) / 2 if options.centre is None else options.centre
    warnings = []
    if options.volts_per_division is None:
        why = "the steps between the samples suggest" if step else "would have suited the signal"
        shown = format_quantity(division, "V", 2)
        message = f"The scope's errors are those at {shown} a division, as {why}."
        warnings = [Notice("assumed_scale", f"{message} Give 'volts_per_division' for another.")]
    on_screen = max(high - centre, centre - low) < 0.995 * division * _DIVISIONS / 2
    cleared = on_screen and options.volts_per_division and options.centre is not None
    near = max(2.5 * step, 0.01 * (high - low))
    piled = [
        float(levels[end])
        for end in (-1, 0)
        if counts[end] >= max(10, 0.75 * counts[np.abs(levels - levels[end]) <= near].sum())
    ]
    clipped = piled and not cleared and (not on_screen or _is_noisy(trace, piled))
    return Screen(trace, division, centre, tuple(warnings), _clipped(piled[0]) if clipped else None)


def _is_noisy(trace: Trace, flat: list[float]) -> bool:
    """Elsewhere. Noise would leave no level of the signal itself quite flat."""
    volts = trace.codes[:1_000_000]
    moves = np.sign(np.diff(volts[~np.isin(volts, flat)]))
    turns = np.count_nonzero(np.diff(moves[moves != 0]))
    arrivals = np.count_nonzero(np.diff(np.isin(volts, flat)))
    return bool(turns > max(10, 0.02 * moves.size) + arrivals)


def _clipped(level: float) -> Notice:
    return doubt(
        "may_be_clipped",
        f"The trace is quite flat at {format_quantity(level, 'V', 3)}, as a clipped one is.",
        "Take it again on a coarser scale. If it was all on the screen, show that with "
        "'volts_per_division' and 'centre'.",
    )
