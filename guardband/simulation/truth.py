"""The keys under `simulate:`: a twin's true values, which no evaluator ever sees."""

import math
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, field_validator

from guardband.config.fields import (
    Flag,
    Hertz,
    Integer,
    Ratio,
    Seconds,
    StrictModel,
    Text,
    Volts,
    in_unit,
)
from guardband.errors import InputError

Error = Annotated[Ratio, Field(gt=-0.5, lt=0.5)]
Scatter = Annotated[Ratio, Field(ge=0, le=0.01)]
_Order = Annotated[Integer, Field(ge=2, le=100)]
_Harmonic = Annotated[float, in_unit("dB"), Field(le=0)]
_Gain = Annotated[float, in_unit("dB"), Field(ge=-60, le=20)]

_FLAT_AT = 1e3  # Hz


class Truth(StrictModel):
    serial: Text = ""
    dead: Flag = Field(False, description="It answers, but no signal gets in or out.")
    self_test_fails: Flag = False


class MeterTruth(Truth):
    """The keys under a meter's `simulate:`. Extend it for true values of your own."""

    offset: Error = Field(0.0, description="The relative error once it has warmed up.")


class OscillatorTruth(MeterTruth):
    warm_up_drift: Error = Field(0.0, description="How far from `offset` it starts when cold.")
    drift: Annotated[float, in_unit("1/s"), Field(ge=-1e-6, le=1e-6)] = Field(
        0.0, description="A steady drift, from the end of the warm-up."
    )
    white_noise: Scatter = Field(0.0, description="Its Allan deviation at 1 s.")
    flicker_noise: Scatter = Field(0.0, description="The floor of the Allan deviation.")


class GeneratorTruth(OscillatorTruth):
    """The defaults are those of a plain crystal."""

    warm_up_drift: Error = 2e-6
    white_noise: Scatter = 4e-9
    flicker_noise: Scatter = 3e-9
    amplitude_error: Error = 0.0
    duty_cycle_error: Annotated[Ratio, Field(gt=-0.2, lt=0.2)] = 0.0
    edge_time: Annotated[Seconds, Field(gt=0)] = Field(9e-9, description="Of its square wave.")
    voltage_noise: Annotated[Volts, Field(ge=0, le=1)] = Field(1e-4, description="Wideband, rms.")
    external_reference: Flag = Field(False, description="It is locked to a faultless one.")
    harmonics: dict[_Order, _Harmonic] = Field({}, description="Of its sine, by order.")
    flatness: dict[Annotated[Hertz, Field(gt=0)], _Gain] = Field(
        {}, description="Of its sine, against 1 kHz."
    )
    nonlinearity: Annotated[Ratio, Field(ge=0, le=0.15)] = Field(0.0, description="Of its ramp.")
    overshoot: Annotated[Ratio, Field(ge=0, le=0.6)] = Field(0.0, description="Of its edges.")
    offset_error: Annotated[Volts, Field(ge=-10, le=10)] = Field(0.0, description="With no load.")
    answers: dict[str, Text] = Field({}, description="What the operator answers, by step.")
    outputs: dict[str, Any] = Field({}, description="The values that one output has of its own.")

    @field_validator("flatness")
    @classmethod
    def _zero_at_reference(cls, points: dict[float, float]) -> dict[float, float]:
        if points.get(_FLAT_AT):
            raise InputError(
                "Flatness is zero at 1 kHz", "Use 'amplitude_error' for the level there."
            )
        return points

    def of(self, output: str) -> Self:
        return self.model_copy(update=self.outputs[output]) if output in self.outputs else self

    def gain_at(self, frequency: float) -> float:
        """A line in log f from one stated point to the next, and level beyond the last."""
        points = sorted({**self.flatness, _FLAT_AT: 0.0}.items())
        places, levels = [math.log(f) for f, _ in points], [level for _, level in points]
        return float(10 ** (np.interp(math.log(frequency), places, levels) / 20))


class CounterTruth(OscillatorTruth):
    """Of the reference that the station names, be it internal or external."""

    white_noise: Scatter = 1e-11
    flicker_noise: Scatter = 1e-11
    internal_offset: Error = Field(2e-6, description="Without its external reference.")
