"""A function generator's levels: amplitude in three units, offset, and the expected load."""

import math
from typing import ClassVar

from guardband.api.twin import (
    Boolean,
    Choice,
    GeneratorTwin,
    Number,
    ScpiError,
    command,
    parse_number,
    within,
)

SOURCE = "[SOURce[1]:]"
_AMPLITUDE = f"{SOURCE}VOLTage[:LEVel][:IMMediate][:AMPLitude]"
_PEAK = 5.0  # volts into 50 Ω
_PEAK_TO_PEAK_PER_RMS = {"SIN": math.sqrt(8), "RAMP": math.sqrt(12), "TRI": math.sqrt(12)}
_SLACK = 1 + 1e-12


class Levels(GeneratorTwin):
    """The source is always 50 Ω. The load setting only rescales the numbers."""

    least_amplitude: ClassVar[float]  # into 50 Ω
    function: Choice

    # The first two are set by commands of their own, below.
    amplitude = Number(_AMPLITUDE, 0.1, 0, math.inf)
    load = Number("OUTPut[1]:LOAD", 50, 1, 1e4, "OHM", step=1, survives_reset=True)
    offset = Number(
        f"{SOURCE}VOLTage[:LEVel][:IMMediate]:OFFSet",
        0,
        lambda t: -t.most_offset,
        lambda t: t.most_offset,
        "V",
    )
    unit = Choice(f"{SOURCE}VOLTage:UNIT", "VPP", "VPP|VRMS|DBM")
    autorange = Boolean(f"{SOURCE}VOLTage:RANGe:AUTO", True)

    @property
    def _scale(self) -> float:
        return 2.0 if math.isinf(self.load) else 2 * self.load / (self.load + 50)

    @property
    def _amplitudes(self) -> tuple[float, float]:
        return self.least_amplitude * self._scale, 2 * _PEAK * self._scale

    @property
    def most_offset(self) -> float:
        return _PEAK * self._scale - (0 if self.function == "DC" else self._amplitudes[0] / 2)

    def changed(self, name: str) -> None:
        super().changed(name)
        if name in ("unit", "load") and self.unit == "DBM" and math.isinf(self.load):
            self.unit = "VPP"
            self.report(-221, "amplitude units changed to Vpp due to high-Z load")
        room = _PEAK * self._scale
        if self.function == "DC" or abs(self.offset) + self.amplitude / 2 <= room * _SLACK:
            return
        if name == "offset":  # the newer of the two wins
            self.amplitude = 2 * (room - abs(self.offset))
            self.report(-221, "amplitude changed due to offset")
        else:
            self.offset = math.copysign(room - self.amplitude / 2, self.offset)
            self.report(-221, "offset changed due to amplitude")

    def apply_levels(self, amplitude: str, offset: str) -> None:
        if offset:
            self.offset = 0.0  # the old one must not stand in the new amplitude's way
        if amplitude:
            self._set_amplitude(amplitude)
        if offset:
            most = _PEAK * self._scale - (0 if self.function == "DC" else self.amplitude / 2)
            value = parse_number(offset, "V", MINimum=-most, MAXimum=most, DEFault=0)
            self.offset = within(self, value, -most, most)
        self.changed("amplitude")

    def in_unit(self, peak_to_peak: float) -> float:
        rms = peak_to_peak / _PEAK_TO_PEAK_PER_RMS.get(self.function, 2.0)
        if self.unit == "DBM":
            return 10 * math.log10(rms**2 / self.load / 1e-3)
        return rms if self.unit == "VRMS" else peak_to_peak

    def _from_unit(self, text: str) -> float:
        low, high = self._amplitudes
        if text[0].isalpha():
            return parse_number(text, MINimum=low, MAXimum=high, DEFault=0.1)
        unit = next((u for u in ("VPP", "VRMS", "DBM") if text.upper().endswith(u)), "")
        value = parse_number(text, unit or "V")
        if (unit or self.unit) == "VPP":
            return value
        if (unit or self.unit) == "DBM":
            if math.isinf(self.load):
                raise ScpiError(-221, "dBm needs a finite load")
            value = math.sqrt(1e-3 * self.load * 10 ** (min(value, 100) / 10))
        return value * _PEAK_TO_PEAK_PER_RMS.get(self.function, 2.0)

    @command(_AMPLITUDE)
    def _set_amplitude(self, text: str) -> None:
        self.amplitude = within(self, self._from_unit(text), *self._amplitudes)
        if self.unit == "VPP":
            self.amplitude = min(float(f"{self.amplitude:.4g}"), self._amplitudes[1])
        self.changed("amplitude")

    @command(f"{_AMPLITUDE}?")
    def _amplitude(self, limit: str = "") -> float:
        if limit and not limit.isalpha():
            raise ScpiError(-224)
        return self.in_unit(self._from_unit(limit) if limit else self.amplitude)

    @command("OUTPut[1]:LOAD")
    def _set_load(self, text: str) -> None:
        ohms = parse_number(text, "OHM", MINimum=1, MAXimum=1e4, DEFault=50, INFinity=math.inf)
        before = self._scale
        self.load = math.inf if ohms >= 9.9e37 else round(within(self, ohms, 1, 1e4))
        self.amplitude *= self._scale / before
        self.offset *= self._scale / before
        self.changed("load")

    @command(f"{SOURCE}VOLTage:RANGe:AUTO")
    def _set_autorange(self, mode: str) -> None:
        self.autorange = bool(parse_number(mode, ON=1, OFF=0, ONCE=0))

    @command(f"{SOURCE}VOLTage:HIGH")
    def _set_high(self, text: str) -> None:
        self._set_peak(text, +1)

    @command(f"{SOURCE}VOLTage:LOW")
    def _set_low(self, text: str) -> None:
        self._set_peak(text, -1)

    @command(f"{SOURCE}VOLTage:HIGH?")
    def _high(self) -> float:
        return self.offset + self.amplitude / 2

    @command(f"{SOURCE}VOLTage:LOW?")
    def _low(self) -> float:
        return self.offset - self.amplitude / 2

    def _set_peak(self, text: str, side: int) -> None:
        room, least = _PEAK * self._scale, self._amplitudes[0]
        low, high = sorted((side * room, side * (least - room)))
        peak = within(self, parse_number(text, "V", MINimum=low, MAXimum=high), low, high)
        self.amplitude = side * (peak - self.offset) + self.amplitude / 2
        if self.amplitude * _SLACK < least:
            self.amplitude = least
            self.report(-221, "the other level changed due to this one")
        self.offset = peak - side * self.amplitude / 2
