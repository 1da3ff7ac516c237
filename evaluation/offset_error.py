"""The DC level less what the generator is set to deliver."""

import math
from dataclasses import replace

import numpy as np

from guardband.api.evaluator import (
    Conditions,
    Estimate,
    Evaluator,
    InputError,
    Limits,
    Quantity,
    Readings,
    Trace,
    block_plots,
    describe_mean,
    expected_mean,
    format_quantity,
    mean_of,
)
from guardband.uncertainty import Budget, propagate

from ._waveform.distortion import ORDERS
from ._waveform.sine_fit import fit_sine
from ._waveform.traces import passes

_NOISE_ONLY = 0.3  # of its variance lies in the steps from sample to sample, or more


class OffsetError(Evaluator):
    title = "Offset error"
    takes_traces = True
    about_zero = True

    def check(self, conditions: Conditions) -> None:
        conditions.require("dc_voltage", "trace")

    def reference(self, conditions: Conditions) -> Quantity:
        return Quantity(_without_loading(conditions.signal.offset), "V")

    def spec(self, conditions: Conditions, period: str | None) -> Limits:
        figure, signal = conditions.spec("offset", period), conditions.signal
        # The figure is for the load that is set. A lower one shrinks the error, and so the limit.
        load = float(conditions.settings.get("load") or signal.load or 0.0)
        as_set = replace(signal, offset=1.0, terminator=None).across(load).offset if load else 1.0
        width = figure.relative * abs(signal.offset) + figure.absolute / max(1.0, as_set)
        width = _without_loading(width)
        return Limits(-width, width)

    def can_stop_early(self) -> bool:
        return True

    def forecast(self, conditions: Conditions) -> Budget:
        return propagate(expected_mean(conditions.signal.mean, conditions) - conditions.signal.mean)

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        method, expected = "y = mean − setting.", conditions.signal.mean
        if readings.traces:
            readings = replace(readings, values=np.array([*map(_level, readings.traces)]))
            method += " A trace's level is its mean over whole periods."
        mean = mean_of(readings, conditions)
        return Estimate(
            propagate(mean - expected),
            method=f"{method} {describe_mean(readings)}",
            details=[
                ("Expected", format_quantity(expected, "V", 6)),
                ("Measured", format_quantity(mean.value, "V", 6)),
            ],
            plots=block_plots(readings, "Offset error", "V", expected),
        )


def _without_loading(volts: float) -> float:
    """A meter's own load takes up to 50 ppm off the signal, and ±44 mV should stay ±44 mV."""
    round_figure = float(f"{volts:.4g}")
    return round_figure if math.isclose(volts, round_figure, rel_tol=6e-5) else volts


def _level(trace: Trace) -> float:
    """The plain mean of a wave is wrong unless it spans whole periods."""
    y = trace.samples
    if np.diff(y).var() >= _NOISE_ONLY * y.var():
        return float(y.mean())
    try:
        return fit_sine(y, trace.interval, ORDERS).level
    except InputError:
        enters, leaves, rises = passes(y)
    starts = np.rint((enters + leaves)[rises] / 2).astype(np.intp)
    if len(starts) < 2:
        raise InputError("The trace moves, and holds no whole period", "Record for longer.")
    return float(y[starts[0] : starts[-1]].mean())
