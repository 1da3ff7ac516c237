"""A generator's level in Vpp, Vrms or dBm, and the way from one to another."""

import math

from guardband.errors import InputError
from guardband.instruments.measurement import Signal

LEVEL_UNITS = ("Vpp", "Vrms", "dBm")
_MILLIWATT = 1e-3
_MOST_DBM = 300.0


def to_peak_to_peak(level: float, unit: str, signal: Signal) -> float:
    """The signal gives the waveform, and the load that the level refers to."""
    if unit == "Vpp":
        return level
    if unit == "dBm":
        level = math.sqrt(_MILLIWATT * _ohms(signal) * 10 ** (min(level, _MOST_DBM) / 10))
    return level / _rms_per_peak_to_peak(unit, signal)


def from_peak_to_peak(level: float, unit: str, signal: Signal) -> float:
    if unit == "Vpp":
        return level
    rms = level * _rms_per_peak_to_peak(unit, signal)
    if unit == "Vrms":
        return rms
    if rms <= 0:
        raise InputError("Only a level above zero has a value in dBm")
    return 10 * math.log10(rms**2 / _ohms(signal) / _MILLIWATT)


def _rms_per_peak_to_peak(unit: str, signal: Signal) -> float:
    # Makers disagree on whether the rms of a lopsided wave holds its DC part.
    even = signal.waveform == "square" and signal.duty_cycle == 0.5
    if not (even or signal.waveform in ("sine", "ramp", "triangle")):
        raise InputError(
            f"A level in {unit} cannot be turned into a peak voltage for this {signal.waveform} "
            "waveform, so nothing could keep it from harming an input",
            "Give the level in Vpp, or use a sine, a ramp or a square wave of 50 %.",
        )
    return Signal(signal.waveform, amplitude=1.0).ac_rms or 0.0


def _ohms(signal: Signal) -> float:
    if signal.load is None or not 0 < signal.load < math.inf:
        raise InputError(
            "A level in dBm is a power, and none goes into a high impedance",
            "Set 'load: 50 ohm', or give the level in Vpp or Vrms.",
        )
    return signal.load
