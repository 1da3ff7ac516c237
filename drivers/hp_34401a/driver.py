"""The 34401A, on pymeasure's class."""

from collections.abc import Mapping
from typing import ClassVar

from pymeasure.instruments.hp import HP34401A

from guardband.api.driver import Control, Measurement, ScpiMeter

_FUNCTIONS = {"ac_voltage": ("ACV", '"VOLT:AC"'), "dc_voltage": ("DCV", '"VOLT"')}


class Driver34401A(ScpiMeter):
    instrument_class = HP34401A
    controls: ClassVar[Mapping[str, Control | str]] = {
        "range": "range_",
        "bandwidth": "detector_bandwidth",
        "nplc": "nplc",
    }
    abort_command = ""  # it has none, and needs no signal to finish a reading

    def take_over(self) -> None:
        if self.on_serial_port:  # over GPIB these are errors, and the bus makes it remote
            self.on_close("SYST:LOC")
            self.write("SYST:REM")
            self.write("SYST:RWL")

    def select(self, measurement: Measurement) -> None:
        function, reply = _FUNCTIONS[measurement.quantity]
        self.instrument.function_ = function
        self.expect("FUNC?", reply)
        self.expect("CALC:STAT?", "0")  # a null taken at the front panel would shift every reading
