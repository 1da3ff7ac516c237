"""The 53131A, for which pymeasure has no class."""

from collections.abc import Mapping
from typing import ClassVar

from pymeasure.instruments import Channel, Instrument

from guardband.api.driver import (
    INPUT_CONTROLS,
    Control,
    CounterInput,
    Measurement,
    ScpiCounter,
    ScpiInstrument,
)

# Each function's name, then any other that :FUNC? may answer with.
_FUNCTIONS = {
    "frequency": ("FREQ",),
    "period": ("PER",),
    "duty_cycle": ("DCYC",),
    "rise_time": ("RISE:TIME", "RTIM"),
    "fall_time": ("FALL:TIME", "FTIM"),
}
_ON_INTERNAL_REFERENCE = 512  # of the operation status


class Input53131A(CounterInput):
    attenuation = Channel.control(
        ":INP{ch}:ATT?", ":INP{ch}:ATT %d", "Control the attenuation, 1 or 10."
    )
    trigger_level = Channel.control(
        ":EVEN{ch}:LEV?",
        ":EVEN{ch}:LEV %.6g",
        "Control the trigger level in volts. Setting it turns auto-trigger off.",
    )


class Agilent53131A(ScpiInstrument):
    ch_1 = Instrument.ChannelCreator(Input53131A, 1)
    ch_2 = Instrument.ChannelCreator(Input53131A, 2)

    gate_time = Instrument.control(
        ":FREQ:ARM:STOP:TIM?", ":FREQ:ARM:STOP:TIM %.9g", "Control the timed gate in seconds."
    )


class Driver53131A(ScpiCounter):
    instrument_class = Agilent53131A
    controls: ClassVar[Mapping[str, Control | str]] = {"gate": "gate_time", **INPUT_CONTROLS}

    def take_over(self) -> None:
        self.keep(":ROSC:SOUR", ":ROSC:SOUR:AUTO", unless=("EXT" if self.external else "INT", "0"))

    def reset(self) -> None:
        super().reset()
        # Without its calibration the interpolator is quicker, but outside the data sheet.
        self.write(":INIT:CONT OFF;:DIAG:CAL:INT:AUTO ON")
        self.expect(":INIT:CONT?", "0")

    def use_reference(self, external: bool) -> None:
        source = "EXT" if external else "INT"
        self.write(f":ROSC:SOUR {source};:ROSC:SOUR:AUTO OFF;:ROSC:EXT:CHECK ON")
        self.expect(":ROSC:SOUR?", source)
        self.expect(":ROSC:SOUR:AUTO?", "0")

    def select(self, measurement: Measurement) -> None:
        # :FUNC and not :CONF, which would swap the timed gate for a number of digits.
        names, channel = _FUNCTIONS[measurement.quantity], measurement.input
        self.write(f':FUNC "{names[0]} {channel}"')
        ending = "( 1)?" if channel == "1" else f" {channel}"
        self.expect(":FUNC?", f'"({"|".join(names)}){ending}"')
        if "gate" in measurement.settings:
            self.write(":FREQ:ARM:STAR:SOUR IMM;:FREQ:ARM:STOP:SOUR TIM")
            self.expect(":FREQ:ARM:STOP:SOUR?", "TIM")

    def fetch_query(self, measurement: Measurement) -> str:
        """A bare :FETC? goes by the last :CONF or :MEAS of any program, and not by :FUNC."""
        return f":FETC:{_FUNCTIONS[measurement.quantity][0]}?"

    def patience(self, measurement: Measurement) -> float:
        """It estimates the frequency first. :FREQ:EXP would skip that, but only within 10 %."""
        return super().patience(measurement) + 2.0 + 3 / (measurement.signal.frequency or 1.0)

    def reference_failed(self) -> bool:
        return bool(self.status.register(":STAT:OPER:COND?") & _ON_INTERNAL_REFERENCE)
