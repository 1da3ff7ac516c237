"""The level of a sine at each frequency of a sweep, in decibels against that at a reference."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field

from guardband.api.datasheet import Term
from guardband.api.evaluator import (
    Conditions,
    Estimate,
    Hertz,
    InputError,
    Limits,
    Readings,
    SweepEvaluator,
    expected_mean,
    format_quantity,
    mean_of,
)
from guardband.uncertainty import Budget, Input, Uncertain, bounded, propagate

from ._waveform.distortion import loss, sine_fits
from ._waveform.traces import scope_of

_USUAL = 1000.0  # Hz, and what data sheets refer to
_Mean = Callable[[Conditions], Uncertain]


class Flatness(SweepEvaluator):
    title = "Flatness"
    takes_traces = True

    against: Annotated[Hertz, Field(gt=0)] = Field(_USUAL, alias="reference")

    def unit(self, conditions: Conditions) -> str:
        return "dB"

    def check(self, conditions: Conditions) -> None:
        conditions.require("ac_voltage", "trace")
        if conditions.signal.waveform != "sine":
            raise InputError("Flatness is measured on a sine", "Set 'waveform: sine'.")

    def partners(self, conditions: Conditions, sweep: Sequence[Conditions]) -> list[int]:
        own, hertz = _but_frequency(conditions), format_quantity(self.against, "Hz")
        if all(map(self._is_reference, sweep)):
            raise InputError(f"Flatness needs another frequency than {hertz}", "Sweep 'frequency'.")
        for index, other in enumerate(sweep):
            if self._is_reference(other) and _but_frequency(other) == own:
                return [index]
        raise InputError(
            f"The sweep has no point at the reference, {hertz}, with the same other settings",
            f"Add {hertz} to it, or name one of its frequencies as 'reference'.",
        )

    def spec(self, conditions: Conditions, period: str | None) -> Limits:
        if not math.isclose(self.against, _USUAL):
            raise InputError("A data sheet's flatness is against 1 kHz", "State the limits.")
        figure = conditions.spec("flatness", period)
        if figure.absolute:
            return Limits(-figure.absolute, figure.absolute)
        return Limits(figure.min, figure.max)

    def forecast(self, conditions: Conditions) -> Budget | None:
        if not (conditions.sweep and (rms := conditions.signal.ac_rms)):
            return None
        mean = partial(expected_mean, rms)
        return _budget((mean, conditions), (mean, conditions.sweep[0]))

    def evaluate(self, readings: Readings, conditions: Conditions) -> Estimate:
        own = _levels(readings, conditions)
        theirs = _levels(readings.sweep[0], conditions.sweep[0])
        if min(own.blocks.mean.mean(), theirs.blocks.mean.mean()) <= 0:
            raise InputError("There is no signal to compare", "Check the cable and the output.")
        budget = _budget(
            (partial(mean_of, own), conditions), (partial(mean_of, theirs), conditions.sweep[0])
        )
        hertz = format_quantity(self.against, "Hz")
        return Estimate(
            budget,
            method=f"y = 20 log(level / level at {hertz}). What scales all readings alike "
            "cancels. The meter's other errors count twice, as its data sheet does not promise "
            "that they are the same at two frequencies.",
            details=[
                ("Level", format_quantity(float(own.blocks.mean.mean()), "Vrms", 6)),
                (f"At {hertz}", format_quantity(float(theirs.blocks.mean.mean()), "Vrms", 6)),
            ],
        )

    def _is_reference(self, conditions: Conditions) -> bool:
        return math.isclose(conditions.signal.frequency or 0.0, self.against)


def _but_frequency(conditions: Conditions) -> dict[str, object]:
    return {name: value for name, value in conditions.settings.items() if name != "frequency"}


def _levels(readings: Readings, conditions: Conditions) -> Readings:
    if not readings.traces:
        return readings
    rms = [fit.amplitudes[0] / math.sqrt(2) for fit in sine_fits(readings, conditions)]
    return replace(readings, values=np.array(rms))


def _budget(own: tuple[_Mean, Conditions], reference: tuple[_Mean, Conditions]) -> Budget:
    common: dict[str, Input] = {}
    ratio = _level(*own, common, "") / _level(*reference, common, " at the reference")
    return propagate(20 * np.log10(ratio))


def _level(mean: _Mean, told: Conditions, common: dict[str, Input], where: str) -> Uncertain:
    """Over the setting. `common` collects the errors that both levels share."""
    accuracy, scope = told.accuracy, scope_of(told)
    terms = accuracy.terms if accuracy else ()
    shared = [term for term in terms if term.kind == "scale" and not term.absolute]
    single = [term for term in terms if term not in shared]
    if scope:  # its offset is no part of an amplitude
        single = [Term.bounded("scope's gain", scope.gain)]
    if accuracy:
        told = replace(told, accuracy=replace(accuracy, terms=tuple(single)))
    level = mean(told)
    for source in propagate(level).sensitivities:
        source.source += where
    for term in shared:
        error = Input(term.source, 0.0, term.relative, distribution=term.distribution, unit="1")
        level *= 1 + common.setdefault(term.source, error)
    if scope:
        spare = (loss(told.signal.frequency or 0.0, scope.bandwidth) - 1) / 2
        level *= 1 + spare + bounded(f"scope's roll-off{where}", 0.0, spare, unit="1")
    return level / (told.signal.amplitude or 1.0)
