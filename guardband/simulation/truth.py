"""The keys under `simulate:`: a twin's true values, which no evaluator ever sees."""

from typing import Annotated

from pydantic import Field

from guardband.config.fields import Flag, Ratio, Seconds, StrictModel, Text, Volts, in_unit

Error = Annotated[Ratio, Field(gt=-0.5, lt=0.5)]
Scatter = Annotated[Ratio, Field(ge=0, le=0.01)]


class Truth(StrictModel):
    serial: Text = ""
    dead: Flag = Field(False, description="It answers, but no signal gets in or out.")


class MeterTruth(Truth):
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


class CounterTruth(OscillatorTruth):
    """Of the reference that the station names, be it internal or external."""

    white_noise: Scatter = 1e-11
    flicker_noise: Scatter = 1e-11
    internal_offset: Error = Field(2e-6, description="Without its external reference.")
