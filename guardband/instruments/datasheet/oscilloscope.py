"""An oscilloscope's data sheet: how to set it for a signal, and what it does to the trace."""

import math
from datetime import date
from typing import Annotated

from pydantic import Field

from guardband.config.document import Section
from guardband.config.fields import Flag, Hertz, Number, Ratio, Seconds, StrictModel, Volts
from guardband.config.quantity import format_quantity
from guardband.errors import InputError
from guardband.instruments.datasheet.meter import MeterDatasheet
from guardband.instruments.datasheet.setting import Setting, Span
from guardband.instruments.datasheet.setup import Setup
from guardband.instruments.measurement import (
    Accuracy,
    Measurement,
    Settings,
    Signal,
    Term,
    TraceAccuracy,
    Value,
)
from guardband.trace import QUANTITY

_UNITS = {
    "volts_per_division": "V",
    "centre": "V",
    "time_per_division": "s",
    "trigger_level": "V",
    "samples": "",
}
_HIGH, _WIDE = 8, 10  # divisions
# By waveform: the share of the screen's height to fill, and the fewest periods to show.
_SINE, _STEPS = (0.9, 12), (0.7, 2)  # an edge needs room to overshoot
_FRAMING = {"square": _STEPS, "pulse": _STEPS, "ramp": (0.9, 3), "triangle": (0.9, 3)}
_ASTRAY, _ASTRAY_VOLTS = 0.03, 5e-3  # how far a generator's offset may be out
_DC_SWING = 0.2  # volts of room about a DC level
_USUAL_SAMPLES = 20_000
_SAMPLES_PER_EDGE = 16
_SHORTEST_READING = 0.05  # seconds, to arm and to hand the trace over

_Bound = Annotated[Ratio, Field(ge=0, lt=1)]
_Size = Annotated[Number, Field(ge=0)]


class _Offset(StrictModel):
    divisions: _Size = 0.0
    absolute: Annotated[Volts, Field(ge=0)] = 0.0
    of_centre: _Bound = 0.0


class _Sensitive(StrictModel):
    below: Volts  # a division
    gain: _Bound


class _Digitiser(StrictModel):
    bandwidth: Annotated[Hertz, Field(gt=0)]
    bandwidth_margin: Annotated[Ratio, Field(ge=0)]
    shortest_interval: Annotated[Seconds, Field(gt=0)]
    codes: Annotated[Number, Field(ge=16)]  # over the screen's height
    nonlinearity: _Size  # in codes
    noise: _Size  # in codes rms
    gain: _Bound  # of the screen's height
    sensitive: _Sensitive | None = None
    offset: _Offset
    timebase: _Bound
    ageing_per_year: _Bound = 0.0
    overshoot: _Bound
    unconfirmed: Flag = False


