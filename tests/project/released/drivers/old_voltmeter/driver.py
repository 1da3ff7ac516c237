"""The driver of old_voltmeter. Every command is a placeholder: replace it from the manual."""

from collections.abc import Mapping
from typing import ClassVar

from guardband.api.driver import Control, Measurement, ScpiInstrument, ScpiMeter

_FUNCTIONS = {"ac_voltage": "ACV"}  # for each quantity of the data sheet


class Device(ScpiInstrument):
    """A pymeasure class. Where pymeasure has one for the model, use that instead."""

    voltage_range = ScpiInstrument.control("RANG?", "RANG %.6g", "Control the range in V.")


class Driver(ScpiMeter):
    """A reading is :INIT;*OPC, polls of *ESR? and :FETC?. For other commands, write `measure`."""

    instrument_class = Device
    # For each setting of the data sheet, its property. They are sent in this order.
    controls: ClassVar[Mapping[str, Control | str]] = {"range": "voltage_range"}

    def select(self, measurement: Measurement) -> None:
        """Choose the function, and `expect` whatever else shifts a reading, such as a null."""
        function = _FUNCTIONS[measurement.quantity]
        self.write(f"FUNC {function}")
        self.expect("FUNC?", function)
