"""How far the rms voltage lies from what the generator is set to deliver, as a ratio."""

import math
from dataclasses import replace
from typing import Annotated

from pydantic import Field

from guardband.api.datasheet import Signal
from guardband.api.evaluator import (
    Conditions,
    Estimate,
    Evaluator,
    InputError,
    Limits,
    Notice,
    Quantity,
    Ratio,
    Readings,
    block_plots,
    describe_mean,
    doubt,
    expected_mean,
    format_quantity,
    in_unit,
    mean_of,
)
from guardband.uncertainty import Budget, Uncertain, bounded, propagate

_SOURCE = 50.0  # ohm
_KNOWN_SHAPES = ("sine", "square", "pulse", "ramp", "triangle")
_LOAD_MIXED_UP = 0.05  # how near to half or double a reading must be to suggest it


class AmplitudeError(Evaluator):
    title = "Amplitude error"

    # What should arrive at the voltmeter; by default, from the generator's settings.
    nominal: Annotated[float, Field(gt=0), in_unit("Vpp")] | None = None
    # A feed-through terminator at the voltmeter, and the bound on its resistance.
    termination: Annotated[float, Field(gt=0), in_unit("ohm")] | None = None
    termination_error: Annotated[Ratio, Field(gt=0)] | None = None

    def unit(self, conditions: Conditions) -> str:
        return "1"

    def check(self, conditions: Conditions) -> None:
        conditions.require("ac_voltage")
        if (self.termination is None) != (self.termination_error is None):
            raise InputError(
                "'termination' and 'termination_error' go together",
                "Give both, such as 50 ohm and 0.1 %: half of that error goes into the result.",
            )
        if conditions.signal.waveform not in _KNOWN_SHAPES:
            raise InputError(
                f"The rms value of a {conditions.signal.waveform} waveform is not known",
                "Use a sine.",
            )
        self._expected(conditions)

    def reference(self, conditions: Conditions) -> Quantity:
        """Limits in mVpp refer to the amplitude as it is set, and not as it arrives."""
        setting = None if self.nominal else conditions.settings.get("amplitude")
        return Quantity(float(setting or self._arriving(conditions).amplitude or 0.0), "Vpp")

    def spec(self, conditions: Conditions, period: str | None) -> Limits:
        figure = conditions.spec("amplitude", period)
        # The absolute part holds into 50 Ω. For another load, take the stricter reading of it.
        matched = self._arriving(conditions).across(_SOURCE).amplitude or 0.0
        width = figure.relative + figure.absolute / max(self.reference(conditions).value, matched)
        return Limits(-width, width)

    def can_stop_early(self) -> bool:
        return True

    def forecast(self, conditions: Conditions) -> Budget:
        return self._budget(expected_mean(self._expected(conditions), conditions), conditions)

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        mean, expected = mean_of(readings, conditions), self._expected(conditions)
        signal, setting = self._arriving(conditions), self.reference(conditions).value
        load = "" if signal.load is None else f" across {_ohms(signal.load)}"
        return Estimate(
            self._budget(mean, conditions),
            method=f"y = mean rms / expected rms − 1. {describe_mean(readings)}",
            doubts=_wrong_load(mean.value / expected),
            details=[
                ("Set amplitude", format_quantity(setting, "Vpp", 6)),
                ("Expected", format_quantity(expected, "Vrms", 6) + load),
                ("Measured", format_quantity(mean.value, "Vrms", 6)),
                *_decibels(mean.value / expected),
            ],
            plots=block_plots(readings, "Deviation from nominal", "1", expected, expected),
        )

    def _arriving(self, conditions: Conditions) -> Signal:
        signal = conditions.signal
        if self.termination is not None:
            meter = signal.load or math.inf
            signal = signal.across(1 / (1 / self.termination + 1 / meter))
        return signal if self.nominal is None else replace(signal, amplitude=self.nominal)

    def _expected(self, conditions: Conditions) -> float:
        rms = self._arriving(conditions).ac_rms
        if not rms:
            raise InputError(
                "amplitude_error needs the nominal amplitude",
                "Give 'nominal', such as 1 Vpp: the sine that should arrive at the voltmeter.",
            )
        return rms

    def _budget(self, mean: Uncertain, conditions: Conditions) -> Budget:
        ratio = mean / self._expected(conditions)
        if self.termination is not None and self.termination_error is not None:
            remedy = "Measuring the terminator's resistance would make it smaller."
            error = bounded("termination", 0.0, self.termination_error, unit="1", remedy=remedy)
            ratio /= 1 + error * _SOURCE / (_SOURCE + self.termination)
        return propagate(ratio - 1)


def _wrong_load(ratio: float) -> list[Notice]:
    """A factor of two says more about the bench than about the generator."""
    if abs(ratio / 0.5 - 1) < _LOAD_MIXED_UP:
        cause = (
            "half of what is expected, as if a 50 Ω load were on the cable. Remove it, or state a "
            "terminator with 'termination: 50 ohm'"
        )
    elif abs(ratio / 2 - 1) < _LOAD_MIXED_UP:
        cause = (
            "twice what is expected, as if a generator set for a 50 Ω load were driving a high "
            "impedance. Fit the terminator, or set the generator for the load that it has"
        )
    else:
        return []
    return [
        doubt("wrong_load", f"The voltage is {cause}.", "If the load is right, the unit is not.")
    ]


def _decibels(ratio: float) -> list[tuple[str, str]]:
    return [("In decibels", format_quantity(20 * math.log10(ratio), "dB", 3))] if ratio > 0 else []


def _ohms(load: float) -> str:
    return "a high impedance" if math.isinf(load) else format_quantity(load, "ohm", 4)
