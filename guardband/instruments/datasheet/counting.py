"""Uncertainty formulas that universal counters share."""

import math
from dataclasses import replace

from guardband.config.fields import Flag, Ratio, Seconds, StrictModel, Volts
from guardband.config.quantity import format_quantity
from guardband.errors import InputError, Notice
from guardband.instruments.datasheet.base import Datasheet
from guardband.instruments.measurement import Accuracy, Measurement, Signal, Term

_ASSUMED_AMPLITUDE = 1.0  # Vpp, for recorded data and generators that do not say
_SINE_EDGE = math.asin(0.8) / math.pi  # 10 % to 90 %, as a share of the period
_RATIO = 4  # an error above a quarter of the edge earns a warning


class _VoltageError(StrictModel):
    absolute: Volts
    relative: Ratio

    def at(self, voltage: float, attenuation: float) -> float:
        return self.absolute * attenuation + self.relative * abs(voltage)


class IntervalFigures(StrictModel):
    """For measurements between two trigger points."""

    resolution: Seconds  # rms
    least_digit: Seconds
    differential: Seconds  # the bound of the delay between start and stop
    shortest_edge: Seconds
    shortest_pulse: Seconds
    level: _VoltageError  # of a trigger level
    hysteresis: Volts
    peaks: _VoltageError  # of the peak measurement, from which an edge's levels follow
    unconfirmed: Flag = False


def trigger_error(measurement: Measurement, input_noise: float) -> float:
    """The rms time by which input noise moves one trigger point."""
    slew = _signal(measurement).slew_rate
    return input_noise * _attenuation(measurement) / slew if slew else 0.0


def gated_accuracy(
    measurement: Measurement, noise: float, least_digit: float, systematic: float
) -> Accuracy:
    """For frequency and period, from errors of the gate in seconds."""
    gate, frequency = measurement.duration, measurement.signal.frequency
    nominal = 0.0 if not frequency else frequency if measurement.unit == "Hz" else 1 / frequency
    remedy = "A longer gate would make it smaller."
    terms = (
        Term.bounded("counter resolution", least_digit / gate / 2, 0.0, "resolution", remedy),
        Term.bounded("counter systematic error", systematic / gate, remedy=remedy),
    )
    return Accuracy(terms, noise=noise / gate * nominal)


def check_interval(sheet: Datasheet, measurement: Measurement, figures: IntervalFigures) -> None:
    """Refuse a time interval whose pulses are shorter than the counter can take."""
    signal = measurement.signal
    if measurement.quantity in ("frequency", "period") or not signal.frequency:
        return
    if min(signal.duty_cycle, 1 - signal.duty_cycle) / signal.frequency < figures.shortest_pulse:
        raise InputError(
            f"The {sheet.model} needs both half-cycles to be longer than "
            f"{format_quantity(figures.shortest_pulse, 's')}",
            "Lower the frequency.",
        )


def interval_accuracy(
    sheet: Datasheet, measurement: Measurement, figures: IntervalFigures, trigger: float
) -> Accuracy:
    """For duty cycle, rise time and fall time."""
    noise = math.sqrt(figures.resolution**2 + 2 * trigger**2)
    if measurement.quantity == "duty_cycle":
        accuracy = _duty_cycle(measurement, figures, noise)
    else:
        accuracy = _edge(sheet, measurement, figures, noise)
    warnings = accuracy.warnings
    if figures.unconfirmed:
        warnings += (sheet.unconfirmed("trigger level"),)
    if measurement.signal.amplitude is None:
        message = "The signal's amplitude is not stated, so trigger errors are given for 1 Vpp."
        warnings += (Notice("assumed_amplitude", message),)
    return replace(accuracy, warnings=warnings)


def _duty_cycle(measurement: Measurement, figures: IntervalFigures, noise: float) -> Accuracy:
    signal, attenuation = _signal(measurement), _attenuation(measurement)
    frequency, slew = signal.frequency, signal.slew_rate
    if not frequency or not slew:
        raise InputError("A duty cycle's uncertainty depends on the frequency", "State it.")
    level = float(measurement.settings.get("level", signal.offset))
    # A level that is off moves the rising and the falling edge in opposite directions.
    volts = 2 * figures.level.at(level, attenuation) + figures.hysteresis * attenuation
    remedy = "A lower frequency would make it smaller."
    terms = (
        Term.bounded("trigger level", 0.0, volts / slew * frequency, remedy=_LARGER),
        Term.bounded("counter channel delay", 0.0, figures.differential * frequency, remedy=remedy),
        Term.bounded("counter resolution", 0.0, figures.least_digit * frequency / 2, "resolution"),
    )
    return Accuracy(terms, noise=noise * math.hypot(1, signal.duty_cycle) * frequency)


def _edge(
    sheet: Datasheet, measurement: Measurement, figures: IntervalFigures, noise: float
) -> Accuracy:
    signal, attenuation = _signal(measurement), _attenuation(measurement)
    amplitude = signal.amplitude or _ASSUMED_AMPLITUDE
    volts = figures.hysteresis * attenuation
    for side in (-1, 1):
        volts += figures.level.at(signal.offset + side * 0.4 * amplitude, attenuation)
        volts += figures.peaks.at(signal.offset + side * 0.5 * amplitude, attenuation)
    # The slew rate is 0.8 amplitudes per edge time, so this error is a share of the reading.
    # A sine is only 0.69 times as steep as that at its 10 % and 90 % points.
    share = volts / (0.8 * amplitude) / (0.69 if signal.waveform == "sine" else 1.0)
    terms = (
        Term.bounded("trigger levels", share, remedy=_LARGER),
        Term.bounded("counter channel delay", 0.0, figures.differential, remedy=_OSCILLOSCOPE),
        Term.bounded("counter resolution", 0.0, figures.least_digit / 2, "resolution"),
    )
    edge = signal.edge_time
    if signal.waveform == "sine" and signal.frequency:
        edge = _SINE_EDGE / signal.frequency
    shortest = figures.shortest_edge + figures.differential
    if edge is not None and edge >= _RATIO * shortest:
        return Accuracy(terms, noise)
    limits = (
        f"it times nothing under {format_quantity(figures.shortest_edge, 's')}, and may be out by "
        f"{format_quantity(figures.differential, 's')} besides its trigger levels. {_OSCILLOSCOPE}"
    )
    if edge is not None and edge < shortest:
        cause = f"The {sheet.model} is too slow to judge a {format_quantity(edge, 's', 3)} edge"
        return Accuracy(terms, noise, doubt=Notice("too_slow", f"{cause}: {limits}"))
    cause = f"The {sheet.model} is too slow to judge a fast edge closely"
    return Accuracy(terms, noise, warnings=(Notice("slow_counter", f"{cause}: {limits}"),))


def _signal(measurement: Measurement) -> Signal:
    return replace(measurement.signal, amplitude=measurement.signal.amplitude or _ASSUMED_AMPLITUDE)


def _attenuation(measurement: Measurement) -> float:
    return float(measurement.settings.get("attenuation", 1.0))


_LARGER = "A larger amplitude, without offset, would make it smaller."
_OSCILLOSCOPE = "An oscilloscope would do better."
