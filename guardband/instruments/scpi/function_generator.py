"""What the function generators of the 33000 family share."""

import math
from collections.abc import Mapping
from typing import ClassVar

from guardband.errors import InstrumentError
from guardband.instruments.datasheet import GeneratorSetup
from guardband.instruments.measurement import Value
from guardband.instruments.scpi.control import Control
from guardband.instruments.scpi.generator import ScpiGenerator

_ON_EXTERNAL_REFERENCE = 512  # of the questionable status
_SHAPES: Mapping[Value, str] = {
    "sine": "SIN",
    "square": "SQU",
    "ramp": "RAMP",
    "triangle": "TRI",
    "pulse": "PULS",
    "dc": "DC",
}


class FunctionGenerator(ScpiGenerator):
    """A `ScpiGenerator` for pymeasure classes that name their properties in the usual way."""

    # The shape limits the frequency, and the load rescales the levels, so each goes first.
    controls: ClassVar[Mapping[str, Control | str]] = {
        "waveform": Control("shape", _SHAPES),
        "frequency": "frequency",
        "load": Control("output_load", {math.inf: "INF"}),
        "amplitude": "amplitude",
        "offset": "offset",
        "duty_cycle": Control("square_dutycycle", scale=100),
        "pulse_width": "pulse_width",
        "edge_time": "pulse_transition",
    }

    def take_over(self) -> None:
        # *RST keeps the load, and with another the next user's levels would be wrong.
        for number in self._numbers():
            self.keep(f"OUTP{number}:LOAD")

    def calibration_facts(self) -> tuple[tuple[str, str], ...]:
        # Never CAL?, which looks like a query and makes an adjustment.
        count = self.status.number("CAL:COUN?", self.status.ask_twice("CAL:COUN?"))
        text = self.status.ask_twice("CAL:STR?").removeprefix('"').removesuffix('"')
        return ("Calibration count", f"{count:.0f}"), ("Calibration text", text.replace('""', '"'))

    def on_external_reference(self) -> bool:
        return bool(self.status.register("STAT:QUES:COND?") & _ON_EXTERNAL_REFERENCE)

    def reset(self) -> None:
        super().reset()
        for number in self._numbers():
            source = number and f"SOUR{number}:"
            # In Vrms the same number would be nearly three times the voltage.
            self.write(f"{source}VOLT:UNIT VPP")
            self.expect(f"{source}VOLT:UNIT?", "VPP")
            # Somebody at the front panel could turn one of these on and change no setting.
            for mode in ("AM", "FM", "PM", "FSK", "PWM", "SWE", "BURS"):
                self.expect(f"{source}{mode}:STAT?", "0")

    def _numbers(self) -> list[str]:
        """What each output adds to a header. The first is meant where nothing is added."""
        return ["", *self.fitted_outputs()[1:]]

    def check_status(self) -> None:
        """Locked to the house reference, a generator with a bad time base would pass."""
        super().check_status()
        stated = isinstance(self.setup, GeneratorSetup) and self.setup.reference == "external"
        if not stated and self.on_external_reference():
            raise InstrumentError(
                f"'{self.name}' is locked to an external reference, which hides its own error",
                "Unplug the 10 MHz input at its rear. To measure it as it is, give it "
                "'reference: external' in the station file.",
            )