class OscilloscopeDatasheet(MeterDatasheet):
    """A meter's data sheet that sets a digitiser to suit the signal."""

    keys = (*MeterDatasheet.keys, "digitiser")
    self_evident = ("samples",)

    def __init__(self, section: Section) -> None:
        super().__init__(section)
        for name, unit in _UNITS.items():
            if name not in self.settings or self.settings[name].unit != unit:
                raise section.at("settings").error(
                    f"An oscilloscope needs the setting '{name}', with 'unit: {unit or 'none'}'"
                )
        self._digitiser = section.at("digitiser").parse(_Digitiser)

    def choose(self, quantity: str, settings: Settings, signal: Signal) -> dict[str, Value]:
        fill, periods = _FRAMING.get(signal.waveform, _SINE)
        steady = signal.waveform == "dc"
        chosen: dict[str, Value] = {"trigger": "none" if steady else "edge"}
        centre = float(settings.get("centre", float(f"{signal.offset:.4g}")))
        chosen["centre"], chosen["trigger_level"] = centre, float(f"{signal.offset:.4g}")
        if signal.amplitude is not None:
            swing = (signal.amplitude or _DC_SWING) + 2 * abs(signal.offset - centre)
            # Neither our own error nor that of a generator within its limits may clip it.
            astray = self._offset_error(0.0, centre) + _ASTRAY * abs(signal.offset) + _ASTRAY_VOLTS
            height = max(swing / fill, swing + 2 * astray)
            chosen["volts_per_division"] = self._vertical(height / _HIGH, centre)
        if signal.frequency or steady:
            width = periods / signal.frequency if signal.frequency else 0.1
            least = self.settings["time_per_division"].span.min
            chosen["time_per_division"] = _one_two_five(max(width / _WIDE, least))
        wanted = float(_USUAL_SAMPLES)
        if (fill, periods) == _STEPS:
            width = _WIDE * float({**chosen, **settings}.get("time_per_division", 0.0))
            edge = max(signal.edge_time or 0.0, 0.35 / self._digitiser.bandwidth)
            wanted = max(wanted, _one_two_five(max(1.0, _SAMPLES_PER_EDGE * width / edge)))
        chosen["samples"] = min(wanted, self.settings["samples"].span.max)
        return chosen

    def duration(self, quantity: str, settings: Settings, signal: Signal) -> float:
        return _WIDE * float(settings.get("time_per_division", 0.0)) + _SHORTEST_READING

    def check(self, measurement: Measurement) -> None:
        settings, signal = measurement.settings, measurement.signal
        for name, fact in (("volts_per_division", "amplitude"), ("time_per_division", "frequency")):
            if name not in settings:
                raise InputError(
                    f"The {self.model} cannot be set for a signal whose {fact} is not known",
                    f"Give '{fact}' under 'set', or '{name}' under 'measure'.",
                )
        if signal.waveform == "dc" and "trigger" not in self.settings:
            raise InputError(
                f"The {self.model} cannot trigger on a DC level", "Measure dc_voltage."
            )
        if signal.waveform != "dc" and settings.get("trigger") == "none":
            raise InputError("Only a DC level is taken without a trigger", "Leave 'trigger' out.")
        if signal.amplitude is None:
            return
        reach = abs(signal.offset - float(settings["centre"])) + signal.amplitude / 2
        if reach > _HIGH / 2 * float(settings["volts_per_division"]):
            raise InputError(
                f"The signal reaches {format_quantity(reach, 'V', 3)} from the centre of the "
                f"{self.model}'s screen, and would be clipped",
                "Leave 'volts_per_division' and 'centre' out, or lower the amplitude.",
            )
        if 0 < signal.amplitude < float(settings["volts_per_division"]):
            raise InputError(
                f"The signal would fill less than one division of the {self.model}'s screen, "
                "which is too little to trigger on",
                "Raise the amplitude, lower the offset, or leave 'volts_per_division' out.",
            )
        away = abs(float(settings["trigger_level"]) - signal.offset)
        if signal.amplitude and away >= signal.amplitude / 2:
            raise InputError(
                "The signal never crosses the trigger level", "Leave 'trigger_level' out."
            )

    def accuracy(self, measurement: Measurement, setup: Setup, today: date) -> Accuracy:
        """The terms are those of a level read from the trace."""
        if measurement.quantity != QUANTITY:
            return super().accuracy(measurement, setup, today)
        figures, settings = self._digitiser, measurement.settings
        if "volts_per_division" not in settings:
            return Accuracy(doubt=self.no_figure("a trace of unknown scale"))
        division, gain = float(settings["volts_per_division"]), figures.gain
        if figures.sensitive and division < figures.sensitive.below:
            gain = figures.sensitive.gain
        step = _HIGH * division / figures.codes
        offset = self._offset_error(division, float(settings["centre"]))
        years = max(1.0, (setup.age(today) or 0) / 365.25)
        width = _WIDE * float(settings.get("time_per_division", 0.0))
        # It hands over every nth sample of its record, so it may be as few as half of those asked.
        asked, memory = float(settings["samples"]), self.settings["samples"].span.max
        held = min(round(width / figures.shortest_interval), memory)
        interval = max(figures.shortest_interval, width / (asked if held <= asked else asked / 2))
        trace = TraceAccuracy(
            bandwidth=figures.bandwidth,
            bandwidth_margin=figures.bandwidth_margin,
            step=step,
            nonlinearity=figures.nonlinearity * step,
            noise=figures.noise * step,
            gain=gain,
            offset=offset,
            timebase=figures.timebase + years * figures.ageing_per_year,
            overshoot=figures.overshoot,
            samples=round(width / interval),
            interval=interval,
        )
        terms = (
            Term.bounded("oscilloscope gain", 0.0, gain * _HIGH * division),
            Term.bounded("oscilloscope offset", 0.0, offset),
            *self.loading(measurement),
        )
        warnings = (self.unconfirmed("accuracy"),) * figures.unconfirmed
        return Accuracy(terms, warnings=warnings, trace=trace)

    def _span(self, setting: Setting, settings: Settings) -> Span:
        span = super()._span(setting, settings)
        if setting.name != "trigger_level" or not {"centre", "volts_per_division"} <= {*settings}:
            return span
        centre, reach = float(settings["centre"]), _HIGH / 2 * float(settings["volts_per_division"])
        return Span(max(span.min, centre - reach), min(span.max, centre + reach))

    def _offset_error(self, division: float, centre: float) -> float:
        bound = self._digitiser.offset
        return bound.divisions * division + bound.absolute + bound.of_centre * abs(centre)

    def _vertical(self, needed: float, centre: float) -> float:
        """The finest scale, of three digits, that holds the signal and can reach its centre."""
        span, centring = self.settings["volts_per_division"].span, self.settings["centre"]
        scale = float(f"{min(max(needed, span.min, 1e-6), span.max):.3g}")
        while scale < min(span.max, 1e3):
            if centre in centring.span_given({"volts_per_division": scale}):
                break
            scale = min(float(f"{1.05 * scale:.3g}"), span.max)
        return scale


def _one_two_five(least: float) -> float:
    power = math.floor(math.log10(least))
    steps = (float(f"{digit}e{power}") for digit in (1, 2, 5, 10))
    return next(step for step in steps if step >= least * (1 - 1e-9))
