"""The driver of old_generator. Every command is a placeholder: replace it from the manual."""

from collections.abc import Mapping
from typing import ClassVar

from guardband.api.driver import Control, ScpiGenerator, ScpiInstrument


class Device(ScpiInstrument):
    """A pymeasure class. Where pymeasure has one for the model, use that instead."""

    shape = ScpiInstrument.control("FUNC?", "FUNC %s", "Control the waveform.", cast=str)
    frequency = ScpiInstrument.control("FREQ?", "FREQ %.12g", "Control the frequency in Hz.")
    amplitude = ScpiInstrument.control("VOLT?", "VOLT %.6g", "Control the amplitude in Vpp.")
    offset = ScpiInstrument.control("VOLT:OFFS?", "VOLT:OFFS %.6g", "Control the offset in V.")
    output = ScpiInstrument.control("OUTP?", "OUTP %d", "Control whether the output is on.")


class Driver(ScpiGenerator):
    instrument_class = Device
    # For each setting of the data sheet, its property. They are sent in this order.
    controls: ClassVar[Mapping[str, Control | str]] = {
        "waveform": Control("shape", {"sine": "SIN", "square": "SQU"}),
        "frequency": "frequency",
        "amplitude": "amplitude",
        "offset": "offset",
    }
    output = Control("output")

    def reset(self) -> None:
        """Pin whatever else changes the signal, such as modulation. `expect` keeps watch on it."""
        super().reset()
        self.write("VOLT:UNIT VPP")
        self.expect("VOLT:UNIT?", "VPP")
