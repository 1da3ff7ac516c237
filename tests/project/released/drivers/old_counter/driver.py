"""The driver of old_counter. Every command is a placeholder: replace it from the manual."""

from collections.abc import Mapping
from typing import ClassVar

from guardband.api.driver import Control, Measurement, ScpiCounter, ScpiInstrument

_FUNCTIONS = {"frequency": "FREQ"}  # for each quantity of the data sheet


class Device(ScpiInstrument):
    """A pymeasure class. Where pymeasure has one for the model, use that instead."""

    gate_time = ScpiInstrument.control("GATE?", "GATE %.6g", "Control the gate time in s.")


class Driver(ScpiCounter):
    """A reading is :INIT;*OPC, polls of *ESR? and :FETC?. For other commands, write `measure`."""

    instrument_class = Device
    # For each setting of the data sheet, its property. They are sent in this order.
    controls: ClassVar[Mapping[str, Control | str]] = {"gate": "gate_time"}

    def select(self, measurement: Measurement) -> None:
        """Choose the function and, where there are several, `measurement.input`."""
        function = _FUNCTIONS[measurement.quantity]
        self.write(f"FUNC {function}")
        self.expect("FUNC?", function)

    def use_reference(self, external: bool) -> None:
        """Pin the reference: a counter that falls back to its own must not go unnoticed."""
        source = "EXT" if external else "INT"
        self.write(f"ROSC:SOUR {source}")
        self.expect("ROSC:SOUR?", source)
